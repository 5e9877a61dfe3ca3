package input

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

// link is an edge between node IDs, which may be declared later in the file.
type link struct {
	line           int
	source, target string
}

// joinDeclared adds edges between nodes that must all have been declared.
func (b *builder) joinDeclared(links []link, vertexOf map[string]int32) error {
	b.listed = true
	for _, l := range links {
		for _, id := range []string{l.source, l.target} {
			if _, declared := vertexOf[tidy(id)]; !declared {
				return b.errorf(l.line, "the edge uses the node %s, which is not declared", text.Excerpt(id))
			}
		}
		if err := b.join(l.line, vertexOf[tidy(l.source)], vertexOf[tidy(l.target)]); err != nil {
			return err
		}
	}
	return nil
}

// declareNode adds a vertex that must be new.
func (b *builder) declareNode(line int, label string) error {
	if count := len(b.names); int(b.vertex(label)) != count {
		return b.errorf(line, "the node %s is declared twice", text.Excerpt(label))
	}
	return nil
}

func (b *builder) readGraphML(source string) error {
	decoder := xml.NewDecoder(strings.NewReader(source))
	// The text is UTF-8 by now, whatever its declaration says.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	decoder.Entity = xml.HTMLEntity
	var links []link
	graphs, last := 0, ""
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if errors.Is(err, io.EOF) {
			return b.joinDeclared(links, b.index)
		}
		if element, ok := token.(xml.StartElement); ok {
			name := strings.ToLower(element.Name.Local)
			switch name {
			case "graph":
				if graphs++; graphs > 1 {
					return b.errorf(line, "the file has a second or nested graph; it must hold one flat graph")
				}
			case "hyperedge":
				return b.errorf(line, "hyperedges are not supported")
			case "node":
				if err := b.declareNode(line, attribute(element, "id")); err != nil {
					return err
				}
			case "edge":
				links = append(links, link{line, attribute(element, "source"), attribute(element, "target")})
			case "data":
				b.weighted, err = b.weighted || last == "edge", decoder.Skip()
			}
			last = name
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return b.errorf(syntax.Line, "this is not valid XML: %s", syntax.Msg)
		} else if err != nil {
			return b.errorf(line, "this is not valid XML: %w", err)
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}
