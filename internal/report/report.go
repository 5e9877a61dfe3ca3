// Package report draws the figures of stored results, and the page that shows them.
package report

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/internal/store"
	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Parse(pageSource))

// maxPageRows keeps the page of a huge sweep small enough to open.
const maxPageRows = 1000

type page struct {
	Title, Version, Scenario string
	Findings, Notes          []string
	Main                     *figure
	Tables                   []present.Table
	Sections                 []section
}

type section struct {
	Title string
	// Kind is "", "maps" or "wide", for the style sheet.
	Kind    string
	Figures []*figure
}

// Options says what to draw of single runs; see scenario.ReportOptions.
type Options struct {
	Maps           []int
	Times, Sensors []string
}

// Write draws the figures and the page.
func Write(ctx context.Context, s *store.Store, options Options) error {
	r, err := s.Results()
	if err != nil {
		return err
	}
	p := page{Title: cmp.Or(r.Title, "sdnsim results"), Version: s.Version, Findings: present.Findings(r), Notes: s.Notes, Tables: tables(r)}
	if p.Scenario, err = s.Scenario(); err != nil {
		return err
	}
	charts, errorMaps, err := comparison(s, r)
	if err != nil {
		return err
	}
	charts = slices.Concat(charts, traffic(r), trends(r), prices(r), convergence(r), damage(r), responses(r))
	p.Sections = []section{errorMaps, {Title: "Figures", Figures: charts}}
	if options.Maps == nil {
		options.Maps = []int{1, len(r.Runs)}
	}
	for _, run := range slices.Compact(slices.Sorted(slices.Values(options.Maps))) {
		sections, err := runSections(s, r, run, options)
		if err != nil {
			return err
		}
		p.Sections = append(p.Sections, sections...)
	}
	if err := writeFigures(ctx, s, p.Sections); err != nil {
		return err
	}
	p.liftMainFigure(r)
	p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return len(s.Figures) == 0 })
	return s.Write(store.ReportFile, func(w io.Writer) error { return pageTemplate.Execute(w, p) })
}

// liftMainFigure moves the figure that says most about this kind of study to the top.
func (p *page) liftMainFigure(r *results.Results) {
	preferred := []string{"estimate", "comparison", "shots", "survivors", "snr", "traffic", "convergence", "distance", "sensor-", "map-1-error", "map-1-output"}
	if !slices.ContainsFunc(r.Cheapest, func(group results.Cheapest) bool { return group.Run != nil }) || len(r.Published) > 0 {
		preferred = slices.DeleteFunc(preferred, func(name string) bool { return name == "traffic" })
	}
	for _, name := range preferred {
		for i := range p.Sections {
			figures := &p.Sections[i].Figures
			if at := slices.IndexFunc(*figures, func(f *figure) bool { return strings.HasPrefix(f.Name, name) }); at >= 0 {
				p.Main = (*figures)[at]
				*figures = slices.Delete(*figures, at, at+1)
				return
			}
		}
	}
}

// runSections draws one run's values by vertex, and over time.
func runSections(s *store.Store, r *results.Results, number int, options Options) ([]section, error) {
	if number < 1 || number > len(r.Runs) {
		return nil, text.Place{File: "--maps"}.Errorf("there is no run %d; the runs are 1 to %d", number, len(r.Runs))
	}
	vertices, err := s.Vertices(number)
	if err != nil {
		return nil, err
	}
	run, name := r.Runs[number-1], fmt.Sprintf("run %d", number)
	if len(r.Sweep) > 0 {
		name += " (" + present.Label(run, r.Sweep) + ")"
	}
	board := newBoard(vertices, run.Geographic)
	title := "Maps of " + name
	if len(vertices.Columns) > 0 {
		title += ", at " + vertices.Columns[0].Name
	}
	overTime, err := seriesSections(number, name, board, options)
	return append([]section{{title, "maps", slices.Concat(signalMaps(number, run, board), repairMap(number, board), loadMap(number, board))}}, overTime...), err
}

func tables(r *results.Results) []present.Table {
	all := present.Results(r)
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Delta.Finite() }) {
		all = append(all, present.Contraction(r))
	}
	for i := range all {
		if t := &all[i]; len(t.Rows) > maxPageRows {
			t.Rows, t.Notes = t.Rows[:maxPageRows], append(t.Notes, fmt.Sprintf("These are the first %d rows; summary.csv has them all.", maxPageRows))
		}
	}
	return all
}

func writeFigures(ctx context.Context, s *store.Store, sections []section) error {
	for _, section := range sections {
		for _, f := range section.Figures {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			var svg bytes.Buffer
			if err := f.writeSVG(&svg); err != nil {
				return err
			}
			// The SVG writer escapes all text, so its markup is safe in the page.
			_, element, _ := strings.Cut(svg.String(), "<svg")
			f.SVG = template.HTML("<svg" + element)
			path := store.FiguresDir + "/" + f.Name
			if err := s.Write(path+".svg", func(w io.Writer) error { _, err := svg.WriteTo(w); return err }); err != nil {
				return err
			}
			if err := s.Write(path+".pdf", f.writePDF); err != nil {
				return err
			}
		}
	}
	return nil
}
