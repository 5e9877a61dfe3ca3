// Package present turns results into tables, for the terminal and the report.
package present

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sdnsim/sdnsim/scenario/results"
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

// Write prints tables with their columns aligned.
func Write(w io.Writer, tables []Table) error {
	var out strings.Builder
	for i, t := range tables {
		if i > 0 {
			out.WriteString("\n")
		}
		if t.Title != "" {
			out.WriteString(Printable(t.Title) + "\n")
		}
		t.writeRows(&out)
		for _, note := range t.Notes {
			out.WriteString(Printable(note) + "\n")
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (t Table) writeRows(out *strings.Builder) {
	rows := t.Rows
	if t.Header != nil {
		rows = append([][]string{t.Header}, rows...)
	}
	widths := map[int]int{}
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			width := widths[i]
			if i < t.Labels {
				width = -width
			}
			line += fmt.Sprintf("%*s  ", width, Printable(cell))
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

// Printable replaces the control characters in the user's text, which would steer
// a terminal or break an SVG file.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

const absent = "–"

func format(layout string, n results.Number) string {
	if !n.Finite() {
		return absent
	}
	return fmt.Sprintf(layout, float64(n))
}

// count prints a mean of whole numbers, with its thousands marked.
func count(n results.Number) string {
	if value := float64(n); !n.Finite() || value < 100 && value != math.Round(value) {
		return format("%.1f", n)
	}
	digits := strconv.FormatFloat(float64(n), 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func whole(n int) string { return count(results.Number(n)) }

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return whole(n) + " " + many
}

// Bytes prints a size in binary units.
func Bytes(size float64) string {
	units := []string{"B", "KiB", "MiB", "GiB", "TiB", "PiB"}
	if size < 1024 {
		return fmt.Sprintf("%.0f B", size)
	}
	for len(units) > 1 && size >= 1024 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.1f %s", size, units[0])
}

func bytesOf(n results.Number) string { return Bytes(float64(n)) }
