package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// mostCompared is the number of methods that one figure can show.
const mostCompared = 12

// comparedMethods returns the rivals of a study in which different methods denoise the
// same input, sorted by method.
func comparedMethods(s *study.Study) (methods [][]*study.Row, key string) {
	contests, keys := s.ContestsFor(results.GoalSNR), s.Varying(s.Rows)
	at := slices.IndexFunc(keys, func(key string) bool {
		return slices.Contains([]string{"case", "bank", "bank.kind", "method.name"}, key)
	})
	if len(contests) != 1 || len(contests[0].Among) != len(s.Rows) || at < 0 {
		return nil, ""
	}
	if methods = lists.Groups(s.Rows, func(row *study.Row) string { return words.Cell(row.Params, keys[at]) }); len(methods) > mostCompared {
		return nil, ""
	}
	return methods, keys[at]
}

// comparison plots what each method gains, from the cheapest down.
func (a *artist) comparison() []*picture {
	s := a.Study
	methods, key := comparedMethods(s)
	if methods == nil {
		return nil
	}
	cost := func(rows []*study.Row) results.Number {
		return slices.Max(lists.Map(rows, func(row *study.Row) results.Number { return study.Centre(s.Cost(row, figure.Transmissions)) }))
	}
	slices.SortStableFunc(methods, func(a, b []*study.Row) int { return cmp.Compare(cost(b), cost(a)) })

	c := chart{title: "What each method gains", xLabel: "gain in ℓ² SNR (dB)", rules: []rule{{label: "no gain", vertical: true}}}
	others := slices.DeleteFunc(s.Varying(s.Rows), func(other string) bool { return other == key })
	for _, rows := range methods {
		c.categories = append(c.categories, fmt.Sprintf("%s (%s)", text.Shorten(words.Cell(rows[0].Params, key), 24), words.Rounded(cost(rows))))
	}
	for _, rows := range lists.Groups(s.Rows, func(row *study.Row) string { return words.Label(row.Params, others) }) {
		label := words.Label(rows[0].Params, others)
		dots := series{label: cmp.Or(label, "the gain"), style: a.styleOf(label), lone: true}
		for _, row := range rows {
			at := measured(0, row, s.ComparedGain)
			at.x, at.y = at.y, float64(slices.IndexFunc(methods, func(method []*study.Row) bool { return slices.Contains(method, row) }))
			dots.points = append(dots.points, at)
		}
		c.series = append(c.series, dots)
	}
	caption := "In brackets are transmissions, as " + s.CostKind() + ". So higher and further right is better."
	if s.Any(func(run *results.Run) bool { return run.Calibration != nil }) {
		caption += " They leave out the one-off calibration that thresholds in sigmas need."
	}
	return c.figure("comparison", caption)
}

// errorMaps draws the errors of each method, at its best setting, side by side.
func errorMaps(folder *store.Store, s *study.Study) ([]*picture, error) {
	methods, key := comparedMethods(s)
	var boards []*board
	var titles []string
	var errors [][]float64
	for _, rows := range methods {
		best := slices.MaxFunc(rows, func(a, b *study.Row) int { return cmp.Compare(a.SNR.Mean, b.SNR.Mean) })
		vertices, err := folder.Vertices(best.Runs[0])
		if err != nil {
			return nil, err
		}
		boards, errors = append(boards, newBoard(vertices, best.First().Geographic)), append(errors, difference(vertices.Output, vertices.Clean))
		name, snr := text.Shorten(words.Cell(best.Params, key), 18), words.Format("%.1f", best.First().Headline.OutputL2)
		titles = append(titles, fmt.Sprintf("%s (run %d): %s dB", name, best.Runs[0], snr))
	}
	return tiled(titles, boards, errors), nil
}

func tiled(titles []string, boards []*board, errors [][]float64) []*picture {
	const side, barWidth, mostColumns = 190, 52, 5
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
		panel := b.plot(titles[i], b.paint(errors[i], shared))
		panel.HideAxes()
		panel.X.Label.Text, panel.Y.Label.Text, panel.Title.Padding = "", "", 0
		panels = append(panels, panel)
	}
	rows := (len(panels) + mostColumns - 1) / mostColumns
	tiles := draw.Tiles{Cols: (len(panels) + rows - 1) / rows, Rows: rows, PadY: 6}
	return []*picture{{
		Name: "errors", Caption: "The first trial of each method at its best setting, with the run's ℓ² SNR. " +
			"The largest 0.5% of the errors exceed the colour scale.",
		width: vg.Length(tiles.Cols*side + barWidth), height: vg.Length(tiles.Rows*(side+14) + 8),
		draw: func(c draw.Canvas) {
			for i, panel := range panels {
				panel.Draw(squared(panel, tiles.At(draw.Crop(c, 0, -barWidth, 0, 0), i%tiles.Cols, i/tiles.Cols)))
			}
			colourBar(shared).Draw(draw.Crop(c, c.Size().X-barWidth+2, 0, 10, -20))
		},
	}}
}
