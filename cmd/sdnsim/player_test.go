package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func evaluate[T any](ctx context.Context, t *testing.T, script string) T {
	t.Helper()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[T](script))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func do(ctx context.Context, t *testing.T, actions ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(ctx, actions...); err != nil {
		t.Fatal(err)
	}
}

// numberAfter returns the number that follows some words in a text.
func numberAfter(t *testing.T, text, words string) float64 {
	t.Helper()
	_, rest, _ := strings.Cut(text, words)
	number, err := strconv.ParseFloat(regexp.MustCompile(`^[-+.e\d]*\d`).FindString(rest), 64)
	if err != nil {
		t.Fatalf("there is no number after %q in %q", words, text)
	}
	return number
}

func TestThePlayerShowsWhatTheResultsHold(t *testing.T) {
	effort.Long(t)
	dir := withScenario(t, `
graph: {kind: rgg, coordinates: p.csv, radius: 1.1}
signal: {kind: strips}
solver: {radius: 1}
faults: {crash: [{vertices: [v14]}]}
sweep: {faults.recovery: [none, erasure]}`)
	const label = "</script><b>" // the first vertex, which is in the middle of a lattice
	positions := "id,x,y\n" + label + ",3,3\n"
	for v := range 49 {
		if v != 24 {
			positions += fmt.Sprintf("v%d,%d,%d\n", v, v%7, v/7)
		}
	}
	writeFile(t, dir, "p.csv", positions)
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out")
	var stored results.Results
	if err := json.Unmarshal([]byte(readFile(t, dir, "out", "results.json")), &stored); err != nil {
		t.Fatal(err)
	}
	ctx := openReport(t, dir)
	do(ctx, t, chromedp.EmulateViewport(360, 800))
	texts := func(class string) []string {
		return evaluate[[]string](ctx, t, `[...document.querySelectorAll("`+class+`")].map(p => p.textContent)`)
	}

	press := func(control, keys string) {
		evaluate[bool](ctx, t, `document.querySelector("`+control+`").focus(); true`)
		do(ctx, t, chromedp.KeyEvent(keys))
	}

	// The slider starts at iteration 1, and two presses take it to 3.
	press("#slider", kb.ArrowRight+kb.ArrowRight)
	got, want := texts(".moment"), []string{"Iteration 3: 48 awake, 1 dead.", "Iteration 3: 48 awake, 1 adopted."}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	worst := evaluate[float64](ctx, t, `Math.max(...frameAt(runs[1], 3).errors.map(Math.abs)) / Math.max(...runs[1].reference.map(Math.abs))`)
	if want := float64(stored.Runs[1].Headline.Curve[2]); math.Abs(worst/want-1) > 0.003 {
		t.Errorf("the largest error of iteration 3 is %g, want %g", worst, want)
	}

	press("#slider", kb.End)
	middle := evaluate[[2]float64](ctx, t, `{ const map = document.querySelector(".map"); map.scrollIntoView();
		const box = map.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }`)
	do(ctx, t, chromedp.MouseClickXY(middle[0], middle[1], chromedp.ButtonType(input.MouseButtonLeft)))
	for run, readout := range texts(".readout") {
		rows, err := csv.NewReader(strings.NewReader(readFile(t, dir, "out", "runs", fmt.Sprint(run+1), "vertices.csv"))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		stored := func(column string) float64 { return numberAfter(t, rows[1][slices.Index(rows[0], column)], "") }
		errorOff := math.Abs(numberAfter(t, readout, "error ") / (stored("output") - stored("clean")))
		energyOff := 1000 * numberAfter(t, readout, "radio ") / stored("energy")
		if !strings.HasPrefix(readout, "Vertex "+label+": asleep") || math.Abs(errorOff-1) > 0.01 || math.Abs(energyOff-1) > 0.01 ||
			!strings.Contains(readout, "B(k, 1) holds 5 (red), and B(k, 4) holds 37") {
			t.Errorf("the page says %q of %q", readout, rows[1])
		}
	}

	press(".map", kb.ArrowRight)
	if got := texts(".readout")[0]; !strings.HasPrefix(got, "Vertex v25:") {
		t.Errorf("the right arrow led to %q", got)
	}
	press("#play", " ")
	if !evaluate[bool](ctx, t, `timer !== null && slider.value < 3 && document.documentElement.scrollWidth <= innerWidth`) {
		t.Error("the player does not start again, or is wider than a phone")
	}
}
