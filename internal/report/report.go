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
	Notes                    []string
	Tables                   []present.Table
	Sections                 []section
}

type section struct {
	Title   string
	Maps    bool
	Figures []*figure
}

// Write draws the figures and the page. maps lists the runs, from 1, whose
// signals are drawn on the graph; by default the first and the last.
func Write(ctx context.Context, s *store.Store, maps []int) error {
	r, err := s.Results()
	if err != nil {
		return err
	}
	p := page{Title: cmp.Or(r.Title, "sdnsim results"), Version: s.Version, Notes: s.Notes, Tables: tables(r)}
	if p.Scenario, err = s.Scenario(); err != nil {
		return err
	}
	p.Sections = []section{
		{Title: "Convergence", Figures: convergence(r)},
		{Title: "Traffic", Figures: traffic(r)},
		{Title: "Across the sweep", Figures: trends(r)},
		{Title: "Reach of the faults", Figures: damage(r)},
		{Title: "Frequency responses", Figures: responses(r)},
	}
	if maps == nil {
		maps = []int{1, len(r.Runs)}
	}
	for _, run := range slices.Compact(slices.Sorted(slices.Values(maps))) {
		if run < 1 || run > len(r.Runs) {
			return text.Place{File: "--maps"}.Errorf("there is no run %d; the runs are 1 to %d", run, len(r.Runs))
		}
		vertices, err := s.Vertices(run)
		if err != nil {
			return err
		}
		title := fmt.Sprintf("Maps of run %d", run)
		if len(r.Sweep) > 0 {
			title += ": " + present.Describe(r.Runs[run-1].Params, r.Sweep)
		}
		p.Sections = append(p.Sections, section{title, true, signalMaps(run, r.Runs[run-1], vertices)})
	}
	p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return len(s.Figures) == 0 })
	if err := writeFigures(ctx, s, p.Sections); err != nil {
		return err
	}
	return s.Write(store.ReportFile, func(w io.Writer) error { return pageTemplate.Execute(w, p) })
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
