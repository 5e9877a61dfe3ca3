package report

import (
	"fmt"
	"html/template"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// picture is a figure of the report, which can be drawn in any format.
type picture struct {
	Name, Caption string
	SVG           template.HTML
	Downloads     []download

	width, height vg.Length
	draw          func(draw.Canvas)
}

// LeastWidth is the pixels below which the picture's labels could not be read. A narrower screen scrolls it.
func (f *picture) LeastWidth() int { return int(0.78 * f.width) }

func (f *picture) writeSVG(w io.Writer) error { return f.write(w, vgsvg.New(f.width, f.height)) }

func (f *picture) writePDF(w io.Writer) error { return f.write(w, newPDF(f.width, f.height)) }

func (f *picture) write(w io.Writer, canvas vg.CanvasWriterTo) error {
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	f.draw(draw.Crop(c, 4, -8, 4, -6))
	_, err := canvas.WriteTo(w)
	return err
}

func sans(size font.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = title, sans(11), 6
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding, axis.Tick.Label.Font = sans(10), 4, sans(9)
		axis.Tick.Marker, axis.Tick.Length = roundTicks{}, 4
	}
	return p
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct {
	// whole keeps to whole numbers. powers reads them as exponents of ten.
	whole, powers bool
}

func (r roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	rough := (high - low) / 6
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < rough {
			step *= factor
		}
	}
	if r.whole || r.powers {
		step = max(step, 1)
	}
	first := math.Ceil(low/step - 1e-9)
	for i := 0.0; i < 10 && (first+i)*step <= high+1e-9*step; i++ {
		value := (first + i) * step
		label := r.label(value, low, high, step)
		ticks = append(ticks, plot.Tick{Value: value, Label: label})
	}
	return ticks
}

func (r roundTicks) label(value, low, high, step float64) string {
	const largestUnit = 15 // the power of ten at which T runs out
	plain, size := strconv.FormatFloat(value, 'g', 10, 64), max(-low, high)
	switch {
	case value == 0 && !r.powers:
		return "0"
	case r.powers && high < largestUnit && (value >= 0 || low > -4):
		return abbreviated(math.Pow(10, value), math.Pow(10, value))
	case r.powers:
		return powerOfTen(value)
	case size >= 1e4 && size < math.Pow10(largestUnit) && step > size/1e3:
		return abbreviated(value, size)
	}
	return plain
}

func powerOfTen(exponent float64) string {
	if exponent == 0 {
		return "1"
	}
	return fmt.Sprintf("1e%.0f", exponent)
}

// abbreviated prints a value in the unit that suits a size: 30M, and not 30000000.
func abbreviated(value, size float64) string {
	units := []string{"", "k", "M", "G", "T"}
	for len(units) > 1 && size >= 1000 {
		value, size, units = value/1000, size/1000, units[1:]
	}
	return strconv.FormatFloat(value, 'g', 6, 64) + units[0]
}
