package report

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// pdf is a vg.Canvas on one PDF page. gonum's own writes text in a single code
// page, which garbles users' words, and draws images upside down.
type pdf struct {
	page          *fpdf.Fpdf
	width, height vg.Length
	pen           pen
	saved         []pen
	fonts         map[string]bool
	imageWidths   map[int]bool // in pixels
}

type pen struct {
	colour color.NRGBA
	width  float64
	dashes []float64
	offset float64
}

func newPDF(width, height vg.Length) *pdf {
	page := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	// Without the clock and the order of maps, equal results give equal bytes.
	page.SetCreationDate(time.Unix(0, 0).UTC())
	page.SetModificationDate(time.Unix(0, 0).UTC())
	page.SetCatalogSort(true)
	page.AddPage()
	c := &pdf{page: page, width: width, height: height, fonts: map[string]bool{}, imageWidths: map[int]bool{}}
	vg.Initialize(c)
	c.Push() // fpdf transforms only inside a saved state
	return c
}

// at converts to fpdf's coordinates, which run down from the top.
func (c *pdf) at(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdf) Size() (width, height vg.Length) { return c.width, c.height }
func (c *pdf) SetLineWidth(width vg.Length)    { c.pen.width = width.Points() }

func (c *pdf) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.pen.dashes, c.pen.offset = lists.Map(pattern, vg.Length.Points), offset.Points()
}

func (c *pdf) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.pen.colour, _ = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

func (c *pdf) Rotate(radians float64) {
	c.page.TransformRotate(radians*180/math.Pi, 0, c.height.Points())
}
func (c *pdf) Translate(by vg.Point) { c.page.TransformTranslate(by.X.Points(), -by.Y.Points()) }
func (c *pdf) Scale(x, y float64)    { c.page.TransformScale(100*x, 100*y, 0, c.height.Points()) }

func (c *pdf) Push() {
	c.saved = append(c.saved, c.pen)
	c.page.TransformBegin()
}

func (c *pdf) Pop() {
	c.page.TransformEnd()
	c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1]
}

// dip loads the pen's colour, and reports whether it leaves any mark.
func (c *pdf) dip() bool {
	r, g, b := int(c.pen.colour.R), int(c.pen.colour.G), int(c.pen.colour.B)
	c.page.SetDrawColor(r, g, b)
	c.page.SetFillColor(r, g, b)
	c.page.SetTextColor(r, g, b)
	c.page.SetAlpha(float64(c.pen.colour.A)/255, "Normal")
	return c.pen.colour.A > 0
}

func (c *pdf) Stroke(path vg.Path) {
	if c.pen.width > 0 && c.dip() {
		c.page.SetLineWidth(c.pen.width)
		c.page.SetDashPattern(c.pen.dashes, c.pen.offset)
		c.trace(path, "D")
	}
}

func (c *pdf) Fill(path vg.Path) {
	if c.dip() {
		c.trace(path, "F")
	}
}

func (c *pdf) trace(path vg.Path, style string) {
	for _, piece := range path {
		x, y := c.at(piece.Pos)
		switch piece.Type {
		case vg.MoveComp:
			c.page.MoveTo(x, y)
		case vg.LineComp:
			c.page.LineTo(x, y)
		case vg.ArcComp:
			radius := piece.Radius.Points()
			c.page.ArcTo(x, y, radius, radius, 0, piece.Start*180/math.Pi, (piece.Start+piece.Angle)*180/math.Pi)
		case vg.CloseComp:
			c.page.ClosePath()
		default:
			c.page.SetError(errors.New("a figure has a curve that the PDF writer cannot draw"))
		}
	}
	c.page.DrawPath(style)
}

func (c *pdf) FillString(face font.Face, at vg.Point, words string) {
	if words == "" || !c.dip() {
		return
	}
	if !c.fonts[face.Name()] {
		var source bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &source)
		c.page.SetError(err)
		c.page.AddUTF8FontFromBytes(face.Name(), "", source.Bytes())
		c.fonts[face.Name()] = true
	}
	c.page.SetFont(face.Name(), "", face.Font.Size.Points())
	x, y := c.at(at)
	c.page.Text(x, y, strings.Map(func(r rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, r); err != nil || glyph == 0 || r > math.MaxUint16 {
			return '□'
		}
		return r
	}, words))
}

func (c *pdf) DrawImage(at vg.Rectangle, picture image.Image) {
	c.page.SetAlpha(1, "Normal")
	padded := c.withOwnWidth(picture)
	pixels := padded.Bounds().Dx()
	var encoded bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed} // the default takes five times as long, to save a quarter
	c.page.SetError(encoder.Encode(&encoded, padded))
	name, options := strconv.Itoa(pixels), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	c.page.RegisterImageOptionsReader(name, options, &encoded)
	x, y := c.at(vg.Point{X: at.Min.X, Y: at.Max.Y})
	width := at.Size().X.Points() * (float64(pixels) / float64(picture.Bounds().Dx()))
	c.page.ImageOptions(name, x, y, width, at.Size().Y.Points(), false, options, 0, "")
}

// withOwnWidth adds clear columns to a picture until no earlier one is as wide. fpdf
// stores images by width, and those of equal width in a random order.
func (c *pdf) withOwnWidth(picture image.Image) image.Image {
	bounds := picture.Bounds()
	for c.imageWidths[bounds.Dx()] {
		bounds.Max.X++
	}
	c.imageWidths[bounds.Dx()] = true
	if bounds == picture.Bounds() {
		return picture
	}
	padded := image.NewNRGBA(bounds)
	// Clear black would show as a grey line where a viewer blends pixels.
	padded.Pix = bytes.Repeat([]byte{255, 255, 255, 0}, bounds.Dx()*bounds.Dy())
	draw.Draw(padded, picture.Bounds(), picture, bounds.Min, draw.Src)
	return padded
}

func (c *pdf) WriteTo(w io.Writer) (int64, error) {
	c.Pop()
	var file bytes.Buffer
	if err := c.page.Output(&file); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}
