package graphs

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input/tables"
	"github.com/sdnsim/sdnsim/network"
)

const (
	sourceNames = "source from src fromnodeid sourceid fromid fromnode node1 vertex1 id1 sensor1 start tail u v1 i"
	targetNames = "target to dst dest destination tonodeid targetid toid tonode node2 vertex2 id2 sensor2 end head v v2 j"
	edgeIDNames = "edge link pipe line segment arc branch"
)

// edgeLayout says where an edge list's data is.
type edgeLayout struct {
	headerLine       int // the data begins after it
	ends             [2]int
	weights, quality int  // or -1
	named            bool // the header gave the columns
	// names, if not nil, is a second pair of columns for the same vertices.
	names  *[2]int
	where  tables.Where
	sample []tables.Row
}

// findEdges finds the title and the header, if there are any, and the two ends.
func findEdges(b *builder, t *tables.Table) (edgeLayout, error) {
	rows, _ := t.Head(tables.SampleRows)
	if t.Err != nil || len(rows) == 0 {
		return edgeLayout{}, t.Err
	}
	start, named, err := findHeader(b, t, rows)
	if err != nil {
		return edgeLayout{}, err
	}
	var header tables.Row
	if start > 0 {
		header = rows[start-1]
	}
	layout := edgeLayout{headerLine: header.Line, named: named, quality: -1}
	if start > 0 && !named && b.options.Header == nil {
		b.take("the text up to line %d for a header", header.Line)
	}
	if hasRowNames(header, rows[start:]) {
		header.Cells = append([]string{""}, header.Cells...)
	}
	data := rows[start:]
	if start > 0 && b.options.Header == nil && continuesHeader(data) {
		b.take("line %d for part of the header", data[0].Line)
		layout.headerLine, data = data[0].Line, data[1:]
	}
	if layout.ends, err = findEnds(b, header.Cells, data); err != nil {
		return layout, err
	}
	if name := b.options.Quality; name != "" {
		b.measured = map[network.Edge]measurement{}
		if layout.quality, err = givenMeasure(b, header.Cells, data, layout.ends, "quality", name); err != nil {
			return layout, err
		}
	}
	layout.weights, err = findWeights(b, header.Cells, data, layout.ends)
	for _, pair := range pairedColumns(header.Cells) {
		if pair != layout.ends && strings.Contains(tables.PlainName(header.Cells[pair[0]]), "name") {
			layout.names = &pair
		}
	}
	err = cmp.Or(err, layout.findWhere(b, header.Cells, data))
	b.account = t.Account("a list of edges", header, tables.Widest(data))
	if b.readsWeights() {
		b.account.Assign("the weight", layout.weights)
	}
	b.account.Assign("the quality", layout.quality).Assign("graph.where", layout.where.Columns...).Assign("the ends", layout.ends[:]...)
	return layout, err
}

// findWhere finds the columns of graph.where, and warns of any other that splits the rows, if that can matter.
func (l *edgeLayout) findWhere(b *builder, header []string, data []tables.Row) (err error) {
	b.filtered, l.sample = true, data
	l.where, err = tables.NewWhere(b.options.Where, func(name string) (int, error) { return givenColumn(b, header, data, "where", name) })
	kept := lists.Keep(data, l.where.Keeps)
	for i := range tables.Widest(kept) {
		if i == l.ends[0] || i == l.ends[1] || i == l.weights || i == l.quality || l.names != nil && slices.Contains(l.names[:], i) {
			continue
		}
		if groups := tables.Groups(kept, i); groups != nil && 2*len(groups) <= len(kept) && l.differBy(kept, i) {
			heading := cmp.Or(tables.Row{Cells: header}.Cell(i), strconv.Itoa(i+1))
			b.note("warning: %s", tables.SplitAdvice("graph", heading, groups))
		}
	}
	return err
}

// differBy reports whether a column tells apart the rows of one edge, or edges from rows whose ends are fractions.
func (l *edgeLayout) differBy(rows []tables.Row, column int) bool {
	cellOf, first := map[[2]string]string{}, rows[0]
	return slices.ContainsFunc(rows, func(r tables.Row) bool {
		edge, cell := [2]string{r.Cell(l.ends[0]), r.Cell(l.ends[1])}, r.Cell(column)
		before, repeated := cellOf[edge]
		cellOf[edge] = cell
		return repeated && before != cell || hasFraction(r, l.ends) != hasFraction(first, l.ends) && cell != first.Cell(column)
	})
}

// continuesHeader reports whether the first row has no number, above rows of nothing else. Or it
// has a word above a column of numbers, and shares no cell with the rest.
func continuesHeader(rows []tables.Row) bool {
	if len(rows) < 3 || slices.ContainsFunc(rows[0].Cells, tables.LooksNumeric) {
		return false
	}
	sharesCells := func(r tables.Row) bool { return slices.ContainsFunc(r.Cells, tables.SetOf(rows[0].Cells).Has) }
	allNumbers := func(r tables.Row) bool { return tables.Every(r.Cells, tables.LooksNumeric) }
	return tables.Every(rows[1:], allNumbers) || isHeader(rows[0], rows[1:]) && !slices.ContainsFunc(rows[1:], sharesCells)
}

// hasRowNames reports whether the rows begin with R's row numbers, which have no heading.
func hasRowNames(header tables.Row, data []tables.Row) bool {
	return len(header.Cells) > 1 && len(data) > 0 && len(tables.SetOf(tables.Column(data, 0))) == len(data) &&
		tables.Every(data, func(r tables.Row) bool { return len(r.Cells) == len(header.Cells)+1 && r.Quoted }) && header.Quoted
}

func namedEnds(header []string) (ends [2]int, found bool) {
	ends = [2]int{tables.FindColumn(header, sourceNames), tables.FindColumn(header, targetNames)}
	return ends, ends[0] >= 0 && ends[1] >= 0
}

// findHeader returns the index of the first row of data, and whether the row before
// it names the ends in familiar words.
func findHeader(b *builder, t *tables.Table, rows []tables.Row) (start int, named bool, err error) {
	if b.options.Header != nil && !*b.options.Header {
		return 0, false, nil
	}
	for i, r := range rows[:min(len(rows), tables.MaxPreamble+1)] {
		if ends, found := namedEnds(r.Cells); found && !usesFamiliarLabels(b, rows, i, ends) {
			return i + 1, true, checkNamedHeader(b, t, r, ends)
		}
		if len(b.options.Ends) == 2 && !tables.IsWhole(b.options.Ends[0]) && tables.FindNamed(r.Cells, b.options.Ends[0]) >= 0 {
			return i + 1, true, nil
		}
	}
	// Without a familiar header, rows of one cell at the top are a title.
	for start+1 < len(rows) && start < tables.MaxPreamble && rows[start].Filled() == 1 && !tables.IsWhole(rows[start].Cell(0)) {
		start++
	}
	if b.options.Header != nil || isHeader(rows[start], rows[start+1:]) {
		return start + 1, false, nil
	}
	return skipTextAboveNumbers(b, rows, start)
}

// usesFamiliarLabels tells an edge v1–v2 among v3, v4, … from the header that R writes.
func usesFamiliarLabels(b *builder, rows []tables.Row, i int, ends [2]int) bool {
	word := rows[i].Cell(ends[0])
	if b.options.Header != nil { // then the row above is the header, unless it is a title
		below := endLabels(rows[i+1:], ends[:]...)
		return i > 0 && len(rows[i-1].Cells) == len(rows[i].Cells) && (below.Has(word) || below.Has(rows[i].Cell(ends[1])))
	}
	return i > 0 && stem(word) != word && stem(rows[0].Cell(ends[0])) == stem(word)
}

// checkNamedHeader makes sure that a header's words are not also vertices.
func checkNamedHeader(b *builder, t *tables.Table, header tables.Row, ends [2]int) error {
	if b.options.Header != nil {
		return nil
	}
	names := []string{header.Cell(ends[0]), header.Cell(ends[1])}
	for r := range t.Rows() {
		if r.Line > header.Line && (slices.Contains(names, r.Cell(ends[0])) || slices.Contains(names, r.Cell(ends[1]))) {
			return b.errorf(header.Line, "this line could be a header or an edge, since line %d uses one of its words; "+
				"set graph.header to true or false", r.Line)
		}
	}
	return t.Err
}

// isHeader reports whether a row in unfamiliar words shows itself to be a header.
func isHeader(first tables.Row, data []tables.Row) bool {
	if len(data) == 0 {
		return false
	}
	if first.Cell(0) == "" && len(first.Cells) >= 3 || hasRowNames(first, data) {
		return true
	}
	if slices.ContainsFunc(first.Cells, tables.LooksNumeric) {
		return false
	}
	for i, cell := range first.Cells {
		// A word above a column of numbers, such as a weight's.
		if len(first.Cells) > 2 && !tables.IsMissing(cell) && tables.Every(tables.Column(data, i), tables.LooksNumeric) {
			return true
		}
	}
	stems := tables.SetOf(lists.Map(slices.Concat(tables.Column(data, 0), tables.Column(data, 1)), stem))
	unused := !stems.Has(stem(first.Cell(0))) && !stems.Has(stem(first.Cell(1)))
	return unused && (pairedColumns(first.Cells) != nil || len(first.Cells) > 2 && namesAnEdge(first.Cell(0)))
}

func namesAnEdge(heading string) bool {
	return tables.IsNamed(heading, edgeIDNames) || tables.NamesAnID(heading)
}

// skipTextAboveNumbers takes the rows of text for a header if all below are numbers.
func skipTextAboveNumbers(b *builder, rows []tables.Row, start int) (_ int, named bool, err error) {
	numeric := func(r tables.Row) bool { return tables.IsWhole(r.Cell(0)) && tables.IsWhole(r.Cell(1)) }
	first := slices.IndexFunc(rows[start:], numeric)
	if first <= 0 || first > tables.MaxPreamble || !tables.Every(rows[start+first:], numeric) {
		return start, false, nil
	}
	switch last := rows[start+first-1]; {
	case !tables.IsWhole(last.Cell(0)) && !tables.IsWhole(last.Cell(1)):
		return start + first, false, nil
	case first == 1 && last.Filled() > 1:
		return 0, false, b.errorf(last.Line,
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
		if hasLeft && hasRight && leftRest == rightRest && (len(opposite[0]) > 2 || tables.FirstWord.MatchString(leftRest)) {
			return true
		}
	}
	return false
}
