package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// maxPreamble is the number of rows that a title and a header may take.
const maxPreamble = 16

// Reader is what the reader of one kind of table knows of its rows. Only IsHeader is needed.
type Reader struct {
	// IsHeader reports whether some cells have the headings of the roles that it needs.
	IsHeader func(cells []string) bool
	// Labels names the vertices, if they are known.
	Labels *Labels
	// MayBeShort reports whether a row with too few cells is whole all the same. OtherAnswer is one more answer for other such rows.
	MayBeShort  func(cells []string) bool
	OtherAnswer Answer
}

// top tells the first rows of a grid apart: a title, the header, rows of units, and then the data.
type top struct {
	*Grid
	Reader
	// width counts the columns of the data, as the later rows of the head have it.
	width int
}

func (r *Reader) isLabel(cell string) bool { return r.Labels != nil && r.Labels.Has(cell) }

// holdsData reports whether a row has a number, a time, a word for no value or a vertex.
func (t *top) holdsData(r Row) bool {
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return isValue(cell) || cell != "" && IsMissing(cell) || t.isLabel(cell) })
}

// recurs reports whether a word of row i is in a later row too, as no heading is.
func (t *top) recurs(i int) bool {
	own := SetOf(lists.Keep(t.Head[i].Cells, IsWord))
	return slices.ContainsFunc(t.Head[i+1:], func(r Row) bool { return slices.ContainsFunc(r.Cells, own.Has) && !t.IsHeader(r.Cells) })
}

// aboveValues reports whether a column is mostly numbers or times below row i.
func (t *top) aboveValues(i, column int) bool {
	below := lists.Keep(t.Head[i+1:], func(r Row) bool { return !IsMissing(r.Cell(column)) })
	for len(below) > 1 && !t.holdsData(below[0]) && below[0].Line < t.Head[min(i+4, len(t.Head)-1)].Line { // units
		below = below[1:]
	}
	return 2*lists.Count(below, func(r Row) bool { return isValue(r.Cell(column)) }) > len(below)
}

// showsItself reports whether a row is a header though its headings are on no list. It then has a word above numbers,
// or the blank heading of an index, or R's row names have none.
func (t *top) showsItself(i int) bool {
	r := t.Head[i]
	isIndexed := func(below Row) bool { return below.Cell(0) != "" }
	if r.Cell(0) == "" && (i == 0 || i+1 < len(t.Head)) && lists.Every(t.Head[i+1:], isIndexed) || t.hasRowNames(i) {
		return true
	}
	isData := func(cell string) bool { return IsFractional(cell) || IsWord(cell) && t.isLabel(cell) }
	if slices.ContainsFunc(r.Cells, isData) || text.LooksLikeTime(r.Cell(0)) || t.isLabel(r.Cell(0)) {
		return false
	}
	isHeading := func(column int) bool { return IsWord(r.Cells[column]) && t.aboveValues(i, column) }
	return slices.ContainsFunc(lists.Indices(len(r.Cells)), isHeading)
}

// hasRowNames reports whether row i lacks a heading for the first column, as write.table of R leaves it.
func (t *top) hasRowNames(i int) bool {
	r, below := t.Head[i], t.Head[i+1:]
	if t.Delimiter == 0 || t.Delimiter == ',' || len(below) == 0 || len(r.Cells) != t.width-1-min(clockIn(below[0]), 1) {
		return false
	}
	return r.quoted && lists.Every(below, func(r Row) bool { return r.quoted }) ||
		slices.Equal(r.Cells, lists.Map(below, func(r Row) string { return r.Cell(0) }))
}

// clockIn returns the column of a time of day that only a space parts from its date, or 0.
func clockIn(r Row) int {
	for i, cell := range r.Cells {
		before := r.Cell(i - 1)
		if strings.Contains(cell, ":") && !strings.Contains(before, ":") && text.LooksLikeTime(before) && isValue(cell) {
			return i
		}
	}
	return 0
}

// isTitle reports whether a row is words that do not fit the table's columns.
func (t *top) isTitle(i int) bool {
	r := t.Head[i]
	misfits := r.filled() == 1 && t.width > 1 && r.Cell(0) != "" ||
		t.Delimiter == ' ' && len(r.Cells) != t.width && !t.hasRowNames(i) &&
			(len(r.Cells) > t.width || !t.holdsData(r) && clockIn(t.Head[i+1]) == 0)
	hasLetters := func(cell string) bool { return IsWord(cell) && strings.ContainsFunc(cell, unicode.IsLetter) }
	return misfits && slices.ContainsFunc(r.Cells, hasLetters) && !t.isLabel(r.Cell(0)) && !t.recurs(i)
}

func (t *top) isListed(i int) bool {
	r := t.Head[i]
	return r.extent() >= t.width-2 && r.filled() >= min(2, t.width) && t.IsHeader(r.Cells) && (i == 0 || !t.recurs(i))
}

// find returns the rows of the head that are the header, or -1, and the first of data.
func (t *top) find() (header, start int) {
	candidates := lists.Indices(min(len(t.Head), maxPreamble))
	for start+1 < len(candidates) && t.isTitle(start) {
		start++
	}
	if t.FromArray || t.Header != nil && !*t.Header {
		return -1, start
	}
	isHeader := t.isListed
	header, listed := lists.Find(candidates, isHeader)
	if !listed {
		if header, isHeader = start, t.showsItself; t.Header == nil && !isHeader(header) {
			return -1, start
		}
	}
	misfit := func(i int) int { return max(t.Head[i].filled()-t.width, t.width-t.Head[i].filled()) }
	for i := header + 1; i < len(candidates) && !t.holdsData(t.Head[i]); i++ {
		if isHeader(i) && misfit(i) < misfit(header) {
			header = i
		}
	}
	for start = header + 1; start+1 < len(candidates) && t.holdsUnits(start); {
		start++
	}
	return header, start
}

// holdsUnits reports whether a row below the header is only words, and its first could not be a label.
func (t *top) holdsUnits(i int) bool {
	r := t.Head[i]
	first := slices.IndexFunc(t.Head[len(t.Head)-1].Cells, func(cell string) bool { return cell != "" })
	return !t.holdsData(r) && !t.recurs(i) && (t.aboveValues(i, first) || r.Cell(first) == "" && t.showsItself(i))
}

// doubtTitle asks about a row above the header that is shaped like the data.
func (t *top) doubtTitle(header, start int) error {
	for _, r := range t.Head[:max(header, 0)] {
		if t.Header == nil && start < len(t.Head) && r.filled() > 1 && r.Cell(0) != "" && r.filled() == t.Head[start].filled() &&
			shapedAlike(r.Cells, t.Head[start].Cells) {
			line := t.Head[header].Line
			return t.Ask(r.Line, "this line is shaped like data, but line "+strconv.Itoa(line)+" could be the header",
				t.Answer("skip", strconv.Itoa(line-1), "the lines above that are a title"), t.Answer("header", "false", "all lines are data"))
		}
	}
	return nil
}

// headings returns the names in a header, with one for each column that R leaves without.
func (t *top) headings(header int) []string {
	cells := slices.Clone(t.Head[header].Cells)
	if t.hasRowNames(header) {
		cells = slices.Insert(cells, 0, "")
	}
	if clock := clockIn(t.Head[len(t.Head)-1]); t.Delimiter == ' ' && clock > 0 && clock <= len(cells) && len(cells) == t.width-1 {
		cells = slices.Insert(cells, clock, "time")
	}
	return cells
}

// commentHeader returns the header that NumPy writes as a comment above a line, or nil.
func (t *top) commentHeader(line int) []string {
	for line > 0 && t.comments[line] == "" {
		line--
	}
	for _, separator := range []rune{t.Delimiter, ' '} {
		if cells := split(t.comments[line], separator); len(cells) == t.width && t.IsHeader(cells) && *cmp.Or(t.Header, new(true)) {
			return cells
		}
	}
	return nil
}
