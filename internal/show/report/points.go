package report

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// maxPoints limits a line. A longer one is thinned.
const maxPoints = 400

// point is a mean, and any interval round it.
type point struct {
	x, y      float64
	interval  interval
	low, high float64
	// median is true if y is the median of several seeds, in place of their mean.
	median bool
}

// interval says what a point's low and high are.
type interval uint8

const (
	noInterval interval = iota
	confidence          // 95%, over the seeds
	deviation           // one standard deviation over the trials of one run
	extremes            // the range over the seeds
)

// estimated returns a mean with its interval, or the median of a figure that has none.
func estimated(x float64, e results.Estimate) point {
	switch {
	case !e.Low.Finite() || !e.High.Finite():
		return point{x: x, y: float64(e.Median), median: e.Median != e.Worst}
	case e.Low == e.High:
		return point{x: x, y: float64(e.Mean)}
	}
	return point{x: x, y: float64(e.Mean), interval: confidence, low: float64(e.Low), high: float64(e.High)}
}

// measured returns a row's point for one of its figures.
func measured(x float64, row *study.Row, f *figure.Figure) point {
	if len(row.Members) == 1 {
		return ofOneRun(x, row.First(), f.Of)
	}
	e := row.Estimate(f)
	if f.Kind == figure.GoodShare || f.Kind == figure.BadShare {
		return point{x: x, y: float64(e.Mean), interval: extremes, low: float64(min(e.Worst, e.Best)), high: float64(max(e.Worst, e.Best))}
	}
	return estimated(x, e)
}

func ofOneRun(x float64, run *results.Run, of func(*results.Figures) results.Number) point {
	p := point{x: x, y: float64(of(&run.Figures))}
	if run.Spread != nil && of(run.Spread) > 0 && of(run.Spread).Finite() {
		p.interval, p.low, p.high = deviation, p.y-float64(of(run.Spread)), p.y+float64(of(run.Spread))
	}
	return p
}

// list picks one of the curves of a run.
type list func(*results.Figures) []results.Number

// point returns a row's point for one place of the list. A run that ended sooner keeps its last value.
func (of list) point(x float64, row *study.Row, i int) point {
	entry := func(f *results.Figures) results.Number {
		if values := of(f); len(values) > 0 {
			return values[min(i, len(values)-1)]
		}
		return figure.Missing
	}
	if len(row.Members) == 1 {
		return ofOneRun(x, row.First(), entry)
	}
	return estimated(x, row.Describe(func(run *results.Run) results.Number { return entry(&run.Figures) }))
}

// curve returns a row's points for one of its lists, with the x of each entry. end picks
// its length from those of the runs.
func curve(row *study.Row, of list, end func([]int) int, x func(i int) float64) (points []point) {
	var lengths []int
	for _, run := range row.Members {
		lengths = append(lengths, len(of(&run.Figures)))
	}
	length := end(lengths)
	for i := range length {
		if i%(length/maxPoints+1) == 0 || i == length-1 {
			points = append(points, of.point(x(i), row, i))
		}
	}
	return points
}

func countingFrom(first int) func(int) float64 {
	return func(i int) float64 { return float64(first + i) }
}

func byX(a, b point) int { return cmp.Compare(a.x, b.x) }

// ends returns where a point's interval ends on the chart. A logarithmic axis has no zero,
// so there it goes down one decade at most.
func (c *chart) ends(at point) (low, high plotter.XY) {
	switch {
	case at.interval == noInterval:
		at.low, at.high = at.y, at.y
	case c.categories != nil:
		return plotter.XY{X: at.low, Y: at.y}, plotter.XY{X: at.high, Y: at.y}
	case c.logY:
		at.low = max(at.low, at.y/10)
	}
	return c.place(plotter.XY{X: at.x, Y: at.low}), c.place(plotter.XY{X: at.x, Y: at.high})
}

func (c *chart) bar(at point, colour color.Color) *plotter.Line {
	low, high := c.ends(at)
	return &plotter.Line{XYs: plotter.XYs{low, high}, LineStyle: draw.LineStyle{Color: colour, Width: 0.7}}
}

// band shades the 95% intervals of a line, if it has any.
func (c *chart) band(points []point, colour color.RGBA) []plot.Plotter {
	if len(points) < 2 || !slices.ContainsFunc(points, func(p point) bool { return p.interval == confidence }) {
		return nil
	}
	outline := make(plotter.XYs, 2*len(points))
	for i, at := range points {
		outline[i], outline[len(outline)-1-i] = c.ends(at)
	}
	return []plot.Plotter{&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: color.NRGBA{colour.R, colour.G, colour.B, 40}}}
}

func (c *chart) intervalCaption() string {
	var interval, medians string
	for _, s := range c.series {
		for _, p := range s.points {
			switch {
			case p.interval == confidence && (s.lone || len(s.points) == 1):
				interval = cmp.Or(interval, " Bars are 95% intervals.")
			case p.interval == confidence:
				interval = cmp.Or(interval, " Bands are 95% intervals.")
			case p.interval == extremes:
				interval = cmp.Or(interval, " Bars show the range over the seeds.")
			case p.interval == deviation && !s.bare:
				interval = cmp.Or(interval, " Bars show one standard deviation over the trials.")
			case p.median:
				medians = " Points without an interval are medians over the seeds."
			}
		}
	}
	return interval + medians
}
