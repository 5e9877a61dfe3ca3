package spec

import (
	"encoding/json"
	"reflect"
	"strings"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// schema is the part of JSON Schema that scenarios need.
type schema struct {
	Schema           string             `json:"$schema,omitempty"`
	Description      string             `json:"description,omitempty"`
	Type             []string           `json:"type,omitempty"`
	Enum             []string           `json:"enum,omitempty"`
	Default          json.RawMessage    `json:"default,omitempty"`
	Minimum          json.Number        `json:"minimum,omitempty"`
	ExclusiveMinimum json.Number        `json:"exclusiveMinimum,omitempty"`
	Maximum          json.Number        `json:"maximum,omitempty"`
	Pattern          string             `json:"pattern,omitempty"`
	Items            *schema            `json:"items,omitempty"`
	MinItems         int                `json:"minItems,omitempty"`
	MaxItems         int                `json:"maxItems,omitempty"`
	Required         []string           `json:"required,omitempty"`
	Properties       map[string]*schema `json:"properties,omitempty"`
	Patterns         map[string]*schema `json:"patternProperties,omitempty"`
	Additional       json.RawMessage    `json:"additionalProperties,omitempty"`
}

// Schema returns a JSON Schema of scenario files, for editors.
func Schema() ([]byte, error) {
	root := schemaOf(reflect.TypeFor[config.Config](), "")
	root.Schema, root.Description, root.Required = "http://json-schema.org/draft-07/schema#", "An sdnsim scenario.", []string{"graph"}
	root.Properties["sweep"] = &schema{
		Description: "Keys, such as solver.radius, each with a list of values. Every combination is run, the last key changing fastest.",
		Type:        []string{"object"}, Additional: json.RawMessage(`{"type": "array", "minItems": 1}`),
	}
	root.Properties["published"] = schemaOf(reflect.TypeFor[[]Series](), "")
	root.Properties["published"].Description = "Published figures to show beside the measured ones."
	root.Patterns = map[string]*schema{`^[a-z]+\.`: {Description: "A key of a section, such as graph.ends."}}
	encoded, err := json.MarshalIndent(root, "", "  ")
	return append(encoded, '\n'), err
}

func schemaOf(t reflect.Type, tag reflect.StructTag) *schema {
	number := &schema{
		Minimum: json.Number(tag.Get("min")), ExclusiveMinimum: json.Number(tag.Get("above")), Maximum: json.Number(tag.Get("max")),
	}
	switch t {
	case reflect.TypeFor[*Node]():
		return &schema{}
	case reflect.TypeFor[config.Label]():
		return &schema{Type: []string{"string", "number"}}
	case reflect.TypeFor[config.Distance]():
		return &schema{Type: []string{"string", "number"}, ExclusiveMinimum: "0", Pattern: "^" + decimalPattern + " ?(k?m)?$|" + fractionPattern}
	case reflect.TypeFor[config.Duration]():
		return &schema{Type: []string{"string", "number"}, ExclusiveMinimum: "0", Pattern: "^" + decimalPattern + " ?" + timeUnits + "$"}
	case reflect.TypeFor[config.Moment]():
		return &schema{Type: []string{"string", "integer"}, Pattern: "^(start|synthesis)$", Minimum: "1"}
	}
	switch t.Kind() {
	case reflect.Pointer:
		return schemaOf(t.Elem(), tag)
	case reflect.Struct:
		s := &schema{Type: []string{"object"}, Properties: map[string]*schema{}, Additional: json.RawMessage("false")}
		for _, f := range Fields(t) {
			property := schemaOf(f.Type, f.Tag)
			if property.Description = f.Tag.Get("doc"); defaultOf(f) != nil {
				property.Default = defaultOf(f).JSON()
			}
			s.Properties[f.Tag.Get("key")] = property
		}
		return s
	case reflect.Map:
		entry, _ := json.Marshal(schemaOf(t.Elem(), "")) // plain data
		return &schema{Type: []string{"object"}, Additional: entry}
	case reflect.Slice:
		s := &schema{Type: []string{"array"}, Items: schemaOf(t.Elem(), tag)}
		if _, single := tag.Lookup("single"); single {
			s.Type = append(s.Type, s.Items.Type...)
		}
		return s
	case reflect.Array:
		return &schema{Type: []string{"array"}, Items: schemaOf(t.Elem(), tag), MinItems: t.Len(), MaxItems: t.Len()}
	case reflect.String:
		return &schema{Type: []string{"string"}, Enum: strings.Fields(tag.Get("enum"))}
	case reflect.Bool:
		return &schema{Type: []string{"boolean"}}
	case reflect.Float64:
		// Editors that follow YAML 1.1 see 1e-9 as text, and all see 1/32 so.
		number.Type, number.Pattern = []string{"number", "string"}, "^"+decimalPattern+"$|"+fractionPattern
	default:
		number.Type = []string{"integer"}
	}
	return number
}
