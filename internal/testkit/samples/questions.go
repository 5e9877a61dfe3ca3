package samples

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
)

// Loaded is what a scenario's files gave.
type Loaded struct {
	*world.World
	Source *world.Source
	Notes  string
}

// Size returns the numbers of vertices and edges, as in 4/5.
func (l Loaded) Size() string { return fmt.Sprintf("%d/%d", l.Len(), l.EdgeCount()) }

// Readings returns the values of all trials.
func (l Loaded) Readings() string {
	var all [][]float64
	for _, trial := range l.Source.Columns {
		all = append(all, trial.Values)
	}
	return fmt.Sprint(all)
}

// Folder saves files, given as names and contents in turn, and returns where they are.
func Folder(t *testing.T, namesAndContents ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(namesAndContents); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, namesAndContents[i]), []byte(namesAndContents[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// Load reads the files in a folder that a scenario names.
func Load(t *testing.T, dir, yaml string) (Loaded, error) {
	t.Helper()
	document, err := spec.Parse("s.yaml", yaml, nil)
	if err != nil {
		t.Fatalf("%v, in\n%s", err, yaml)
	}
	loader := world.Loader{Files: world.Files{Dir: dir}}
	w, source, err := loader.Load(document.Points[0])
	CheckFailure(t, err)
	return Loaded{w, source, strings.Join(loader.Notes, "\n")}, err
}

// Answer is Load for files that raise a question for each of some answers, and then no more. It pastes each answer
// from the message. Every other answer that is offered must at least settle its question.
func Answer(t *testing.T, dir, yaml string, answers ...string) Loaded {
	t.Helper()
	for _, answer := range answers {
		_, err := Load(t, dir, yaml)
		doubt, asks := errors.AsType[*input.Doubt](err)
		if !asks {
			t.Fatalf("nothing asks for %s; the error is %v", answer, err)
		}
		lines := strings.Split(err.Error(), "\n")
		offered := lines[len(lines)-len(doubt.Answers):]
		for _, line := range offered {
			if _, again := Load(t, dir, paste(yaml, line)); fmt.Sprint(again) == err.Error() {
				t.Errorf("%s changes nothing", line)
			}
		}
		line, found := lists.Find(offered, func(line string) bool { return strings.HasPrefix(line, answer+" ") })
		if !found {
			t.Fatalf("%s is not offered by\n%v", answer, err)
		}
		yaml = paste(yaml, line)
	}
	loaded, err := Load(t, dir, yaml)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// paste adds a line to a scenario, in place of any that was pasted for the same key.
func paste(yaml, line string) string {
	key, _, _ := strings.Cut(line, " ")
	kept := lists.Keep(strings.Split(yaml, "\n"), func(earlier string) bool { return !strings.HasPrefix(earlier, key) })
	return strings.Join(append(kept, line), "\n")
}
