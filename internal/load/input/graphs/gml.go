package graphs

import (
	"cmp"
	"html"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// gmlScanner splits GML into words, strings and brackets.
type gmlScanner struct {
	rest string
	line int
}

// next returns the next token, with its quotes if it is a string, or "".
func (s *gmlScanner) next() string {
	for s.rest != "" {
		length := 1
		switch s.rest[0] {
		case '\n':
			s.line++
			fallthrough
		case ' ', '\t':
			s.rest = s.rest[1:]
			continue
		case '#':
			_, s.rest, _ = strings.Cut(s.rest, "\n")
			s.line++
			continue
		case '[', ']':
		case '"':
			if length = strings.IndexByte(s.rest[1:], '"') + 2; length == 1 {
				return ""
			}
		default:
			if length = strings.IndexAny(s.rest, " \t\n[]\""); length < 0 {
				length = len(s.rest)
			}
		}
		token := s.rest[:length]
		s.rest, s.line = s.rest[length:], s.line+strings.Count(token, "\n")
		return token
	}
	return ""
}

// gmlItem is a node or an edge with its own attributes, and the x and y of its graphics.
type gmlItem struct {
	line       int
	kind       string
	attributes map[string]string
}

// add sets an attribute. networkx writes a position as one key with each coordinate.
func (item gmlItem) add(key, value string) {
	if before, repeated := item.attributes[key]; repeated && key == "pos" && len(before) < 100 {
		value = before + "," + value
	}
	item.attributes[key] = value
}

func scanGML(b *builder) (items []gmlItem, err error) {
	s := gmlScanner{rest: b.Text, line: 1}
	depth, graphs, inGraph := 0, 0, false
	for key := s.next(); key != ""; key = s.next() {
		if key == "]" && depth > 0 {
			depth--
			continue
		}
		line, value := s.line, s.next()
		switch key = strings.ToLower(key); {
		case strings.ContainsAny(key[:1], `[]"0123456789`) || value == "" || value == "]":
			return nil, b.Errorf(line, "expected a GML key and its value at %s", text.Excerpt(key))
		case value != "[":
			if drawn := depth == 3 && (key == "x" || key == "y"); inGraph && (depth == 2 || drawn) {
				if drawn {
					key = drawnPrefix + key
				}
				items[len(items)-1].add(key, html.UnescapeString(strings.Trim(value, `"`)))
			}
			continue
		case depth == 0:
			if inGraph = key == "graph"; inGraph {
				if graphs++; graphs > 1 {
					return nil, b.Errorf(line, "the file has a second graph; it must hold one")
				}
			}
		case depth == 1 && inGraph:
			items = append(items, gmlItem{line, key, map[string]string{}})
		}
		depth++
	}
	if depth > 0 || s.rest != "" {
		return nil, b.Errorf(s.line, "the file ends inside a [ or a string")
	}
	return items, nil
}

// readGML names the vertices by label, as networkx does, if every node has one
// of its own. Otherwise it names them by id.
func readGML(b *builder) error {
	items, err := scanGML(b)
	if err != nil {
		return err
	}
	nodes, naming := lists.Keep(items, func(item gmlItem) bool { return item.kind == "node" }), "label"
	labels := slices.Sorted(slices.Values(lists.Map(nodes, func(node gmlItem) string { return input.Tidy(node.attributes["label"]) })))
	if slices.Contains(labels, "") || len(slices.Compact(labels)) < len(nodes) {
		naming = "id"
	}
	b.namedByFile = naming == "label"
	var links []reference
	vertexOf := map[string]int32{}
	for _, item := range items {
		switch item.kind {
		case "node":
			id := input.Tidy(item.attributes["id"])
			if _, taken := vertexOf[id]; taken || id == "" {
				return b.Errorf(item.line, "the node has no id, or that of an earlier node")
			}
			vertexOf[id] = b.vertex(item.attributes[naming])
			for key, value := range item.attributes {
				b.nodes.set(vertexOf[id], key, value)
			}
		case "edge":
			weight := cmp.Or(item.attributes[strings.ToLower(b.weightKey())], item.attributes[cmp.Or(string(b.keys.WeightColumn), "value")])
			links = append(links, reference{item.line, item.attributes["source"], item.attributes["target"], weight})
		}
	}
	return joinDeclared(b, links, vertexOf)
}
