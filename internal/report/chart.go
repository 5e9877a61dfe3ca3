package report

import (
	"image/color"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// colours is Okabe and Ito's palette for colour-blind readers, less its yellow.
var colours = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
}

// markers has a length coprime to that of colours, so each style is different.
var markers = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}}

// maxPoints limits a line. A longer one is thinned.
const maxPoints = 400

// series is one line of a chart.
type series struct {
	label  string // "" keeps it out of the legend
	points plotter.XYs
	style  int
	dashed bool
	// bare leaves out the markers. crosses draws large crosses and no line.
	bare, crosses bool
}

// sequence returns the points (first, values[0]), (first+1, values[1]), ….
func sequence(first int, values []results.Number) (points plotter.XYs) {
	for i, value := range values {
		if i%(len(values)/maxPoints+1) == 0 || i == len(values)-1 {
			points = append(points, plotter.XY{X: float64(first + i), Y: float64(value)})
		}
	}
	return points
}

// chart is a line chart with its legend underneath.
type chart struct {
	title, xLabel, yLabel string
	logY, wholeX          bool
	legend                string // a heading for it
	series                []series
	// xTicks, if not nil, marks the x axis.
	xTicks plot.Ticker
}

// figure returns the chart as a list of one figure, or of none if it is empty.
// Points that are not finite, or not positive on a log axis, are left out.
func (c *chart) figure(name, caption string) []*figure {
	p := newPlot(c.title, c.xLabel, c.yLabel)
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks{whole: c.wholeX}, roundTicks{powers: c.logY}
	if c.xTicks != nil {
		p.X.Tick.Marker = c.xTicks
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	p.Add(grid)
	var entries []entry
	for _, s := range c.series {
		if thumbnails := s.addTo(p, c.logY); thumbnails != nil && s.label != "" {
			entries = append(entries, entry{shorten(s.label, 70), thumbnails})
		}
	}
	if p.X.Min > p.X.Max {
		return nil
	}
	if c.logY {
		p.Y.Min, p.Y.Max = math.Floor(p.Y.Min), math.Floor(p.Y.Max)+1
	}
	const width, plotHeight = 430, 250
	key := newLegend(shorten(c.legend, 100), entries, width-40)
	return []*figure{{Name: name, Caption: caption, width: width, height: plotHeight + key.height(), draw: func(canvas draw.Canvas) {
		p.Draw(draw.Crop(canvas, 0, 0, key.height(), 0))
		key.draw(draw.Crop(canvas, 28, 0, 0, key.height()-canvas.Size().Y))
	}}}
}

func shorten(s string, length int) string {
	if s = present.Printable(s); utf8.RuneCountInString(s) <= length {
		return s
	}
	return string([]rune(s)[:length-3]) + "..."
}

// addTo adds the series to a plot, and returns what stands for it in a legend.
func (s series) addTo(p *plot.Plot, logY bool) (thumbnails []plot.Thumbnailer) {
	points := slices.Clone(s.points)
	for i := 0; logY && i < len(points); i++ {
		points[i].Y = math.Log10(points[i].Y)
	}
	points = slices.DeleteFunc(points, func(p plotter.XY) bool { return !results.Number(p.X + p.Y).Finite() })
	if len(points) == 0 {
		return nil
	}
	colour := colours[s.style%len(colours)]
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colour, Width: 1.2}}
	scatter := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: markers[s.style%len(markers)]}}
	if s.dashed {
		line.Dashes = []vg.Length{4, 3}
	}
	for i := 0; i < len(points); i += len(points)/25 + 1 {
		scatter.XYs = append(scatter.XYs, points[i])
	}
	if s.crosses {
		scatter.XYs, scatter.GlyphStyle = points, draw.GlyphStyle{Color: color.Black, Radius: 6, Shape: draw.CrossGlyph{}}
	} else {
		p.Add(line)
		thumbnails = append(thumbnails, line)
	}
	if !s.bare {
		p.Add(scatter)
		thumbnails = append(thumbnails, scatter)
	}
	return thumbnails
}

type entry struct {
	label      string
	thumbnails []plot.Thumbnailer
}

// legend sets entries out in as many columns as fit.
type legend struct {
	heading     string
	entries     []entry
	style       draw.TextStyle
	columns     int
	columnWidth vg.Length
}

const legendLine, thumbnailWidth = 13, 20

func newLegend(heading string, entries []entry, width vg.Length) *legend {
	l := &legend{heading: heading, entries: entries, style: plot.NewLegend().TextStyle, columnWidth: 1}
	l.style.Font, l.style.YAlign, l.style.Color = sans(9), draw.YCenter, color.Black
	for _, e := range entries {
		l.columnWidth = max(l.columnWidth, thumbnailWidth+l.style.Width(e.label)+18)
	}
	if l.columns = max(1, int(width/l.columnWidth)); len(entries) == 0 {
		l.heading = ""
	}
	return l
}

func (l *legend) height() vg.Length {
	return legendLine*vg.Length(min(len(l.heading), 1)+(len(l.entries)+l.columns-1)/l.columns) + 4
}

func (l *legend) draw(c draw.Canvas) {
	top := c.Max.Y - 4
	if l.heading != "" {
		c.FillText(l.style, vg.Point{X: c.Min.X, Y: top - legendLine/2}, l.heading)
		top -= legendLine
	}
	for i, e := range l.entries {
		corner := vg.Point{X: c.Min.X + vg.Length(i%l.columns)*l.columnWidth, Y: top - vg.Length(i/l.columns+1)*legendLine}
		icon := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: thumbnailWidth, Y: legendLine})}}
		for _, thumbnail := range e.thumbnails {
			thumbnail.Thumbnail(&icon)
		}
		c.FillText(l.style, corner.Add(vg.Point{X: thumbnailWidth + 4, Y: legendLine / 2}), e.label)
	}
}
