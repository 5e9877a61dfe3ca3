package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/internal/words"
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
}

// figure returns the chart as a list of one figure, or of none if it is empty.
// Points that are not finite, or not positive on a log axis, are left out.
func (c *chart) figure(name, caption string) []*figure {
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
		if thumbnails := s.addTo(p, c); thumbnails != nil && s.label != "" {
			entries = append(entries, entry{words.Shorten(s.label, 70), thumbnails})
		}
	}
	if p.X.Min > p.X.Max {
		return nil
	}
	for _, r := range c.rules {
		if r.at = c.place(r.at); results.Number(r.at.X + r.at.Y).Finite() {
			p.Add(r)
			entries = append(entries, entry{r.label, []plot.Thumbnailer{r}})
		}
	}
	if c.logY {
		p.Y.Min, p.Y.Max = math.Floor(p.Y.Min), math.Floor(p.Y.Max)+1
	}
	if margin := (p.Y.Max - p.Y.Min) / 25; !c.logY {
		p.Y.Min, p.Y.Max = p.Y.Min-margin, p.Y.Max+margin
	}
	if c.logX && c.xTicks == nil {
		p.X.Min, p.X.Max = math.Floor(p.X.Min), math.Floor(p.X.Max)+1
	}
	if margin := (p.X.Max - p.X.Min) / 25; c.categories != nil {
		p.X.Min, p.X.Max = p.X.Min-margin, p.X.Max+margin
	}
	caption += c.intervalCaption()
	const width, plotHeight = 430, 250
	key := newLegend(entries, width-40)
	return []*figure{{Name: name, Caption: caption, width: width, height: plotHeight + key.height(), draw: func(canvas draw.Canvas) {
		p.Draw(draw.Crop(canvas, 0, 0, key.height(), 0))
		key.draw(draw.Crop(canvas, 28, 0, 0, key.height()-canvas.Size().Y))
	}}}
}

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

// A sweep is shown in up to maxCharts charts of maxLines lines each.
const maxLines, maxCharts = 10, 5

// paginate spreads items evenly over copies of a chart. add draws one in a given style.
func paginate[Item any](base chart, name, caption string, items []Item, add func(c *chart, item Item, style int)) (figures []*figure) {
	if len(items) > maxLines*maxCharts {
		caption += fmt.Sprintf(" Only the first %d of %d lines are drawn.", maxLines*maxCharts, len(items))
		items = items[:maxLines*maxCharts]
	}
	charts := max(1, (len(items)+maxLines-1)/maxLines)
	for some := range slices.Chunk(items, max(1, (len(items)+charts-1)/charts)) {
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
