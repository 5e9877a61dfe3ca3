package graphs

import (
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

var dotStart = regexp.MustCompile(`(?i)^(\s*(#|//).*\n|\s*/\*(?s:.*?)\*/)*\s*(strict\s+)?(di)?graph\b[^\n{]*\s*\{`)

// dotPosition finds the line in an error of the DOT parser.
var dotPosition = regexp.MustCompile(`(?s)line=(\d+)|^(\d+):\d+: `)

func readDOT(b *builder) {
	defer func() {
		reason := recover() // the parser panics on some malformed input
		b.expect(reason == nil, "this is not valid DOT: %v", reason)
	}()
	file, err := dot.ParseString(b.Text + "\n")
	if err != nil {
		if found := dotPosition.FindStringSubmatch(err.Error()); found != nil {
			b.line, _ = strconv.Atoi(found[1] + found[2]) // only digits
		}
		b.fail("this is not valid DOT: %.200s", strings.Join(strings.Fields(err.Error()), " "))
		return
	}
	b.expect(len(file.Graphs) == 1, "the file has %d graphs; it must hold one", len(file.Graphs))
	dotVertices(b, &ast.Subgraph{Stmts: file.Graphs[0].Stmts}, 0, "")
}

// dotVertices adds a node, or all that a subgraph declares, and returns those vertices. weight serves an edge without its own.
func dotVertices(b *builder, end ast.Vertex, depth int, weight string) (vertices []int32) {
	if node, isNode := end.(*ast.Node); isNode {
		v := b.vertex(dotText(node.ID))
		b.nodes.set(v, "id", b.names[v])
		return []int32{v}
	}
	b.expect(depth <= maxNesting, "subgraphs are nested more than %d deep", maxNesting)
	for i, statements := 0, end.(*ast.Subgraph).Stmts; i < len(statements) && b.fault == nil; i++ {
		switch s := statements[i].(type) {
		case *ast.NodeStmt:
			vertices = append(vertices, dotVertices(b, s.Node, depth, weight)...)
			for _, a := range s.Attrs {
				b.nodes.set(vertices[len(vertices)-1], a.Key, dotText(a.Val))
			}
		case *ast.Subgraph:
			vertices = append(vertices, dotVertices(b, s, depth+1, weight)...)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				weight = dotWeight(b, s.Attrs, weight)
			}
		case *ast.EdgeStmt:
			vertices = append(vertices, dotEdges(b, s, depth+1, weight)...)
		}
	}
	return vertices
}

func dotWeight(b *builder, attributes []*ast.Attr, usual string) string {
	if a, given := lists.Find(attributes, func(a *ast.Attr) bool { return a.Key == b.weightKey() }); given {
		return dotText(a.Val)
	}
	return usual
}

var dotEscapes = strings.NewReplacer(`\"`, `"`, "\\\n", "")

func dotText(id string) string {
	if len(id) >= 2 && (id[0] == '"' || id[0] == '<') {
		return dotEscapes.Replace(id[1 : len(id)-1])
	}
	return id
}

// dotEdges adds a chain a -- b -- c, each of whose links may be a subgraph.
func dotEdges(b *builder, s *ast.EdgeStmt, depth int, weight string) []int32 {
	own, from := b.weight(dotWeight(b, s.Attrs, weight)), dotVertices(b, s.From, depth, weight)
	all := from
	for edge := s.To; edge != nil; edge = edge.To {
		to := dotVertices(b, edge.Vertex, depth, weight)
		for i := 0; i < len(from)*len(to) && b.fault == nil; i++ {
			b.join(from[i/len(to)], to[i%len(to)], own)
		}
		from, all = to, append(all, to...)
	}
	return all
}
