package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// chart is a line chart with its legend underneath.
type chart struct {
	title, xLabel, yLabel string
	logX, logY, wholeX    bool
	series                []series
	rules                 []rule
	// xTicks, if not nil, marks the x axis.
	xTicks plot.Ticker
	// categories, if not nil, name the whole numbers from 0 on the y axis, and the
	// intervals then run along x.
	categories []string
	// percent makes the axis of the figures run from 0 to 100.
	percent bool
	// beside has the series of the panels that share its axes.
	beside []series
}

// figure returns the chart as a list of one figure, or of none if it is empty.
// Points that are not finite, or not positive on a log axis, are left out.
func (c *chart) figure(name, caption string) []*picture {
	p := newPlot(c.title, c.xLabel, c.yLabel)
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks{whole: c.wholeX, powers: c.logX}, roundTicks{powers: c.logY}
	if c.xTicks != nil {
		p.X.Tick.Marker = c.xTicks
	}
	if c.categories != nil {
		p.NominalY(c.categories...)
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	p.Add(grid)
	var entries []entry
	for _, s := range c.series {
		listed := slices.ContainsFunc(entries, func(e entry) bool { return e.label == s.label })
		if thumbnails := s.addTo(p, c); thumbnails != nil && s.label != "" && !listed {
			entries = append(entries, entry{text.Shorten(s.label, 70), thumbnails})
		}
	}
	if p.X.Min > p.X.Max {
		return nil
	}
	for _, s := range c.beside {
		for _, at := range s.placed(c) {
			p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = min(p.X.Min, at.X), max(p.X.Max, at.X), min(p.Y.Min, at.Y), max(p.Y.Max, at.Y)
		}
	}
	for _, r := range c.rules {
		if r.at = c.place(r.at); results.Number(r.at.X + r.at.Y).Finite() {
			p.Add(r)
			entries = append(entries, entry{r.label, []plot.Thumbnailer{r}})
		}
	}
	c.setRanges(p)

	caption += c.intervalCaption()
	const width, plotHeight = 430, 250
	key := newLegend(entries, width-40)
	return []*picture{{Name: name, Caption: caption, width: width, height: plotHeight + key.height(), draw: func(canvas draw.Canvas) {
		p.Draw(draw.Crop(canvas, 0, 0, key.height(), 0))
		key.draw(draw.Crop(canvas, 28, 0, 0, key.height()-canvas.Size().Y))
	}}}
}

// setRanges widens the axes from the range of the data.
func (c *chart) setRanges(p *plot.Plot) {
	figures := &p.Y
	if c.categories != nil {
		figures = &p.X
		p.Y.Min, p.Y.Max = -0.5, float64(len(c.categories))-0.5
	}
	wholeDecades := func(axis *plot.Axis) { axis.Min, axis.Max = math.Floor(axis.Min), math.Floor(axis.Max)+1 }
	if c.logX && c.xTicks == nil {
		wholeDecades(&p.X)
	}
	switch size := max(-figures.Min, figures.Max); {
	case c.logY:
		wholeDecades(figures)
		return
	case c.percent:
		figures.Min, figures.Max = 0, 100
	case figures.Max-figures.Min <= flatness*size: // what is left is the solver's error, which no tick could show
		figures.Min, figures.Max = figures.Min-cmp.Or(size, 10)/10, figures.Max+cmp.Or(size, 10)/10
	}
	margin := (figures.Max - figures.Min) / 25
	figures.Min, figures.Max = figures.Min-margin, figures.Max+margin
}

// flatness is the relative range below which a figure is drawn as constant.
const flatness = 1e-6

// place returns where a point goes on the chart's axes.
func (c *chart) place(p plotter.XY) plotter.XY {
	if c.logX {
		p.X = math.Log10(p.X)
	}
	if c.logY {
		p.Y = math.Log10(p.Y)
	}
	return p
}
