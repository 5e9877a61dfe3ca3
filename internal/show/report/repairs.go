package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// repairMap shows what became of each shot of a run's first trial, if agents acted on any.
func repairMap(number int, b *board) []*picture {
	const missed = "shot not found"
	if !slices.ContainsFunc(b.Repairs, func(mark string) bool { return mark != "" }) {
		return nil
	}
	places := map[string]plotter.XYs{}
	for v, mark := range b.Repairs {
		if mark == "" && b.Faults[v] == "shot" {
			mark = missed
		}
		places[mark] = append(places[mark], plotter.XY(b.Points[v]))
	}
	p := b.plot("Repairs", b.paintPlain())
	var entries []entry
	solid := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	for style, mark := range []string{"undone", missed, "replaced", "false alarm", "suspect", "wrong size"} {
		if places[mark] == nil {
			continue
		}
		glyph := draw.GlyphStyle{Color: colours[style], Radius: 2.6, Shape: solid[style%len(solid)]}
		dots := &plotter.Scatter{XYs: places[mark][:min(len(places[mark]), maxMarks)], GlyphStyle: glyph}
		p.Add(dots)
		entries = append(entries, entry{fmt.Sprintf("%s (%d)", mark, len(places[mark])), []plot.Thumbnailer{dots}})
	}
	const width, height = 350, 290
	key := newLegend(entries, width-20)
	caption := fmt.Sprintf("What the agents did about shots, up to %d of each kind.", maxMarks)
	return []*picture{{Name: fmt.Sprintf("map-%d-repairs", number), Caption: caption, width: width, height: height, draw: func(c draw.Canvas) {
		p.Draw(squared(p, draw.Crop(c, 20, 0, key.height(), 0)))
		key.draw(draw.Crop(c, 10, 0, 0, key.height()-c.Size().Y))
	}}}
}

// maxMarks keeps the map of a huge graph small.
const maxMarks = 2000
