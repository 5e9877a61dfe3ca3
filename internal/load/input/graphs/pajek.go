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

func readPajek(b *builder) error {
	p, last := &pajek{builder: b, relations: input.Set{}}, 0
	for line, cells := range words(b.Text, func(line string) []string { return pajekWord.FindAllString(line, -1) }) {
		if last = line; len(cells) == 0 {
			continue
		}
		if err := p.readLine(input.Row{Line: line, Cells: cells}); err != nil {
			return err
		}
	}
	if len(p.relations) > 1 {
		b.Note("took the edges of all %d relations for one graph", len(p.relations))
	}
	// The vertices go by name if each has its own, unless that is only its number.
	distinct, renames := input.Set{}, false
	for v, name := range b.nodes["name"] {
		distinct[input.Fold(name)], renames = true, renames || name != b.nodes["id"][v]
	}
	if renames && len(distinct) == b.numbered {
		b.keys.Label = cmp.Or(b.keys.Label, "name")
	}
	return p.checkMatrix(last)
}

func (p *pajek) readLine(r input.Row) error {
	if name, begins := strings.CutPrefix(strings.ToLower(r.Cells[0]), "*"); begins {
		return cmp.Or(p.checkMatrix(r.Line), p.begin(name, r))
	}
	switch p.section {
	case "vertices":
		number, whole := input.WholeNumber(r.Cells[0])
		if !whole || number < 1 || number > int64(p.numbered) {
			return p.Errorf(r.Line, "expected a vertex from 1 to %d, not %s", p.numbered, text.Excerpt(r.Cells[0]))
		}
		for i, key := range []string{"id", "name", "x", "y"} {
			p.nodes.set(int32(number-1), key, strings.Trim(r.Cell(i), `"`))
		}
	case "edges", "arcs":
		weight := r.Cell(2)
		if _, err := strconv.ParseFloat(weight, 64); err != nil && len(r.Cells) > 3 {
			weight = "" // a keyword for drawing, as in "c Red"
		}
		return p.readList(r.Line, []string{r.Cell(0), r.Cell(1)}, weight)
	case "edgeslist", "arcslist":
		return p.readList(r.Line, r.Cells, "")
	case "matrix":
		return p.readMatrixRow(r)
	}
	return nil
}

func (p *pajek) begin(section string, r input.Row) error {
	inVector := p.section == "vector"
	switch p.section, p.entries = section, 0; {
	case section == "partition" || section == "vector" || section == "permutation":
		p.section = "vector" // a project file lists these, each with its own *Vertices
	case section == "network" || section == "vertices" && inVector:
		p.section = ""
	case section == "vertices" && p.numbered == 0:
		size, _ := input.WholeNumber(r.Cell(1))
		if first, _ := input.WholeNumber(r.Cell(2)); first > 0 && first < size {
			p.firstMode = int(first)
		}
		return p.declare(r.Line, int(size))
	case p.numbered > 0 && slices.Contains([]string{"edges", "arcs", "edgeslist", "arcslist", "matrix"}, section):
		if p.bothWays = p.bothWays || section == "matrix" && p.firstMode == 0; strings.HasPrefix(r.Cell(1), ":") {
			p.relations[r.Cell(1)] = true
		}
	default:
		return p.Errorf(r.Line, "expected one *Vertices line, and then edges, arcs, their lists or a matrix, not %s", text.Excerpt(r.Cell(0)))
	}
	return nil
}

func (p *pajek) readList(line int, words []string, weight string) error {
	vertices, err := counts(p.builder, line, words)
	for i := 1; i < len(vertices) && err == nil; i++ {
		err = p.joinSpelled(line, int32(vertices[0]-1), int32(vertices[i]-1), weight)
	}
	return err
}

func (p *pajek) matrixSize() (rows, columns int) {
	return cmp.Or(p.firstMode, p.numbered), p.numbered - p.firstMode
}

func (p *pajek) readMatrixRow(r input.Row) (err error) {
	if p.entries == 0 && len(r.Cells) == p.numbered { // some programs write the whole square all the same
		p.firstMode, p.bothWays = 0, true
	}
	rows, columns := p.matrixSize()
	for _, word := range r.Cells {
		value, ok := input.ParseFinite(word)
		if !ok || p.entries == rows*columns {
			return p.Errorf(r.Line, "expected %d rows of %d numbers, but found %s", rows, columns, text.Excerpt(word))
		}
		err = cmp.Or(err, p.enter(r.Line, int32(p.entries/columns), int32(p.firstMode+p.entries%columns), value))
		p.entries++
	}
	return err
}

func (p *pajek) checkMatrix(line int) error {
	if rows, columns := p.matrixSize(); p.section == "matrix" && p.entries != rows*columns {
		return p.Errorf(line, "the matrix ends after %d of its %d entries", p.entries, rows*columns)
	}
	return nil
}
