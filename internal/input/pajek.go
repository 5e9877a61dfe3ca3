package input

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

var pajekWord = regexp.MustCompile(`"[^"]*"|\S+`)

// pajek is the state of reading a Pajek network: sections that begin with a star.
type pajek struct {
	*builder
	section string
	entries int // of the matrix being read
}

func (b *builder) readPajek(source string) error {
	p := &pajek{builder: b}
	number := 0
	for line := range strings.Lines(source) {
		number++
		words := pajekWord.FindAllString(line, -1)
		if len(words) == 0 || words[0][0] == '%' {
			continue
		}
		if err := p.readLine(number, words); err != nil {
			return err
		}
	}
	if err := p.checkMatrix(number); err != nil {
		return err
	}
	b.useNames()
	return nil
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
			return p.errorf(line, "expected two vertices")
		}
		weight := row{cells: words}.cell(2)
		if _, err := strconv.ParseFloat(weight, 64); err != nil && len(words) > 3 {
			weight = "" // a keyword for drawing, as in "c Red"
		}
		return cmp.Or(p.readList(line, words[:2]), p.weigh(line, weight))
	case "edgeslist", "arcslist":
		return cmp.Or(p.readList(line, words), p.weigh(line, ""))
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
		size, err := p.counts(line, words[1:min(2, len(words))])
		if err != nil || len(size) == 0 || p.numbered > 0 {
			return p.errorf(line, "expected one *Vertices line, with their number")
		}
		return p.declare(line, size[0])
	case "edges", "arcs", "edgeslist", "arcslist", "matrix":
		p.bothWays = p.bothWays || section == "matrix"
		if p.numbered == 0 {
			return p.errorf(line, "expected a *Vertices line first")
		}
	default:
		return p.errorf(line, "the Pajek section %s is not supported", text.Excerpt(words[0]))
	}
	return nil
}

func (p *pajek) readVertex(line int, words []string) error {
	number, whole := wholeNumber(words[0])
	if !whole || number < 1 || number > int64(p.numbered) {
		return p.errorf(line, "expected a vertex from 1 to %d, not %s", p.numbered, text.Excerpt(words[0]))
	}
	for i, key := range []string{"name", "x", "y"} {
		p.nodes.set(int32(number-1), key, strings.Trim(row{cells: words}.cell(i+1), `"`))
	}
	return nil
}

func (p *pajek) readList(line int, words []string) error {
	vertices, err := p.counts(line, words)
	for i := 1; i < len(vertices) && err == nil; i++ {
		err = p.joinNumbered(line, vertices[0], vertices[i])
	}
	return err
}

func (p *pajek) readMatrixRow(line int, words []string) error {
	for _, word := range words {
		value, ok := parseFinite(word)
		if !ok || p.entries == p.numbered*p.numbered {
			return p.errorf(line, "expected %d rows of %d numbers, but found %s", p.numbered, p.numbered, text.Excerpt(word))
		}
		if err := p.enter(line, int32(p.entries/p.numbered), int32(p.entries%p.numbered), value); err != nil {
			return err
		}
		p.entries++
	}
	return nil
}

func (p *pajek) checkMatrix(line int) error {
	if p.section == "matrix" && p.entries != p.numbered*p.numbered {
		return p.errorf(line, "the matrix ends after %d of its %d entries", p.entries, p.numbered*p.numbered)
	}
	return nil
}

// useNames labels the vertices by name if each has its own.
func (b *builder) useNames() {
	names, distinct := b.nodes["name"], set{}
	if len(names) != b.numbered {
		return
	}
	b.nodes.setNumbers(b.numbered)
	renames := false
	for v, name := range names {
		distinct[fold(name)] = true
		renames = renames || name != strconv.Itoa(int(v)+1)
	}
	if b.Label == "" && renames && len(distinct) == b.numbered {
		b.Label = "name"
	}
}
