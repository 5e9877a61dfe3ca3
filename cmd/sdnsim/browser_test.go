package main

import (
	"context"
	"encoding/base64"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
)

func TestTheReportWorksOfflineInABrowser(t *testing.T) {
	effort.Long(t)
	dir := withScenario(t, `
title: <b>x</b>
graph: {vertices: 300}
signal: {kind: strips}
noise: {level: 0.1}
faults: {shot: [{vertices: [1], target: highpass}]}
sweep: {solver.radius: [1, 2], bank.order: [1], faults.spike_level: [5], network.delivery: [multicast], solver.updates: [increments]}`)
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out")
	sdnsim(t, dir, 0, "report", "out", "--maps", "1,2")
	ctx := openReport(t, dir)
	title, noTitle := chromedp.Run(ctx, chromedp.Text("h1"))
	figures, err := chromedp.Run(ctx, chromedp.Evaluate[[]string](
		`[...document.querySelectorAll("figure")].filter(f => f.querySelector("svg").getBBox().height > 100).map(f => f.id)`))
	if err := errors.Join(err, noTitle); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"change", "traffic", "map-1-clean", "map-1-input", "map-1-lowpass", "map-1-highpass", "map-2-output", "map-2-error",
	} {
		if !slices.Contains(figures, want) {
			t.Errorf("the page has no figure %s, only %v", want, figures)
		}
	}
	for _, width := range []int64{360, 1600} {
		err := chromedp.Do(ctx, chromedp.EmulateViewport(width, 900))
		fits, unknown := chromedp.Run(ctx, chromedp.Evaluate[bool](`document.documentElement.scrollWidth <= innerWidth &&
			document.querySelector("figure").getBoundingClientRect().top < document.querySelector("table").getBoundingClientRect().top`))
		if err := errors.Join(err, unknown); err != nil || !fits {
			t.Errorf("at %d pixels the page overflows, or has no figure before its tables: %v", width, err)
		}
	}
	err = chromedp.Do(ctx, chromedp.EmulateViewport(1280, 900))
	cutOff, unknown := chromedp.Run(ctx, chromedp.Evaluate[int](`document.querySelectorAll("details").forEach(d => d.open = true);
		[...document.querySelectorAll(".scroll")].filter(table => table.scrollWidth > table.clientWidth).length`))
	if err := errors.Join(err, unknown); err != nil || cutOff > 0 {
		t.Errorf("at 1,280 pixels %d tables are cut off: %v", cutOff, err)
	}

	if title != "<b>x</b>" {
		t.Errorf("the title is %q", title)
	}
}

const wideStudy = `
repeats: 2
graph: {vertices: 80}
signal: {kind: strips}
noise: {level: 0.1}
subband: {highpass: {noise_multiple: 3}}
network: {bitrate: 250000, latency: 0.002, energy: {battery: 20000}}
faults: {crash: [{fraction: 0.05}]}
sweep: {solver.radius: [1, 2], faults.recovery: [none, erasure], network.delivery: [unicast, multicast]}`

func TestAReportThatIsSentOnAloneHoldsItsTablesAndFigures(t *testing.T) {
	effort.Long(t)
	dir := withScenario(t, wideStudy)
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out")
	ctx := openReport(t, dir)
	links := evaluate[[][2]string](ctx, t, `[...document.links].map(a => [a.download, a.href])`)
	if figures := evaluate[int](ctx, t, `document.querySelectorAll("figure").length`); len(links) != 2+2*figures {
		t.Errorf("%d figures and two tables have %d links", figures, len(links))
	}
	for _, link := range links {
		stored := filepath.Join("figures", link[0])
		if filepath.Ext(link[0]) == ".csv" {
			stored = link[0]
		}
		_, encoded, _ := strings.Cut(link[1], ";base64,")
		if held, err := base64.StdEncoding.DecodeString(encoded); err != nil || string(held) != readFile(t, dir, "out", stored) {
			t.Errorf("the link %.60q does not hold %s: %v", link[1], stored, err)
		}
	}
}

func TestTheMainTableIsWholeInPrintAndOnAPhone(t *testing.T) {
	effort.Long(t)
	dir := withScenario(t, wideStudy)
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out")
	ctx := openReport(t, dir)
	const a4LessMargins = 718
	for medium, width := range map[string]int64{"print": a4LessMargins, "screen": 390} {
		do(ctx, t, chromedp.EmulateViewport(width, 800))
		if _, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: medium}); err != nil {
			t.Fatal(err)
		}
		cells := evaluate[[]bool](ctx, t, `[...document.querySelectorAll("#summary td")]
			.map(td => td.getBoundingClientRect().right <= innerWidth)`)
		if len(cells) < 8*8 || slices.Contains(cells, false) {
			t.Errorf("in %s at %d pixels, these cells are in view: %v", medium, width, cells)
		}
	}
}

func TestTheLabelsOfAWideFigureCanBeReadOnAPhone(t *testing.T) {
	effort.Long(t)
	dir := withScenario(t, `
graph: {vertices: 80}
signal: {kind: strips}
noise: {level: 0.1}
subband: {highpass: {noise_multiple: 3}}
sweep: {case: [{name: a}, {name: b, bank: {order: 2}}, {name: c, bank: {levels: 2}}, {name: d, bank: {synthesis: bezout}}]}`)
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out")
	ctx := openReport(t, dir)
	do(ctx, t, chromedp.EmulateViewport(390, 800))
	heights := evaluate[[]float64](ctx, t, `[...document.querySelectorAll("#errors text")]
		.filter(label => label.textContent).map(label => label.getBoundingClientRect().height)`)
	if len(heights) == 0 || slices.Min(heights) < 7 || !evaluate[bool](ctx, t, `document.documentElement.scrollWidth <= innerWidth`) {
		t.Errorf("the page overflows, or its labels are so many pixels high: %v", heights)
	}
}

// openReport shows out/report.html in a browser. When the test ends, the page must have
// asked for no other file, and the console must be silent.
func openReport(t *testing.T, dir string) context.Context {
	t.Helper()
	browser, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("this needs chromium on the PATH, and a few seconds")
	}
	// The page must stand alone.
	page := filepath.Join(t.TempDir(), "report.html")
	if err := os.Rename(filepath.Join(dir, "out", "report.html"), page); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: page}).String()

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), time.Minute)
	t.Cleanup(stop)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, stopTab := chromedp.NewContext(ctx)
	t.Cleanup(stopTab)
	var lock sync.Mutex
	var requests, complaints []string
	err = chromedp.Listen(ctx, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") {
				requests = append(requests, e.Request.URL)
			}
		case *log.EventEntryAdded:
			complaints = append(complaints, e.Entry.Text)
		case *runtime.EventExceptionThrown:
			complaints = append(complaints, e.ExceptionDetails.Text)
		}
	})
	if err := errors.Join(err, chromedp.Do(ctx, chromedp.Navigate(address))); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		lock.Lock()
		defer lock.Unlock()
		if complaints != nil || !slices.Equal(slices.Compact(requests), []string{address}) {
			t.Errorf("the console says %q, and the requests are %q", complaints, requests)
		}
	})
	return ctx
}
