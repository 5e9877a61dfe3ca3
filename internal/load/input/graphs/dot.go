package graphs

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
)

const maxSubgraphDepth = 64

// dotPosition finds the line in an error of the DOT parser.
var dotPosition = regexp.MustCompile(`(?s)line=(\d+)|^(\d+):\d+: `)

func readDOT(b *builder) (err error) {
	defer func() {
		// The parser panics on some malformed input.
		if reason := recover(); reason != nil {
			err = b.Errorf(0, "this is not valid DOT: %v", reason)
		}
	}()
	file, err := dot.ParseString(b.Text + "\n")
	if err != nil {
		line := 0
		if found := dotPosition.FindStringSubmatch(err.Error()); found != nil {
			line, _ = strconv.Atoi(found[1] + found[2]) // only digits
		}
		return b.Errorf(line, "this is not valid DOT: %.200s", strings.Join(strings.Fields(err.Error()), " "))
	}
	if len(file.Graphs) != 1 {
		return b.Errorf(0, "the file has %d graphs; it must hold one", len(file.Graphs))
	}
	_, err = dotStatements(b, file.Graphs[0].Stmts, 0, "")
	return err
}

// dotStatements adds what the statements declare, and returns their vertices. weight is that of an edge without its own.
func dotStatements(b *builder, statements []ast.Stmt, depth int, weight string) (vertices []int32, err error) {
	if depth > maxSubgraphDepth {
		return nil, b.Errorf(0, "subgraphs are nested more than %d deep", maxSubgraphDepth)
	}
	for _, statement := range statements {
		var more []int32
		switch s := statement.(type) {
		case *ast.NodeStmt:
			more, err = dotVertices(b, s.Node, depth, weight)
			for _, a := range s.Attrs {
				b.nodes.set(more[0], a.Key, dotText(a.Val))
			}
		case *ast.Subgraph:
			more, err = dotVertices(b, s, depth, weight)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				weight = dotWeight(b, s.Attrs, weight)
			}
		case *ast.EdgeStmt:
			more, err = dotEdges(b, s, depth, weight)
		}
		if err != nil {
			return nil, err
		}
		if depth > 0 {
			vertices = append(vertices, more...)
		}
	}
	return vertices, nil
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

func dotVertices(b *builder, end ast.Vertex, depth int, weight string) ([]int32, error) {
	switch end := end.(type) {
	case *ast.Subgraph:
		return dotStatements(b, end.Stmts, depth+1, weight)
	case *ast.Node:
		v := b.vertex(dotText(end.ID))
		b.nodes.set(v, "id", b.names[v])
		return []int32{v}, nil
	}
	return nil, nil
}

// dotEdges adds a chain a -- b -- c, each of whose links may be a subgraph.
func dotEdges(b *builder, s *ast.EdgeStmt, depth int, weight string) ([]int32, error) {
	own := dotWeight(b, s.Attrs, weight)
	from, err := dotVertices(b, s.From, depth, weight)
	all := from
	for edge := s.To; edge != nil && err == nil; edge = edge.To {
		var to []int32
		if to, err = dotVertices(b, edge.Vertex, depth, weight); len(b.links)+len(from)*len(to) > network.MaxEdges {
			return nil, b.Errorf(0, "%w", network.ErrTooDense)
		}
		for _, v := range from {
			for _, w := range to {
				err = cmp.Or(err, b.joinSpelled(0, v, w, own))
			}
		}
		from, all = to, append(all, to...)
	}
	return all, err
}
