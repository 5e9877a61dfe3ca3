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
	at := float64(s.Rows[0].EstimateOf(func(run *results.Run) results.Number { return of(run.Sink) }).Mean)
	return []rule{{label: "a sink (computed)", at: plotter.XY{X: at, Y: at}, vertical: vertical}}
}

func sinkTransmissions(s *results.Sink) results.Number { return s.Transmissions }

func traffic(s *study.Study) []*figure {
	base := chart{
		title: "Traffic against the radius", xLabel: "radius r", yLabel: "transmissions in one trial", logY: true, wholeX: true,
		rules: sinkRule(s, false, sinkTransmissions),
	}
	contests := slices.DeleteFunc(s.ContestsFor(results.GoalTransmissions), func(c results.Contest) bool {
		return len(study.Groups(s.Among(c), radiusOf)) < 2
	})
	caption := "A dashed line is a solver that has no radius."
	if !s.Any(func(run *results.Run) bool { return run.Radius == nil }) {
		caption = "Each hop of a message is one transmission."
	}
	return paginate(base, "traffic", caption, contests, func(c *chart, contest results.Contest, style int) {
		addTraffic(c, s.Shared(s.Among(contest)), s.Among(contest), style)
	})
}

func radiusOf(row *study.Row) string {
	if row.First().Radius == nil {
		return row.First().Method
	}
	return fmt.Sprint(*row.First().Radius)
}

// addTraffic draws one set of rivals. Where several have one radius, the line goes through
// the cheapest that met the tolerance.
func addTraffic(c *chart, name string, rivals []*study.Row, style int) {
	line, failed := series{label: cmp.Or(name, "Algorithm 1"), style: style}, series{crosses: true}
	var others []*study.Row
	for _, alike := range study.Groups(rivals, radiusOf) {
		row := slices.MinFunc(alike, func(a, b *study.Row) int {
			return cmp.Or(cmp.Compare(b.MetTolerance.Mean, a.MetTolerance.Mean), cmp.Compare(a.Transmissions.Mean, b.Transmissions.Mean))
		})
		if row.First().Radius == nil {
			others = append(others, row)
			continue
		}
		at := measured(float64(*row.First().Radius), row, study.Transmissions)
		// A run that diverged stopped early, so its cost is no point on the line.
		if row.Verdict != results.VerdictDiverged {
			line.points = append(line.points, at)
		}
		if !row.Verdict.Met() {
			failed.points = append(failed.points, point{x: at.x, y: at.y})
		}
	}
	slices.SortStableFunc(line.points, byX)
	if !slices.ContainsFunc(c.series, func(s series) bool { return s.crosses && s.points != nil }) {
		failed.label = "did not always meet the tolerance"
	}

	c.series = append(c.series, line)
	span := slices.SortedFunc(slices.Values(slices.Concat(line.points, failed.points)), byX)
	for _, row := range others {
		ends := []point{estimated(span[0].x, row.Transmissions), estimated(span[len(span)-1].x, row.Transmissions)}
		c.series = append(c.series, series{label: strings.TrimPrefix(name+", "+row.First().Method, ", "), style: style, bare: true, dashed: true, points: ends})
	}
	c.series = append(c.series, failed)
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
	sinkEnergy := func(s *results.Sink) results.Number { return s.Energy / millijoule }
	return slices.Concat(
		draw(chart{title: "Error against transmissions", xLabel: "transmissions so far", rules: sinkRule(s, true, sinkTransmissions)}, "price",
			func(f *results.Figures) []results.Number { return f.TransmissionsSoFar }, 1),
		draw(chart{title: "Error against the busiest radio's energy", xLabel: "energy so far (mJ)", rules: sinkRule(s, true, sinkEnergy)}, "energy",
			func(f *results.Figures) []results.Number { return f.EnergySoFar }, millijoule))
}
