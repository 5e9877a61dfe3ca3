package scenario_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var update = flag.Bool("update", false, "write the transcripts anew")

func follow(t *testing.T, s *scenario.Scenario, vertex string) *results.Trace {
	t.Helper()
	trace, err := s.Trace(t.Context(), scenario.TraceOptions{Vertex: vertex})
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

// valuesOf returns the agent's value after each iteration.
func valuesOf(trace *results.Trace) (values []float64) {
	for _, e := range trace.Events {
		if e.State == "value" {
			values = append(values, float64(e.Values[0]))
		}
	}
	return values
}

func TestTranscripts(t *testing.T) {
	t.Parallel()
	path, _ := network.Grid(1, 6)
	h := dense.Spline(path, 1)
	for _, name := range []string{"plain", "loss", "keeper", "return", "shot", "async", "watch"} {
		file := "testdata/transcripts/" + name + ".txt"
		archive, err := txtar.ParseFile(file)
		if err != nil {
			t.Fatal(err)
		}
		s := must(t)(scenario.Parse(name, archive.Files[0].Data, scenario.LoadOptions{}))
		trace := follow(t, s, "3")
		var got bytes.Buffer
		if err := s.StreamTrace(t.Context(), scenario.TraceOptions{Vertex: "3"}, &got); err != nil {
			t.Fatal(err)
		}
		if *update {
			archive.Files[1].Data = got.Bytes()
			folder(".").write(t, file, string(txtar.Format(archive)))
		} else if got.String() != string(archive.Files[1].Data) {
			t.Errorf("%s is now\n%s", file, &got)
		}

		signal, values := runLoaded(t, s, scenario.RunOptions{}).vertices[0].Clean, valuesOf(trace)
		z := dense.Apply(h, signal)
		for i := path.Len(); i < len(z) && bytes.Contains(archive.Files[0].Data, []byte("highpass: {level: 0.5}")); i++ {
			z[i] = dense.Hard(0.5)(z[i])
		}
		if want := dense.Apply(dense.PseudoInverse(h), z)[2]; !(math.Abs(values[len(values)-1]-want) < 1e-3) {
			t.Errorf("%s ends at %v, and the dense solution is %v", name, values[len(values)-1], want)
		}
		if name != "plain" && name != "shot" {
			continue
		}
		// Without faults in the iteration, every iterate is the paper's.
		step, x := dense.Product(dense.Patched(path, dense.Product(h.T(), h), 1), h.T()), 0.0
		for m, value := range values {
			v := dense.Apply(step, z)
			floats.Sub(z, dense.Apply(h, v))
			if x += v[2]; !(math.Abs(value-x) < 1e-12) {
				t.Errorf("%s: iterate %d is %v, want %v", name, m+1, value, x)
			}
		}
	}
}

func TestATraceHasTheCountsAndTheValueOfItsVertex(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(21, 21))
	for range effort.Of(15, 300) {
		settings := append(drawSettings(random), "solver.max_iterations=12", "trials=2")
		s, err := scenario.Parse("s.yaml", nil, scenario.LoadOptions{Set: settings})
		if scenario.IsBadInput(err) {
			continue
		}
		v := runLoaded(t, must(t)(s, err), scenario.RunOptions{}).vertices[0]
		row := random.IntN(len(v.Labels))
		trace, counts := follow(t, s, v.Labels[row]), map[string]int64{}
		for _, e := range trace.Events {
			counts[e.Event]++
		}
		if counts["sent"] != v.Sent[row] || counts["received"] != v.Received[row] || trace.Transmissions != v.Transmissions[row] {
			t.Errorf("vertex %d has %v, want %d sent and %d received: %q", row+1, counts, v.Sent[row], v.Received[row], settings)
		}
		if values := valuesOf(trace); v.States[row] == "alive" && values[len(values)-1] != v.Output[row] {
			t.Errorf("vertex %d ends at %v, want %v: %q", row+1, values[len(values)-1], v.Output[row], settings)
		}
	}
}

// fullPipe takes so many writes.
type fullPipe struct{ room int }

func (p *fullPipe) Write(text []byte) (int, error) {
	if p.room--; p.room < 0 {
		return 0, io.ErrClosedPipe
	}
	return len(text), nil
}

func TestATraceIsPrintedAsItGoesAndEndsWithItsReader(t *testing.T) {
	t.Parallel()
	const endless = "graph: {kind: ring, vertices: 9}\nsolver: {radius: 1, stop: fixed, max_iterations: 1000000}"
	s := loadFile(t, folder(t.TempDir()).write(t, "s.yaml", endless))
	for _, stream := range []func(context.Context, scenario.TraceOptions, io.Writer) error{s.StreamTrace, s.StreamTraceJSON} {
		pipe := &fullPipe{room: 20}
		if err := stream(t.Context(), scenario.TraceOptions{Vertex: "1"}, pipe); !errors.Is(err, io.ErrClosedPipe) || pipe.room != -1 {
			t.Errorf("got %v, after %d more writes", err, -pipe.room)
		}
	}
}

func TestATraceHoldsNoControlCharacters(t *testing.T) {
	t.Parallel()
	const label = "a\u009b31m\x7f"
	f := folder(t.TempDir())
	f.write(t, "g.csv", "from,to\n"+label+",b\nb,c\n")
	s, options := loadFile(t, f.write(t, "s.yaml", "graph: {path: g.csv}")), scenario.TraceOptions{Vertex: label}
	var plain, lines strings.Builder
	var first results.Event
	err := errors.Join(s.StreamTrace(t.Context(), options, &plain), s.StreamTraceJSON(t.Context(), options, &lines))
	err = errors.Join(err, json.NewDecoder(strings.NewReader(lines.String())).Decode(&first))
	if err != nil || first.From != label || strings.ContainsAny(plain.String()+lines.String(), "\u009b\x7f") {
		t.Errorf("got %v and %q", err, plain.String()+lines.String())
	}
}
