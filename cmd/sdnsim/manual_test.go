package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/configs"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
)

// A page shows commands in a console block: "$ " begins a command, and its output follows.
// A line with only "…" stands for any lines. A comment names the file of a YAML block.
var (
	shownFile    = regexp.MustCompile("(?s)<!-- file (\\S+) -->\n```yaml\n(.*?)```")
	shownConsole = regexp.MustCompile("(?s)```console\n(.*?)```")
)

func TestTheTutorialShowsWhatItsCommandsPrint(t *testing.T) {
	t.Parallel()
	followPage(t, "docs/tutorial.md", t.TempDir())
}

func TestThePageOnDataShowsWhatValidatePrints(t *testing.T) {
	t.Parallel()
	followPage(t, "docs/your-data.md", t.TempDir())
}

func TestTheReadmeShowsWhatItsCommandsPrint(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "configs"), configs.Files); err != nil {
		t.Fatal(err)
	}
	followPage(t, "README.md", dir)
}

func followPage(t *testing.T, name, dir string) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("this needs a shell, and a few seconds")
	}
	page := strings.ReplaceAll(readFile(t, "..", "..", name), "\r\n", "\n")
	for _, file := range shownFile.FindAllStringSubmatch(page, -1) {
		writeFile(t, dir, file[1], file[2])
	}
	commands := 0
	for _, console := range shownConsole.FindAllStringSubmatch(page, -1) {
		for _, exchange := range strings.Split("\n"+strings.ReplaceAll(console[1], "\\\n", ""), "\n$ ")[1:] {
			line, shown, _ := strings.Cut(exchange, "\n")
			command := exec.CommandContext(t.Context(), "sh", "-c", strings.Replace(line, "go run ./cmd/sdnsim", "sdnsim", 1))
			command.Dir = dir
			printed, err := command.Output()
			if err != nil || !outputPattern(shown).Match(printed) {
				t.Errorf("%s ends with %v, and prints:\n%s\nBut %s shows:\n%s", line, err, printed, name, shown)
			}
			commands++
		}
	}
	if commands == 0 {
		t.Errorf("%s shows no commands", name)
	}
}

func outputPattern(shown string) *regexp.Regexp {
	var pattern strings.Builder
	for line := range strings.Lines(strings.TrimRight(shown, "\n")) {
		if line = strings.TrimSuffix(line, "\n"); line == "…" {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(line) + `\n`)
		}
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`)
}
