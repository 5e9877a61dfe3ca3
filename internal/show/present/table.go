// Package present turns a study into tables, for the terminal and the report.
package present

import (
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	pretty "github.com/jedib0t/go-pretty/v6/text"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Table is a titled table of text. Any part of it may be empty.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	// Labels is the number of leading columns that hold words and not figures.
	Labels int
	Notes  []string
}

const (
	// lineWidth is the width of a terminal.
	lineWidth = 100
	// gap is the space between two columns.
	gap = 2
)

// Write prints findings, and then tables with their columns aligned.
func Write(w io.Writer, findings []string, tables []Table) error {
	var out strings.Builder
	for _, finding := range findings {
		out.WriteString(wrap("- ", finding, "  "))
	}
	for _, t := range tables {
		if out.Len() > 0 {
			out.WriteString("\n")
		}
		if t.Title != "" {
			out.WriteString(wrap("", t.Title, ""))
		}
		t.writeRows(&out)
		for _, note := range t.Notes {
			out.WriteString(wrap("", note, ""))
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// unbroken matches what stays on one line: a setting, or a figure and its unit.
var unbroken = regexp.MustCompile(` = |\d (dB|[µm]?s|[µmkM]?J)\b`)

// wrap breaks a paragraph into lines. The first begins with lead, and the others with indent.
func wrap(lead, paragraph, indent string) string {
	lines, gap := []string{lead}, ""
	// The mark is a control character, which Printable leaves none of.
	const mark = "\x00"
	bind := func(phrase string) string { return strings.ReplaceAll(phrase, " ", mark) }
	for _, word := range strings.Fields(unbroken.ReplaceAllStringFunc(text.Printable(paragraph), bind)) {
		word = text.Shorten(strings.ReplaceAll(word, mark, " "), lineWidth-max(length(lead), length(indent)))
		if last := &lines[len(lines)-1]; length(*last+gap+word) <= lineWidth {
			*last += gap + word
		} else {
			lines = append(lines, indent+word)
		}
		gap = " "
	}
	return strings.Join(lines, "\n") + "\n"
}

// length is the columns that a terminal gives a text.
func length(s string) int { return pretty.StringWidthWithoutEscSequences(s) }

func (t Table) lines() [][]string {
	if t.Header == nil {
		return t.Rows
	}
	return append([][]string{t.Header}, t.Rows...)
}

func (t Table) columnWidths() (widths []int) {
	for _, row := range t.lines() {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], length(cell))
		}
	}
	return widths
}

func (t Table) width() int {
	width := -gap
	for _, column := range t.columnWidths() {
		width += column + gap
	}
	return width
}

func (t Table) writeRows(out *strings.Builder) {
	w := table.NewWriter()
	w.SetStyle(table.Style{Box: table.BoxStyle{PaddingRight: strings.Repeat(" ", gap)}})
	w.SetOutputMirror(out)
	w.SuppressTrailingSpaces()
	for _, row := range t.lines() {
		var cells table.Row
		for _, cell := range row {
			cells = append(cells, text.Printable(cell))
		}
		w.AppendRow(cells)
	}
	figures := lists.Indices(max(len(t.columnWidths()), t.Labels))[t.Labels:]
	toRight := func(i int) table.ColumnConfig { return table.ColumnConfig{Number: i + 1, Align: pretty.AlignRight} }
	w.SetColumnConfigs(lists.Map(figures, toRight))
	w.Render()
}

// keeping returns the table with its labels, and the figures from one column up to another.
func (t Table) keeping(from, to int) Table {
	cut := func(row []string) []string { return slices.Concat(row[:t.Labels], row[from:to]) }
	return Table{Title: t.Title, Header: cut(t.Header), Rows: lists.Map(t.Rows, cut), Labels: t.Labels, Notes: t.Notes}
}

// Split returns the table in parts of at most so many characters, each with the labels
// and at least one figure.
func (t Table) Split(width int) (parts []Table) {
	if t.width() <= width || t.Labels >= len(t.Header) {
		return []Table{t}
	}
	for from := t.Labels; from < len(t.Header); {
		to := from + 1
		for to < len(t.Header) && t.keeping(from, to+1).width() <= width {
			to++
		}
		part := t.keeping(from, to)
		if from > t.Labels {
			part.Title = ""
		}
		if to < len(t.Header) {
			part.Notes = nil
		}
		parts, from = append(parts, part), to
	}
	return parts
}
