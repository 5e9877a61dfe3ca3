package input

import (
	"encoding/csv"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/account"
)

// Table is delimited text: CSV, TSV, or columns separated by spaces. It can also
// be a worksheet or an array, whose rows are fixed.
type Table struct {
	File, Text string
	Fixed      iter.Seq[Row]
	// Part names the worksheet or the array.
	Part string
	// Delimiter is ' ' for any run of white space.
	Delimiter rune
	// prepare, if not nil, rewrites each line before it is split.
	Prepare func(line string) string
	Err     error
	skip    int // the lines at the top that are passed over
}

// Row is a line of a table. A blank line has no cells.
type Row struct {
	Line  int
	Cells []string
	// File is set where the table is made of several.
	File string
	// Quoted is true if the first cell was in quotes.
	Quoted bool
	// Text is the line of a text file.
	Text string
}

// Cell returns cell i, or "" if the row is shorter.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Filled returns the number of cells that are not empty.
func (r Row) Filled() int { return lists.Count(r.Cells, func(cell string) bool { return cell != "" }) }

// Errorf returns an error that names the file.
func (t *Table) Errorf(line int, format string, args ...any) error {
	return text.Place{File: t.File, Line: line}.Errorf(format, args...)
}

// Account begins to say how the table was read.
func (t *Table) Account(format string, header Row, width int) account.File {
	return account.File{
		Path: t.File, Format: format, Part: t.Part, Separator: t.Delimiter,
		HeaderLine: header.Line, Headings: header.Cells, Roles: make([]string, max(width, len(header.Cells))),
	}
}

var (
	quoted       = regexp.MustCompile(`"[^"]*"`)
	separatorTip = regexp.MustCompile(`(?i)^"?sep=(.)"?$`) // Excel's own first line
	errorCell    = regexp.MustCompile(`^#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)`)
	// spacedNumbers matches a first cell that is really several numbers.
	spacedNumbers = regexp.MustCompile(`^\s*[-+]?[\d.]+( +[-+]?[\d.]+)+\s*$`)
)

// lines yields each line that is not a comment.
func (t *Table) lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(t.Text) {
			number, line = number+1, strings.TrimSuffix(line, "\n")
			start := strings.TrimSpace(line)
			comment := strings.HasPrefix(start, "#") && !IsMissing(start) && !errorCell.MatchString(start) || strings.HasPrefix(start, "%")
			if comment || number <= t.skip || number == t.skip+1 && separatorTip.MatchString(start) {
				continue
			}
			if t.Prepare != nil {
				line = t.Prepare(line)
			}
			if !yield(number, line) {
				return
			}
		}
	}
}

// DetectDelimiter picks the first candidate that most of the first lines have.
func (t *Table) DetectDelimiter(candidates string) {
	if t.Fixed != nil {
		return
	}
	first, _, _ := strings.Cut(t.Text[t.skip:], "\n")
	if tip := separatorTip.FindStringSubmatch(strings.TrimSpace(first)); tip != nil && strings.ContainsAny(tip[1], "\t;|, ") {
		t.Delimiter = rune(tip[1][0])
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
	t.Delimiter, _ = lists.Find([]rune(candidates+" "), func(candidate rune) bool {
		separated := lists.Count(sample, func(line string) bool {
			before, _, found := strings.Cut(line, string(candidate))
			return found && !spacedNumbers.MatchString(before)
		})
		return 2*separated >= max(len(sample), 1) || candidate == ' '
	})
	if strings.Contains(candidates, ",") && commasOutrank(string(t.Delimiter), sample) {
		t.Delimiter = ','
	}
}

// commasOutrank reports whether a separator only stands inside cells: the first line lacks it, but has the
// commas of every other line, and those are no decimal marks.
func commasOutrank(separator string, lines []string) bool {
	return len(lines) > 1 && separator != " " && !strings.Contains(lines[0], separator) && Every(lines, func(line string) bool {
		joinsCells := func(cell string) bool { return strings.Contains(cell, ",") && !LooksNumeric(cell) }
		return strings.Count(line, ",") == strings.Count(lines[0], ",") && slices.ContainsFunc(strings.Split(line, separator), joinsCells)
	})
}

// Rows yields every row. If it stops early, err says why.
func (t *Table) Rows() iter.Seq[Row] {
	if t.Fixed != nil {
		return func(yield func(Row) bool) {
			t.Fixed(func(r Row) bool { return t.skip > 0 && r.Line <= t.skip || yield(r) })
		}
	}
	return func(yield func(Row) bool) {
		open := Row{} // the start of a row whose quoted cell spans lines
		var pending strings.Builder
		for number, line := range t.lines() {
			if unbalanced := strings.Count(line, `"`)%2 == 1; open.Line > 0 || unbalanced && t.opensQuote(line) {
				pending.WriteString(line + " ")
				if open.Line == 0 {
					open.Line = number
					continue
				}
				if !unbalanced {
					continue
				}
				number, line, open.Line = open.Line, pending.String(), 0
				pending.Reset()
			}
			cells, err := t.Split(line)
			if err != nil {
				t.Err = t.Errorf(number, "the quotes on this line do not pair up")
				return
			}
			if !yield(Row{Line: number, Cells: cells, Quoted: strings.HasPrefix(line, `"`), Text: line}) {
				return
			}
		}
		if open.Line > 0 {
			t.Err = t.Errorf(open.Line, "a quote opens on this line and never closes")
		}
	}
}

// Head returns the first rows that are not blank, and whether those are all.
func (t *Table) Head(limit int) (rows []Row, all bool) {
	for r := range t.Rows() {
		if len(r.Cells) > 0 && len(rows) == limit {
			return rows, false
		} else if len(r.Cells) > 0 {
			rows = append(rows, r)
		}
	}
	return rows, true
}

// opensQuote tells a quoted cell from a stray mark, as in 12" pipe.
func (t *Table) opensQuote(line string) bool {
	line = string(t.Delimiter) + strings.TrimSpace(line)
	return strings.Contains(line, string(t.Delimiter)+`"`) || strings.Contains(line, string(t.Delimiter)+` "`)
}

// spaceAfterQuote is padding that encoding/csv would refuse.
var spaceAfterQuote = regexp.MustCompile(`" +([,;|\t]|$)`)

// Split cuts a line into cells.
func (t *Table) Split(line string) (cells []string, err error) {
	spaced := t.Delimiter == ' ' || t.Delimiter == '\t' && !strings.Contains(line, "\t")
	switch {
	case strings.Contains(line, `"`) && t.opensQuote(strings.ReplaceAll(line, "\t", string(t.Delimiter))):
		if t.Delimiter == ' ' {
			line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
		}
		reader := csv.NewReader(strings.NewReader(spaceAfterQuote.ReplaceAllString(line, `"$1`)))
		reader.Comma, reader.TrimLeadingSpace = t.Delimiter, t.Delimiter != '\t'
		cells, err = reader.Read()
	case spaced:
		cells = strings.Fields(line)
	default:
		cells = strings.Split(line, string(t.Delimiter))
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
