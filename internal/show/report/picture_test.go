package report

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg/draw"
)

func TestAnImageIsUprightInAPDF(t *testing.T) {
	if _, err := exec.LookPath("pdftoppm"); err != nil {
		t.Skip("this needs pdftoppm on the PATH")
	}
	blackOverWhite := image.NewGray(image.Rect(0, 0, 1, 2))
	blackOverWhite.Pix[1] = 255
	f := picture{width: 100, height: 100, draw: func(c draw.Canvas) { c.DrawImage(c.Rectangle, blackOverWhite) }}
	var pdf bytes.Buffer
	if err := f.writePDF(&pdf); err != nil {
		t.Fatal(err)
	}
	render := exec.CommandContext(t.Context(), "pdftoppm", "-png", "-r", "72")
	render.Stdin = &pdf
	rendered, err := render.Output()
	if err != nil {
		t.Fatal(err)
	}
	page, err := png.Decode(bytes.NewReader(rendered))
	if err != nil {
		t.Fatal(err)
	}
	top, _ := color.GrayModel.Convert(page.At(50, 15)).(color.Gray)
	bottom, _ := color.GrayModel.Convert(page.At(50, 85)).(color.Gray)
	if top.Y > 60 || bottom.Y < 200 {
		t.Errorf("the top has brightness %d and the bottom %d", top.Y, bottom.Y)
	}
}

func TestAPDFWithImagesOfOneSizeRepeatsByteForByte(t *testing.T) {
	f := picture{width: 100, height: 100, draw: func(c draw.Canvas) {
		for shade := range uint8(8) {
			picture := image.NewGray(image.Rect(0, 0, 3, 3))
			picture.Pix[0] = shade
			c.DrawImage(c.Rectangle, picture)
		}
	}}
	versions := map[string]bool{}
	for range 10 {
		var pdf strings.Builder
		if err := f.writePDF(&pdf); err != nil {
			t.Fatal(err)
		}
		versions[pdf.String()] = true
	}
	if len(versions) != 1 {
		t.Errorf("there are %d versions", len(versions))
	}
}

func TestAPDFKeepsTextThatIsNotASCII(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("this needs pdftotext on the PATH")
	}
	c := chart{title: "Température (°C), Łódź, η ≤ 1, Москва, 温😀", series: []series{{points: []point{{x: 1, y: 1}, {x: 2, y: 2}}}}}
	var pdf bytes.Buffer
	if err := c.figure("f", "")[0].writePDF(&pdf); err != nil {
		t.Fatal(err)
	}
	extract := exec.CommandContext(t.Context(), "pdftotext", "-enc", "UTF-8", "-", "-")
	extract.Stdin = &pdf
	if got, err := extract.Output(); err != nil || !strings.Contains(string(got), "Température (°C), Łódź, η ≤ 1, Москва, □□") {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestPowersOfTenAreSpeltPlainly(t *testing.T) {
	if one, huge := powerOfTen(math.Copysign(0, -1)), (roundTicks{powers: true}).label(40, 0, 72, 20); one != "1" || huge != "1e40" {
		t.Errorf("got %q and %q", one, huge)
	}
}
