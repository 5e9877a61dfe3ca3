package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// sweep draws figures against the last swept number, with a line for each setting of
// the other keys.
type sweep struct {
	*study.Study
	axis   string
	values []float64
}

func newSweep(s *study.Study) *sweep {
	w := &sweep{Study: s}
	for _, key := range s.Keys {
		var values []float64
		for _, row := range s.Rows {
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
	base.xLabel = words.Name(w.axis)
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
	return paginate(base, name, caption, lines, func(c *chart, rows []*study.Row, style int) {
		line := series{label: words.Label(rows[0].Params, others), style: style}
		for _, row := range rows {
			line.points = append(line.points, of(row.Value(w.axis), row))
		}
		slices.SortStableFunc(line.points, byX)
		c.series = append(c.series, line)
	})
}

func plotting(of *figure.Figure) func(float64, *study.Row) point {
	return func(x float64, row *study.Row) point { return measured(x, row, of) }
}

// trends plots, across the sweep, the figures that the study is about.
func trends(s *study.Study) (figures []*picture) {
	w := newSweep(s)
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
		"The virtual time until the agents stopped.", plotting(figure.Time))
	add(!s.AboutFaults() && strings.HasPrefix(w.axis, "faults.shot."),
		chart{title: "Damage of the shots", yLabel: "vertices changed"}, "shots",
		"The vertices whose output the shots changed by more than the affected level.", plotting(figure.Affected))
	add(denoises, chart{title: "Denoising", yLabel: "gain in SNR (dB)"}, "snr",
		"The output ℓ² SNR less the input's, over the vertices that have a value.", plotting(figure.Gain))
	add(disturbed && !denoises, chart{title: "Error under faults", yLabel: "relative error", logY: true}, "survivors",
		"The final error over the vertices that have a value.", plotting(figure.Error))
	add(disturbed && !s.AboutFaults(), chart{title: "Vertices without a value", yLabel: "vertices"}, "without-value",
		"They are dead with no keeper, or the data that is left does not fix their values.", plotting(figure.WithoutValue))
	add(disturbed, chart{title: "Cost of the faults", yLabel: "transmissions"}, "fault-cost",
		"All transmissions of one trial.", plotting(figure.Transmissions))
	return figures
}
