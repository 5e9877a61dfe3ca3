package main

import (
	"context"
	"encoding/csv"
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
subband: {highpass: {level: 0.3}}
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
	ctx := openReport(t, dir)
	do(ctx, t, chromedp.EmulateViewport(360, 800))
	texts := func(class string) []string {
		return evaluate[[]string](ctx, t, `[...document.querySelectorAll("`+class+`")].map(p => p.textContent)`)
	}

	press := func(control, keys string) {
		evaluate[bool](ctx, t, `document.querySelector("`+control+`").focus(); true`)
		do(ctx, t, chromedp.KeyEvent(keys))
	}

	// The keeper asks the two other neighbours of v14 for their readings, they answer, and it sends the subbands.
	if got := texts(".moment")[1]; !strings.HasSuffix(got, "Since the frame before: 5 restoring messages.") {
		t.Errorf("the first iteration has %q", got)
	}

	// The slider starts at iteration 1, and two presses take it to 3.
	press("#slider", kb.ArrowRight+kb.ArrowRight)
	got, want := texts(".moment"), []string{"Iteration 3: 48 awake, 1 dead.", "Iteration 3: 48 awake, 1 adopted."}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	worst := func(run, look int) float64 {
		return evaluate[float64](ctx, t, fmt.Sprintf(`Math.max(...frameAt(runs[%d], %d).errors.map(Math.abs).filter(isFinite))`, run, look))
	}
	if first, third, last := worst(1, 1), worst(1, 3), worst(1, 1000); !(third < first/10 && last < 1e-8 && worst(0, 1000) > 0.01) {
		t.Errorf("with erasure the largest error goes from %g by %g to %g, and without it to %g", first, third, last, worst(0, 1000))
	}

	press("#slider", kb.End)
	middle := evaluate[[2]float64](ctx, t, `{ const map = document.querySelector(".map"); map.scrollIntoView();
		const box = map.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }`)
	do(ctx, t, chromedp.MouseClickXY(middle[0], middle[1], chromedp.ButtonType(input.MouseButtonLeft)))
	stored := func(run int, column string) float64 {
		rows, err := csv.NewReader(strings.NewReader(readFile(t, dir, "out", "runs", fmt.Sprint(run+1), "vertices.csv"))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return numberAfter(t, rows[1][slices.Index(rows[0], column)], "")
	}
	for run, readout := range texts(".readout") {
		// With erasure the output is that without faults.
		wantError := stored(run, "output") - stored(1, "output")
		errorOff := math.Abs(numberAfter(t, readout, "error ") - wantError)
		valueOff := math.Abs(numberAfter(t, readout, "value ") - stored(run, "output"))
		energyOff := 1000 * numberAfter(t, readout, "radio ") / stored(run, "energy")
		if !strings.HasPrefix(readout, "Vertex "+label+": asleep") || errorOff > 0.01*math.Abs(wantError)+1e-8 || valueOff > 1e-3 ||
			math.Abs(energyOff-1) > 0.01 || !strings.Contains(readout, "B(k, 1) holds 5 (red), and B(k, 4) holds 37") {
			t.Errorf("the page says %q of a value of %g", readout, stored(run, "output"))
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

func TestThePlayersControlsAgreeWithItsMaps(t *testing.T) {
	effort.Long(t)
	dir := withScenario(t, "graph: {kind: grid, vertices: 49}")
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out")
	ctx := openReport(t, dir)
	do(ctx, t, chromedp.EmulateViewport(1280, 600))
	offered := evaluate[[]string](ctx, t, `[...view.options].filter(option => !option.hidden).map(option => option.value)`)
	if !slices.Equal(offered, []string{"error", "state", "energy"}) {
		t.Errorf("where nobody has died, the views are %q", offered)
	}

	find := func(keys string) string {
		evaluate[bool](ctx, t, `document.querySelector(".controls").scrollIntoView(); finder.focus(); true`)
		do(ctx, t, chromedp.KeyEvent(keys))
		return evaluate[string](ctx, t, `{ const readout = document.querySelector(".readout");
			readout.getBoundingClientRect().bottom <= innerHeight ? readout.textContent : "off the screen" }`)
	}
	if got := find("25"); !strings.HasPrefix(got, "Vertex 25:") {
		t.Errorf("the label 25 gives %q", got)
	}
	if got := find("x"); got != "No vertex has the label “25x”." {
		t.Errorf("an unknown label gives %q", got)
	}

	evaluate[bool](ctx, t, `view.focus(); true`)
	do(ctx, t, chromedp.KeyEvent(kb.ArrowDown), chromedp.Navigate("about:blank"), chromedp.NavigateBack())
	// Drawing again goes by the controls, so it changes nothing only if the page already agreed with them.
	if !evaluate[bool](ctx, t, `{ const shown = () => byId("key").textContent + document.querySelector(".map").toDataURL();
		const before = shown(); chosen = finder.value; draw(); before === shown() }`) {
		t.Error("after Back, the maps are not those of the controls")
	}
}

func TestTheReaderPicksTheSensorToPlot(t *testing.T) {
	effort.Long(t)
	dir := withScenario(t, "graph: {kind: knn, k: 2, coordinates: p.csv}\nsignal: {kind: readings, path: r.csv}")
	writeFile(t, dir, "p.csv", "id,x,y\n</script>,0,0\nnorth,0,1\neast,1,0\nfar,2,2\n")
	writeFile(t, dir, "r.csv", "time,</script>,north,east,far\n08:00,1,2,3,4\n09:00,5,6,,8\n10:00,9,10,11.25,12\n")
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out")
	ctx := openReport(t, dir)
	press := func(control, keys string) string {
		evaluate[bool](ctx, t, `document.querySelector("#picker `+control+`").focus(); true`)
		do(ctx, t, chromedp.KeyEvent(keys))
		return evaluate[string](ctx, t, `document.querySelector("#picker .readout").textContent`)
	}
	// With no operator the bank returns its input.
	if got := press("select", kb.ArrowDown); got != "At 10:00: input 11.25, output 11.25." {
		t.Errorf("the second sensor has %q", got)
	}
	if got := press("canvas", kb.ArrowLeft); got != "At 09:00: input none, output none." {
		t.Errorf("its gap has %q", got)
	}
	written := evaluate[[]string](ctx, t, `[...document.querySelectorAll("#map-1-input text")].map(label => label.textContent)`)
	for _, label := range []string{"</script>", "north", "east", "far"} {
		if !slices.Contains(written, label) {
			t.Errorf("the map lacks the label %s, and has %q", label, written)
		}
	}
}
