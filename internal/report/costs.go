package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// sinkRule marks a figure of the sink, if it is a rival of all rows.
func sinkRule(s *study.Study, vertical bool, of func(*results.Sink) results.Number) []rule {
	if len(s.Rivals()) > 1 || slices.ContainsFunc(s.Rows, func(row *study.Row) bool { return !row.SinkIsRival() }) {
		return nil
	}
	at := float64(s.Rows[0].Sink(of))
	return []rule{{label: "a sink (computed)", at: plotter.XY{X: at, Y: at}, vertical: vertical}}
}

func sinkTransmissions(s *results.Sink) results.Number { return s.Transmissions }

// traffic plots what it takes to meet the tolerance against the radius. With a bitrate it
// leads with the time and the energy.
func traffic(s *study.Study) (figures []*figure) {
	contests := slices.DeleteFunc(s.ContestsFor(results.GoalTransmissions), func(c results.Contest) bool {
		return len(study.Groups(s.Among(c), radiusOf)) < 2
	})
	against := func(name, title, yLabel string, cost study.Figure, sink func(*results.Sink) results.Number) {
		base := chart{title: title + " against the radius", xLabel: "radius r", yLabel: yLabel, logY: true, wholeX: true, rules: sinkRule(s, false, sink)}
		figures = append(figures, paginate(base, name, "What one trial takes to meet the tolerance.", contests, func(c *chart, contest results.Contest, style int) {
			addRivals(c, s.Shared(s.Among(contest)), s.Among(contest), cost, style)
		})...)
	}
	if s.Any(study.Timed) {
		const joule = 1e6
		against("time", "Time", "seconds", study.Time, func(s *results.Sink) results.Number { return s.Time })
		against("busiest", "The busiest radio", "joules", func(f *results.Figures) results.Number { return study.Energy(f) / joule },
			func(s *results.Sink) results.Number { return study.SinkEnergy(s) / joule })
	}
	against("traffic", "Traffic", "transmissions", study.Transmissions, sinkTransmissions)
	return figures
}

// addRivals draws a line for Algorithm 1 as it is written, a dot for the best damping tried at
// each radius, and a dashed level line for each solver that has no radius.
func addRivals(c *chart, name string, rivals []*study.Row, cost study.Figure, style int) {
	named := func(kind string) string { return strings.TrimPrefix(name+", "+kind, ", ") }
	line, failed := series{label: cmp.Or(name, "Algorithm 1"), style: style}, series{crosses: true}
	damped, async := series{label: named("damped"), style: style, lone: true}, series{label: named("async"), style: style, dashed: true}
	var levels []*study.Row
	isDamped := func(row *study.Row) bool { return cmp.Or(row.First().Damping, 1) != 1 }
	isAsync := func(row *study.Row) bool { return row.First().Method == "async" }
	for _, alike := range study.Groups(rivals, func(row *study.Row) string { return fmt.Sprint(radiusOf(row), isDamped(row), isAsync(row)) }) {
		row := slices.MinFunc(alike, func(a, b *study.Row) int {
			return cmp.Or(cmp.Compare(b.MetTolerance.Mean, a.MetTolerance.Mean), cmp.Compare(a.Estimate(cost).Mean, b.Estimate(cost).Mean))
		})
		if row.First().Radius == nil {
			levels = append(levels, row)
			continue
		}
		at := measured(float64(*row.First().Radius), row, cost)
		switch {
		case !row.Verdict.Met(): // it stopped early, so its cost is no point on a line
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
		failed.label = "did not always meet the tolerance"
	}

	c.series = append(c.series, line, damped, async)
	span := slices.SortedFunc(slices.Values(slices.Concat(line.points, damped.points, async.points, failed.points)), byX)
	for _, row := range levels {
		ends := []point{estimated(span[0].x, row.Estimate(cost)), estimated(span[len(span)-1].x, row.Estimate(cost))}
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
func prices(s *study.Study) []*figure {
	if len(s.ContestsFor(results.GoalTransmissions)) == 0 {
		return nil
	}
	rows := s.RowsWith(func(run *results.Run) bool {
		return convergesToTruth(run) && len(run.TransmissionsSoFar) == len(run.Error) && len(run.EnergySoFar) == len(run.Error)
	})
	draw := func(base chart, name string, cost list, unit float64) []*figure {
		base.yLabel, base.logX, base.logY = "relative error", true, true
		return paginate(base, name, "The error after each iteration, against the cost so far.", rows, func(c *chart, row *study.Row, style int) {
			points := curve(row, errorsOf, slices.Max, func(i int) float64 { return float64(row.Estimate(cost.entry(i)).Mean) / unit })
			points = slices.DeleteFunc(points, func(p point) bool { return p.y > largestShownError })
			c.series = append(c.series, series{label: s.Label(row), points: points, style: style})
		})
	}
	const millijoule = 1000
	sinkEnergy := func(s *results.Sink) results.Number { return study.SinkEnergy(s) / millijoule }
	return slices.Concat(
		draw(chart{title: "Error against transmissions", xLabel: "transmissions so far", rules: sinkRule(s, true, sinkTransmissions)}, "price",
			func(f *results.Figures) []results.Number { return f.TransmissionsSoFar }, 1),
		draw(chart{title: "Error against the busiest radio's energy", xLabel: "energy so far (mJ)", rules: sinkRule(s, true, sinkEnergy)}, "energy",
			func(f *results.Figures) []results.Number { return f.EnergySoFar }, millijoule))
}
