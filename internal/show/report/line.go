package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// colours is Okabe and Ito's palette for colour-blind readers, less its yellow, and with grey for its black.
var colours = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x70, 0x70, 0x70, 0xff},
}

// markers has a length coprime to the number of colours, so each style is different. They are open, so that curves which coincide all show.
var markers = []draw.GlyphDrawer{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}, draw.CrossGlyph{}}

// The dashes of a line that is not solid.
var dashed, dashDotted = []vg.Length{4, 3}, []vg.Length{7, 2, 1.2, 2}

// series is one line of a chart.
type series struct {
	label  string // "" keeps it out of the legend
	points []point
	style  int
	dashes []vg.Length
	// bare leaves out the markers. crosses draws large crosses and no line.
	bare, crosses bool
	// lone draws large markers and no line.
	lone bool
	// shared is true for a curve that is the same for every setting, and so is drawn once, in black.
	shared bool
}

// drawable returns the points that have a place on the chart.
func (s series) drawable(c *chart) []point {
	return slices.DeleteFunc(slices.Clone(s.points), func(at point) bool {
		placed := c.place(plotter.XY{X: at.x, Y: at.y})
		return !results.Number(placed.X + placed.Y).Finite()
	})
}

// placed returns where those go.
func (s series) placed(c *chart) (places plotter.XYs) {
	for _, at := range s.drawable(c) {
		places = append(places, c.place(plotter.XY{X: at.x, Y: at.y}))
	}
	return places
}

// addTo adds the series to a plot, and returns what stands for it in a legend.
func (s series) addTo(p *plot.Plot, c *chart) (thumbnails []plot.Thumbnailer) {
	points := s.drawable(c)
	if len(points) == 0 {
		return nil
	}
	colour := colours[s.style%len(colours)]
	if s.shared {
		colour = color.RGBA{A: 0xff}
	}
	line := &plotter.Line{XYs: s.placed(c), LineStyle: draw.LineStyle{Color: colour, Width: 1.2}}
	scatter := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2.8, Shape: markers[s.style%len(markers)]}}
	line.Dashes = s.dashes
	for i, at := range points {
		if (i+s.style)%(len(points)/16+1) != 0 || s.bare {
			continue
		}
		scatter.XYs = append(scatter.XYs, line.XYs[i])
		if at.interval == deviation || at.interval == extremes || at.interval == confidence && (s.lone || len(points) == 1) {
			p.Add(c.bar(at, colour))
		}
	}
	if !s.lone {
		p.Add(c.band(points, colour)...)
	}
	switch {
	case s.crosses:
		scatter.XYs, scatter.GlyphStyle = line.XYs, draw.GlyphStyle{Color: color.Black, Radius: 6, Shape: draw.CrossGlyph{}}
	case s.lone:
		scatter.Radius += 0.7
	default:
		p.Add(line)
		thumbnails = append(thumbnails, line)
	}
	if !s.bare {
		p.Add(scatter)
		thumbnails = append(thumbnails, scatter)
	}
	return thumbnails
}

// rule is a dotted line right across a chart, through a point.
type rule struct {
	label    string
	at       plotter.XY
	vertical bool
}

var ruleStyle = draw.LineStyle{Color: color.Gray{Y: 70}, Width: 1.2, Dashes: []vg.Length{1.2, 2.4}}

func (r rule) DataRange() (xMin, xMax, yMin, yMax float64) {
	if r.vertical {
		return r.at.X, r.at.X, math.Inf(1), math.Inf(-1)
	}
	return math.Inf(1), math.Inf(-1), r.at.Y, r.at.Y
}

func (r rule) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	if r.vertical {
		c.StrokeLine2(ruleStyle, toX(r.at.X), c.Min.Y, toX(r.at.X), c.Max.Y)
	} else {
		c.StrokeLine2(ruleStyle, c.Min.X, toY(r.at.Y), c.Max.X, toY(r.at.Y))
	}
}

func (rule) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(ruleStyle, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}
