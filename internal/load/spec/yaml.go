package spec

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Limits on a scenario file.
const (
	maxFileSize = 1 << 20
	maxDepth    = 32
	maxKeys     = 10_000
	maxValues   = 500_000 // with every alias written out
)

// converter turns a YAML syntax tree into nodes.
type converter struct {
	file    string
	lines   bool // false for a value from the command line
	anchors map[string]anchor
	values  int
}

type anchor struct {
	node   *Node
	values int
}

// parse reads one YAML document.
func parse(file, source string, lines bool) (root *Node, err error) {
	c := &converter{file: file, lines: lines, anchors: map[string]anchor{}}
	defer func() {
		// The YAML library panics on some malformed input.
		if reason := recover(); reason != nil {
			root, err = nil, c.place(nil).Errorf("this is not valid YAML")
		}
	}()
	tokens := lexer.Tokenize(source)
	if t, found := lists.Find(tokens, hasNoBreakSpace); found {
		return nil, c.place(t).Errorf("this line has a no-break space, as text from a web page may; type an ordinary space in its place")
	}
	if err := c.checkSize(tokens); err != nil {
		return nil, err
	}
	if tokens, err = c.onlyDocument(tokens); err != nil {
		return nil, err
	}
	restoreTabs(tokens)
	tree, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		return nil, c.place(syntax.GetToken()).Errorf("this is not valid YAML: %s", syntax.GetMessage())
	} else if err != nil {
		return nil, c.place(nil).Errorf("this is not valid YAML: %w", err)
	}
	if len(tree.Docs) == 0 || tree.Docs[0].Body == nil {
		return &Node{place: c.place(nil)}, nil
	}
	return c.convert(tree.Docs[0].Body, 0)
}

// onlyDocument returns the tokens of the one that is not empty. The parser would stop at an empty one in silence.
func (c *converter) onlyDocument(all token.Tokens) (document token.Tokens, err error) {
	ended, directiveLine := false, 0
	for _, t := range all {
		switch {
		case t.Type == token.DirectiveType:
			directiveLine = t.Position.Line
		case t.Type == token.CommentType, t.Position.Line == directiveLine:
		case t.Type == token.DocumentHeaderType, t.Type == token.DocumentEndType:
			ended = document != nil
		case ended:
			return nil, c.place(t).Errorf("a second YAML document begins here; a file holds one scenario")
		default:
			document = append(document, t)
		}
	}
	return document, nil
}

// noBreakSpace matches one where YAML needs a space: round a word, or after a colon, a comma or a dash.
var noBreakSpace = regexp.MustCompile(`(^-?|[:,])\x{a0}|\x{a0}$`)

func hasNoBreakSpace(t *token.Token) bool {
	return t.Indicator == token.NotIndicator && noBreakSpace.MatchString(t.Value)
}

var innerTab = regexp.MustCompile(`\S *\t[ \t]*\S`)

// restoreTabs parts the words of a plain value again. The lexer drops a tab between them, and so reads 1⇥2 as 12.
func restoreTabs(tokens token.Tokens) {
	for _, t := range tokens {
		if innerTab.MatchString(t.Origin) && !strings.Contains(t.Value, "\t") && t.Indicator == token.NotIndicator {
			t.Type, t.Value = token.StringType, strings.Join(strings.Fields(t.Origin), " ")
		}
	}
}

func (c *converter) place(t *token.Token) text.Place {
	if t == nil || t.Position == nil || !c.lines {
		return text.Place{File: c.file}
	}
	return text.Place{File: c.file, Line: t.Position.Line}
}

// checkSize refuses deep nesting and huge mappings before the parser, which
// takes quadratic time on both, can see them.
func (c *converter) checkSize(tokens token.Tokens) error {
	open, chained, keys := 0, 0, 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			open++
		case token.SequenceEndType, token.MappingEndType:
			open, chained = open-1, 0
		case token.SequenceEntryType, token.MappingKeyType, token.AnchorType, token.TagType:
			chained++
		case token.MappingValueType:
			keys++
		default:
			chained = 0
		}
		if open+chained > maxDepth {
			return c.place(t).Errorf("the YAML is nested more than %d deep", maxDepth)
		}
		if keys > maxKeys {
			return c.place(t).Errorf("the file has more than %d keys", maxKeys)
		}
	}
	return nil
}

func (c *converter) convert(from ast.Node, depth int) (*Node, error) {
	n := &Node{place: c.place(from.GetToken())}
	if c.values++; depth > maxDepth {
		return nil, n.place.Errorf("the YAML is nested more than %d deep", maxDepth)
	}
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.AnchorNode:
		before := c.values
		n, err := c.convert(from.Value, depth)
		c.anchors[from.Name.GetToken().Value] = anchor{n, c.values - before}
		return n, err
	case *ast.AliasNode:
		return c.expand(from.Value.GetToken().Value, n.place)
	case *ast.TagNode:
		return nil, n.place.Errorf("YAML tags such as %s are not supported", from.Start.Value)
	case *ast.SequenceNode:
		n.kind = list
		for _, value := range from.Values {
			item, err := c.convert(value, depth+1)
			if err != nil {
				return nil, err
			}
			n.items = append(n.items, item)
		}
	case *ast.MappingNode:
		return c.convertMapping(n, from.Values, depth)
	case *ast.MappingValueNode:
		return c.convertMapping(n, []*ast.MappingValueNode{from}, depth)
	case *ast.LiteralNode:
		n.kind, n.text, n.quoted = scalar, strings.TrimSpace(from.Value.Value), true
	default:
		t := from.GetToken()
		n.kind, n.text, n.quoted = scalar, t.Value, t.Type == token.SingleQuoteType || t.Type == token.DoubleQuoteType
	}
	return n, nil
}

func (c *converter) expand(name string, place text.Place) (*Node, error) {
	a, ok := c.anchors[name]
	if !ok {
		return nil, place.Errorf("the alias *%s has no anchor before it; if it is a pattern of files, put it in quotes", name)
	}
	if c.values += a.values; c.values > maxValues {
		return nil, place.Errorf("the aliases expand to more than %d values", maxValues)
	}
	return a.node, nil
}

func (c *converter) convertMapping(n *Node, entries []*ast.MappingValueNode, depth int) (*Node, error) {
	n.kind = mapping
	var inherited []*Node
	for _, entry := range entries {
		value, err := c.convert(entry.Value, depth+1)
		if err != nil {
			return nil, err
		}
		key := entry.Key.GetToken()
		placed := *value
		placed.place = c.place(key)
		switch {
		case entry.Key.IsMergeKey() && value.kind == mapping:
			inherited = []*Node{value}
		case entry.Key.IsMergeKey():
			if inherited = value.items; value.kind != list || slices.ContainsFunc(inherited, func(m *Node) bool { return m.kind != mapping }) {
				return nil, placed.place.Errorf("<< takes a mapping, or a list of them")
			}
		case slices.Contains(n.keys, key.Value):
			return nil, placed.place.Errorf("the key %s is given twice", text.Excerpt(key.Value))
		default:
			n.keys, n.items = append(n.keys, key.Value), append(n.items, &placed)
		}
	}
	// A key of the mapping's own wins, and then that of the earlier in the list.
	for _, from := range inherited {
		for i, key := range from.keys {
			if !slices.Contains(n.keys, key) {
				n.keys, n.items = append(n.keys, key), append(n.items, from.items[i])
			}
		}
	}
	return n, nil
}

// describe names a value in an error message.
func (n *Node) describe() string {
	switch {
	case n.kind == scalar && n.quoted:
		return fmt.Sprintf("the quoted text %s", text.Excerpt(n.text))
	case n.kind == scalar:
		return text.Excerpt(n.text)
	}
	return [...]string{null: "nothing", list: "a list", mapping: "a mapping"}[n.kind]
}
