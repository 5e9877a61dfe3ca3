package report

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func errorsOf(f *results.Figures) []results.Number  { return f.Headline.Curve }
func changesOf(f *results.Figures) []results.Number { return f.Change }

// convergesToTruth reports whether a run's error falls to nothing if all goes well.
func convergesToTruth(run *results.Run) bool {
	return len(run.Headline.Curve) > 0 && !study.Denoises(run) && !study.Shot(run)
}

// convergence plots the error. Where noise or shots put a floor under that, or there is
// no clean signal, it plots each iteration's change, if there is any doubt about it.
func (a *artist) convergence() []*picture {
	curves := func(base chart, name, caption string, of list, end func([]int) int, wanted func(*results.Run) bool) []*picture {
		base.xLabel, base.logY, base.wholeX = "iteration", true, true
		rows := a.RowsWith(func(run *results.Run) bool { return len(of(&run.Figures)) > 1 && wanted(run) })
		return a.panels(base, name, caption, a.eachOf(rows, func(row *study.Row) []series {
			return []series{{points: curve(row, of, end, countingFrom(1))}}
		}))
	}
	figures := curves(chart{title: "Convergence", yLabel: "relative error"}, "convergence",
		"The largest error of any vertex that has a value, relative to the largest clean value.", errorsOf, slices.Max, convergesToTruth)

	if len(a.SolverRivals()) == len(a.Rows) && !a.Any(func(run *results.Run) bool { return !run.MetTolerance }) {
		return figures
	}
	return append(figures, curves(chart{title: "Change in each iteration", yLabel: "largest change"}, "change",
		"The most that any agent's value moved in an iteration.", changesOf, slices.Min,
		func(run *results.Run) bool { return !convergesToTruth(run) })...)
}

// damage plots how far the faults reach, in the runs that do nothing against them.
func (a *artist) damage() []*picture {
	base := chart{title: "Error against distance", xLabel: "hops from the nearest fault", yLabel: "largest change", logY: true, wholeX: true}
	caption := "The most that the faults change a value, by distance. A line ends where the change vanishes."
	rows := a.RowsWith(func(run *results.Run) bool {
		diverged := run.Verdicts[results.VerdictDiverged] > 0 // as it would without the faults
		return study.Struck(run) && run.Verdict != results.VerdictMet && !study.SeeksShots(run) && !diverged
	})
	if slices.ContainsFunc(rows, func(row *study.Row) bool { return len(row.First().DecayBound) > 0 }) {
		caption += " Dashed lines are the bound of Theorem VI.1."
	}
	return a.panels(base, "distance", caption, a.eachOf(rows, func(row *study.Row) []series {
		shown := curve(row, func(f *results.Figures) []results.Number { return f.ErrorByDistance }, slices.Min, countingFrom(0))
		for len(shown) > 1 && !(shown[len(shown)-1].y > 1e-14*shown[0].y) {
			shown = shown[:len(shown)-1] // only rounding is left
		}
		bound := curve(row, func(f *results.Figures) []results.Number { return f.DecayBound }, slices.Min, countingFrom(0))
		bound = bound[:min(len(bound), len(shown))]
		for i := range bound {
			bound[i].interval = noInterval
		}
		return []series{{points: shown}, {label: "bound", points: bound, dashes: dashed, bare: true}}
	}))
}
