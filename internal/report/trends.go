package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// sweep draws figures against the last swept number, with a line for each setting of
// the other keys.
type sweep struct {
	*results.Results
	axis   string
	others []string
	values []float64
}

func valueOf(run *results.Run, key string) float64 {
	value, err := strconv.ParseFloat(string(run.Params[key]), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func newSweep(r *results.Results) *sweep {
	s := &sweep{Results: r}
	for _, key := range r.Sweep {
		var values []float64
		for _, run := range r.Runs {
			values = append(values, valueOf(run, key))
		}
		slices.Sort(values)
		if values = slices.Compact(values); key != "seed" && len(values) > 1 && !slices.ContainsFunc(values, math.IsNaN) {
			s.axis, s.values = key, values
		}
	}
	s.others = slices.DeleteFunc(slices.Clone(r.Sweep), func(key string) bool { return key == s.axis })
	return s
}

func (s *sweep) plot(base chart, name, caption string, of func(x float64, run *results.Run) point) []*figure {
	if s.axis == "" {
		return nil
	}
	var lines []series
	for _, run := range s.Runs {
		label := present.Label(run, s.others)
		i := slices.IndexFunc(lines, func(line series) bool { return line.label == label })
		if i < 0 {
			i, lines = len(lines), append(lines, series{label: label})
		}
		lines[i].points = append(lines[i].points, of(valueOf(run, s.axis), run))
	}
	base.xLabel = present.Name(s.axis) + " (" + s.axis + ")"
	base.logX = s.values[0] > 0 && s.values[len(s.values)-1] >= 16*s.values[0] && len(s.values) <= 10
	if base.logX {
		var ticks plot.ConstantTicks
		for _, value := range s.values {
			ticks = append(ticks, plot.Tick{Value: math.Log10(value), Label: strconv.FormatFloat(value, 'g', 6, 64)})
		}
		base.xTicks = ticks
	}
	return paginate(base, name, caption, lines, func(c *chart, line series, style int) {
		slices.SortStableFunc(line.points, byX)
		line.style = style
		c.series = append(c.series, line)
	})
}

func plotting(of func(*results.Figures) results.Number) func(float64, *results.Run) point {
	return func(x float64, run *results.Run) point { return measured(x, run, of) }
}

// trends plots the SNR and the survivors' error across the sweep.
func trends(r *results.Results) (figures []*figure) {
	s := newSweep(r)
	// Where the input has no noise but shots, the gain says nothing of denoising.
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.SNR.InputL2.Finite() && len(run.ErrorByDistance) == 0 }) {
		figures = s.plot(chart{title: "Denoising", yLabel: "gain in SNR (dB)"}, "snr", "The output ℓ² SNR less the input's mean.",
			func(x float64, run *results.Run) point {
				p := measured(x, run, func(f *results.Figures) results.Number { return f.SNR.OutputL2 })
				p.y = float64(present.Gain(run))
				return p
			})
	}
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Traffic["total"].Dropped > 0 }) {
		figures = slices.Concat(figures,
			s.plot(chart{title: "Error of the survivors", yLabel: "relative error", logY: true}, "survivors", "The final error over the live agents.",
				plotting(func(f *results.Figures) results.Number { return f.SurvivorError })),
			s.plot(chart{title: "Cost of the faults", yLabel: "transmissions"}, "fault-cost", "All transmissions of one trial.", plotting(transmissionsOf)))
	}
	figures = append(figures, s.plot(chart{title: "Stein's estimate", yLabel: "estimated gain in SNR (dB)"}, "estimate", "Below 0, denoising does harm.",
		func(x float64, run *results.Run) point { return point{x: x, y: float64(run.SNR.EstimatedGain)} })...)
	if strings.HasPrefix(s.axis, "faults.shot.") {
		figures = append(figures, s.plot(chart{title: "Damage of the shots", yLabel: "vertices changed"}, "shots",
			"The vertices whose output the shots changed by more than faults.affected_level.",
			plotting(func(f *results.Figures) results.Number { return f.Faults.Affected }))...)
	}
	return figures
}
