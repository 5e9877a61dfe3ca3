package manual

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// resultTypes has the fields of each struct in package results.
type resultTypes map[string][]*ast.Field

func readResultTypes(t *testing.T) resultTypes {
	t.Helper()
	types := resultTypes{}
	paths, _ := filepath.Glob(root + "scenario/results/*.go") // the pattern is well formed
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if named, ok := node.(*ast.TypeSpec); ok {
				if fields, ok := named.Type.(*ast.StructType); ok {
					types[named.Name.Name] = fields.Fields.List
				}
			}
		}
	}
	return types
}

func jsonName(field *ast.Field) string {
	if field.Tag == nil {
		return ""
	}
	name, _, _ := strings.Cut(reflect.StructTag(strings.Trim(field.Tag.Value, "`")).Get("json"), ",")
	return name
}

// list has an item for each comment, which covers the fields up to the next. It begins with
// their names, unless the comment has them all.
func (types resultTypes) list(t *testing.T, names []string) (markdown string) {
	t.Helper()
	type item struct {
		keys []string
		text string
	}
	var items []item
	for _, name := range names {
		for _, field := range types[name] {
			if field.Doc != nil {
				items = append(items, item{text: types.translate(field.Doc.Text(), name)})
			}
			if field.Tag != nil && items == nil {
				t.Fatalf("%s.%s has no comment", name, field.Names[0])
			} else if field.Tag != nil {
				items[len(items)-1].keys = append(items[len(items)-1].keys, "`"+jsonName(field)+"`")
			}
		}
	}
	for _, i := range items {
		if slices.ContainsFunc(i.keys, func(key string) bool { return !strings.Contains(i.text, key) }) {
			i.text = strings.Join(i.keys, ", ") + ": " + i.text
		}
		markdown += "- " + i.text + "\n"
	}
	return markdown
}

var goName = regexp.MustCompile(`\b[A-Z]\w*('s)?`)

// translate gives the fields in a comment their names in JSON. They are those of its own type,
// or of a run's figures.
func (types resultTypes) translate(comment, own string) string {
	find := func(typeName, word string) string {
		for _, field := range types[typeName] {
			if field.Tag != nil && field.Names[0].Name == word {
				return "`" + jsonName(field) + "`"
			}
		}
		return ""
	}
	return goName.ReplaceAllStringFunc(strings.Join(strings.Fields(comment), " "), func(word string) string {
		return cmp.Or(find(own, word), find("Figures", word), word)
	})
}
