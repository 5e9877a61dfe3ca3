package input

import (
	"encoding/csv"
	"iter"
	"regexp"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

// table is delimited text: CSV, TSV, or columns separated by spaces. It can also
// be a worksheet or an array, whose rows are fixed.
type table struct {
	file, source string
	fixed        iter.Seq[row]
	// delimiter is ' ' for any run of white space.
	delimiter rune
	// prepare, if not nil, rewrites each line before it is split.
	prepare func(line string) string
	err     error
}

// row is a line of a table. A blank line has no cells.
type row struct {
	line  int
	cells []string
	// file is set where the table is made of several.
	file string
	// quoted is true if the first cell was in quotes.
	quoted bool
}

// cell returns cell i, or "" if the row is shorter.
func (r row) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// filled returns the number of cells that are not empty.
func (r row) filled() (count int) {
	for _, cell := range r.cells {
		if cell != "" {
			count++
		}
	}
	return count
}

func (t *table) errorf(line int, format string, args ...any) error {
	return text.Place{File: t.file, Line: line}.Errorf(format, args...)
}

var (
	quoted       = regexp.MustCompile(`"[^"]*"`)
	separatorTip = regexp.MustCompile(`(?i)^"?sep=(.)"?$`) // Excel's own first line
	errorCell    = regexp.MustCompile(`^#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)`)
	// spacedNumbers matches a first cell that is really several numbers.
	spacedNumbers = regexp.MustCompile(`^\s*[-+]?[\d.]+( +[-+]?[\d.]+)+\s*$`)
)

// lines yields each line that is not a comment.
func (t *table) lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(t.source) {
			number, line = number+1, strings.TrimSuffix(line, "\n")
			start := strings.TrimSpace(line)
			comment := strings.HasPrefix(start, "#") && !isMissing(start) && !errorCell.MatchString(start) || strings.HasPrefix(start, "%")
			if comment || number == 1 && separatorTip.MatchString(start) {
				continue
			}
			if t.prepare != nil {
				line = t.prepare(line)
			}
			if !yield(number, line) {
				return
			}
		}
	}
}

// detectDelimiter picks the first candidate that most of the first lines have.
func (t *table) detectDelimiter(candidates string) {
	if t.fixed != nil {
		return
	}
	first, _, _ := strings.Cut(t.source, "\n")
	if tip := separatorTip.FindStringSubmatch(strings.TrimSpace(first)); tip != nil && strings.ContainsAny(tip[1], "\t;|, ") {
		t.delimiter = rune(tip[1][0])
		return
	}
	var sample []string
	for _, line := range t.lines() {
		if strings.TrimSpace(line) != "" {
			if sample = append(sample, quoted.ReplaceAllString(strings.TrimRight(line, " "), "q")); len(sample) == 200 {
				break
			}
		}
	}
	t.delimiter = ' '
	for _, candidate := range candidates {
		count := 0
		for _, line := range sample {
			if before, _, found := strings.Cut(line, string(candidate)); found && !spacedNumbers.MatchString(before) {
				count++
			}
		}
		if 2*count >= max(len(sample), 1) {
			t.delimiter = candidate
			return
		}
	}
}

// rows yields every row. If it stops early, err says why.
func (t *table) rows() iter.Seq[row] {
	if t.fixed != nil {
		return t.fixed
	}
	return func(yield func(row) bool) {
		open := row{} // the start of a row whose quoted cell spans lines
		var pending strings.Builder
		for number, line := range t.lines() {
			if unbalanced := strings.Count(line, `"`)%2 == 1; open.line > 0 || unbalanced && t.opensQuote(line) {
				pending.WriteString(line + " ")
				if open.line == 0 {
					open.line = number
					continue
				}
				if !unbalanced {
					continue
				}
				number, line, open.line = open.line, pending.String(), 0
				pending.Reset()
			}
			cells, err := t.split(line)
			if err != nil {
				t.err = t.errorf(number, "the quotes on this line do not pair up")
				return
			}
			if !yield(row{line: number, cells: cells, quoted: strings.HasPrefix(line, `"`)}) {
				return
			}
		}
		if open.line > 0 {
			t.err = t.errorf(open.line, "a quote opens on this line and never closes")
		}
	}
}

// head returns the first rows that are not blank, and whether those are all.
func (t *table) head(limit int) (rows []row, all bool) {
	for r := range t.rows() {
		if len(r.cells) > 0 && len(rows) == limit {
			return rows, false
		} else if len(r.cells) > 0 {
			rows = append(rows, r)
		}
	}
	return rows, true
}

// opensQuote tells a quoted cell from a stray mark, as in 12" pipe.
func (t *table) opensQuote(line string) bool {
	line = string(t.delimiter) + strings.TrimSpace(line)
	return strings.Contains(line, string(t.delimiter)+`"`) || strings.Contains(line, string(t.delimiter)+` "`)
}

// spaceAfterQuote is padding that encoding/csv would refuse.
var spaceAfterQuote = regexp.MustCompile(`" +([,;|\t]|$)`)

func (t *table) split(line string) (cells []string, err error) {
	spaced := t.delimiter == ' ' || t.delimiter == '\t' && !strings.Contains(line, "\t")
	switch {
	case strings.Contains(line, `"`) && t.opensQuote(strings.ReplaceAll(line, "\t", string(t.delimiter))):
		if t.delimiter == ' ' {
			line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
		}
		reader := csv.NewReader(strings.NewReader(spaceAfterQuote.ReplaceAllString(line, `"$1`)))
		reader.Comma, reader.TrimLeadingSpace = t.delimiter, t.delimiter != '\t'
		cells, err = reader.Read()
	case spaced:
		cells = strings.Fields(line)
	default:
		cells = strings.Split(line, string(t.delimiter))
	}
	return trimCells(cells), err
}

func trimCells(cells []string) []string {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
