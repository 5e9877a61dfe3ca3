package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// sweep draws figures against the last swept number, with a line for each setting of
// the other keys.
type sweep struct {
	*artist
	axis   string
	values []float64
}

func (a *artist) sweep() *sweep {
	w := &sweep{artist: a}
	for _, key := range a.Keys {
		var values []float64
		for _, row := range a.Rows {
			values = append(values, row.Value(key))
		}
		slices.Sort(values)
		if values = slices.Compact(values); len(values) > 1 && !slices.ContainsFunc(values, math.IsNaN) {
			w.axis, w.values = key, values
		}
	}
	return w
}

// plot draws nothing if the figure is the same throughout.
func (w *sweep) plot(base chart, name, caption string, of func(x float64, row *study.Row) point) []*picture {
	if len(lists.Groups(w.Rows, func(row *study.Row) string { return fmt.Sprintf("%.3g", of(0, row).y) })) == 1 {
		return nil
	}
	return w.lines(base, name, caption, of)
}

func (w *sweep) lines(base chart, name, caption string, of func(x float64, row *study.Row) point) []*picture {
	base.xLabel, base.wholeX = words.Name(w.axis), lists.Every(w.values, func(value float64) bool { return value == math.Round(value) })
	base.logX = w.values[0] > 0 && w.values[len(w.values)-1] >= 16*w.values[0] && len(w.values) <= 10
	if base.logX {
		var ticks plot.ConstantTicks
		for _, value := range w.values {
			ticks = append(ticks, plot.Tick{Value: math.Log10(value), Label: strconv.FormatFloat(value, 'g', 6, 64)})
		}
		base.xTicks = ticks
	}
	others := slices.DeleteFunc(w.Varying(w.Rows), func(key string) bool { return key == w.axis })
	lines := lists.Groups(w.Rows, func(row *study.Row) string { return words.Label(row.Params, others) })
	return w.panels(base, name, caption, lists.Map(lines, func(rows []*study.Row) setting {
		points := lists.Map(rows, func(row *study.Row) point { return of(row.Value(w.axis), row) })
		slices.SortStableFunc(points, byX)
		return settingOf(rows[0], others, series{points: points})
	}))
}

func plotting(of *figure.Figure) func(float64, *study.Row) point {
	return func(x float64, row *study.Row) point { return measured(x, row, of) }
}

// trends plots, across the sweep, the figures that the study is about.
func (a *artist) trends() (figures []*picture) {
	s, w := a.Study, a.sweep()
	costing := func(cost *figure.Figure) func(float64, *study.Row) point {
		return func(x float64, row *study.Row) point { return a.costAt(x, row, cost) }
	}
	add := func(wanted bool, base chart, name, caption string, of func(float64, *study.Row) point) {
		if wanted && w.axis != "" {
			figures = append(figures, w.plot(base, name, caption, of)...)
		}
	}
	denoises, disturbed := s.Any(study.Denoises), s.Any(study.Disturbed)

	add(s.Any(study.Estimates), chart{title: "Stein's estimate", yLabel: "estimated gain in SNR (dB)"}, "estimate",
		"Below 0, denoising does harm. An estimate without a finite value is left out.",
		func(x float64, row *study.Row) point {
			p := estimated(x, row.EstimatedGain)
			p.y, p.median = float64(row.EstimatedGain.Mean), false // whose interval may have no upper end
			return p
		})
	// Seconds and hops cannot share an axis.
	oneUnit := !s.Any(func(run *results.Run) bool { return study.Timed(run) != study.Timed(s.Runs[0]) })
	add(s.Any(study.AboutTime) && oneUnit, chart{title: "Time", yLabel: "time of one trial"}, "duration",
		a.costCaption(figure.Time), costing(figure.Time))
	add(!s.AboutFaults && strings.HasPrefix(w.axis, "faults.shot."),
		chart{title: "Damage of the shots", yLabel: "vertices changed"}, "shots",
		"The vertices whose output the shots changed by more than the affected level.", plotting(figure.Affected))
	over := map[*figure.Figure]string{figure.Gain: "the vertices that have a value", figure.GainLiving: "the agents that live"}
	add(denoises, chart{title: "Denoising", yLabel: "gain in SNR (dB)"}, "snr",
		"The output ℓ² SNR less the input's, over "+over[s.ComparedGain]+".", plotting(s.ComparedGain))
	add(disturbed && !denoises, chart{title: "Error under faults", yLabel: "relative error", logY: true}, "survivors",
		"The final error over the vertices that have a value.", plotting(figure.Error))
	add(disturbed && !s.AboutFaults, chart{title: "Vertices without a value", yLabel: "vertices"}, "without-value",
		"They are dead with no keeper, or the data that is left does not fix their values.", plotting(figure.WithoutValue))
	add(disturbed, chart{title: "Cost of the faults", yLabel: "transmissions"}, "fault-cost",
		a.costCaption(figure.Transmissions), costing(figure.Transmissions))
	return figures
}
