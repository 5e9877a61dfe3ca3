package graphs

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// reference is an edge between node IDs, which may be declared later in the file.
type reference struct {
	line                   int
	source, target, weight string
}

// joinDeclared adds edges between nodes that must all have been declared.
func joinDeclared(b *builder, links []reference, vertexOf map[string]int32) error {
	b.listed = true
	for _, l := range links {
		for _, id := range []string{l.source, l.target} {
			if _, declared := vertexOf[input.Tidy(id)]; !declared {
				return b.Errorf(l.line, "the edge uses the node %s, which is not declared", text.Excerpt(id))
			}
		}
		if err := b.joinSpelled(l.line, vertexOf[input.Tidy(l.source)], vertexOf[input.Tidy(l.target)], l.weight); err != nil {
			return err
		}
	}
	return nil
}

// graphML is the state of reading GraphML, or Gephi's GEXF, which is much the same.
type graphML struct {
	*builder
	decoder *xml.Decoder
	edges   []reference
	graphs  int
	// nameOf has the name of each key, and defaults the values of nodes and of edges that lack their own.
	nameOf   map[string]string
	defaults map[string]map[string]string
}

// xmlItem is a key, a node or an edge.
type xmlItem struct {
	Attributes []xml.Attr `xml:",any,attr"`
	Default    string     `xml:"default"`
	Data       []struct {
		Key  string `xml:"key,attr"`
		Text string `xml:",chardata"`
		// yEd keeps the position in a shape.
		Drawn xmlPoint `xml:"ShapeNode>Geometry"`
	} `xml:"data"`
	Drawn  xmlPoint  `xml:"position"`
	Nested *struct{} `xml:"graph"`
}

type xmlPoint struct {
	X string `xml:"x,attr"`
	Y string `xml:"y,attr"`
}

func readGraphML(b *builder) error {
	g := &graphML{builder: b, decoder: xml.NewDecoder(strings.NewReader(b.Text)), nameOf: map[string]string{}}
	g.defaults = map[string]map[string]string{"node": {}, "edge": {}}
	// The text is UTF-8 by now, whatever its declaration says.
	g.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	g.decoder.Entity = xml.HTMLEntity
	for {
		token, err := g.decoder.Token()
		line, _ := g.decoder.InputPos()
		if element, ok := token.(xml.StartElement); ok {
			err = g.open(line, &element)
		}
		_, placed := errors.AsType[*text.Error](err)
		switch line, _ = g.decoder.InputPos(); {
		case errors.Is(err, io.EOF) && g.graphs+len(b.names) == 0:
			return b.Errorf(0, "this XML file has no <graph>, so it is neither GraphML nor GEXF; write its links as a list of edges")
		case errors.Is(err, io.EOF):
			return joinDeclared(b, g.edges, b.index)
		case placed:
			return err
		case err != nil:
			return b.Errorf(line, "this is not valid XML: %w", err)
		}
	}
}

func (g *graphML) open(line int, element *xml.StartElement) (err error) {
	var item xmlItem
	kind := strings.ToLower(element.Name.Local)
	switch kind {
	case "graph":
		g.graphs++
	case "key", "node", "edge":
		err = g.decoder.DecodeElement(&item, element)
	}
	values := g.valuesOf(&item, kind)
	switch {
	case err != nil:
	case g.graphs > 1 || item.Nested != nil || kind == "hyperedge":
		err = g.Errorf(line, "the file has a second graph, a nested one or a hyperedge; it must hold one flat graph")
	case kind == "key":
		g.nameOf[values["id"]] = strings.ToLower(cmp.Or(values["attr.name"], values["id"]))
		for domain, defaults := range g.defaults {
			if item.Default != "" && (cmp.Or(values["for"], "all") == "all" || values["for"] == domain) {
				defaults[g.nameOf[values["id"]]] = item.Default
			}
		}
	case kind == "node":
		err = g.declareNode(line, values["id"])
		for key, value := range values {
			g.nodes.set(int32(len(g.names)-1), strings.TrimPrefix(key, dataPrefix), cmp.Or(values[dataPrefix+key], value))
		}
	case kind == "edge":
		weight := strings.ToLower(g.weightKey())
		g.edges = append(g.edges, reference{line, values["source"], values["target"], cmp.Or(values[dataPrefix+weight], values[weight])})
	}
	return err
}

// dataPrefix keeps an item's data apart from its own attributes, since both may have an id.
const dataPrefix = "data "

func (g *graphML) valuesOf(item *xmlItem, kind string) map[string]string {
	values := map[string]string{}
	maps.Copy(values, g.defaults[kind])
	for _, a := range item.Attributes {
		values[strings.ToLower(a.Name.Local)] = a.Value
	}
	for _, data := range item.Data {
		values[dataPrefix+cmp.Or(g.nameOf[data.Key], strings.ToLower(data.Key))], item.Drawn = data.Text, cmp.Or(item.Drawn, data.Drawn)
	}
	values[drawnPrefix+"x"], values[drawnPrefix+"y"] = item.Drawn.X, item.Drawn.Y
	return values
}
