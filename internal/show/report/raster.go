package report

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// A palette has the shades of a scale, then these.
const (
	shades = 64
	paper  = iota + shades - 1
	wire
	noValue
	ink
)

// pixels is the side of a map's image.
const pixels = 800

// Both ramps stay in order for colour-blind readers: points of viridis (van der
// Walt and Smith), and of Moreland's cool–warm scale.
var (
	sequential = [][3]float64{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}
	diverging  = [][3]float64{{59, 76, 192}, {141, 176, 254}, {221, 221, 221}, {244, 154, 123}, {180, 4, 38}}
)

// scale maps values to shades.
type scale struct {
	low, high float64
	ramp      [][3]float64
	unit      string
	powers    bool // the values are exponents of ten
}

// spanning returns a scale over the finite values. Without any, low > high.
func spanning(signals ...[]float64) scale {
	s := scale{low: math.Inf(1), high: math.Inf(-1), ramp: sequential}
	for _, values := range signals {
		for _, value := range values {
			if math.Abs(value) < 1e300 {
				s.low, s.high = min(s.low, value), max(s.high, value)
			}
		}
	}
	if margin := max(1e-6*math.Abs(s.high), 1e-300); s.low <= s.high && s.high-s.low < margin {
		margin = max(margin, 1)
		s.low, s.high = s.low-margin, s.high+margin
	}
	return s
}

// centred returns a scale with zero in the middle.
func centred(values []float64) scale {
	s := spanning(values)
	if reach := max(-s.low, s.high); s.low <= s.high {
		return scale{low: -reach, high: reach, ramp: diverging}
	}
	return s
}

func (s scale) palette() (p color.Palette) {
	for i := range shades {
		at := (float64(i) + 0.5) / shades * float64(len(s.ramp)-1)
		from, to, share := s.ramp[int(at)], s.ramp[int(at)+1], at-math.Floor(at)
		mix := func(channel int) uint8 { return uint8(from[channel] + share*(to[channel]-from[channel])) }
		p = append(p, color.RGBA{mix(0), mix(1), mix(2), 0xff})
	}
	return append(p, color.White, color.Gray{Y: 205}, color.Gray{Y: 130}, color.Black)
}

func (s scale) shade(value float64) uint8 {
	if math.IsNaN(value) {
		return noValue
	}
	return uint8(min(max((value-s.low)/(s.high-s.low)*shades, 0), shades-1))
}

// board is a square of the plane, with the graph's edges drawn on it.
type board struct {
	*results.Vertices
	geographic bool
	low, side  network.Point
	radius     float64 // of a vertex, in pixels
	background *image.Paletted
}

func newBoard(v *results.Vertices, geographic bool) *board {
	low, high := network.Bounds(v.Points)
	squeeze := 1.0 // the length of a unit of x, in units of y
	if geographic {
		squeeze = max(math.Cos((low.Y+high.Y)/2*math.Pi/180), 0.1)
	}
	height := 1.08 * max(squeeze*(high.X-low.X), high.Y-low.Y, 1e-6*(math.Abs(low.X)+math.Abs(low.Y)))
	if height < 1e-150 {
		height = 1
	}
	side := network.Point{X: height / squeeze, Y: height}
	b := &board{
		Vertices: v, geographic: geographic, low: network.Point{X: (low.X + high.X - side.X) / 2, Y: (low.Y + high.Y - side.Y) / 2}, side: side,
		radius:     min(max(0.33*pixels/math.Sqrt(float64(len(v.Points))), 1.5), 13),
		background: image.NewPaletted(image.Rect(0, 0, pixels, pixels), nil),
	}
	for i := range b.background.Pix {
		b.background.Pix[i] = paper
	}
	for _, e := range v.Edges {
		stroke(b.background, b.pixel(int(e[0])), b.pixel(int(e[1])), 0.9, wire)
	}
	return b
}

func stroke(picture *image.Paletted, from, to network.Point, radius float64, shade uint8) {
	steps := math.Ceil(math.Hypot(to.X-from.X, to.Y-from.Y))
	for step := 0.0; step < steps; step++ {
		disc(picture, network.Point{X: from.X + (to.X-from.X)*step/steps, Y: from.Y + (to.Y-from.Y)*step/steps}, radius, shade)
	}
}

// canvas returns a copy of the background, with a scale's colours.
func (b *board) canvas(s scale) *image.Paletted {
	return &image.Paletted{Pix: slices.Clone(b.background.Pix), Stride: pixels, Rect: b.background.Rect, Palette: s.palette()}
}

// paintLinks draws each half of an edge in the shade of the quality from its own end.
func (b *board) paintLinks(s scale) image.Image {
	picture := b.canvas(s)
	for i, qualities := range b.Qualities {
		ends := [2]network.Point{b.pixel(int(b.Edges[i][0])), b.pixel(int(b.Edges[i][1]))}
		middle := network.Point{X: (ends[0].X + ends[1].X) / 2, Y: (ends[0].Y + ends[1].Y) / 2}
		for end, quality := range qualities {
			stroke(picture, ends[end], middle, max(1, b.radius/6), s.shade(quality))
		}
	}
	for v := range b.Points {
		disc(picture, b.pixel(v), b.radius/2, ink)
	}
	return picture
}

func (b *board) pixel(v int) network.Point {
	return network.Point{X: (b.Points[v].X - b.low.X) / b.side.X * pixels, Y: (1 - (b.Points[v].Y-b.low.Y)/b.side.Y) * pixels}
}

// paint draws each vertex in its value's shade. Faults get a black ring, which
// is larger if there are few of them.
func (b *board) paint(values []float64, s scale) image.Image {
	picture := b.canvas(s)
	var faults []int
	for v, value := range values {
		if disc(picture, b.pixel(v), b.radius, s.shade(value)); b.Faults[v] != "" {
			faults = append(faults, v)
		}
	}
	for _, v := range faults {
		inner, outer := 0.65*b.radius, b.radius
		if len(faults) <= 50 {
			inner, outer = max(b.radius, 5), max(b.radius, 5)+4
		}
		disc(picture, b.pixel(v), outer, ink)
		if inner > 2 {
			disc(picture, b.pixel(v), inner, s.shade(values[v]))
		}
	}
	return picture
}

// paintPlain draws the graph in grey, for marks to go on top.
func (b *board) paintPlain() image.Image {
	picture := b.canvas(scale{ramp: sequential})
	for v := range b.Points {
		disc(picture, b.pixel(v), b.radius/2, wire)
	}
	return picture
}

func disc(canvas *image.Paletted, centre network.Point, radius float64, colour uint8) {
	for y := max(int(centre.Y-radius), 0); y <= min(int(centre.Y+radius), canvas.Rect.Dy()-1); y++ {
		for x := max(int(centre.X-radius), 0); x <= min(int(centre.X+radius), canvas.Rect.Dx()-1); x++ {
			if dx, dy := float64(x)+0.5-centre.X, float64(y)+0.5-centre.Y; dx*dx+dy*dy <= radius*radius {
				canvas.Pix[y*canvas.Stride+x] = colour
			}
		}
	}
}
