package measure

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Assemble puts the finished runs, at least one, together.
func Assemble(d *spec.Document, runs []*results.Run) *results.Results {
	r := &results.Results{
		Format: results.Format, Complete: len(runs) == len(d.Points), Title: d.Points[0].Title,
		Graph: runs[0].Graph, Sweep: append([]string{}, d.Keys...), Runs: runs,
	}
	r.Cheapest, r.Recommended = cheapest(r), recommend(d, r)
	for _, series := range d.Published {
		r.Published = append(r.Published, comparison(series, runs))
	}
	return r
}

// groups sorts so many runs by a key of their index, and numbers them from 1.
func groups(runs int, keyOf func(i int) string) (groups [][]int) {
	groupOf := map[string]int{}
	for i := range runs {
		key := keyOf(i)
		if _, known := groupOf[key]; !known {
			groupOf[key], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[key]] = append(groups[groupOf[key]], i+1)
	}
	return groups
}

// cheapest compares the runs of each group that differs only in the solver.
func cheapest(r *results.Results) (compared []results.Cheapest) {
	others := func(i int) (values string) {
		for _, key := range present.OtherKeys(r.Sweep) {
			values += present.Value(r.Runs[i].Params[key]) + "\n"
		}
		return values
	}
	for _, among := range groups(len(r.Runs), others) {
		local := slices.DeleteFunc(slices.Clone(among), func(run int) bool { return r.Runs[run-1].Radius == nil })
		if len(among) < 2 || len(local) == 0 {
			continue
		}
		g := results.Cheapest{Among: among, Run: cheapestAmong(r, among), LocalRun: cheapestAmong(r, local)}
		if g.LocalRun != nil {
			g.Radius = r.Runs[*g.LocalRun-1].Radius
		}
		compared = append(compared, g)
	}
	return compared
}

// cheapestAmong returns the run with the fewest transmissions, of those that met
// the tolerance and are as accurate as any rival was asked to be. If none is, the
// most accurate sets the bar.
func cheapestAmong(r *results.Results, rivals []int) (cheapest *int) {
	asked, best := results.Number(plan.CoarsestTolerance), results.Number(math.Inf(1))
	for _, number := range rivals {
		if run := r.Runs[number-1]; run.MetTolerance {
			asked = min(asked, cmp.Or(run.RelativeTolerance, asked))
			best = min(best, run.SolutionError)
		}
	}
	// Errors at the level of rounding are all equally good.
	bar := max(asked, best, plan.FinestTolerance)
	cost := func(number int) results.Number { return r.Runs[number-1].Traffic["total"].Transmissions }
	for _, number := range rivals {
		run := r.Runs[number-1]
		if run.MetTolerance && run.SolutionError <= bar && (cheapest == nil || cost(number) < cost(*cheapest)) {
			cheapest = new(number)
		}
	}
	return cheapest
}

func comparison(series spec.Published, runs []*results.Run) results.Comparison {
	c := results.Comparison{
		Label: series.Label, Source: series.Source, Field: series.Field, Over: series.Over, Quoted: series.Quoted,
		Published: Numbers(series.Values, 1),
	}
	for i, index := range series.Runs {
		measured := Missing
		if index >= 0 && index < len(runs) {
			run := runs[index]
			measured = map[string]results.Number{
				"error": run.FinalError(), "iterations": run.Iterations,
				"snr.input_l2": run.SNR.InputL2, "snr.output_l2": run.SNR.OutputL2,
				"snr.input_linf": run.SNR.InputLinf, "snr.output_linf": run.SNR.OutputLinf,
			}[series.Field]
			if series.Iterations != nil {
				if measured = Missing; series.Iterations[i] <= len(run.Error) {
					measured = run.Error[series.Iterations[i]-1]
				}
			}
		}
		c.At, c.Measured, c.Difference = append(c.At, series.At[i].String()), append(c.Measured, measured), append(c.Difference, measured-c.Published[i])
	}
	return c
}
