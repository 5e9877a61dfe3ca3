package input

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Doubt is a question about a file that only its user can settle. No reader guesses the answer.
type Doubt struct {
	Question string
	// Rows are shown under numbered columns.
	Rows    []Row
	Answers []Answer
}

// Answer is a line for the scenario, and what it means. One without a Key is not shown.
type Answer struct{ Key, Value, Meaning string }

// If returns the answer only if it could help.
func (a Answer) If(helps bool) Answer {
	if helps {
		return a
	}
	return Answer{}
}

// Ask returns a Doubt as an error at a place.
func Ask(at text.Place, rows []Row, question string, answers ...Answer) error {
	return &text.Error{Place: at, Cause: &Doubt{question, rows, lists.Keep(answers, func(a Answer) bool { return a.Key != "" })}}
}

func (d *Doubt) Error() string {
	var message strings.Builder
	message.WriteString(d.Question + "\n")
	if len(d.Rows) > 0 {
		message.WriteString("\n" + aligned(preview(d.Rows)))
	}
	if len(d.Answers) > 0 {
		message.WriteString("\nAdd the line that is right to the end of the scenario:\n\n")
		// They begin at the margin, so that they can be pasted as they are.
		message.WriteString(aligned(lists.Map(d.Answers, func(a Answer) []string {
			return []string{a.Key + ": " + a.Value, "# " + text.Printable(a.Meaning)}
		})))
	}
	return strings.TrimSuffix(message.String(), "\n")
}

// preview puts the numbers of their lines and columns round some rows.
func preview(rows []Row) [][]string {
	const mostColumns, longestCell = 12, 20
	columns := lists.Indices(min(slices.Max(lists.Map(rows, Row.extent)), mostColumns))
	lines := [][]string{append([]string{"  line"}, lists.Map(columns, func(i int) string { return strconv.Itoa(i + 1) })...)}
	for _, r := range rows {
		cells := lists.Map(columns, func(i int) string { return text.Shorten(r.Cell(i), longestCell) })
		if r.extent() > mostColumns {
			cells = append(cells, "…")
		}
		lines = append(lines, append([]string{fmt.Sprintf("  %4d", r.Line)}, cells...))
	}
	return lines
}

var trailingSpaces = regexp.MustCompile(` +\n`)

func aligned(lines [][]string) string {
	var table strings.Builder
	writer := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	for _, cells := range lines {
		_, _ = fmt.Fprintln(writer, strings.Join(cells, "\t")+"\t") // a Builder never fails
	}
	_ = writer.Flush()
	return trailingSpaces.ReplaceAllString(table.String(), "\n")
}

var plainWord = regexp.MustCompile(`^[-+]?[\pL\pN][\pL\pN_.+-]*$`)

// Word writes a cell as a value of YAML.
func Word(cell string) string {
	if plainWord.MatchString(cell) && !strings.EqualFold(cell, "null") {
		return cell
	}
	return strconv.Quote(cell)
}

// List writes cells as a list of YAML.
func List(cells ...string) string { return "[" + strings.Join(lists.Map(cells, Word), ", ") + "]" }
