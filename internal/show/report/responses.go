package report

import (
	"fmt"

	"gonum.org/v1/plot/vg"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// responses plots the filters, where the study is about what they do to a signal.
func responses(r *study.Study) (figures []*picture) {
	if len(r.ContestsFor(results.GoalTransmissions)) > 0 && !r.Any(study.Denoises) || r.Any(study.Disturbed) || r.Any(study.SeeksShots) {
		return nil
	}
	seen := map[string]bool{}
	for i, run := range r.Runs {
		f := run.Filters
		if f.Lowpass == nil || seen[fmt.Sprint(f)] || len(figures) == maxPanels {
			continue
		}
		seen[fmt.Sprint(f)] = true
		low, high := bank.Series(f.Lowpass).At, bank.Series(f.Highpass).At
		kind, synthesisLow, synthesisHigh := "Bezout", bank.Series(f.SynthesisLowpass).At, bank.Series(f.SynthesisHighpass).At
		if f.SynthesisLowpass == nil {
			energy := func(t float64) float64 { return low(t)*low(t) + high(t)*high(t) }
			kind = "least-squares"
			synthesisLow = func(t float64) float64 { return low(t) / energy(t) }
			synthesisHigh = func(t float64) float64 { return high(t) / energy(t) }
		}
		c := chart{
			title:  fmt.Sprintf("Bandwidth %d, %s synthesis", max(len(f.Lowpass), len(f.Highpass))-1, kind),
			xLabel: "eigenvalue of the normalized Laplacian", yLabel: "response",
		}
		for k, response := range []func(float64) float64{low, high, synthesisLow, synthesisHigh} {
			label := []string{"analysis low-pass", "analysis high-pass", "synthesis low-pass", "synthesis high-pass"}[k]
			line := series{label: label, style: k % 2, dashes: [][]vg.Length{nil, dashed}[k/2], bare: true}
			for step := range 201 {
				line.points = append(line.points, point{x: float64(step) / 100, y: response(float64(step) / 100)})
			}
			c.series = append(c.series, line)
		}
		caption := fmt.Sprintf("The filters of run %d, and of all runs with the same bank.", i+1)
		figures = append(figures, c.figure(fmt.Sprintf("response-%d", len(figures)+1), caption)...)
	}
	return figures
}
