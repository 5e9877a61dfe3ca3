package spec

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
)

// fileKeys are the keys that name files.
var fileKeys = []string{"graph.path", "graph.fallback", "graph.coordinates", "signal.path", "bank.matrices"}

// Params returns the swept values of a point for the results, where a path that
// is absolute keeps only its last element.
func (d *Document) Params(p *Point) map[string]json.RawMessage {
	shorten := func(n *Node) string {
		if filepath.IsAbs(n.text) {
			return filepath.Base(n.text)
		}
		return n.text
	}
	params := map[string]json.RawMessage{}
	for i, key := range d.Keys {
		params[key] = mapFiles(p.Values[i], pathOf(key), shorten).JSON()
		if key == caseKey {
			params[key] = p.Values[i].get(caseName).JSON()
		}
	}
	return params
}

// mapFiles returns n, which stands at path, with each file name replaced.
func mapFiles(n *Node, path []string, rename func(*Node) string) *Node {
	changed := *n
	if n.kind == scalar && slices.Contains(fileKeys, strings.TrimRight(strings.Join(path, "."), ".01")) {
		changed.text = cmp.Or(rename(n), n.text)
	}
	changed.items = slices.Clone(n.items)
	for i, item := range n.items {
		inner := path // the entries of a list of files are files
		if n.kind == mapping {
			inner = append(slices.Clip(path), n.keys[i])
		}
		changed.items[i] = mapFiles(item, inner, rename)
	}
	return &changed
}
