package spec

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// ignoredKey is a key that belongs to another kind of its section. That is no error,
// because a sweep over the kind needs them all.
type ignoredKey struct{ key, note string }

// applies reports whether a field has any effect in its section.
func applies(f reflect.StructField, section reflect.Value) bool {
	kinds := strings.Fields(f.Tag.Get("for"))
	return len(kinds) == 0 || slices.Contains(kinds, section.FieldByName("Kind").String())
}

func (p *Point) findIgnored(section reflect.Value, path string) {
	for _, f := range Fields(section.Type()) {
		key := join(path, f.Tag.Get("key"))
		if f.Type.Kind() == reflect.Struct {
			p.findIgnored(section.FieldByIndex(f.Index), key)
		} else if p.Has(key) && !applies(f, section) {
			note := fmt.Sprintf("%s: %s has no effect when %s.kind is %s", p.At(key), key, path, section.FieldByName("Kind"))
			p.ignored = append(p.ignored, ignoredKey{key, note})
		}
	}
}

// noteIgnored notes each value that all the points which have it ignore.
func (d *Document) noteIgnored() {
	seen := map[*Node]bool{}
	for _, p := range d.Points {
		for _, ignored := range p.ignored {
			path := splitKey(ignored.key)
			value := p.root.lookup(path)
			uses := func(other *Point) bool {
				return other.root.lookup(path) == value && !slices.ContainsFunc(other.ignored, func(i ignoredKey) bool { return i.key == ignored.key })
			}
			if !seen[value] && !slices.ContainsFunc(d.Points, uses) {
				d.Notes = append(d.Notes, ignored.note)
			}
			seen[value] = true
		}
	}
}
