package spec

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// valuesName stands for the file in messages about Go values.
const valuesName = "config.Config"

// FromValues is Load for Go values. They become the tree that their YAML would,
// and so meet the same checks.
func FromValues(c config.Config, overrides []string) (*Document, error) {
	root := encode(reflect.ValueOf(c))
	sweep := &Node{kind: mapping, place: root.place}
	for _, axis := range c.Sweep {
		if sweep.get(axis.Key) != nil {
			return nil, root.place.Errorf("the sweep has the key %s twice", text.Excerpt(axis.Key))
		}
		values := &Node{kind: list, place: root.place}
		for _, source := range axis.Values {
			value, err := parse(valuesName, source, false)
			if err != nil {
				return nil, err
			}
			values.items = append(values.items, value)
		}
		sweep = sweep.put(axis.Key, values)
	}
	return newDocument(valuesName, root.put("sweep", sweep), overrides)
}

func encode(v reflect.Value) *Node {
	n := &Node{kind: scalar, place: text.Place{File: valuesName}}
	switch v = reflect.Indirect(v); {
	case v.Type() == reflect.TypeFor[config.Moment]() && config.Moment(v.Int()) == config.Start:
		n.text = "start"
	case v.Kind() == reflect.Struct:
		n.kind = mapping
		for _, f := range Fields(v.Type()) {
			if field := v.FieldByIndex(f.Index); !field.IsZero() {
				n = n.put(f.Tag.Get("key"), encode(field))
			}
		}
	case v.Kind() == reflect.Map:
		n.kind = mapping
		for _, key := range slices.SortedFunc(v.Seq(), func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) }) {
			n = n.put(key.String(), encode(v.MapIndex(key)))
		}
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		n.kind = list
		for i := range v.Len() {
			n.items = append(n.items, encode(v.Index(i)))
		}
	default:
		n.text = fmt.Sprint(v)
		n.quoted = v.Kind() == reflect.String && (strings.EqualFold(n.text, "null") || n.text == "~")
	}
	return n
}
