package report

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"io"
	"math"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
	plotfont "gonum.org/v1/plot/font"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/network"
)

// animationFile is the replay as a picture that moves.
const animationFile = store.FiguresDir + "/replay.gif"

// The sizes of an animation, in pixels.
const panelSide, captionHeight, keyHeight = 320, 20, 26

// errorDecades is how far below the largest error the colours reach.
const errorDecades = 10

// animate draws the errors of up to two runs side by side, on one logarithmic scale.
func animate(w io.Writer, runs []playedRun) error {
	runs = runs[:min(len(runs), 2)]
	var looks []int
	largest := math.SmallestNonzeroFloat64
	for _, run := range runs {
		for _, frame := range run.Replay.Frames {
			looks = append(looks, frame.Look)
			for i := range run.Places {
				if size := math.Abs(store.Number(frame.Errors, i)); size > largest {
					largest = size
				}
			}
		}
	}
	high := math.Ceil(math.Log10(largest))
	shades := scale{low: high - errorDecades, high: high, ramp: sequential}

	var film gif.GIF
	palette := shades.palette()
	for grey := 32; grey < 256; grey += 32 { // for the edges of letters
		palette = append(palette, color.Gray{Y: uint8(grey)})
	}
	// The first look is of the readings, which would only flash by.
	for _, look := range slices.Compact(slices.Sorted(slices.Values(looks)))[1:] {
		picture := image.NewPaletted(image.Rect(0, 0, len(runs)*panelSide, captionHeight+panelSide+keyHeight), palette)
		draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
		for i, run := range runs {
			drawPanel(picture, i*panelSide, run, look, shades)
		}
		drawKey(picture, shades, look)
		film.Image, film.Delay = append(film.Image, picture), append(film.Delay, 35)
	}
	if len(film.Image) == 0 {
		return errors.New("the replay has no frames")
	}
	film.Delay[len(film.Delay)-1] = 250
	return gif.EncodeAll(w, &film)
}

func drawPanel(picture *image.Paletted, left int, run playedRun, look int, shades scale) {
	frame := run.Replay.Frames[0]
	for _, later := range run.Replay.Frames {
		if later.Look <= look {
			frame = later
		}
	}
	radius := min(max(0.38*panelSide/math.Sqrt(float64(len(run.Places))), 1.5), 8)
	for i, place := range run.Places {
		shade := shades.shade(math.Log10(math.Abs(store.Number(frame.Errors, i))))
		disc(picture, network.Point{X: float64(left) + place[0]*panelSide, Y: captionHeight + place[1]*panelSide}, radius, shade)
	}
	write(picture, left+8, 14, text.Shorten(run.caption, panelSide/7-2))
}

func drawKey(picture *image.Paletted, shades scale, look int) {
	const left, width = 92, 64
	top := picture.Rect.Dy() - keyHeight + 8
	for x := range width {
		for y := range 10 {
			picture.SetColorIndex(left+x, top+y, shades.shade(shades.low+(shades.high-shades.low)*float64(x)/width))
		}
	}
	write(picture, 8, top+9, "error "+powerOfTen(shades.low))
	write(picture, left+width+6, top+9, powerOfTen(shades.high)+", grey: none")
	if picture.Rect.Dx() > panelSide {
		write(picture, picture.Rect.Dx()-110, top+9, fmt.Sprint("iteration ", look))
	}
}

// write uses the figures' own font, which has Greek letters.
func write(picture *image.Paletted, x, y int, text string) {
	const points, dotsPerInch = 12, 72
	typeface := plotfont.DefaultCache.Lookup(sans(points), points)
	(&font.Drawer{Dst: picture, Src: image.Black, Face: typeface.FontFace(dotsPerInch), Dot: fixed.P(x, y)}).DrawString(text)
}
