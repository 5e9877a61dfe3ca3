package graphs

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// link is an edge between node IDs, which may be declared later in the file.
type link struct {
	line                   int
	source, target, weight string
}

// joinDeclared adds edges between nodes that must all have been declared.
func joinDeclared(b *builder, links []link, vertexOf map[string]int32) error {
	b.listed = true
	for _, l := range links {
		for _, id := range []string{l.source, l.target} {
			if _, declared := vertexOf[input.Tidy(id)]; !declared {
				return b.errorf(l.line, "the edge uses the node %s, which is not declared", text.Excerpt(id))
			}
		}
		if err := b.join(l.line, vertexOf[input.Tidy(l.source)], vertexOf[input.Tidy(l.target)]); err != nil {
			return err
		}
		if err := b.weigh(l.line, cmp.Or(l.weight, b.usualWeight)); err != nil {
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

// graphML is the state of reading GraphML, or Gephi's GEXF, which is much the same.
type graphML struct {
	graph    *builder
	decoder  *xml.Decoder
	links    []link
	graphs   int
	keys     map[string]string // the name of each key
	defaults map[string]string // by the name of a node's attribute
	last     string            // "node" or "edge"
}

func readGraphML(b *builder, source string) error {
	g := &graphML{graph: b, decoder: xml.NewDecoder(strings.NewReader(source)), keys: map[string]string{}, defaults: map[string]string{}}
	// The text is UTF-8 by now, whatever its declaration says.
	g.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	g.decoder.Entity = xml.HTMLEntity
	for {
		token, err := g.decoder.Token()
		line, _ := g.decoder.InputPos()
		if errors.Is(err, io.EOF) && g.graphs+len(b.names) == 0 {
			return b.errorf(0, "this XML file has no <graph>, so it is neither GraphML nor GEXF; write its links as a list of edges")
		} else if errors.Is(err, io.EOF) {
			return joinDeclared(b, g.links, b.index)
		}
		if element, ok := token.(xml.StartElement); ok {
			err = g.open(line, element)
		} else if end, ok := token.(xml.EndElement); ok && strings.EqualFold(end.Name.Local, g.last) {
			g.last = ""
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return b.errorf(syntax.Line, "this is not valid XML: %s", syntax.Msg)
		} else if _, placed := errors.AsType[*text.Error](err); placed {
			return err
		} else if err != nil {
			return b.errorf(line, "this is not valid XML: %w", err)
		}
	}
}

func (g *graphML) open(line int, element xml.StartElement) error {
	switch name := strings.ToLower(element.Name.Local); name {
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return g.graph.errorf(line, "the file has a second or nested graph; it must hold one flat graph")
		}
	case "hyperedge":
		return g.graph.errorf(line, "hyperedges are not supported")
	case "key":
		return g.readKey(element)
	case "node":
		g.last = name
		if err := g.graph.declareNode(line, container.Attribute(&element, "id")); err != nil {
			return err
		}
		for key, value := range g.defaults {
			g.graph.nodes.set(int32(len(g.graph.names)-1), key, value)
		}
		g.describe(element, "", "id", "label")
	case "position":
		g.describe(element, drawnPrefix, "x", "y")
	case "edge":
		g.last = name
		source, target := container.Attribute(&element, "source"), container.Attribute(&element, "target")
		g.links = append(g.links, link{line, source, target, container.Attribute(&element, g.graph.weightKey())})
	case "data":
		return g.readData(element)
	}
	return nil
}

func (g *graphML) readKey(element xml.StartElement) error {
	var key struct {
		Default string `xml:"default"`
	}
	id, name := container.Attribute(&element, "id"), container.Attribute(&element, "attr.name")
	err := g.decoder.DecodeElement(&key, &element)
	g.keys[id], name = name, cmp.Or(name, id)
	domain := cmp.Or(container.Attribute(&element, "for"), "all")
	if (domain == "edge" || domain == "all") && strings.EqualFold(name, g.graph.weightKey()) {
		g.graph.usualWeight = key.Default
	}
	if (domain == "node" || domain == "all") && key.Default != "" {
		g.defaults[name] = key.Default
	}
	return err
}

// describe gives the open node some attributes of an element.
func (g *graphML) describe(element xml.StartElement, prefix string, names ...string) {
	for _, name := range names {
		if value := container.Attribute(&element, name); g.last == "node" && value != "" {
			g.graph.nodes.set(int32(len(g.graph.names)-1), prefix+name, value)
		}
	}
}

func (g *graphML) readData(element xml.StartElement) error {
	var data struct {
		Text string `xml:",chardata"`
		// yEd keeps the position in a shape.
		Geometry struct {
			X string `xml:"x,attr"`
			Y string `xml:"y,attr"`
		} `xml:"ShapeNode>Geometry"`
	}
	if err := g.decoder.DecodeElement(&data, &element); err != nil {
		return err
	}
	key := container.Attribute(&element, "key")
	switch v := int32(len(g.graph.names) - 1); {
	case g.last == "edge":
		g.graph.weighted = true
		if strings.EqualFold(cmp.Or(g.keys[key], key), g.graph.weightKey()) {
			g.links[len(g.links)-1].weight = data.Text
		}
	case g.last == "node" && data.Geometry.X != "":
		g.graph.nodes.set(v, drawnPrefix+"x", data.Geometry.X)
		g.graph.nodes.set(v, drawnPrefix+"y", data.Geometry.Y)
	case g.last == "node":
		g.graph.nodes.set(v, cmp.Or(g.keys[key], key), data.Text)
	}
	return nil
}
