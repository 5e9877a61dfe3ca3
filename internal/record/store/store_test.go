package store

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

func TestCellsAreExactAndTextIsNeverAFormula(t *testing.T) {
	for label, want := range map[string]string{"=1+1": "'=1+1", "@a": "'@a", "-x": "'-x", "-4": "-4", "+1e3": "+1e3", "'quoted": "'quoted"} {
		if got := asText(label); got != want || fromText(got) != label {
			t.Errorf("%q is stored as %q, and read back as %q", label, got, fromText(got))
		}
	}
	for value, want := range map[float64]string{12345678: "12345678", 0.1: "0.1", 1e300: "1e+300", math.Inf(1): ""} {
		if got := number(value); got != want {
			t.Errorf("%v is stored as %q", value, got)
		}
	}
}

func create(t *testing.T, dir, scenario string, resume, overwrite bool) error {
	t.Helper()
	s, err := Create(dir, Record{Version: "1", Arithmetic: "plain", Scenario: scenario}, resume, overwrite, text.File{Data: []byte{}})
	if err != nil {
		return err
	}
	return errors.Join(s.Write(ReportFile, func(io.Writer) error { return nil }), s.Close())
}

func TestWhatBecomesOfEarlierResults(t *testing.T) {
	for name, c := range map[string]struct {
		scenario          string
		resume, overwrite bool
		refusal           string
	}{
		"they are kept unless asked": {scenario: "a", refusal: "holds earlier results"},
		"the same scenario resumes":  {scenario: "a", resume: true},
		"another does not":           {scenario: "b", resume: true, refusal: "a different scenario.yaml"},
		"but may overwrite":          {scenario: "b", overwrite: true},
	} {
		dir := t.TempDir()
		if err := create(t, dir, "a", false, false); err != nil {
			t.Fatal(err)
		}
		err := create(t, dir, c.scenario, c.resume, c.overwrite)
		if (err == nil) != (c.refusal == "") || !strings.Contains(fmt.Sprint(err), c.refusal) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAWriteThatFailsLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	write := func(content string, failure error) error {
		return writeAtomically(path, private, func(w io.Writer) error {
			_, err := io.WriteString(w, content)
			return errors.Join(err, failure)
		})
	}
	first, second := write("old", nil), write("new", io.ErrShortWrite)
	content, _ := os.ReadFile(path)
	if left, _ := os.ReadDir(filepath.Dir(path)); first != nil || second == nil || string(content) != "old" || len(left) != 1 {
		t.Errorf("got %v and %v, with %q among %v", first, second, content, left)
	}
}

func TestInputsWhoseNamesDifferOnlyInCaseGetFoldersOfTheirOwn(t *testing.T) {
	var r Record
	var names []string
	for _, path := range []string{"a/Data.csv", "b/data.csv", "a/Data.csv", "c/DATA.csv", "b/data.csv"} {
		names = append(names, r.AddInput(text.File{Path: path}))
	}
	if got := strings.Join(names, " "); got != "inputs/Data.csv inputs/2/data.csv inputs/Data.csv inputs/3/DATA.csv inputs/2/data.csv" {
		t.Error(got)
	}
}
