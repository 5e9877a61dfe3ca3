package input_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
)

// The files come from testdata/make.py.
func fixture(name string) text.File { return text.File{Path: filepath.Join("testdata", name)} }

func fixtures(t testing.TB, pattern string) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob(fixture(pattern).Path)
	if err != nil || paths == nil {
		t.Fatalf("no files match %s: %v", pattern, err)
	}
	contents := map[string][]byte{}
	for _, path := range paths {
		if contents[filepath.Base(path)], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return contents
}

func TestEveryBinaryFileGivesTheSameGraph(t *testing.T) {
	placed := map[string]bool{"graph-gspbox.mat": true, "graph-suitesparse.mat": true, "graph-named.npz": true}
	files := fixtures(t, "graph-*")
	files["survey.xlsx"] = nil
	for name := range files {
		g, err := graphs.Read(fixture(name), graphs.Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := fmt.Sprint(g.Len(), g.Edges()); got != house {
			t.Errorf("%s: got %s", name, got)
		} else if placed[name] && fmt.Sprint(g.Positions) != "&{[{0 0} {1 0} {1 1} {0 1} {3 0.5}] false []}" {
			t.Errorf("%s has the positions %v", name, g.Positions)
		}
	}
}

func TestEveryBinaryFileGivesTheSameReadings(t *testing.T) {
	for _, name := range []string{"readings.mat", "readings.npy", "survey.xlsx"} {
		signals, err := signalsIn(fixture(name), input.Numbered(3))
		if got := fmt.Sprint(values(signals)); err != nil || got != twoTrials {
			t.Errorf("%s: got %s and %v", name, got, err)
		} else if name == "survey.xlsx" && signals[1].Name != "2024-05-01 01:00:00" {
			t.Errorf("the second time is %q", signals[1].Name)
		}
	}
}

func TestAVariableMustBeNamedIfSeveralFit(t *testing.T) {
	_, err := graphs.Read(fixture("two-graphs.mat"), graphs.Options{})
	requireError(t, err, "any of A (5 × 5), B (3 × 3); set graph.variable")
	if g, err := graphs.Read(fixture("two-graphs.mat"), graphs.Options{Variable: "B"}); err != nil || g.EdgeCount() != 3 {
		t.Errorf("got %v and %v", g, err)
	}
	_, err = graphs.Read(fixture("complex.mat"), graphs.Options{})
	requireError(t, err, "A is complex")
}

func TestOtherBinaryFormatsAreNamed(t *testing.T) {
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	if _, err := writer.Create("edges.csv"); errors.Join(err, writer.Close()) != nil {
		t.Fatal(err)
	}
	for want, data := range map[string]string{
		"save it again with save(name, '-v7')": "MATLAB 7.3" + strings.Repeat(" ", 502) + "\x89HDF\r\n",
		"pandas.read_parquet":                  "PAR1\x15\x00",
		"a Python pickle":                      "\x80\x04\x95\x00",
		"a zip archive; unpack it":             archive.String(),
	} {
		_, err := graphs.Read(save(t, "g.dat", []byte(data)), graphs.Options{})
		requireError(t, err, want)
	}
}

func TestTheSizeLimitAppliesAfterUnpacking(t *testing.T) {
	for _, name := range []string{"graph-gspbox.mat", "graph-named.npz", "survey.xlsx"} {
		data := fixtures(t, name)[name]
		_, err := container.Open(name, data, int64(len(data)))
		requireError(t, err, "once unpacked")
	}
}

func TestAFileThatIsCutShortIsNeverAnotherGraph(t *testing.T) {
	for name, data := range fixtures(t, "graph-*") {
		for length := range data {
			if g, err := graphInBytes(data[:length]); err == nil && fmt.Sprint(g.Len(), g.Edges()) != house {
				t.Errorf("%d bytes of %s give %v", length, name, g.Edges())
			}
		}
	}
}

func FuzzBinary(f *testing.F) {
	for _, data := range fixtures(f, "*.[mnx]*") {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := graphInBytes(data)
		if checkFailure(t, err); g != nil && g.Len() != g.Labels.Len() {
			t.Fatalf("%d vertices have %d labels", g.Len(), g.Labels.Len())
		}
	})
}

// graphInBytes keeps a fuzzed file from unpacking to more than a little.
func graphInBytes(data []byte) (*graphs.Graph, error) {
	if contents, err := container.Open("g", data, 1<<20); err != nil || contents == nil {
		return nil, text.Place{File: "g"}.Errorf("no binary file: %w", err)
	}
	return graphs.Read(text.File{Path: "g", Data: data}, graphs.Options{})
}
