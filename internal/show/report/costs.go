package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// joule is in the results' unit of energy.
const joule = 1e6

// sinkRule marks a cost of the sink, if it is a rival of all rows.
func sinkRule(s *study.Study, vertical bool, cost *figure.Figure, unit float64) []rule {
	if len(s.Rivals()) > 1 || slices.ContainsFunc(s.Rows, func(row *study.Row) bool { return !row.SinkIsRival() }) {
		return nil
	}
	at := float64(s.Rows[0].SinkCost(cost)) / unit
	return []rule{{label: "a sink (computed)", at: plotter.XY{X: at, Y: at}, vertical: vertical}}
}

// traffic plots the cost at equal accuracy against the radius. With a bitrate it leads with the
// time and the energy.
func traffic(s *study.Study) (figures []*picture) {
	sets := slices.DeleteFunc(s.SolverRivals(), func(rivals []*study.Row) bool { return len(lists.Groups(rivals, radiusOf)) < 2 })
	caption := "What one trial spent until its agents stopped."
	if s.Any(study.Priced) {
		caption = "What one trial spent to come within " + accuracies(slices.Concat(sets...)) + " of the solution."
	}
	against := func(name, title, yLabel string, cost *figure.Figure, unit float64) {
		base := chart{title: title + " against the radius", xLabel: "radius r", yLabel: yLabel, logY: true, wholeX: true}
		base.rules = sinkRule(s, false, cost, unit)
		figures = append(figures, paginate(base, name, caption, sets, func(c *chart, rivals []*study.Row, style int) {
			addRivals(c, s.Shared(rivals), rivals, costOf(cost, unit), style)
		})...)
	}
	if !s.Any(func(run *results.Run) bool { return !study.Timed(run) }) {
		against("time", "Time", "seconds", figure.Time, 1)
		against("busiest", "The busiest radio", "joules", figure.Energy, joule)
	}
	against("traffic", "Traffic", "transmissions", figure.Transmissions, 1)
	return figures
}

// accuracies lists those at which some rows are priced.
func accuracies(rows []*study.Row) string {
	var names []string
	for _, row := range rows {
		if row.ToAccuracy != nil && !slices.Contains(names, words.Accuracy(row.ToAccuracy.Accuracy)) {
			names = append(names, words.Accuracy(row.ToAccuracy.Accuracy))
		}
	}
	return cmp.Or(words.List(names, "or"), "the accuracy")
}

// costOf returns a row's point for a cost up to the accuracy, or for all of it if the row did not get there.
func costOf(cost *figure.Figure, unit float64) func(*study.Row) point {
	return func(row *study.Row) point {
		p := estimated(0, *cost.Pooled(&row.Pool))
		if row.ToAccuracy != nil {
			p = estimated(0, *cost.PooledPrice(row.ToAccuracy))
		}
		p.y, p.low, p.high = p.y/unit, p.low/unit, p.high/unit
		return p
	}
}

// gotThere reports whether a row's cost is that of a right answer.
func gotThere(row *study.Row) bool {
	if !study.Priced(row.First()) {
		return row.Verdict.Met()
	}
	return row.ToAccuracy != nil && row.Verdict.Compare(results.VerdictDiverged) < 0
}

// addRivals draws a line for Algorithm 1 as it is written, a dot for the best damping tried at
// each radius, and a dashed level line for each solver that has no radius.
func addRivals(c *chart, name string, rivals []*study.Row, cost func(*study.Row) point, style int) {
	named := func(kind string) string { return strings.TrimPrefix(name+", "+kind, ", ") }
	line, failed := series{label: cmp.Or(name, "Algorithm 1"), style: style}, series{crosses: true}
	damped, async := series{label: named("damped"), style: style, lone: true}, series{label: named("async"), style: style, dashed: true}
	var levels []*study.Row
	isDamped := func(row *study.Row) bool { return row.First().Rule != "" }
	isAsync := func(row *study.Row) bool { return row.First().Method == "async" }
	kind := func(row *study.Row) string { return fmt.Sprint(radiusOf(row), isDamped(row), isAsync(row)) }
	for _, alike := range lists.Groups(rivals, kind) {
		if slices.ContainsFunc(alike, gotThere) {
			alike = slices.DeleteFunc(alike, func(row *study.Row) bool { return !gotThere(row) })
		}
		row := slices.MinFunc(alike, func(a, b *study.Row) int { return cmp.Compare(cost(a).y, cost(b).y) })
		if row.First().Radius == nil {
			levels = append(levels, row)
			continue
		}
		at := cost(row)
		at.x = float64(*row.First().Radius)
		switch {
		case !gotThere(row): // it stopped early, so its cost is no point on a line
			failed.points = append(failed.points, point{x: at.x, y: at.y})
		case isAsync(row):
			async.points = append(async.points, at)
		case isDamped(row):
			damped.points = append(damped.points, at)
		default:
			line.points = append(line.points, at)
		}
	}
	slices.SortStableFunc(line.points, byX)
	slices.SortStableFunc(async.points, byX)
	if !slices.ContainsFunc(c.series, func(s series) bool { return s.crosses && s.points != nil }) {
		failed.label = "did not always get there"
	}

	c.series = append(c.series, line, damped, async)
	span := slices.SortedFunc(slices.Values(slices.Concat(line.points, damped.points, async.points, failed.points)), byX)
	for _, row := range slices.DeleteFunc(levels, func(row *study.Row) bool { return !gotThere(row) }) {
		ends := []point{cost(row), cost(row)}
		ends[0].x, ends[1].x = span[0].x, span[len(span)-1].x
		c.series = append(c.series, series{label: named(row.First().Method), style: style, bare: true, dashed: true, points: ends})
	}
	c.series = append(c.series, failed)
}

func radiusOf(row *study.Row) string {
	if row.First().Radius == nil {
		return row.First().Method
	}
	return fmt.Sprint(*row.First().Radius)
}

// largestShownError keeps a run that diverges from squeezing the others together.
const largestShownError = 100

// prices plots the error against what it has cost, so that solvers compare at equal
// accuracy. With noise or shots the error soon stops falling, and says nothing of the solver.
func prices(s *study.Study) []*picture {
	if len(s.SolverRivals()) == len(s.Rows) {
		return nil
	}
	rows := s.RowsWith(func(run *results.Run) bool {
		return convergesToTruth(run) && len(run.TransmissionsSoFar) == len(run.Error) && len(run.EnergySoFar) == len(run.Error)
	})
	draw := func(base chart, name string, cost list, unit float64) []*picture {
		base.yLabel, base.logX, base.logY = "relative error", true, true
		return paginate(base, name, "The error after each iteration, against the cost so far.", rows, func(c *chart, row *study.Row, style int) {
			points := curve(row, errorsOf, slices.Max, func(i int) float64 { return cost.point(0, row, i).y / unit })
			points = slices.DeleteFunc(points, func(p point) bool { return p.y > largestShownError })
			c.series = append(c.series, series{label: s.Label(row), points: points, style: style})
		})
	}
	const millijoule = 1000
	traffic := chart{title: "Error against transmissions", xLabel: "transmissions so far", rules: sinkRule(s, true, figure.Transmissions, 1)}
	energy := chart{title: "Error against the busiest radio's energy", xLabel: "energy so far (mJ)"}
	energy.rules = sinkRule(s, true, figure.Energy, millijoule)
	return slices.Concat(
		draw(traffic, "price", func(f *results.Figures) []results.Number { return f.TransmissionsSoFar }, 1),
		draw(energy, "energy", func(f *results.Figures) []results.Number { return f.EnergySoFar }, millijoule))
}
