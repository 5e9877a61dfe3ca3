package report

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func errorsOf(f *results.Figures) []results.Number { return f.Error }

// convergence plots the error. Where noise or faults put a floor under that, or
// there is no clean signal, it plots the size of each iteration's change instead.
func convergence(r *results.Results) []*figure {
	base := chart{xLabel: "iteration", logY: true, wholeX: true}
	curves := func(name, caption string, wanted bool, of func(*results.Figures) []results.Number) []*figure {
		runs := present.RunsWith(r, func(run *results.Run) bool { return len(of(&run.Figures)) > 1 && reachesTruth(run) == wanted })
		return paginate(base, name, caption, runs, func(c *chart, run *results.Run, style int) {
			c.series = append(c.series, series{label: present.Label(run, r.Sweep), points: curve(run, of, countingFrom(1)), style: style})
		})
	}
	base.title, base.yLabel = "Convergence", "relative error"
	figures := curves("convergence", "The largest error at any vertex, relative to the largest clean value.", true, errorsOf)
	base.title, base.yLabel = "Change in each iteration", "largest change"
	return append(figures, curves("change", "The most that any agent's value moved in an iteration.", false,
		func(f *results.Figures) []results.Number { return f.Change })...)
}

// reachesTruth reports whether a run's error can fall to nothing.
func reachesTruth(run *results.Run) bool {
	undamaged := len(run.ErrorByDistance) == 0 || run.Faults.Returned > 0
	return len(run.Error) > 0 && !run.SNR.InputL2.Finite() && undamaged && run.Faults.Dead == 0
}

func damage(r *results.Results) []*figure {
	base := chart{title: "Error against distance", xLabel: "hops from the nearest fault", yLabel: "largest change", logY: true, wholeX: true}
	caption := "The most that the faults change a value, by distance. Dashed lines are the bound of Theorem VI.1. A line ends where the change vanishes."
	runs := present.RunsWith(r, func(run *results.Run) bool { return len(run.ErrorByDistance) > 0 })
	return paginate(base, "distance", caption, runs, func(c *chart, run *results.Run, style int) {
		shown := curve(run, func(f *results.Figures) []results.Number { return f.ErrorByDistance }, countingFrom(0))
		for len(shown) > 1 && !(shown[len(shown)-1].y > 1e-14*shown[0].y) {
			shown = shown[:len(shown)-1] // only rounding is left
		}
		bound := curve(run, func(f *results.Figures) []results.Number { return f.DecayBound }, countingFrom(0))
		bound = slices.DeleteFunc(bound, func(p point) bool { return p.x > shown[len(shown)-1].x })
		c.series = append(c.series,
			series{label: cmp.Or(present.Label(run, r.Sweep), "measured"), points: shown, style: style},
			series{points: bound, style: style, dashed: true, bare: true})
	})
}
