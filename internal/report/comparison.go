package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/internal/store"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// comparesMethods reports whether a few runs denoise the same input in different ways.
func comparesMethods(r *results.Results) bool {
	const most = 12
	first := r.Runs[0]
	sameInput := !slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.SNR.InputL2 != first.SNR.InputL2 || run.Graph != first.Graph })
	differ := slices.Contains(r.Sweep, "case") || slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Method != first.Method })
	return len(r.Runs) > 1 && len(r.Runs) <= most && sameInput && differ
}

// comparison plots what each method gains and costs, and maps their errors.
func comparison(s *store.Store, r *results.Results) (charts []*figure, maps section, err error) {
	if !comparesMethods(r) {
		return nil, maps, nil
	}
	c := chart{title: "SNR against transmissions", xLabel: "transmissions in one trial", yLabel: "output ℓ² SNR (dB)", logX: true}
	c.rules = []rule{{label: "input", at: plotter.XY{X: 1, Y: float64(r.Runs[0].SNR.InputL2)}}}
	var boards []*board
	var errors [][]float64
	for i, run := range r.Runs {
		at := measured(float64(transmissionsOf(&run.Figures)), run, func(f *results.Figures) results.Number { return f.SNR.OutputL2 })
		c.series = append(c.series, series{label: present.Label(run, r.Sweep), points: []point{at}, style: i, lone: true})
		vertices, err := s.Vertices(i + 1)
		if err != nil {
			return nil, maps, err
		}
		boards, errors = append(boards, newBoard(vertices, run.Geographic)), append(errors, difference(vertices.Output, vertices.Clean))
	}
	caption := "Higher and further left is better."
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Calibration != nil }) {
		caption += " A one-off calibration is left out."
	}
	return c.figure("comparison", caption), section{Title: "The errors side by side", Kind: "wide", Figures: errorMaps(r, boards, errors)}, nil
}

func errorMaps(r *results.Results, boards []*board, errors [][]float64) []*figure {
	const side, barWidth, mostColumns = 190, 52, 4
	// A few large errors would leave all the others pale.
	all := slices.DeleteFunc(slices.Concat(errors...), math.IsNaN)
	slices.SortFunc(all, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	shared := centred(all[:len(all)-len(all)/200])
	if shared.low > shared.high {
		return nil
	}
	shared.unit = "output less clean signal"
	var panels []*plot.Plot
	for i, b := range boards {
		title := fmt.Sprintf("%s: %.1f dB", shorten(present.Label(r.Runs[i], r.Sweep), 26), r.Runs[i].SNR.OutputL2)
		panel := b.plot(title, b.paint(errors[i], shared))
		panel.HideAxes()
		panel.X.Label.Text, panel.Y.Label.Text, panel.Title.Padding = "", "", 0
		panels = append(panels, panel)
	}
	tiles := draw.Tiles{Cols: min(len(panels), mostColumns), Rows: (len(panels) + mostColumns - 1) / mostColumns, PadY: 6}
	return []*figure{{
		Name: "errors", Caption: "The first trial, on one colour scale, which the largest 0.5% of the errors exceed. Each title has the mean ℓ² SNR.",
		width: vg.Length(tiles.Cols*side + barWidth), height: vg.Length(tiles.Rows*(side+14) + 8),
		draw: func(c draw.Canvas) {
			for i, panel := range panels {
				panel.Draw(squared(panel, tiles.At(draw.Crop(c, 0, -barWidth, 0, 0), i%tiles.Cols, i/tiles.Cols)))
			}
			colourBar(shared).Draw(draw.Crop(c, c.Size().X-barWidth+2, 0, 10, -20))
		},
	}}
}
