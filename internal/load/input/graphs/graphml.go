package graphs

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"strings"
)

// graphML is the state of reading GraphML, or Gephi's GEXF, which is much the same.
type graphML struct {
	*builder
	graphs int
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

func readGraphML(b *builder) {
	g := &graphML{builder: b, nameOf: map[string]string{}, defaults: map[string]map[string]string{"node": {}, "edge": {}}}
	decoder := xml.NewDecoder(strings.NewReader(b.Text))
	// The text is UTF-8 by now, whatever its declaration says.
	decoder.CharsetReader, decoder.Entity = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }, xml.HTMLEntity
	var err error
	for err == nil && b.fault == nil {
		var token xml.Token
		token, err = decoder.Token()
		b.line, _ = decoder.InputPos()
		if element, opens := token.(xml.StartElement); opens {
			err = g.open(decoder, &element)
		}
	}
	b.line, _ = decoder.InputPos()
	b.expect(errors.Is(err, io.EOF), "this is not valid XML: %w", err)
	b.expect(g.graphs+len(b.names) > 0, "this XML file has no <graph>, so it is neither GraphML nor GEXF; write its links as a list of edges")
	b.joinReferences()
}

func (g *graphML) open(decoder *xml.Decoder, element *xml.StartElement) (err error) {
	var item xmlItem
	kind := strings.ToLower(element.Name.Local)
	switch kind {
	case "graph":
		g.graphs++
	case "key", "node", "edge":
		err = decoder.DecodeElement(&item, element)
	}
	g.expect(g.graphs <= 1 && item.Nested == nil && kind != "hyperedge",
		"the file has a second graph, a nested one or a hyperedge; it must hold one flat graph")
	own, values := map[string]string{}, map[string]string{}
	for _, a := range item.Attributes {
		own[strings.ToLower(a.Name.Local)] = a.Value
	}
	if kind == "key" {
		g.declareKey(own["id"], strings.ToLower(own["attr.name"]), cmp.Or(own["for"], "all"), item.Default)
	}
	maps.Copy(values, g.defaults[kind])
	maps.Copy(values, own)
	for _, data := range item.Data {
		values[cmp.Or(g.nameOf[data.Key], strings.ToLower(data.Key))], item.Drawn = data.Text, cmp.Or(item.Drawn, data.Drawn)
	}
	values[drawnPrefix+"x"], values[drawnPrefix+"y"] = item.Drawn.X, item.Drawn.Y
	g.addItem(kind, own, values)
	return err
}

func (g *graphML) declareKey(id, name, domain, usual string) {
	g.nameOf[id] = cmp.Or(name, strings.ToLower(id))
	for kind, defaults := range g.defaults {
		if usual != "" && (domain == "all" || domain == kind) {
			defaults[g.nameOf[id]] = usual
		}
	}
}
