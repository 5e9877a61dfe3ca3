package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// A sweep is shown in up to maxCharts charts of maxLines lines each.
const maxLines, maxCharts = 12, 4

// label names a run in a legend whose heading lists the same keys.
func label(run *results.Run, keys []string) string {
	values := make([]string, len(keys))
	for i, key := range keys {
		values[i] = present.Value(run.Params[key])
	}
	return strings.Join(values, ", ")
}

// paginate spreads items over copies of a chart. add draws one in a given style.
func paginate[Item any](base chart, name, caption string, items []Item, add func(c *chart, item Item, style int)) (figures []*figure) {
	if len(items) > maxLines*maxCharts {
		caption += fmt.Sprintf(" Only the first %d of %d lines are drawn.", maxLines*maxCharts, len(items))
		items = items[:maxLines*maxCharts]
	}
	for some := range slices.Chunk(items, maxLines) {
		c, numbered := base, name
		for style, item := range some {
			add(&c, item, style)
		}
		if len(figures) > 0 {
			numbered = fmt.Sprintf("%s-%d", name, len(figures)+1)
		}
		figures = append(figures, c.figure(numbered, caption)...)
	}
	return figures
}

func runsWith(r *results.Results, has func(*results.Run) bool) []*results.Run {
	return slices.DeleteFunc(slices.Clone(r.Runs), func(run *results.Run) bool { return !has(run) })
}

// convergence plots the error. Where noise or faults put a floor under that, or
// there is no clean signal, it plots the size of each iteration's change instead.
func convergence(r *results.Results) []*figure {
	base := chart{xLabel: "iteration", logY: true, wholeX: true, legend: strings.Join(r.Sweep, ", ")}
	curves := func(name, caption string, runs []*results.Run, of func(*results.Run) []results.Number) []*figure {
		return paginate(base, name, caption, runs, func(c *chart, run *results.Run, style int) {
			c.series = append(c.series, series{label: label(run, r.Sweep), points: sequence(1, of(run)), style: style})
		})
	}
	exact := func(run *results.Run) bool {
		return len(run.Error) > 0 && !run.SNR.InputL2.Finite() && len(run.ErrorByDistance) == 0 && run.Faults.Dead == 0
	}
	base.title, base.yLabel = "Convergence", "relative error"
	figures := curves("convergence", "The largest error at any vertex, relative to the largest clean value.",
		runsWith(r, func(run *results.Run) bool { return len(run.Error) > 1 && exact(run) }), func(run *results.Run) []results.Number { return run.Error })
	base.title, base.yLabel = "Change in each iteration", "largest change"
	return append(figures, curves("change", "The most that any agent's value moved in an iteration.",
		runsWith(r, func(run *results.Run) bool { return len(run.Change) > 1 && !exact(run) }),
		func(run *results.Run) []results.Number { return run.Change })...)
}

func byX(a, b plotter.XY) int { return cmp.Compare(a.X, b.X) }

func traffic(r *results.Results) []*figure {
	keys := present.OtherKeys(r.Sweep)
	base := chart{title: "Traffic against the radius", xLabel: "radius r", yLabel: "total in one trial", logY: true, wholeX: true, legend: strings.Join(keys, ", ")}
	caption := "Solid lines count link transmissions and dashed lines messages. A level line is the transmissions of a solver that has no radius."
	return paginate(base, "traffic", caption, r.Cheapest, func(c *chart, group results.Cheapest, style int) {
		name := label(r.Runs[group.Among[0]-1], keys)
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
			at := plotter.XY{X: float64(*run.Radius), Y: float64(run.Traffic["total"].Transmissions)}
			links.points, messages.points = append(links.points, at), append(messages.points, plotter.XY{X: at.X, Y: float64(run.Traffic["total"].Messages)})
			if !run.MetTolerance {
				failed.points = append(failed.points, at)
			}
		}
		slices.SortStableFunc(links.points, byX)
		slices.SortStableFunc(messages.points, byX)
		if !slices.ContainsFunc(c.series, func(s series) bool { return s.crosses && s.points != nil }) {
			failed.label = "did not meet the tolerance"
		}
		c.series = append(c.series, links, messages)
		if len(rivals) > 0 && len(links.points) > 0 {
			y := float64(rivals[0].Traffic["total"].Transmissions)
			c.series = append(c.series, series{
				label: name + rivals[0].Method, style: style, bare: true,
				points: plotter.XYs{{X: links.points[0].X, Y: y}, {X: links.points[len(links.points)-1].X, Y: y}},
			})
		}
		c.series = append(c.series, failed)
	})
}

// trends plots the SNR and the survivors' error against the last swept number.
func trends(r *results.Results) []*figure {
	valueOf := func(run *results.Run, key string) float64 {
		value, err := strconv.ParseFloat(string(run.Params[key]), 64)
		if err != nil {
			return math.NaN()
		}
		return value
	}
	axis := ""
	for _, key := range r.Sweep {
		if key != "seed" && !slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return math.IsNaN(valueOf(run, key)) }) {
			axis = key
		}
	}
	keys := slices.DeleteFunc(slices.Clone(r.Sweep), func(key string) bool { return key == axis })
	trend := func(base chart, name, caption string, of func(*results.Run) results.Number) []*figure {
		var lines []series
		lineOf := map[string]int{}
		for _, run := range r.Runs {
			name := label(run, keys)
			if _, known := lineOf[name]; !known {
				lineOf[name], lines = len(lines), append(lines, series{label: name})
			}
			i := lineOf[name]
			lines[i].points = append(lines[i].points, plotter.XY{X: valueOf(run, axis), Y: float64(of(run))})
		}
		base.xLabel, base.legend = axis, strings.Join(keys, ", ")
		return paginate(base, name, caption, lines, func(c *chart, line series, style int) {
			slices.SortStableFunc(line.points, byX)
			line.style = style
			c.series = append(c.series, line)
		})
	}
	if axis == "" || len(r.Runs) < 2 {
		return nil
	}
	var figures []*figure
	// Where the input has no noise but shots, the gain says nothing of denoising.
	if len(runsWith(r, func(run *results.Run) bool { return run.SNR.InputL2.Finite() && len(run.ErrorByDistance) == 0 })) > 0 {
		figures = trend(chart{title: "Denoising", yLabel: "gain in SNR (dB)"}, "snr", "The output ℓ² SNR less the input's.",
			func(run *results.Run) results.Number { return run.SNR.OutputL2 - run.SNR.InputL2 })
	}
	if len(runsWith(r, func(run *results.Run) bool { return run.Traffic["total"].Dropped > 0 })) > 0 {
		figures = append(figures, trend(chart{title: "Error of the survivors", yLabel: "relative error", logY: true}, "survivors",
			"The final error over the live agents.", func(run *results.Run) results.Number { return run.SurvivorError })...)
	}
	return figures
}

func damage(r *results.Results) []*figure {
	base := chart{
		title: "Error against distance", xLabel: "hops from the nearest fault", yLabel: "largest change", logY: true, wholeX: true,
		legend: strings.Join(r.Sweep, ", "),
	}
	caption := "The most that the faults change a value, by distance. Dashed lines are the bound of Theorem VI.1. A line ends where the change vanishes."
	runs := runsWith(r, func(run *results.Run) bool { return len(run.ErrorByDistance) > 0 })
	return paginate(base, "distance", caption, runs, func(c *chart, run *results.Run, style int) {
		shown := run.ErrorByDistance
		for len(shown) > 1 && !(shown[len(shown)-1] > 1e-14*run.ErrorByDistance[0]) {
			shown = shown[:len(shown)-1] // only rounding is left
		}
		c.series = append(c.series,
			series{label: cmp.Or(label(run, r.Sweep), "measured"), points: sequence(0, shown), style: style},
			series{points: sequence(0, run.DecayBound[:min(len(shown), len(run.DecayBound))]), style: style, dashed: true, bare: true})
	})
}

func responses(r *results.Results) (figures []*figure) {
	seen := map[string]bool{}
	for i, run := range r.Runs {
		f := run.Filters
		if f.Lowpass == nil || seen[fmt.Sprint(f)] || len(figures) == maxCharts {
			continue
		}
		seen[fmt.Sprint(f)] = true
		low, high := bank.Series(f.Lowpass).At, bank.Series(f.Highpass).At
		kind, synthesisLow, synthesisHigh := "Bezout", bank.Series(f.SynthesisLowpass).At, bank.Series(f.SynthesisHighpass).At
		if f.SynthesisLowpass == nil {
			energy := func(t float64) float64 { return low(t)*low(t) + high(t)*high(t) }
			kind = "least-squares"
			synthesisLow, synthesisHigh = func(t float64) float64 { return low(t) / energy(t) }, func(t float64) float64 { return high(t) / energy(t) }
		}
		c := chart{
			title:  fmt.Sprintf("Bandwidth %d, %s synthesis", max(len(f.Lowpass), len(f.Highpass))-1, kind),
			xLabel: "eigenvalue of the normalized Laplacian", yLabel: "response",
		}
		for k, response := range []func(float64) float64{low, high, synthesisLow, synthesisHigh} {
			line := series{label: []string{"analysis low-pass", "analysis high-pass", "synthesis low-pass", "synthesis high-pass"}[k], style: k % 2, dashed: k > 1, bare: true}
			for step := range 201 {
				line.points = append(line.points, plotter.XY{X: float64(step) / 100, Y: response(float64(step) / 100)})
			}
			c.series = append(c.series, line)
		}
		figures = append(figures, c.figure(fmt.Sprintf("response-%d", len(figures)+1), fmt.Sprintf("The filters of run %d, and of all runs with the same bank.", i+1))...)
	}
	return figures
}
