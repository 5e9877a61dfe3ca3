package report

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type entry struct {
	label      string
	thumbnails []plot.Thumbnailer
}

// legend sets entries out in as many columns as fit.
type legend struct {
	entries     []entry
	style       draw.TextStyle
	columns     int
	columnWidth vg.Length
}

const legendLine, thumbnailWidth = 13, 20

func newLegend(entries []entry, width vg.Length) *legend {
	l := &legend{entries: entries, style: plot.NewLegend().TextStyle, columnWidth: 1}
	l.style.Font, l.style.YAlign, l.style.Color = sans(9), draw.YCenter, color.Black
	for _, e := range entries {
		l.columnWidth = max(l.columnWidth, thumbnailWidth+l.style.Width(e.label)+18)
	}
	l.columns = max(1, int(width/l.columnWidth))
	return l
}

func (l *legend) height() vg.Length {
	return legendLine*vg.Length((len(l.entries)+l.columns-1)/l.columns) + 4
}

func (l *legend) draw(c draw.Canvas) {
	top := c.Max.Y - 4
	for i, e := range l.entries {
		corner := vg.Point{X: c.Min.X + vg.Length(i%l.columns)*l.columnWidth, Y: top - vg.Length(i/l.columns+1)*legendLine}
		icon := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: thumbnailWidth, Y: legendLine})}}
		for _, thumbnail := range e.thumbnails {
			thumbnail.Thumbnail(&icon)
		}
		c.FillText(l.style, corner.Add(vg.Point{X: thumbnailWidth + 4, Y: legendLine / 2}), e.label)
	}
}
