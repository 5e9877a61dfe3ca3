package study

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// To be a rival a sink must reach this share of the vertices, and get this share of their
// readings there and back.
const sinkReach, sinkDelivery = 0.9, 0.99

// sinkCopes reports whether a run has no fault that its sink is not priced for.
func sinkCopes(run *results.Run) bool {
	if run.Sink == nil || Struck(run) || run.Faults.Dead > 0 {
		return false
	}
	// Earlier releases did not store what is delivered.
	return run.Sink.Delivered >= sinkDelivery || run.Sink.BusiestEnergy == 0 && !Lossy(run)
}

// served returns the share of the vertices that the row's sinks reach, if they cope.
func (r *Row) served() results.Number {
	return r.Describe(func(run *results.Run) results.Number {
		if !sinkCopes(run) {
			return figure.Missing
		}
		return results.Number(run.Sink.Vertices) / results.Number(run.Graph.Vertices)
	}).Mean
}

// SinkIsRival reports whether a sink would face the problem of a row's runs.
func (r *Row) SinkIsRival() bool { return r.served() >= sinkReach }

// SinkCost returns the mean time, energy or transmissions of a row's sinks, if they are rivals.
func (r *Row) SinkCost(cost *figure.Figure) results.Number { return r.Describe(sinkCost(cost)).Mean }

func sinkCost(cost *figure.Figure) func(*results.Run) results.Number {
	return func(run *results.Run) results.Number {
		switch cost {
		case figure.Time:
			return run.Sink.Time
		case figure.Energy: // earlier releases stored only that of the sink's own radio
			return max(run.Sink.Energy, run.Sink.BusiestEnergy)
		}
		return run.Sink.Transmissions
	}
}

// againstSink sets what a row spent on an accuracy beside its sink.
func (r *Row) againstSink(cost *figure.Figure, accuracy float64) claim.Duel {
	own := pricedAt(cost, accuracy)
	duel := claim.Duel{Sink: r.SinkCost(cost), Agents: r.CostAt(cost, accuracy)}
	rules := rules{lead: proportion, resolution: costResolution}
	switch sinks, agents := r.values(sinkCost(cost)), r.values(own); {
	case rules.beats(sinks, agents):
		duel.Outcome = -1
	case rules.beats(agents, sinks):
		duel.Outcome = 1
	}
	return duel
}

// findSink sets a sink beside the cheapest row that can be trusted, where it faces the same problem.
func (s *Study) findSink(cost *figure.Figure) []claim.Claim {
	if len(s.Rivals()) > 1 || len(s.Published) > 0 || s.Any(func(run *results.Run) bool { return !sinkCopes(run) }) {
		return nil
	}
	rows := lists.Keep(s.sorted, func(row *Row) bool { return row.trusted() && row.ToAccuracy != nil })
	// Where the answers differ in quality, the cheapest is not the one to deploy.
	if best := s.leadersFor(results.GoalSNR, results.GoalRisk); best != nil {
		rows = lists.Keep(rows, func(row *Row) bool { return slices.Contains(best, row) })
	}
	if len(rows) == 0 {
		return nil
	}
	row := slices.MinFunc(rows, by(func(row *Row) results.Number { return cost.PooledPrice(row.ToAccuracy).Mean }))
	cited, accuracy := s.cite([]*Row{row}, s.sorted), row.ToAccuracy.Accuracy
	if !row.SinkIsRival() {
		return []claim.Claim{claim.NoSink{Rows: cited, Served: row.served()}}
	}

	c := claim.Sink{Rows: cited, Accuracy: accuracy, Served: row.served(), Timed: cost == figure.Time}
	c.Cost, c.Energy = row.againstSink(cost, accuracy), row.againstSink(figure.Energy, accuracy)
	if c.Cost.Outcome <= 0 {
		c.Coarser = s.sinkBeaten(rows, cost, accuracy)
	}
	if c.Coarser.Accuracy == 0 && c.Energy.Outcome <= 0 {
		c.Coarser, c.OnEnergy = s.sinkBeaten(rows, figure.Energy, accuracy), true
	}
	return []claim.Claim{c}
}

// sinkBeaten finds the finest power of ten above an accuracy at which some rows spend less than a sink.
func (s *Study) sinkBeaten(rows []*Row, cost *figure.Figure, accuracy float64) claim.Upset {
	for _, coarser := range coarserThan(accuracy) {
		beaters := lists.Keep(rows, func(row *Row) bool { return row.reaches(coarser) && row.againstSink(cost, coarser).Outcome > 0 })
		if len(beaters) > 0 {
			return claim.Upset{Rows: s.cite(beaters, s.sorted), Accuracy: coarser}
		}
	}
	return claim.Upset{}
}

// sizeKey is the one that a study of scale sweeps.
const sizeKey = "graph.vertices"

// BySize returns each set of rows that differ only in their number of vertices, from the smallest, and an
// accuracy that all of them reached. It leaves out the sets in which a sink is not always a rival.
func (s *Study) BySize() (sets [][]*Row, accuracy float64) {
	differing := s.Differing(s.Rows)
	if !slices.Contains(differing, sizeKey) || len(s.Published) > 0 {
		return nil, 0
	}
	others := lists.Without(differing, sizeKey)
	unfit := func(row *Row) bool { return !row.trusted() || row.ToAccuracy == nil || !row.SinkIsRival() }
	for _, rows := range lists.Groups(s.sorted, func(row *Row) string { return row.LabelBy(others) }) {
		if len(rows) > 1 && rows[0].Size() != rows[1].Size() && !slices.ContainsFunc(rows, unfit) {
			sets = append(sets, slices.SortedFunc(slices.Values(rows), by((*Row).Size)))
		}
	}
	for _, row := range slices.Concat(sets...) {
		accuracy = max(accuracy, row.ToAccuracy.Accuracy)
	}
	return lists.Keep(sets, func(rows []*Row) bool {
		return !slices.ContainsFunc(rows, func(row *Row) bool { return !row.reaches(accuracy) })
	}), accuracy
}

// Size returns the number of vertices.
func (r *Row) Size() results.Number { return results.Number(r.First().Graph.Vertices) }

// CostAt returns the mean of what the row's runs spent on an accuracy.
func (r *Row) CostAt(cost *figure.Figure, accuracy float64) results.Number {
	return r.Describe(pricedAt(cost, accuracy)).Mean
}

// findCrossovers says from which size on the agents beat a sink.
func (s *Study) findCrossovers() (claims []claim.Claim) {
	sets, accuracy := s.BySize()
	for _, rows := range sets {
		from := func(cost *figure.Figure) (size int) {
			for i := len(rows) - 1; i >= 0 && rows[i].againstSink(cost, accuracy).Outcome > 0; i-- {
				size = int(rows[i].Size())
			}
			return size
		}
		c := claim.Crossover{
			Rows: s.cite(lists.Keep(s.sorted, func(row *Row) bool { return slices.Contains(rows, row) }), s.sorted), Accuracy: accuracy,
			Sizes: span(rows, (*Row).Size), Energy: from(figure.Energy), Timed: Timed(rows[0].First()),
		}
		if c.Timed {
			c.Time = from(figure.Time)
		}
		claims = append(claims, c)
	}
	return claims
}
