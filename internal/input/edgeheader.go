package input

import (
	"slices"
	"strings"
)

const (
	sourceNames = "source from src fromnodeid sourceid fromid fromnode node1 vertex1 id1 sensor1 start tail u v1 i"
	targetNames = "target to dst dest destination tonodeid targetid toid tonode node2 vertex2 id2 sensor2 end head v v2 j"
	edgeIDNames = "edge link pipe line segment arc branch"
	// maxPreamble is the number of rows that a title and a header may take.
	maxPreamble = 8
	// sampleRows is the number of rows from which a table's layout is told.
	sampleRows = 2000
)

// edgeLayout says where an edge list's data is.
type edgeLayout struct {
	headerLine int // the data begins after it
	ends       [2]int
	weights    int  // or -1
	named      bool // the header gave the columns
	// names, if not nil, is a second pair of columns for the same vertices.
	names *[2]int
}

// findEdges finds the title and the header, if there are any, and the two ends.
func (b *builder) findEdges(t *table) (edgeLayout, error) {
	rows, _ := t.head(sampleRows)
	if t.err != nil || len(rows) == 0 {
		return edgeLayout{ends: [2]int{0, 1}, weights: -1}, t.err
	}
	start, named, err := b.findHeader(t, rows)
	if err != nil {
		return edgeLayout{}, err
	}
	var header row
	if start > 0 {
		header = rows[start-1]
	}
	layout := edgeLayout{headerLine: header.line, named: named}
	if start > 0 && !named && b.Header == nil {
		b.take("the text up to line %d for a header", header.line)
	}
	if hasRowNames(header, rows[start:]) {
		header.cells = append([]string{""}, header.cells...)
	}
	data := rows[start:]
	if start > 0 && b.Header == nil && holdsUnits(data) {
		b.take("line %d for part of the header", data[0].line)
		layout.headerLine, data = data[0].line, data[1:]
	}
	if layout.ends, err = b.findEnds(header.cells, data); err != nil {
		return layout, err
	}
	layout.weights, err = b.findWeights(header.cells, data, layout.ends)
	for _, pair := range pairedColumns(header.cells) {
		if pair != layout.ends && strings.Contains(plainName(header.cells[pair[0]]), "name") {
			layout.names = &pair
		}
	}
	return layout, err
}

// holdsUnits reports whether the first row has no number, above rows of nothing else.
func holdsUnits(rows []row) bool {
	return len(rows) > 2 && !slices.ContainsFunc(rows[0].cells, looksNumeric) && every(rows[1:], func(r row) bool { return every(r.cells, looksNumeric) })
}

// hasRowNames reports whether the rows begin with R's row numbers, which have no heading.
func hasRowNames(header row, data []row) bool {
	return len(header.cells) > 1 && len(data) > 0 && len(setOf(column(data, 0))) == len(data) &&
		every(data, func(r row) bool { return len(r.cells) == len(header.cells)+1 && r.quoted }) && header.quoted
}

func namedEnds(header []string) (ends [2]int, found bool) {
	ends = [2]int{findColumn(header, sourceNames), findColumn(header, targetNames)}
	return ends, ends[0] >= 0 && ends[1] >= 0
}

// findHeader returns the index of the first row of data, and whether the row before
// it names the ends in familiar words.
func (b *builder) findHeader(t *table, rows []row) (start int, named bool, err error) {
	if b.Header != nil && !*b.Header {
		return 0, false, nil
	}
	for i, r := range rows[:min(len(rows), maxPreamble+1)] {
		if ends, found := namedEnds(r.cells); found && !b.usesFamiliarLabels(rows, i, ends) {
			return i + 1, true, b.checkNamedHeader(t, r, ends)
		}
		if len(b.Ends) == 2 && !isWhole(b.Ends[0]) && findNamed(r.cells, b.Ends[0]) >= 0 {
			return i + 1, true, nil
		}
	}
	// Without a familiar header, rows of one cell at the top are a title.
	for start+1 < len(rows) && start < maxPreamble && rows[start].filled() == 1 && !isWhole(rows[start].cell(0)) {
		start++
	}
	if b.Header != nil || isHeader(rows[start], rows[start+1:]) {
		return start + 1, false, nil
	}
	return b.skipTextAboveNumbers(rows, start)
}

// usesFamiliarLabels tells an edge v1–v2 among v3, v4, … from the header that R writes.
func (b *builder) usesFamiliarLabels(rows []row, i int, ends [2]int) bool {
	word := rows[i].cell(ends[0])
	return b.Header == nil && i > 0 && stem(word) != word && stem(rows[0].cell(ends[0])) == stem(word)
}

// checkNamedHeader makes sure that a header's words are not also vertices.
func (b *builder) checkNamedHeader(t *table, header row, ends [2]int) error {
	if b.Header != nil {
		return nil
	}
	names := []string{header.cell(ends[0]), header.cell(ends[1])}
	for r := range t.rows() {
		if r.line > header.line && (slices.Contains(names, r.cell(ends[0])) || slices.Contains(names, r.cell(ends[1]))) {
			return b.errorf(header.line, "this line could be a header or an edge, since line %d uses one of its words; "+
				"set graph.header to true or false", r.line)
		}
	}
	return t.err
}

// isHeader reports whether a row in unfamiliar words shows itself to be a header.
func isHeader(first row, data []row) bool {
	if len(data) == 0 {
		return false
	}
	if first.cell(0) == "" && len(first.cells) >= 3 || hasRowNames(first, data) {
		return true
	}
	if slices.ContainsFunc(first.cells, looksNumeric) {
		return false
	}
	for i, cell := range first.cells {
		// A word above a column of numbers, such as a weight's.
		if len(first.cells) > 2 && !isMissing(cell) && every(column(data, i), looksNumeric) {
			return true
		}
	}
	stems := set{}
	for _, r := range data {
		stems[fold(stem(r.cell(0)))], stems[fold(stem(r.cell(1)))] = true, true
	}
	unused := !stems.has(stem(first.cell(0))) && !stems.has(stem(first.cell(1)))
	return unused && (pairedColumns(first.cells) != nil || len(first.cells) > 2 && namesAnEdge(first.cell(0)))
}

func namesAnEdge(heading string) bool { return isNamed(heading, edgeIDNames) || namesAnID(heading) }

// skipTextAboveNumbers takes the rows of text for a header if all below are numbers.
func (b *builder) skipTextAboveNumbers(rows []row, start int) (_ int, named bool, err error) {
	numeric := func(r row) bool { return isWhole(r.cell(0)) && isWhole(r.cell(1)) }
	first := slices.IndexFunc(rows[start:], numeric)
	if first <= 0 || first > maxPreamble || !every(rows[start+first:], numeric) {
		return start, false, nil
	}
	switch last := rows[start+first-1]; {
	case !isWhole(last.cell(0)) && !isWhole(last.cell(1)):
		return start + first, false, nil
	case first == 1 && last.filled() > 1:
		return 0, false, b.errorf(last.line, "this line could be an edge or a title, since all other labels are numbers; set graph.header to false or true")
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
		if hasLeft && hasRight && leftRest == rightRest && (len(opposite[0]) > 2 || firstWord.MatchString(leftRest)) {
			return true
		}
	}
	return false
}
