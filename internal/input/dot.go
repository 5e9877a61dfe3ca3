package input

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/sdnsim/sdnsim/network"
)

const maxSubgraphDepth = 64

// dotPosition finds the line in an error of the DOT parser.
var dotPosition = regexp.MustCompile(`(?s)line=(\d+)|^(\d+):\d+: `)

func (b *builder) readDOT(source string) (err error) {
	defer func() {
		// The parser panics on some malformed input.
		if reason := recover(); reason != nil {
			err = b.errorf(0, "this is not valid DOT: %v", reason)
		}
	}()
	file, err := dot.ParseString(source + "\n")
	if err != nil {
		line := 0
		if found := dotPosition.FindStringSubmatch(err.Error()); found != nil {
			line, _ = strconv.Atoi(found[1] + found[2]) // only digits
		}
		return b.errorf(line, "this is not valid DOT: %.200s", strings.Join(strings.Fields(err.Error()), " "))
	}
	if len(file.Graphs) != 1 {
		return b.errorf(0, "the file has %d graphs; it must hold one", len(file.Graphs))
	}
	_, err = b.dotStatements(file.Graphs[0].Stmts, 0)
	return err
}

// dotStatements adds what the statements declare, and returns their vertices.
func (b *builder) dotStatements(statements []ast.Stmt, depth int) (vertices []int32, err error) {
	if depth > maxSubgraphDepth {
		return nil, b.errorf(0, "subgraphs are nested more than %d deep", maxSubgraphDepth)
	}
	defer func(outer string) { b.usualWeight = outer }(b.usualWeight)
	for _, statement := range statements {
		var more []int32
		switch s := statement.(type) {
		case *ast.NodeStmt:
			more, err = b.dotVertices(s.Node, depth)
			for _, a := range s.Attrs {
				b.nodes.set(more[0], a.Key, dotText(a.Val))
			}
		case *ast.Subgraph:
			more, err = b.dotVertices(s, depth)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				b.usualWeight = b.dotWeight(s.Attrs)
			}
		case *ast.EdgeStmt:
			more, err = b.dotEdges(s, depth)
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

func (b *builder) dotWeight(attributes []*ast.Attr) string {
	for _, a := range attributes {
		if a.Key == "weight" {
			return dotText(a.Val)
		}
	}
	return b.usualWeight
}

var dotEscapes = strings.NewReplacer(`\"`, `"`, "\\\n", "")

func dotText(id string) string {
	if len(id) >= 2 && (id[0] == '"' || id[0] == '<') {
		return dotEscapes.Replace(id[1 : len(id)-1])
	}
	return id
}

func (b *builder) dotVertices(end ast.Vertex, depth int) ([]int32, error) {
	switch end := end.(type) {
	case *ast.Subgraph:
		return b.dotStatements(end.Stmts, depth+1)
	case *ast.Node:
		v := b.vertex(dotText(end.ID))
		b.nodes.set(v, "id", b.names[v])
		return []int32{v}, nil
	}
	return nil, nil
}

// dotEdges adds a chain a -- b -- c, each of whose links may be a subgraph.
func (b *builder) dotEdges(s *ast.EdgeStmt, depth int) ([]int32, error) {
	weight := b.dotWeight(s.Attrs)
	from, err := b.dotVertices(s.From, depth)
	all := from
	for edge := s.To; edge != nil && err == nil; edge = edge.To {
		var to []int32
		if to, err = b.dotVertices(edge.Vertex, depth); len(b.edges)+len(from)*len(to) > network.MaxEdges {
			return nil, b.errorf(0, "%w", network.ErrTooDense)
		}
		for _, v := range from {
			for _, w := range to {
				b.edges = append(b.edges, network.Edge{v, w})
			}
		}
		from, all = to, append(all, to...)
		err = cmp.Or(err, b.weigh(0, weight))
	}
	return all, err
}
