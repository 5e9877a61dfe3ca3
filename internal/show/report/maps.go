package report

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// field is the values of one map. Its colours follow the values in span, by a rule.
type field struct {
	name, title, caption string
	values, span         []float64
	rule                 func(span []float64) scale
}

func linear(span []float64) scale { return spanning(span) }

// decades is for exponents of ten.
func decades(span []float64) scale {
	s := spanning(span)
	s.low, s.high, s.powers = math.Floor(max(s.low, s.high-10)), math.Ceil(s.high), true
	return s
}

func inMillijoules(span []float64) scale {
	s := spanning(span)
	s.unit = "mJ"
	return s
}

// fieldsOf returns the maps of a run's first trial.
func fieldsOf(run *results.Run, v *results.Vertices) (fields []field) {
	add := func(name, title, caption string, values []float64, rule func([]float64) scale) {
		fields = append(fields, field{name, title, caption, values, values, rule})
	}
	addSignal := func(name, title, caption string, values []float64) {
		fields = append(fields, field{name, title, caption, values, slices.Concat(v.Clean, v.Input), linear})
	}
	hasClean, noisy := !lists.Every(v.Clean, math.IsNaN), study.Denoises(run)
	if noisy {
		addSignal("clean", "Clean signal", "The signal before noise.", v.Clean)
	}
	addSignal("input", "Input", "What the sensors read.", v.Input)
	if noisy || !hasClean || study.Shot(run) {
		add("lowpass", "Low-pass subband", "The coarsest level, after processing.", v.Lowpass, linear)
		add("highpass", "High-pass subband", "The finest level, after processing.", v.Highpass, centred)
	}
	addSignal("output", "Output", "What the agents hold at the end, on the input's scale.", v.Output)

	reference, title, caption := v.Clean, "Error", "The output less the clean signal."
	if !hasClean || !run.SNR.OutputL2.Finite() && !study.Struck(run) {
		reference, title, caption = v.Input, "Output less input", "What the filter bank changed."
	}
	if errors := difference(v.Output, reference); !study.Struck(run) || noisy && run.SNR.InputLinf > 6 {
		add("error", title, caption, errors, centred)
	} else { // the damage of a fault falls off exponentially
		exponents := lists.Map(errors, func(e float64) float64 { return math.Log10(max(math.Abs(e), 1e-16)) })
		add("error", "Size of the error", "On a logarithmic scale.", exponents, decades)
	}
	// Release 0.1.0 stored no energy.
	if len(v.Energy) > 0 && !noisy && !study.Estimates(run) && !study.Shot(run) {
		caption := "For all that it did, relaying included. The busiest is that of " + text.Shorten(v.Labels[floats.MaxIdx(v.Energy)], 60) + "."
		add("energy", "Energy of each radio", caption, floats.ScaleTo(make([]float64, len(v.Energy)), 1e-3, v.Energy), inMillijoules)
	}
	return fields
}

// mapped is a run whose first trial is drawn.
type mapped struct {
	*board
	number int
	run    *results.Run
	fields []field
}

func (m mapped) signalMaps(all []mapped) (figures []*picture) {
	for _, f := range m.fields {
		figures = append(figures, m.figures(fmt.Sprintf("map-%d-%s", m.number, f.name), f.title, f.caption, f.values, m.scaleOf(f, all))...)
	}
	return figures
}

// scaleOf gives a field the colours of its like in the other runs, so that they can be compared. A run that blew up
// would leave the others blank, so it keeps to itself.
func (m mapped) scaleOf(f field, all []mapped) scale {
	blewUp := func(m mapped) bool { return m.run.Statuses["diverged"] > 0 }
	var span []float64
	for _, other := range lists.Keep(all, func(other mapped) bool { return other.number == m.number || !blewUp(m) && !blewUp(other) }) {
		like, _ := lists.Find(other.fields, func(like field) bool { return like.title == f.title })
		span = append(span, like.span...)
	}
	return f.rule(span)
}

// linkMap draws the qualities of measured links.
func linkMap(number int, b *board) []*picture {
	if b.Qualities == nil {
		return nil
	}
	s := scale{low: 0, high: 1, ramp: sequential, unit: "share that gets through"}
	const caption = "Each half of an edge shows the direction that leaves its own end."
	return []*picture{b.figure(fmt.Sprintf("map-%d-links", number), "Quality of each link", caption, b.paintLinks(s), s)}
}

func difference(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

// figures returns a map as a list of one figure, or of none if no vertex has a value.
func (b *board) figures(name, title, caption string, values []float64, s scale) []*picture {
	if s.low > s.high || lists.Every(values, math.IsNaN) {
		return nil
	}
	if slices.ContainsFunc(b.Faults, func(fault string) bool { return fault != "" }) {
		caption += " Black marks a fault."
	}
	if slices.ContainsFunc(values, math.IsNaN) {
		caption += " Grey is no value."
	}
	return []*picture{b.figure(name, title, caption, b.paint(values, s), s)}
}

// plot puts axes round a picture of the graph. The dots are an image, so a figure's size
// does not grow with the graph.
func (b *board) plot(title string, picture image.Image) *plot.Plot {
	xLabel, yLabel := "x", "y"
	if b.LaidOut {
		xLabel, yLabel = "layout x (no unit)", "layout y (no unit)"
	} else if b.geographic {
		xLabel, yLabel = "longitude (°)", "latitude (°)"
	}
	p := newPlot(title, xLabel, yLabel)
	p.Add(plotter.NewImage(picture, b.low.X, b.low.Y, b.low.X+b.side.X, b.low.Y+b.side.Y))
	p.X.Padding, p.Y.Padding = 0, 0
	return p
}

// figure draws a painting of the graph, beside a colour bar.
func (b *board) figure(name, title, caption string, painting image.Image, s scale) *picture {
	p, bar := b.plot(title, painting), colourBar(s)
	if len(b.Labels) <= mostLabelled {
		p.Add(labels{b})
	}
	return &picture{Name: name, Caption: caption, width: 350, height: 290, draw: func(c draw.Canvas) { drawBeside(c, p, bar) }}
}

func colourBar(s scale) *plot.Plot {
	strip := image.NewPaletted(image.Rect(0, 0, 1, shades), s.palette())
	for i := range strip.Pix {
		strip.Pix[i] = uint8(shades - 1 - i)
	}
	bar := newPlot("", "", cmp.Or(s.unit, "value"))
	bar.Add(plotter.NewImage(strip, 0, s.low, 1, s.high))
	bar.HideX()
	bar.BackgroundColor, bar.X.Padding, bar.Y.Padding, bar.Y.Tick.Marker = color.Transparent, 0, 0, roundTicks{powers: s.powers}
	return bar
}

// drawBeside draws a map with square data, and its bar at the same height.
func drawBeside(c draw.Canvas, p, bar *plot.Plot) {
	const gap, stripWidth = 6, 10
	barWidth := c.Size().X - bar.DataCanvas(c).Size().X + stripWidth
	left := squared(p, draw.Crop(c, 0, -barWidth-gap, 0, 0))
	p.Draw(left)
	data := p.DataCanvas(left)
	bar.Draw(draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
		Min: vg.Point{X: left.Max.X + gap, Y: data.Min.Y}, Max: vg.Point{X: left.Max.X + gap + barWidth, Y: data.Max.Y},
	}})
}

// squared crops a canvas so that a plot's data is square on it.
func squared(p *plot.Plot, c draw.Canvas) draw.Canvas {
	size := p.DataCanvas(c).Size()
	return draw.Crop(c, 0, -max(size.X-size.Y, 0), max(size.Y-size.X, 0), 0)
}
