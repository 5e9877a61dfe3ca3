package graphs

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

var pajekWord = regexp.MustCompile(`"[^"]*"|\S+`)

// pajek is the state of reading a Pajek network: sections that begin with a star.
type pajek struct {
	graph   *builder
	section string
	entries int // of the matrix being read
	// firstMode, if not 0, counts the vertices of a matrix's rows. The others are its columns.
	firstMode int
	relations input.Set
}

func readPajek(b *builder) error {
	p := &pajek{graph: b, relations: input.Set{}}
	last := 0
	for line, fields := range words(b.Text, func(line string) []string { return pajekWord.FindAllString(line, -1) }) {
		if last = line; len(fields) == 0 {
			continue
		}
		if err := p.readLine(line, fields); err != nil {
			return err
		}
	}
	if len(p.relations) > 1 {
		b.Note("took the edges of all %d relations for one graph", len(p.relations))
	}
	useNames(b)
	return p.checkMatrix(last)
}

func (p *pajek) readLine(line int, words []string) error {
	if name, begins := strings.CutPrefix(strings.ToLower(words[0]), "*"); begins {
		return p.begin(line, name, words)
	}
	switch p.section {
	case "vertices":
		return p.readVertex(line, words)
	case "edges", "arcs":
		if len(words) < 2 {
			return p.graph.Errorf(line, "expected two vertices")
		}
		weight := input.Row{Cells: words}.Cell(2)
		if _, err := strconv.ParseFloat(weight, 64); err != nil && len(words) > 3 {
			weight = "" // a keyword for drawing, as in "c Red"
		}
		return p.readList(line, words[:2], weight)
	case "edgeslist", "arcslist":
		return p.readList(line, words, "")
	case "matrix":
		return p.readMatrixRow(line, words)
	}
	return nil
}

func (p *pajek) begin(line int, section string, words []string) error {
	if err := p.checkMatrix(line); err != nil {
		return err
	}
	inVector := p.section == "vector"
	p.section, p.entries = section, 0
	switch section {
	case "network":
	case "partition", "vector", "permutation":
		p.section = "vector" // a project file lists these, each with its own *Vertices
	case "vertices":
		if inVector {
			p.section = ""
			return nil
		}
		size, err := counts(p.graph, line, words[1:min(2, len(words))])
		if err != nil || len(size) == 0 || p.graph.numbered > 0 {
			return p.graph.Errorf(line, "expected one *Vertices line, with their number")
		}
		if first, _ := input.WholeNumber(input.Row{Cells: words}.Cell(2)); first > 0 && first < int64(size[0]) {
			p.firstMode = int(first)
		}
		return p.graph.declare(line, size[0])
	case "edges", "arcs", "edgeslist", "arcslist", "matrix":
		p.graph.bothWays = p.graph.bothWays || section == "matrix" && p.firstMode == 0
		if relation := (input.Row{Cells: words}).Cell(1); strings.HasPrefix(relation, ":") {
			p.relations[relation] = true
		}
		if p.graph.numbered == 0 {
			return p.graph.Errorf(line, "expected a *Vertices line first")
		}
	default:
		return p.graph.Errorf(line, "the Pajek section %s is not supported", text.Excerpt(words[0]))
	}
	return nil
}

func (p *pajek) readVertex(line int, words []string) error {
	number, whole := input.WholeNumber(words[0])
	if !whole || number < 1 || number > int64(p.graph.numbered) {
		return p.graph.Errorf(line, "expected a vertex from 1 to %d, not %s", p.graph.numbered, text.Excerpt(words[0]))
	}
	for i, key := range []string{"name", "x", "y"} {
		p.graph.nodes.set(int32(number-1), key, strings.Trim(input.Row{Cells: words}.Cell(i+1), `"`))
	}
	return nil
}

func (p *pajek) readList(line int, words []string, weight string) error {
	vertices, err := counts(p.graph, line, words)
	for i := 1; i < len(vertices) && err == nil; i++ {
		err = p.graph.joinSpelled(line, int32(vertices[0]-1), int32(vertices[i]-1), weight)
	}
	return err
}

func (p *pajek) matrixSize() (rows, columns int) {
	return cmp.Or(p.firstMode, p.graph.numbered), p.graph.numbered - p.firstMode
}

func (p *pajek) readMatrixRow(line int, words []string) error {
	if p.entries == 0 && len(words) == p.graph.numbered { // some programs write the whole square all the same
		p.firstMode, p.graph.bothWays = 0, true
	}
	rows, columns := p.matrixSize()
	for _, word := range words {
		value, ok := input.ParseFinite(word)
		if !ok || p.entries == rows*columns {
			return p.graph.Errorf(line, "expected %d rows of %d numbers, but found %s", rows, columns, text.Excerpt(word))
		}
		if err := p.graph.enter(line, int32(p.entries/columns), int32(p.firstMode+p.entries%columns), value); err != nil {
			return err
		}
		p.entries++
	}
	return nil
}

func (p *pajek) checkMatrix(line int) error {
	if rows, columns := p.matrixSize(); p.section == "matrix" && p.entries != rows*columns {
		return p.graph.Errorf(line, "the matrix ends after %d of its %d entries", p.entries, rows*columns)
	}
	return nil
}

// useNames labels the vertices by name if each has its own.
func useNames(b *builder) {
	names, distinct := b.nodes["name"], input.Set{}
	if len(names) != b.numbered {
		return
	}
	renames := false
	for v, name := range names {
		b.nodes.set(v, "id", strconv.Itoa(int(v)+1))
		distinct[input.Fold(name)] = true
		renames = renames || name != strconv.Itoa(int(v)+1)
	}
	if b.keys.Label == "" && renames && len(distinct) == b.numbered {
		b.keys.Label = "name"
	}
}
