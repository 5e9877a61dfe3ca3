package spec

import (
	"reflect"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Resolved returns the scenario as YAML, with the overrides applied and the
// fixed defaults written out. rename gives each file's name in the new scenario,
// or "" to keep it.
func (d *Document) Resolved(rename func(name string, place text.Place) string) string {
	renameNode := func(n *Node) string { return rename(n.text, n.place) }
	root := withDefaults(mapFiles(d.base, nil, renameNode), reflect.TypeFor[config.Config]())
	if len(d.sweep.keys) > 0 {
		sweep := d.sweep
		for i, axis := range d.sweep.items {
			renamed := &Node{kind: list}
			for _, value := range axis.items {
				renamed.items = append(renamed.items, mapFiles(value, pathOf(d.sweep.keys[i]), renameNode))
			}
			sweep = sweep.put(d.sweep.keys[i], renamed)
		}
		root = root.put("sweep", sweep)
	}
	if !d.published.absent() {
		root = root.put("published", d.published)
	}
	var yaml strings.Builder
	root.writeBlock(&yaml, "")
	return yaml.String()
}

// withDefaults returns n, a value of type t, with its keys in the order of the
// manual and with the defaults that hold for every kind.
func withDefaults(n *Node, t reflect.Type) *Node {
	switch {
	case t.Kind() == reflect.Slice && !n.absent():
		filled := *n
		filled.items = slices.Clone(n.items)
		for i, item := range n.items {
			filled.items[i] = withDefaults(item, t.Elem())
		}
		return &filled
	case t.Kind() != reflect.Struct:
		return n
	}
	filled := &Node{kind: mapping}
	for _, f := range Fields(t) {
		child := withDefaults(n.get(f.Tag.Get("key")), f.Type)
		if child.absent() && f.Tag.Get("for") == "" {
			child = defaultOf(f)
		}
		if !child.absent() && (child.kind != mapping || len(child.keys) > 0) {
			filled = filled.put(f.Tag.Get("key"), child)
		}
	}
	return filled
}
