package manual

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/spec"
)

var update = flag.Bool("update", false, "rewrite the manual's tables")

const root = "../../../"

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func pages() []string {
	top, _ := filepath.Glob(root + "*.md") // the patterns are well formed
	docs, _ := filepath.Glob(root + "docs/*.md")
	return append(top, docs...)
}

var generated = regexp.MustCompile(`(?s)<!-- (keys|fields|combinations) ?([\w ]*?) -->\n.*?<!-- end -->`)

func TestTheTablesAreThoseOfTheSource(t *testing.T) {
	fields := readResultTypes(t)
	for _, page := range pages() {
		before := readFile(t, page)
		after := generated.ReplaceAllStringFunc(before, func(block string) string {
			asked, content := generated.FindStringSubmatch(block), table(combinationRows())
			switch names := strings.Fields(asked[2]); asked[1] {
			case "keys":
				content = table(keyRows(t, names))
			case "fields":
				content = fields.list(t, names)
			}
			opening, _, _ := strings.Cut(block, "\n")
			return opening + "\n" + content + "<!-- end -->"
		})
		if *update {
			if err := os.WriteFile(page, []byte(after), 0o666); err != nil {
				t.Fatal(err)
			}
		} else if after != before {
			t.Errorf("a table in %s is out of date; run: go test ./internal/testkit/manual -update", page)
		}
	}
}

func TestTheManualListsEveryKey(t *testing.T) {
	manual := readFile(t, root+"docs/scenario.md")
	for _, key := range spec.AllKeys() {
		if last := key[strings.LastIndex(key, ".")+1:]; !regexp.MustCompile("[`.]" + last + "[`.]").MatchString(manual) {
			t.Errorf("docs/scenario.md does not mention %s", key)
		}
	}
}

func table(rows [][]string) (markdown string) {
	for _, row := range slices.Insert(rows, 1, slices.Repeat([]string{"---"}, len(rows[0]))) {
		markdown += "| " + strings.Join(row, " | ") + " |\n"
	}
	return markdown
}

func combinationRows() [][]string {
	rows := [][]string{{"feature", "is refused with"}}
	for _, feature := range spec.Features {
		var refusing []string
		for _, kind := range spec.MethodKinds {
			if !slices.Contains(feature.Methods, kind) {
				refusing = append(refusing, string(kind))
			}
		}
		if feature.Methods == nil {
			refusing = []string{"any method"}
		}
		rows = append(rows, []string{feature.Name, strings.Join(refusing, ", ")})
	}
	return rows
}
