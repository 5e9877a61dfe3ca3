package manual

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

const module = "github.com/sdnsim/sdnsim/"

// stages lists the folders of internal in the order in which data flows.
var stages = strings.Fields("kernel base load run plan assess study record show testkit")

// dependencies returns the internal packages that each package reaches, by paths within the module.
func dependencies(t *testing.T) map[string][]string {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./internal/...")
	list.Dir = root
	listed, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	reached := map[string][]string{}
	for line := range strings.Lines(string(listed)) {
		paths := lists.Keep(strings.Fields(line), func(path string) bool { return strings.HasPrefix(path, module+"internal/") })
		for _, path := range paths {
			own := strings.TrimPrefix(paths[0], module+"internal/")
			reached[own] = append(reached[own], strings.TrimPrefix(path, module+"internal/"))
		}
	}
	return reached
}

func TestImportsPointOnlyToEarlierStages(t *testing.T) {
	stageOf := func(path string) int {
		folder, _, _ := strings.Cut(path, "/")
		return slices.Index(stages, folder)
	}
	for path, reached := range dependencies(t) {
		writes := path == "record/store" || strings.HasPrefix(path, "show/")
		for _, other := range reached {
			if stageOf(other) < 0 || stageOf(other) > stageOf(path) || writes && strings.HasPrefix(other, "load/input") {
				t.Errorf("%s reaches %s", path, other)
			}
		}
	}
}
