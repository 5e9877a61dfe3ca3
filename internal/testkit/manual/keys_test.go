package manual

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// sections are the types that have a table of their own.
var sections = []reflect.Type{
	reflect.TypeFor[config.Config](), reflect.TypeFor[config.Graph](), reflect.TypeFor[config.Signal](), reflect.TypeFor[config.Noise](),
	reflect.TypeFor[config.Bank](), reflect.TypeFor[config.Subband](), reflect.TypeFor[config.Operator](), reflect.TypeFor[config.Solver](),
	reflect.TypeFor[config.Network](), reflect.TypeFor[config.Faults](), reflect.TypeFor[config.Selection](), reflect.TypeFor[config.Crash](),
	reflect.TypeFor[config.Shot](), reflect.TypeFor[config.Method](), reflect.TypeFor[spec.Series](),
}

// keyRows describes the keys of some sections, from the tags that the decoder and the schema use.
func keyRows(t *testing.T, names []string) [][]string {
	t.Helper()
	rows := [][]string{{"key", "values", "meaning"}}
	for _, name := range names {
		i := slices.IndexFunc(sections, func(section reflect.Type) bool { return section.Name() == name })
		if i < 0 {
			t.Fatalf("there is no section %s", name)
		}
		rows = append(rows, keysOf(sections[i], "")...)
	}
	return rows
}

func keysOf(section reflect.Type, prefix string) (rows [][]string) {
	for field := range section.Fields() {
		key, inner := field.Tag.Get("key"), field.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		switch {
		case key == "" || slices.Contains(sections, inner):
		case inner.Kind() == reflect.Struct && inner.PkgPath() == sections[0].PkgPath():
			rows = append(rows, keysOf(inner, prefix+key+".")...)
		default:
			rows = append(rows, []string{"`" + prefix + key + "`", valuesOf(field.Tag), field.Tag.Get("doc")})
		}
	}
	return rows
}

// valuesOf lists the words that a key allows, with its default in bold.
func valuesOf(tag reflect.StructTag) string {
	words, usual := strings.Fields(tag.Get("enum")), tag.Get("default")
	if i := slices.Index(words, usual); i >= 0 {
		words[i] = "**" + usual + "**"
	} else if usual != "" {
		words = append(words, "**"+usual+"**")
	}
	return strings.Join(words, ", ")
}
