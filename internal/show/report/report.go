// Package report draws the figures of stored results, and the page that shows them.
package report

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/show/present"
	"github.com/sdnsim/sdnsim/internal/study"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Parse(pageSource))

const (
	// maxPageRows keeps the page of a huge sweep small enough to open.
	maxPageRows = 1000
	// tableWidth is the characters that fit a window of 1,280 pixels.
	tableWidth = 150
	// mostMapped is the number of runs that get maps unless others are asked for.
	mostMapped = 3
)

type page struct {
	Title, Version, Scenario string
	Findings, Notes          []string
	Main                     *picture
	Summary, Details         []present.Table
	Sheets                   []download
	Sections                 []section
	Played                   []playedRun
	Picker                   *picker
}

// script is allowed to run by its Digest, and no other is.
type script struct {
	Source template.JS
	Digest string
}

// Scripts returns the scripts that the page has data for.
func (p page) Scripts() (scripts []script) {
	add := func(wanted bool, source string) {
		if digest := sha256.Sum256([]byte(source)); wanted {
			scripts = append(scripts, script{template.JS(source), base64.StdEncoding.EncodeToString(digest[:])})
		}
	}
	add(p.Played != nil, playerScript)
	add(p.Picker != nil, pickerScript)
	return scripts
}

type section struct {
	Title string
	// Kind is "", "maps" or "wide", for the style sheet.
	Kind    string
	Figures []*picture
}

// Options says what to draw of single runs; see scenario.ReportOptions.
type Options struct {
	Maps           []int
	Times, Sensors []string
	Animation      bool
}

// Write draws the figures and the page.
func Write(ctx context.Context, folder *store.Store, options Options) error {
	stored, err := folder.Results()
	if err != nil {
		return err
	}
	s := study.New(stored)
	predicted, err := folder.Predictions(len(s.Runs))
	if err != nil {
		return err
	}
	p := page{
		Title: cmp.Or(s.Title, "sdnsim results"), Version: folder.Version, Findings: s.Findings,
		Notes: folder.Notes, Summary: present.PageSummary(s), Details: details(s, predicted),
	}
	if p.Scenario, err = folder.Scenario(); err != nil {
		return err
	}
	if p.Sheets, err = sheets(s); err != nil {
		return err
	}

	// The first of these opens the page.
	var charts []*picture
	a := &artist{Study: s}
	if len(s.Published) == 0 {
		charts = slices.Concat(a.shares(), a.sizes(), a.traffic())
	}
	charts = slices.Concat(charts, a.comparison(), a.trends(), a.convergence(), a.damage(), a.prices())
	sideBySide, err := errorMaps(folder, s)
	if err != nil {
		return err
	}
	p.Sections = []section{{Title: "Figures", Figures: charts}, {Title: "The errors side by side", Kind: "wide", Figures: sideBySide}}
	if err := p.addRuns(folder, s, options); err != nil {
		return err
	}
	p.Sections = append(p.Sections, section{Title: "The filters", Figures: responses(s)})

	if options.Animation {
		if p.Played == nil {
			return text.Place{File: "--animation"}.Errorf("these results were stored by a release that kept no replay; run the scenario again")
		}
		if err := folder.Write(animationFile, func(w io.Writer) error { return animate(w, p.Played) }); err != nil {
			return err
		}
	}
	if err := writeFigures(ctx, folder, p.Sections); err != nil {
		return err
	}
	p.liftMainFigure()
	p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return len(s.Figures) == 0 })
	return folder.Write(store.ReportFile, func(w io.Writer) error { return pageTemplate.Execute(w, p) })
}

// liftMainFigure moves the first chart to the top, or without any a picture of the result.
func (p *page) liftMainFigure() {
	for _, part := range []string{"", "sensor-", "-error", "-output"} {
		for i := range p.Sections {
			figures := &p.Sections[i].Figures
			at := slices.IndexFunc(*figures, func(f *picture) bool { return strings.Contains(f.Name, part) })
			if at >= 0 && (part != "" || i == 0) {
				p.Main = (*figures)[at]
				*figures = slices.Delete(*figures, at, at+1)
				return
			}
		}
	}
}

func details(s *study.Study, predicted map[int]store.Prediction) (tables []present.Table) {
	for _, t := range append(present.Details(s, words.Name), present.Rates(s, predicted)) {
		if len(t.Rows) == 0 {
			continue
		}
		if len(t.Rows) > maxPageRows {
			t.Rows = t.Rows[:maxPageRows]
			t.Notes = append(t.Notes, fmt.Sprintf("These are the first %d rows; summary.csv has them all.", maxPageRows))
		}
		tables = append(tables, t.Split(tableWidth)...)
	}
	return tables
}

// writeFigures draws on all cores, and then writes the files in order.
func writeFigures(ctx context.Context, s *store.Store, sections []section) error {
	var figures []*picture
	for _, section := range sections {
		figures = append(figures, section.Figures...)
	}
	drawings := make([]struct{ svg, pdf bytes.Buffer }, len(figures))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range figures {
		group.Go(func() error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			return errors.Join(f.writeSVG(&drawings[i].svg), f.writePDF(&drawings[i].pdf))
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	write := func(name string, drawing *bytes.Buffer) error {
		return s.Write(store.FiguresDir+"/"+name, func(w io.Writer) error { _, err := drawing.WriteTo(w); return err })
	}
	for i, f := range figures {
		// The SVG writer escapes all text, so its markup is safe in the page.
		_, element, _ := strings.Cut(drawings[i].svg.String(), "<svg")
		f.SVG = template.HTML("<svg" + element)
		f.Downloads = []download{
			newDownload("SVG", f.Name+".svg", "image/svg+xml", drawings[i].svg.Bytes()),
			newDownload("PDF", f.Name+".pdf", "application/pdf", drawings[i].pdf.Bytes()),
		}
		if err := write(f.Name+".svg", &drawings[i].svg); err != nil {
			return err
		}
		if err := write(f.Name+".pdf", &drawings[i].pdf); err != nil {
			return err
		}
	}
	return nil
}
