package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// maxDrawnEdges is the number of edges beyond which a map would be solid grey.
const maxDrawnEdges = 30_000

// Vertices returns the values of one trial. With draw, a graph that has no
// coordinates is laid out.
func (r *Run) Vertices(draw bool) *results.Vertices {
	p, t, run := r.Plan, r.Trial, r.Outcome
	n := p.World.Len()
	table := &results.Vertices{
		Clean: slices.Clone(t.Faulty.Clean), Input: r.input(), Output: output(run),
		Lowpass: blank(n), Highpass: blank(n), Faults: make([]string, n), Points: p.World.Points,
	}
	if table.Clean == nil {
		table.Clean = blank(n)
	}
	if bands := run.Bands; len(bands) > 0 {
		table.Highpass, table.Lowpass = slices.Clone(bands[0]), slices.Clone(bands[len(bands)-1])
	}
	for v, state := range run.States {
		table.Labels = append(table.Labels, p.World.Labels.Name(int32(v)))
		table.States = append(table.States, state.String())
	}
	enterCosts(table, run.Costs)
	table.Energy, table.Repairs = r.energies(), r.marks()
	for v, fault := range t.Struck {
		table.Faults[v] = fault
	}
	for _, v := range t.Missing {
		table.Clean[v], table.Faults[v] = math.NaN(), "missing"
	}
	for _, v := range t.Faulty.Faults.GoneBy(method.AtSynthesis) {
		table.Lowpass[v], table.Highpass[v] = math.NaN(), math.NaN()
	}
	if table.Points == nil && draw {
		table.Points, table.LaidOut = p.World.Drawing(), true
	}
	if p.World.EdgeCount() <= maxDrawnEdges {
		table.Edges = p.World.Edges()
	}
	for i := 0; p.World.Qualities != nil && i < len(table.Edges); i++ {
		g, e := p.World.Graph, table.Edges[i]
		there, back := route.Link(g, e[0], e[1]), route.Link(g, e[1], e[0])
		table.Qualities = append(table.Qualities, [2]float64{p.World.Qualities[there], p.World.Qualities[back]})
	}
	return table
}

func enterCosts(table *results.Vertices, costs engine.Costs) {
	for _, column := range []*[]int64{
		&table.Sent, &table.Received, &table.Transmissions, &table.Bytes, &table.RadioSent, &table.RadioReceived,
	} {
		*column = make([]int64, len(table.Labels))
	}
	for v, cost := range costs.All() {
		table.Sent[v], table.Received[v] = cost.Load.Messages, cost.Load.Delivered
		table.Transmissions[v], table.Bytes[v] = cost.Load.Transmissions, cost.Load.Bytes
		table.RadioSent[v], table.RadioReceived[v] = cost.Radio.Sent, cost.Radio.Received
	}
}

func blank(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// input returns what the sensors read, with NaN for those dead at the start.
func (r *Run) input() []float64 {
	values := slices.Clone(r.Trial.Faulty.Reading)
	for _, v := range r.Trial.Faulty.Faults.At(method.AtStart).Vertices(engine.Crash) {
		values[v] = math.NaN()
	}
	return values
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

// AddColumn keeps a trial's output if it belongs to a column of the user's file.
func (r *Run) AddColumn(table *results.Vertices) {
	p, t := r.Plan, r.Trial
	if columns := p.Source.Columns; t.Index < len(columns) && (len(columns) > 1 || !p.HasTruth() || p.Source.Shape != nil) {
		name := cmp.Or(columns[t.Index].Name, fmt.Sprintf("trial_%d", t.Index+1))
		table.Columns = append(table.Columns, results.Column{Name: name, Values: output(r.Outcome), Input: r.input()})
	}
}
