package spec

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

type kind uint8

const (
	null kind = iota
	scalar
	list
	mapping
)

// Node is a YAML value and the place where it was written. Nodes are shared,
// so they never change once built.
type Node struct {
	kind   kind
	place  text.Place
	text   string
	quoted bool
	keys   []string // of a mapping, in the order written
	items  []*Node  // the entries of a list, or the values of a mapping
}

func (n *Node) get(key string) *Node {
	if n == nil {
		return nil
	}
	i := slices.Index(n.keys, key)
	if index, err := strconv.Atoi(key); n.kind == list && err == nil {
		i = index
	}
	if i < 0 || i >= len(n.items) {
		return nil
	}
	return n.items[i]
}

func (n *Node) absent() bool { return n == nil || n.kind == null }

// put returns the mapping n with one key set.
func (n *Node) put(key string, value *Node) *Node {
	changed := *n
	changed.kind, changed.keys, changed.items = mapping, slices.Clone(n.keys), slices.Clone(n.items)
	if i := slices.Index(n.keys, key); i >= 0 {
		changed.items[i] = value
	} else {
		changed.keys, changed.items = append(changed.keys, key), append(changed.items, value)
	}
	return &changed
}

// without returns the mapping n with one key removed.
func (n *Node) without(key string) *Node {
	i := slices.Index(n.keys, key)
	if i < 0 {
		return n
	}
	changed := *n
	changed.keys, changed.items = slices.Delete(slices.Clone(n.keys), i, i+1), slices.Delete(slices.Clone(n.items), i, i+1)
	return &changed
}

// splitKey splits a.b[0].c, or a.b.0.c, into its parts.
func splitKey(key string) []string { return strings.Split(brackets.Replace(key), ".") }

var brackets = strings.NewReplacer("[", ".", "]", "")

func (n *Node) lookup(path []string) *Node {
	for _, key := range path {
		n = n.get(key)
	}
	return n
}

// with returns n with the value at path set. Mappings merge; all else replaces.
func (n *Node) with(path []string, value *Node) (*Node, error) {
	if len(path) > maxDepth {
		return nil, value.place.Errorf("the key is nested more than %d deep", maxDepth)
	}
	if len(path) == 0 {
		return n.merged(value), nil
	}
	if n.absent() {
		n = &Node{kind: mapping, place: value.place}
		if _, err := strconv.Atoi(path[0]); err == nil {
			n.kind = list
		}
	}
	child, err := n.get(path[0]).with(path[1:], value)
	if err != nil {
		return nil, err
	}
	if n.kind == mapping {
		return n.put(path[0], child), nil
	}
	i, err := strconv.Atoi(path[0])
	switch {
	case n.kind == scalar:
		return nil, value.place.Errorf("%s is a single value and has no %q inside", n, path[0])
	case err != nil || i < 0 || i > len(n.items):
		return nil, value.place.Errorf("expected a position in a list, from 0 to %d, in place of %q", len(n.items), path[0])
	}
	changed := *n
	changed.items = slices.Replace(slices.Clone(n.items), i, min(i+1, len(n.items)), child)
	return &changed, nil
}

// nested moves the keys of the mapping n that have dots, such as graph.ends, into their sections.
func (n *Node) nested() (nested *Node, err error) {
	nested = n
	for i, key := range n.keys {
		if path := splitKey(key); len(path) > 1 && err == nil {
			nested, err = nested.without(key).with(path, n.items[i])
		}
	}
	return nested, err
}

func (n *Node) merged(over *Node) *Node {
	if n == nil || n.kind != mapping || over.kind != mapping {
		return over
	}
	for i, key := range over.keys {
		n = n.put(key, n.get(key).merged(over.items[i]))
	}
	return n
}

// leaves calls visit for each value in n that is not a mapping.
func (n *Node) leaves(path []string, visit func(path []string, leaf *Node)) {
	if n.kind != mapping {
		visit(path, n)
	}
	for i, key := range n.keys {
		n.items[i].leaves(append(slices.Clip(path), key), visit)
	}
}

// JSON returns the value as JSON. Fractions become numbers.
func (n *Node) JSON() json.RawMessage {
	var encoded []byte
	switch n.kind {
	case null:
		return json.RawMessage("null")
	case scalar:
		if whole, err := strconv.ParseInt(n.text, 10, 64); err == nil && !n.quoted {
			return strconv.AppendInt(nil, whole, 10)
		}
		if number, ok := n.number(); ok {
			encoded, _ = json.Marshal(number) // finite, so this cannot fail
		} else if !n.quoted && (n.text == "true" || n.text == "false") {
			encoded = []byte(n.text)
		} else {
			encoded, _ = json.Marshal(n.text)
		}
	default:
		fields, entries := map[string]json.RawMessage{}, []json.RawMessage{}
		for i, item := range n.items {
			if entries = append(entries, item.JSON()); n.kind == mapping {
				fields[n.keys[i]] = entries[i]
			}
		}
		if encoded, _ = json.Marshal(entries); n.kind == mapping {
			encoded, _ = json.Marshal(fields)
		}
	}
	return encoded
}

var plain = regexp.MustCompile(`^[-+]?[\pL\pN_.][\pL\pN_./+-]*$`)

func quoteIfNeeded(s string, quoted bool) string {
	if quoted || !plain.MatchString(s) || s == "..." {
		return strconv.Quote(s)
	}
	return s
}

// String returns the value as one line of YAML.
func (n *Node) String() string {
	entries := make([]string, len(n.items))
	for i, item := range n.items {
		if entries[i] = item.String(); n.kind == mapping {
			entries[i] = quoteIfNeeded(n.keys[i], false) + ": " + entries[i]
		}
	}
	switch n.kind {
	case null:
		return "null"
	case scalar:
		return quoteIfNeeded(n.text, n.quoted)
	case list:
		return "[" + strings.Join(entries, ", ") + "]"
	default:
		return "{" + strings.Join(entries, ", ") + "}"
	}
}

// writeBlock writes the mapping n as indented YAML.
func (n *Node) writeBlock(to *strings.Builder, indent string) {
	for i, item := range n.items {
		to.WriteString(indent + quoteIfNeeded(n.keys[i], false) + ":")
		switch {
		case len(item.items) > 0 && item.kind == mapping:
			to.WriteString("\n")
			item.writeBlock(to, indent+"  ")
		case len(item.items) > 0 && item.items[0].kind == mapping:
			for _, entry := range item.items {
				to.WriteString("\n" + indent + "  - " + entry.String())
			}
			to.WriteString("\n")
		default:
			to.WriteString(" " + item.String() + "\n")
		}
	}
}
