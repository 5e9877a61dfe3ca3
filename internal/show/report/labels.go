package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// mostLabelled is the most vertices of a map that shows their labels.
const mostLabelled = 64

// labels is a plot.Plotter that writes each vertex's label beside it, where there is room.
type labels struct{ *board }

// Plot implements plot.Plotter.
func (l labels) Plot(c draw.Canvas, p *plot.Plot) {
	style := text.Style{Color: color.Black, Font: sans(7), Handler: p.TextHandler}
	x, y := p.Transforms(&c)
	reach := vg.Length(l.radius/pixels) * c.Size().X
	var taken []vg.Rectangle // the dots, and then the labels so far
	for _, at := range l.Points {
		centre, corner := vg.Point{X: x(at.X), Y: y(at.Y)}, vg.Point{X: reach, Y: reach}
		taken = append(taken, vg.Rectangle{Min: centre.Sub(corner), Max: centre.Add(corner)})
	}
	for v, label := range l.Labels {
		label = ending(label)
		dot, size := taken[v], vg.Point{X: style.Width(label), Y: style.Font.Size}
		middle := dot.Min.Add(dot.Max).Sub(size).Scale(0.5)
		for _, corner := range []vg.Point{
			{X: middle.X, Y: dot.Max.Y + 1}, {X: dot.Max.X + 1, Y: middle.Y},
			{X: dot.Min.X - size.X - 1, Y: middle.Y}, {X: middle.X, Y: dot.Min.Y - size.Y - 1},
		} {
			box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			meets := func(other vg.Rectangle) bool {
				return box.Min.X < other.Max.X && other.Min.X < box.Max.X && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y
			}
			if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, meets) {
				c.FillText(style, corner, label)
				gap := vg.Point{X: 3} // so that 3 and 32 do not read as 332
				taken = append(taken, vg.Rectangle{Min: box.Min.Sub(gap), Max: box.Max.Add(gap)})
				break
			}
		}
	}
}

// ending shortens a label to its end, which is where serial numbers and addresses differ.
func ending(label string) string {
	const longest = 10
	if letters := []rune(label); len(letters) > longest {
		return "…" + string(letters[len(letters)-longest+1:])
	}
	return label
}
