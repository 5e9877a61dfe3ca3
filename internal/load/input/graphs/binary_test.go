package graphs_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func TestEveryBinaryFileGivesTheSameGraph(t *testing.T) {
	placed := map[string]bool{"graph-gspbox.mat": true, "graph-suitesparse.mat": true, "graph-named.npz": true}
	files := samples.Fixtures(t, "graph-*")
	files["survey.xlsx"] = nil
	for name := range files {
		g, err := read(samples.Fixture(name), config.Graph{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := fmt.Sprint(g.Len(), g.Edges()); got != house {
			t.Errorf("%s: got %s", name, got)
		} else if placed[name] && fmt.Sprint(g.Positions) != "&{[{0 0} {1 0} {1 1} {0 1} {3 0.5}] false []}" {
			t.Errorf("%s has the positions %v", name, g.Positions)
		}
	}
}

func TestAVariableMustBeNamedIfSeveralFit(t *testing.T) {
	_, err := read(samples.Fixture("two-graphs.mat"), config.Graph{})
	samples.RequireError(t, err, "\ngraph.variable: B ")
	if g, err := read(samples.Fixture("two-graphs.mat"), config.Graph{Variable: "B"}); err != nil || g.EdgeCount() != 3 {
		t.Errorf("got %v and %v", g, err)
	}
	_, err = read(samples.Fixture("complex.mat"), config.Graph{})
	samples.RequireError(t, err, "the array A (it is complex")
}

func TestOneMessageListsWhatIsRead(t *testing.T) {
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	if _, err := writer.Create("edges.csv"); errors.Join(err, writer.Close()) != nil {
		t.Fatal(err)
	}
	for _, data := range []string{
		"MATLAB 7.3" + strings.Repeat(" ", 502) + "\x89HDF\r\n\x00", "PAR1\x15\x00", "\x80\x04\x95\x00", archive.String(),
		"[[1, 2], [2, 3]]", "1\x00 \x002\x00",
	} {
		_, err := graphFrom("g.dat", data, config.Graph{})
		samples.RequireError(t, err, "sdnsim reads tables of text, .xlsx")
	}
}

func TestAFileThatIsCutShortIsNeverAnotherGraph(t *testing.T) {
	for name, data := range samples.Fixtures(t, "graph-*") {
		for length := range data {
			if g, err := graphInBytes(data[:length]); err == nil && fmt.Sprint(g.Len(), g.Edges()) != house {
				t.Errorf("%d bytes of %s give %v", length, name, g.Edges())
			}
		}
	}
}

func FuzzBinary(f *testing.F) {
	for _, data := range samples.Fixtures(f, "*.[mnx]*") {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := graphInBytes(data)
		if samples.CheckFailure(t, err); err == nil && g.Len() != g.Labels.Len() {
			t.Fatalf("%d vertices have %d labels", g.Len(), g.Labels.Len())
		}
	})
}

// graphInBytes keeps a fuzzed file from unpacking to more than a little.
func graphInBytes(data []byte) (*graphs.Graph, error) {
	if contents, err := input.OpenContainer(data, 1<<20); err != nil || contents == nil {
		return nil, text.Place{File: "g"}.Errorf("no binary file: %w", err)
	}
	return read(text.File{Path: "g", Data: data}, config.Graph{})
}
