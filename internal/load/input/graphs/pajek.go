package graphs

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

var pajekWord = regexp.MustCompile(`"[^"]*"|\S+`)

// pajek is the state of reading a Pajek network: sections that begin with a star.
type pajek struct {
	*builder
	section string
	entries int // of the matrix being read
	// firstMode, if not 0, counts the vertices of a matrix's rows. The others are its columns.
	firstMode int
	relations input.Set
}

func readPajek(b *builder) {
	p := &pajek{builder: b, relations: input.Set{}}
	for words := range b.lines(func(line string) []string { return pajekWord.FindAllString(line, -1) }) {
		p.readLine(input.Row{Cells: words})
	}
	if p.endMatrix(); len(p.relations) > 1 {
		b.Note("took the edges of all %d relations for one graph", len(p.relations))
	}
	b.nameBy("name")
}

func (p *pajek) readLine(r input.Row) {
	vertex := func(word string) int32 { return int32(p.whole(word) - 1) }
	switch name, begins := strings.CutPrefix(strings.ToLower(r.Cell(0)), "*"); {
	case len(r.Cells) == 0:
	case begins:
		p.endMatrix()
		p.begin(name, r)
	case p.section == "vertices":
		v := vertex(r.Cells[0])
		p.expect(v >= 0 && int(v) < p.numbered, "expected a vertex from 1 to %d", p.numbered)
		for i, key := range []string{"id", "name", "x", "y"} {
			p.nodes.set(v, key, strings.Trim(r.Cell(i), `"`))
		}
	case p.section == "edges" || p.section == "arcs":
		weight := r.Cell(2)
		if _, err := strconv.ParseFloat(weight, 64); err != nil && len(r.Cells) > 3 {
			weight = "" // a keyword for drawing, as in "c Red"
		}
		p.join(vertex(r.Cell(0)), vertex(r.Cell(1)), p.weight(weight))
	case p.section == "edgeslist" || p.section == "arcslist":
		for _, neighbour := range r.Cells[1:] {
			p.join(vertex(r.Cells[0]), vertex(neighbour), 1)
		}
	case p.section == "matrix":
		p.readMatrixRow(r.Cells)
	}
}

func (p *pajek) begin(section string, r input.Row) {
	inVector := p.section == "vector"
	switch p.section, p.entries = section, 0; {
	case section == "partition" || section == "vector" || section == "permutation":
		p.section = "vector" // a project file lists these, each with its own *Vertices
	case section == "network" || section == "vertices" && inVector:
		p.section = ""
	case section == "vertices" && p.numbered == 0:
		p.declare(p.whole(r.Cell(1)))
		if first, _ := input.WholeNumber(r.Cell(2)); first > 0 && first < int64(p.numbered) {
			p.firstMode = int(first)
		}
	case p.numbered > 0 && slices.Contains([]string{"edges", "arcs", "edgeslist", "arcslist", "matrix"}, section):
		if p.bothWays = p.bothWays || section == "matrix" && p.firstMode == 0; strings.HasPrefix(r.Cell(1), ":") {
			p.relations[r.Cell(1)] = true
		}
	default:
		p.fail("expected one *Vertices line, and then edges, arcs, their lists or a matrix, not %s", text.Excerpt(r.Cell(0)))
	}
}

func (p *pajek) readMatrixRow(words []string) {
	if p.entries == 0 && len(words) == p.numbered { // some programs write the whole square all the same
		p.firstMode, p.bothWays = 0, true
	}
	columns := p.numbered - p.firstMode
	for _, word := range words {
		value, ok := input.ParseFinite(word)
		p.expect(ok, "a matrix holds only numbers")
		p.enter(int32(p.entries/columns), int32(p.firstMode+p.entries%columns), value)
		p.entries++
	}
}

func (p *pajek) endMatrix() {
	size := cmp.Or(p.firstMode, p.numbered) * (p.numbered - p.firstMode)
	p.expect(p.section != "matrix" || p.entries == size, "the matrix has %d entries, and needs %d", p.entries, size)
}
