package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// maxDrawnEdges is the number of edges beyond which a map would be solid grey.
const maxDrawnEdges = 30_000

// vertices returns the values of one trial. With draw, a graph that has no
// coordinates is laid out.
func (p *plan) vertices(t *trial, run *engine.Trial, draw bool) *results.Vertices {
	n := p.world.Len()
	table := &results.Vertices{
		Clean: slices.Clone(t.faulty.Clean), Input: slices.Clone(t.faulty.Reading), Output: output(run),
		Lowpass: run.Low, Highpass: run.High, Faults: make([]string, n), Points: p.world.points,
	}
	if table.Clean == nil {
		table.Clean = slices.Repeat([]float64{math.NaN()}, n)
	}
	for v, load := range run.Loads {
		table.Labels, table.States = append(table.Labels, p.world.labels.Name(int32(v))), append(table.States, run.States[v].String())
		table.Sent, table.Received = append(table.Sent, load.Messages), append(table.Received, load.Delivered)
		table.Transmissions, table.Bytes = append(table.Transmissions, load.Transmissions), append(table.Bytes, load.Bytes)
	}
	for v, fault := range t.struck {
		table.Faults[v] = fault
	}
	for _, v := range t.missing {
		table.Clean[v], table.Faults[v] = math.NaN(), "missing"
	}
	for _, crash := range t.faulty.crashes[engine.AtStart] {
		table.Input[crash.Vertex] = math.NaN()
	}
	for _, crash := range slices.Concat(t.faulty.crashes[engine.AtStart], t.faulty.crashes[engine.AtSynthesis]) {
		table.Lowpass[crash.Vertex], table.Highpass[crash.Vertex] = math.NaN(), math.NaN()
	}
	if table.Points == nil && draw {
		table.Points, table.LaidOut = p.world.drawing(), true
	}
	if p.world.EdgeCount() <= maxDrawnEdges {
		table.Edges = p.world.Edges()
	}
	return table
}

// output returns a trial's values, with NaN where there is none.
func output(run *engine.Trial) []float64 {
	values := slices.Clone(run.Output)
	for v, state := range run.States {
		if !state.HasValue() {
			values[v] = math.NaN()
		}
	}
	return values
}

// addColumn keeps a trial's output if it belongs to a column of the user's file.
func (p *plan) addColumn(table *results.Vertices, t *trial, run *engine.Trial) {
	if columns := p.source.columns; t.index < len(columns) && (len(columns) > 1 || !p.hasTruth()) {
		name := cmp.Or(columns[t.index].Name, fmt.Sprintf("trial_%d", t.index+1))
		table.Columns = append(table.Columns, results.Column{Name: name, Values: output(run)})
	}
}
