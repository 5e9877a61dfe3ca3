package graphs

import (
	"cmp"
	"html"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

// maxNesting limits the depth of lists in GML, and of subgraphs in DOT.
const maxNesting = 64

// gml is the state of reading GML: keys with values, each of which may be a list of more in brackets.
type gml struct {
	*builder
	rest   string
	graphs int
}

func readGML(b *builder) {
	b.line = 1
	(&gml{builder: b, rest: b.Text + "\n"}).readList(0, false)
	b.joinReferences()
	b.nameBy("label")
}

// next returns the next word, bracket or string with its quotes, or "" at the end.
func (g *gml) next() string {
	for g.rest != "" && g.fault == nil {
		length := max(1, strings.IndexAny(g.rest, " \t\n[]\""))
		switch g.rest[0] {
		case '#':
			length = strings.IndexByte(g.rest, '\n')
		case '"':
			length = strings.IndexByte(g.rest[1:], '"') + 2
			g.expect(length > 1, "the file ends inside a string")
		}
		token := g.rest[:length]
		if g.rest = g.rest[length:]; g.rest != "" {
			g.line += strings.Count(token, "\n")
		}
		if !strings.ContainsAny(token[:1], " \t\n#") {
			return token
		}
	}
	return ""
}

// readList reads up to the end of a list, and returns its values. It adds the nodes and edges of a list that is the graph.
func (g *gml) readList(depth int, isGraph bool) map[string]string {
	g.expect(depth <= maxNesting, "lists are nested more than %d deep", maxNesting)
	values, key := map[string]string{}, g.next()
	for ; key != "" && (key != "]" || depth == 0); key = g.next() {
		switch key, value := strings.ToLower(key), g.next(); {
		case strings.ContainsAny(key[:1], `[]"0123456789`) || value == "" || value == "]":
			g.fail("expected a GML key and its value at %s", text.Excerpt(key))
		case key == "pos" && value != "[" && len(values[key]) < 100: // networkx repeats the key for each coordinate
			values[key] += strings.Trim(value, `"`) + ","
		case value != "[":
			values[key] = html.UnescapeString(strings.Trim(value, `"`))
		case depth == 0 && key == "graph":
			g.graphs++
			g.expect(g.graphs == 1, "the file has a second graph; it must hold one")
			g.readList(1, true)
		case isGraph:
			item := g.readList(depth+1, false)
			item["weight"] = cmp.Or(item["weight"], item["value"]) // as in Newman's files
			g.addItem(key, item, item)
		default:
			if drawn := g.readList(depth+1, false); drawn["x"] != "" {
				values[drawnPrefix+"x"], values[drawnPrefix+"y"] = drawn["x"], drawn["y"]
			}
		}
	}
	g.expect(key != "" || depth == 0, "the file ends inside a [")
	return values
}
