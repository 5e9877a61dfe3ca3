package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

const (
	sourceNames = "source from src fromnodeid sourceid fromid fromnode node1 vertex1 id1 sensor1 start tail u v1 i"
	targetNames = "target to dst dest destination tonodeid targetid toid tonode node2 vertex2 id2 sensor2 end head v v2 j"
	// maxPreamble is the number of rows that a title and a header may take.
	maxPreamble = 8
)

// attributes is the dictionary that networkx writes after each edge.
var attributes = regexp.MustCompile(`[\s,;]"?\{.*\}"?\s*$`)

// edgeLayout says where an edge list's data is.
type edgeLayout struct {
	headerLine     int // the data begins after it
	source, target int
	named          bool // the header gave the columns
}

func (b *builder) readEdgeList(source string, header *bool) error {
	t := &table{file: b.file, source: source, trailing: attributes}
	t.detectDelimiter("\t;|,")
	layout, err := b.findEdges(t, header)
	if err != nil {
		return err
	}
	var first row
	ragged := 0
	for r := range t.rows() {
		if r.line <= layout.headerLine || len(r.cells) == 0 {
			continue
		}
		if comment := slices.Index(r.cells, "#"); comment > 1 {
			r.cells = r.cells[:comment]
		}
		from, to := r.cell(layout.source), r.cell(layout.target)
		if from == "" || to == "" {
			return b.errorf(r.line, "expected two vertices, but found %s; write a vertex without edges as a loop, as in \"7 7\"",
				text.Excerpt(strings.Join(r.cells, " ")))
		}
		if first.line == 0 {
			first = r
		}
		if len(r.cells) != len(first.cells) && max(len(r.cells), len(first.cells)) > 3 && ragged == 0 {
			ragged = r.line
		}
		b.weighted = b.weighted || len(r.cells) > max(layout.source, layout.target)+1
		if err := b.join(r.line, b.vertex(from), b.vertex(to)); err != nil {
			return err
		}
	}
	b.weighted = b.weighted || t.trimmed
	if t.err != nil || header != nil || layout.named {
		return t.err
	}
	return b.checkLookalikes(first, ragged)
}

// checkLookalikes refuses other formats that would pass for an edge list.
func (b *builder) checkLookalikes(first row, ragged int) error {
	const override = "; if it is an edge list, set graph.header"
	vertices, _ := wholeNumber(first.cell(0))
	edges, _ := wholeNumber(first.cell(1))
	switch {
	case len(first.cells) > 2 && len(first.cells) == len(b.edges) && len(b.names) <= 2:
		return b.errorf(first.line, "this looks like an adjacency matrix, which must be in Matrix Market form"+override)
	case ragged > 0:
		return b.errorf(ragged, "the rows differ in length, as in an adjacency list; for METIS set graph.format"+override)
	case edges > 5 && int(edges) == len(b.edges)-1 && int(vertices) >= len(b.names)-2 && int(vertices) <= len(b.names) && b.uses(1) <= 1:
		return b.errorf(first.line, "this line could be an edge or the numbers of vertices and edges; set graph.header to false or true")
	}
	return nil
}

// uses counts the edges that mention vertex v.
func (b *builder) uses(v int32) (count int) {
	for _, e := range b.edges {
		if e[0] == v || e[1] == v {
			count++
		}
	}
	return count
}

// findEdges finds the title and the header, if there are any.
func (b *builder) findEdges(t *table, header *bool) (edgeLayout, error) {
	layout := edgeLayout{target: 1}
	if header != nil && !*header {
		return layout, nil
	}
	var top []row
	lastText, numeric := 0, 0 // the last row with a label that is no number
	for r := range t.rows() {
		if len(r.cells) == 0 {
			continue
		}
		if len(top) <= maxPreamble {
			top = append(top, r)
		}
		if _, whole := wholeNumber(r.cell(0)); whole && isWhole(r.cell(1)) {
			numeric++
		} else if lastText, numeric = r.line, 0; len(top) > maxPreamble {
			break
		}
	}
	for _, r := range top {
		if source, target := findColumn(r.cells, sourceNames), findColumn(r.cells, targetNames); source >= 0 && target >= 0 {
			return b.checkNamedHeader(t, r, edgeLayout{r.line, source, target, true}, header != nil)
		}
	}
	// Without a familiar header, rows of one cell at the top are a title.
	for len(top) > 1 && top[0].filled() == 1 && !isWhole(top[0].cell(0)) {
		layout.headerLine, b.skipped, top = top[0].line, top[0].line, top[1:]
	}
	last := slices.IndexFunc(top, func(r row) bool { return r.line == lastText })
	switch {
	case header != nil && len(top) > 0:
		layout.headerLine = top[0].line
	case last < 0 || numeric == 0 || slices.ContainsFunc(top[:last], func(r row) bool { return isWhole(r.cell(0)) && isWhole(r.cell(1)) }):
	case !isWhole(top[last].cell(0)) && !isWhole(top[last].cell(1)):
		layout.headerLine, b.skipped = lastText, lastText
	case last == 0 && top[0].filled() > 1:
		return layout, b.errorf(lastText, "this line could be an edge or a title, since all other labels are numbers; set graph.header to false or true")
	}
	return layout, t.err
}

// checkNamedHeader makes sure that a header's words are not also vertices.
func (b *builder) checkNamedHeader(t *table, header row, layout edgeLayout, certain bool) (edgeLayout, error) {
	names := []string{header.cell(layout.source), header.cell(layout.target)}
	for r := range t.rows() {
		if !certain && r.line > header.line && (slices.Contains(names, r.cell(layout.source)) || slices.Contains(names, r.cell(layout.target))) {
			return layout, b.errorf(header.line, "this line could be a header or an edge, since line %d uses one of its words; "+
				"set graph.header to true or false", r.line)
		}
	}
	return layout, t.err
}

func isWhole(s string) bool {
	_, whole := wholeNumber(s)
	return whole
}
