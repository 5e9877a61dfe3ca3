package edgetable

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

const (
	sourceNames = "source from src fromnodeid sourceid fromid fromnode node1 vertex1 id1 sensor1 start tail u v1 i"
	targetNames = "target to dst dest destination tonodeid targetid toid tonode node2 vertex2 id2 sensor2 end head v v2 j"
	edgeIDNames = "edge link pipe line segment arc branch"
)

// continuesHeader reports whether the first row has no number, above rows of nothing else. Or it
// has a word above a column of numbers, and shares no cell with the rest.
func continuesHeader(rows []input.Row) bool {
	if len(rows) < 3 || slices.ContainsFunc(rows[0].Cells, input.LooksNumeric) {
		return false
	}
	sharesCells := func(r input.Row) bool { return slices.ContainsFunc(r.Cells, input.SetOf(rows[0].Cells).Has) }
	allNumbers := func(r input.Row) bool { return input.Every(r.Cells, input.LooksNumeric) }
	return input.Every(rows[1:], allNumbers) || isHeader(rows[0], rows[1:]) && !slices.ContainsFunc(rows[1:], sharesCells)
}

// hasRowNames reports whether the rows begin with R's row numbers, which have no heading.
func hasRowNames(header input.Row, data []input.Row) bool {
	return len(header.Cells) > 1 && len(data) > 0 && len(input.SetOf(input.Column(data, 0))) == len(data) &&
		input.Every(data, func(r input.Row) bool { return len(r.Cells) == len(header.Cells)+1 && r.Quoted }) && header.Quoted
}

// NamedEnds returns the columns whose headings are familiar words for the two ends.
func NamedEnds(header []string) (ends [2]int, found bool) {
	ends = [2]int{input.FindColumn(header, sourceNames), input.FindColumn(header, targetNames)}
	return ends, ends[0] >= 0 && ends[1] >= 0
}

// findHeader returns the index of the first row of data, and whether the row before
// it names the ends in familiar words.
func findHeader(f *Finder, t *input.Table, rows []input.Row) (start int, named bool, err error) {
	if f.Header != nil && !*f.Header {
		return 0, false, nil
	}
	for i, r := range rows[:min(len(rows), input.MaxPreamble+1)] {
		if ends, found := NamedEnds(r.Cells); found && !usesFamiliarLabels(f, rows, i, ends) {
			return i + 1, true, checkNamedHeader(f, t, r, ends)
		}
		if len(f.Ends) == 2 && !input.IsWhole(f.Ends[0]) && input.FindNamed(r.Cells, f.Ends[0]) >= 0 {
			return i + 1, true, nil
		}
	}
	// Without a familiar header, rows of one cell at the top are a title.
	for start+1 < len(rows) && start < input.MaxPreamble && rows[start].Filled() == 1 && !input.IsWhole(rows[start].Cell(0)) {
		start++
	}
	if f.Header != nil || isHeader(rows[start], rows[start+1:]) {
		return start + 1, false, nil
	}
	return skipTextAboveNumbers(f, rows, start)
}

// usesFamiliarLabels tells an edge v1–v2 among v3, v4, … from the header that R writes.
func usesFamiliarLabels(f *Finder, rows []input.Row, i int, ends [2]int) bool {
	word := rows[i].Cell(ends[0])
	if f.Header != nil { // then the row above is the header, unless it is a title
		below := EndLabels(rows[i+1:], ends[:]...)
		return i > 0 && len(rows[i-1].Cells) == len(rows[i].Cells) && (below.Has(word) || below.Has(rows[i].Cell(ends[1])))
	}
	return i > 0 && Stem(word) != word && Stem(rows[0].Cell(ends[0])) == Stem(word)
}

// checkNamedHeader makes sure that a header's words are not also vertices.
func checkNamedHeader(f *Finder, t *input.Table, header input.Row, ends [2]int) error {
	if f.Header != nil {
		return nil
	}
	names := []string{header.Cell(ends[0]), header.Cell(ends[1])}
	for r := range t.Rows() {
		if r.Line > header.Line && (slices.Contains(names, r.Cell(ends[0])) || slices.Contains(names, r.Cell(ends[1]))) {
			return f.errorf(header.Line, "this line could be a header or an edge, since line %d uses one of its words; "+
				"set graph.header to true or false", r.Line)
		}
	}
	return t.Err
}

// isHeader reports whether a row in unfamiliar words shows itself to be a header.
func isHeader(first input.Row, data []input.Row) bool {
	if len(data) == 0 {
		return false
	}
	if first.Cell(0) == "" && len(first.Cells) >= 3 || hasRowNames(first, data) {
		return true
	}
	if slices.ContainsFunc(first.Cells, input.LooksNumeric) {
		return false
	}
	for i, cell := range first.Cells {
		// A word above a column of numbers, such as a weight's.
		if len(first.Cells) > 2 && !input.IsMissing(cell) && input.Every(input.Column(data, i), input.LooksNumeric) {
			return true
		}
	}
	stems := input.SetOf(lists.Map(slices.Concat(input.Column(data, 0), input.Column(data, 1)), Stem))
	unused := !stems.Has(Stem(first.Cell(0))) && !stems.Has(Stem(first.Cell(1)))
	return unused && (pairedColumns(first.Cells) != nil || len(first.Cells) > 2 && namesAnEdge(first.Cell(0)))
}

func namesAnEdge(heading string) bool {
	return input.IsNamed(heading, edgeIDNames) || input.NamesAnID(heading)
}

// skipTextAboveNumbers takes the rows of text for a header if all below are numbers.
func skipTextAboveNumbers(f *Finder, rows []input.Row, start int) (_ int, named bool, err error) {
	numeric := func(r input.Row) bool { return input.IsWhole(r.Cell(0)) && input.IsWhole(r.Cell(1)) }
	first := slices.IndexFunc(rows[start:], numeric)
	if first <= 0 || first > input.MaxPreamble || !input.Every(rows[start+first:], numeric) {
		return start, false, nil
	}
	switch last := rows[start+first-1]; {
	case !input.IsWhole(last.Cell(0)) && !input.IsWhole(last.Cell(1)):
		return start + first, false, nil
	case first == 1 && last.Filled() > 1:
		return 0, false, f.errorf(last.Line,
			"this line could be an edge or a title, since all other labels are numbers; set graph.header to false or true")
	}
	return start, false, nil
}

// opposites are the ways in which two headings say that they are a pair.
var opposites = [][2]string{
	{"1", "2"}, {"0", "1"}, {"from", "to"}, {"source", "target"}, {"src", "dst"}, {"start", "end"}, {"up", "down"},
	{"upstream", "downstream"}, {"origin", "destination"}, {"first", "second"}, {"_a", "_b"}, {"_i", "_j"}, {"A", "B"},
}

// pairedColumns returns the adjacent headings that differ only by such opposites,
// as sensor_a and sensor_b do.
func pairedColumns(header []string) (pairs [][2]int) {
	for i := 1; i < len(header); i++ {
		if slices.ContainsFunc(opposites, func(o [2]string) bool { return differBy(header[i-1], header[i], o) }) {
			pairs = append(pairs, [2]int{i - 1, i})
		}
	}
	return pairs
}

func differBy(left, right string, opposite [2]string) bool {
	if opposite[0] == strings.ToLower(opposite[0]) {
		plain := strings.NewReplacer(" ", "_", ".", "_", "-", "_")
		left, right = plain.Replace(strings.ToLower(left)), plain.Replace(strings.ToLower(right))
	}
	for _, cut := range []func(s, part string) (string, bool){strings.CutSuffix, strings.CutPrefix} {
		leftRest, hasLeft := cut(left, opposite[0])
		rightRest, hasRight := cut(right, opposite[1])
		if hasLeft && hasRight && leftRest == rightRest && (len(opposite[0]) > 2 || input.FirstWord.MatchString(leftRest)) {
			return true
		}
	}
	return false
}
