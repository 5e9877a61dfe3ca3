package report

import (
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func transmissionsOf(f *results.Figures) results.Number { return f.Traffic["total"].Transmissions }
func messagesOf(f *results.Figures) results.Number      { return f.Traffic["total"].Messages }

// sinkRule marks a figure of the sink, if all runs have the same.
func sinkRule(r *results.Results, vertical bool, of func(*results.Sink) float64) []rule {
	sink := r.Runs[0].Sink
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Sink == nil || of(run.Sink) != of(sink) }) {
		return nil
	}
	return []rule{{label: "a sink (computed)", at: plotter.XY{X: of(sink), Y: of(sink)}, vertical: vertical}}
}

func sinkTransmissions(s *results.Sink) float64 { return float64(s.Transmissions) }

func traffic(r *results.Results) []*figure {
	base := chart{
		title: "Traffic against the radius", xLabel: "radius r", yLabel: "total in one trial", logY: true, wholeX: true,
		rules: sinkRule(r, false, sinkTransmissions),
	}
	caption := "Solid lines count link transmissions and dashed lines messages. A level line is the transmissions of a method that has no radius."
	return paginate(base, "traffic", caption, r.Cheapest, func(c *chart, group results.Cheapest, style int) {
		name := present.Label(r.Runs[group.Among[0]-1], present.OtherKeys(r.Sweep))
		if name != "" {
			name += ": "
		}
		links, messages := series{label: name + "transmissions", style: style}, series{label: name + "messages", style: style, dashed: true}
		failed := series{crosses: true}
		var rivals []*results.Run
		for _, number := range group.Among {
			run := r.Runs[number-1]
			if run.Radius == nil {
				rivals = append(rivals, run)
				continue
			}
			at := measured(float64(*run.Radius), run, transmissionsOf)
			links.points, messages.points = append(links.points, at), append(messages.points, measured(at.x, run, messagesOf))
			if !run.MetTolerance {
				failed.points = append(failed.points, point{x: at.x, y: at.y})
			}
		}
		slices.SortStableFunc(links.points, byX)
		slices.SortStableFunc(messages.points, byX)
		if !slices.ContainsFunc(c.series, func(s series) bool { return s.crosses && s.points != nil }) {
			failed.label = "did not meet the tolerance"
		}
		c.series = append(c.series, links, messages)
		if len(rivals) > 0 && len(links.points) > 0 {
			y := float64(transmissionsOf(&rivals[0].Figures))
			ends := []point{{x: links.points[0].x, y: y}, {x: links.points[len(links.points)-1].x, y: y}}
			c.series = append(c.series, series{label: name + rivals[0].Method, style: style, bare: true, points: ends})
		}
		c.series = append(c.series, failed)
	})
}

// largestShownError keeps a run that diverges from squeezing the others together.
const largestShownError = 100

// prices plots the error against what it has cost, so that solvers compare at equal
// accuracy. With noise the error soon stops falling, and says nothing of the solver.
func prices(r *results.Results) []*figure {
	runs := present.RunsWith(r, func(run *results.Run) bool {
		return len(run.Error) > 0 && len(run.TransmissionsSoFar) == len(run.Error) && len(run.EnergySoFar) == len(run.Error) && !run.SNR.InputL2.Finite()
	})
	caption := "The true error after each iteration, against the cost so far."
	if slices.ContainsFunc(runs, func(run *results.Run) bool { return run.Faults.Dead+run.Faults.Returned > 0 }) {
		caption += " A dead vertex without a value counts as 0."
	}
	draw := func(base chart, name string, cost func(run *results.Run, i int) float64) []*figure {
		base.yLabel, base.logX, base.logY = "relative error", true, true
		return paginate(base, name, caption, runs, func(c *chart, run *results.Run, style int) {
			points := curve(run, errorsOf, func(i int) float64 { return cost(run, i) })
			points = slices.DeleteFunc(points, func(p point) bool { return p.y > largestShownError })
			c.series = append(c.series, series{label: present.Label(run, r.Sweep), points: points, style: style})
		})
	}
	const perMillijoule = 1000
	sinkEnergy := func(s *results.Sink) float64 { return float64(s.Energy) / perMillijoule }
	return slices.Concat(
		draw(chart{title: "Error against transmissions", xLabel: "transmissions so far", rules: sinkRule(r, true, sinkTransmissions)}, "price",
			func(run *results.Run, i int) float64 { return float64(run.TransmissionsSoFar[i]) }),
		draw(chart{title: "Error against the busiest radio's energy", xLabel: "energy so far (mJ)", rules: sinkRule(r, true, sinkEnergy)}, "energy",
			func(run *results.Run, i int) float64 { return float64(run.EnergySoFar[i]) / perMillijoule }))
}
