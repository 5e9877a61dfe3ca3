package study

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// No observer stops a real network, so a sink stands only beside what the agents pay until they stop by themselves.

// leastDelivery is the share of all readings that a sink must get there and back, to be a rival.
const leastDelivery = 0.9

// delivered returns the share of the outputs that a run's sink delivers, or 0 if the run has a fault that its sink is not priced for.
func delivered(run *results.Run) results.Number {
	if run.Sink == nil || run.Sink.Vertices < 2 || Struck(run) || run.Faults.Dead > 0 {
		return 0
	}
	arrives := run.Sink.Delivered
	if run.Sink.BusiestEnergy == 0 && !Lossy(run) { // earlier releases stored neither
		arrives = 1
	}
	return arrives * results.Number(run.Sink.Vertices) / results.Number(run.Graph.Vertices)
}

// addSinks gives the table a row for each different sink.
func (s *Study) addSinks() {
	if s.AtAccuracy || len(s.Published) > 0 || s.Any(func(run *results.Run) bool { return delivered(run) == 0 || isFixed(run) }) {
		return
	}
	sinksOf := func(row *Row) string {
		return fmt.Sprint(lists.Map(row.Members, func(run *results.Run) results.Sink { return *run.Sink }), Timed(row.First()))
	}
	for _, served := range lists.Groups(s.Rows, sinksOf) {
		sink := &Row{Serves: served, Members: lists.Map(served[0].Members, asSink)}
		sink.Params, sink.Verdict = served[0].Params, results.VerdictMet
		for _, row := range served {
			row.Sink = sink
		}
		s.Sinks = append(s.Sinks, sink)
	}
}

// asSink returns a run that has the costs of another's sink.
func asSink(run *results.Run) *results.Run {
	sink := &results.Run{Bitrate: run.Bitrate, Trials: 1, Verdicts: map[results.Verdict]int{results.VerdictMet: 1}}
	sink.Traffic = map[string]results.Traffic{"total": {Load: results.Load{Transmissions: run.Sink.Transmissions}}}
	sink.Time, sink.Busiest.Energy = run.Sink.Time, max(run.Sink.Energy, run.Sink.BusiestEnergy)
	return sink
}

// facesSink reports whether a row and its sink both give an answer to compare.
func (r *Row) facesSink() bool {
	return r.Sink != nil && r.Verdict.Met() && r.meetsAccuracy() && r.Describe(delivered).Mean >= leastDelivery
}

func (s *Study) againstSink(row *Row, cost *figure.Figure) Duel {
	column, rules := s.column(costColumns[cost]), rules{lead: logRatio, resolution: costResolution}
	duel := Duel{Agents: column.quote(row), Sink: column.quoteSink(row)}
	switch sinks, agents := row.Sink.values(cost.In), row.values(cost.In); {
	case rules.beats(sinks, agents):
		duel.Outcome = -1
	case rules.beats(agents, sinks):
		duel.Outcome = 1
	}
	return duel
}

// findSink sets a sink beside the cheapest row, if all face one problem.
func (s *Study) findSink(cost *figure.Figure) []Claim {
	rows := lists.Keep(s.sorted, (*Row).facesSink)
	// Where the answers differ in quality, the cheapest is not the one to deploy.
	for _, c := range lists.Keep(s.contests, func(c contest) bool { return c.Goal == results.GoalSNR || c.Goal == results.GoalRisk }) {
		rows = lists.Keep(rows, func(row *Row) bool { return slices.Contains(c.leaders, row) })
	}
	if len(rows) == 0 || len(s.Rivals()) > 1 {
		return nil
	}
	row := slices.MinFunc(rows, by(s.column(costColumns[cost]).value))
	return []Claim{SinkClaim{
		CitedRows: s.cite([]*Row{row}, s.sorted), Delivers: s.column(VerdictColumn).quoteSink(row),
		Cost: s.againstSink(row, cost), Energy: s.againstSink(row, figure.Energy),
	}}
}

// sizeKey is the one that a study of scale sweeps.
const sizeKey = "graph.vertices"

func (s *Study) sweepsSize() bool { return slices.Contains(s.Differing(s.Rows), sizeKey) }

// BySize returns each set of rows that differ only in their number of vertices, from the smallest. It leaves out
// the sets in which a sink is not always a rival.
func (s *Study) BySize() (sets [][]*Row) {
	others := lists.Without(s.Differing(s.Rows), sizeKey)
	for _, rows := range lists.Groups(s.sorted, func(row *Row) string { return row.LabelBy(others) }) {
		if s.sweepsSize() && len(rows) > 1 && rows[0].Size() != rows[1].Size() && lists.Every(rows, (*Row).facesSink) {
			sets = append(sets, slices.SortedFunc(slices.Values(rows), by((*Row).Size)))
		}
	}
	return sets
}

// Size returns the number of vertices.
func (r *Row) Size() results.Number { return results.Number(r.First().Graph.Vertices) }

// findCrossovers says from which size on the agents beat a sink, first for those that spend least at the largest.
func (s *Study) findCrossovers() (claims []Claim) {
	sets, energy := s.BySize(), s.column(costColumns[figure.Energy])
	slices.SortStableFunc(sets, func(a, b []*Row) int { return cmp.Compare(energy.value(a[len(a)-1]), energy.value(b[len(b)-1])) })
	for _, rows := range sets {
		crossing := func(cost *figure.Figure) Crossing {
			wins, at := func(row *Row) bool { return s.againstSink(row, cost).Outcome > 0 }, len(rows)-1
			for at > 0 && wins(rows[at]) && wins(rows[at-1]) {
				at--
			}
			return Crossing{Duel: s.againstSink(rows[at], cost), Size: rows[at].LabelBy([]string{sizeKey})}
		}
		c := CrossoverClaim{CitedRows: s.cite(lists.Keep(s.sorted, func(row *Row) bool { return slices.Contains(rows, row) }), s.sorted)}
		if c.Costs = []Crossing{crossing(figure.Energy)}; Timed(rows[0].First()) {
			c.Costs = append(c.Costs, crossing(figure.Time))
		}
		claims = append(claims, c)
	}
	return claims
}
