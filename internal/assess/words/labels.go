// Package words spells numbers and settings for people. Tables, figures and findings all
// use it, so that one thing has one name.
package words

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Value prints the value of a swept key, without JSON's quotes.
func Value(raw json.RawMessage) string {
	var word string
	if json.Unmarshal(raw, &word) == nil && word != "" {
		return word
	}
	var compact bytes.Buffer
	if json.Compact(&compact, raw) != nil {
		return string(raw)
	}
	return strings.NewReplacer(`"`, "", ":", ": ", ",", ", ").Replace(compact.String())
}

// Describe names a run by its values of the given keys, as a scenario would set them.
func Describe(params map[string]json.RawMessage, keys []string) string {
	var parts []string
	for _, s := range Settings(params, keys) {
		parts = append(parts, s.Key+" = "+s.Value)
	}
	return strings.Join(parts, ", ")
}

// longestValue keeps the user's own names from swamping a sentence.
const longestValue = 40

// Label names a run briefly, in the paper's symbols where it has any.
func Label(params map[string]json.RawMessage, keys []string) string {
	return LabelOf(Settings(params, keys))
}

// LabelOf is Label for settings that have been taken apart.
func LabelOf(settings []Setting) string {
	var parts []string
	title := ""
	for _, s := range settings {
		name := Name(s.Key)
		s.Value = text.Shorten(s.Value, longestValue)
		switch {
		case s.Key == "case":
			title = s.Value
		case s.Value == Default:
			parts = append(parts, "default "+name)
		case name == "kind" || name == "synthesis" || name == "delivery" || name == "updates" || s.Key == "method.name":
			parts = append(parts, s.Value)
		case strings.HasSuffix(name, " kind"):
			parts = append(parts, strings.TrimSuffix(name, "kind")+s.Value)
		default:
			parts = append(parts, name+" = "+s.Value)
		}
	}
	if title != "" && parts != nil {
		return title + " (" + strings.Join(parts, ", ") + ")"
	}
	return title + strings.Join(parts, ", ")
}

var symbols = map[string]string{
	"solver.radius": "r", "bank.order": "n", "noise.level": "η", "graph.vertices": "N",
	// Denoising works on the high-pass band, unless it says otherwise.
	"subband.highpass.kind": "kind", "subband.highpass.level": "threshold", "subband.highpass.sigmas": "sigmas",
	"subband.highpass.noise_multiple": "noise multiple",
}

// Name shortens a key: faults.crash.0.fraction is "crash fraction".
func Name(key string) string {
	if symbol, known := symbols[key]; known {
		return symbol
	}
	words := strings.Split(strings.TrimPrefix(key, "method."), ".")
	if len(words) > 1 {
		words = words[1:]
	}
	// Only a list's later entries need their numbers.
	words = slices.DeleteFunc(words, func(word string) bool { return word == "0" })
	return strings.ReplaceAll(strings.Join(words, " "), "_", " ")
}

// Setting is one key with its value.
type Setting struct{ Key, Value string }

// Default is the value of a key that a swept section leaves alone.
const Default = "default"

// Settings takes swept sections apart into their keys.
func Settings(params map[string]json.RawMessage, keys []string) (all []Setting) {
	for _, key := range keys {
		all = appendSettings(all, key, params[key])
	}
	return all
}

func appendSettings(all []Setting, key string, raw json.RawMessage) []Setting {
	var section map[string]json.RawMessage
	var list []map[string]json.RawMessage
	switch {
	case json.Unmarshal(raw, &section) == nil && len(section) > 0:
		for _, leading := range []string{"kind", "radius"} { // which say most
			if value, has := section[leading]; has {
				all = appendSettings(all, key+"."+leading, value)
				delete(section, leading)
			}
		}
		for _, name := range slices.Sorted(maps.Keys(section)) {
			if string(section[name]) != "null" {
				all = appendSettings(all, key+"."+name, section[name])
			}
		}
	case json.Unmarshal(raw, &list) == nil && len(list) > 0:
		for i, entry := range list {
			for _, name := range slices.Sorted(maps.Keys(entry)) {
				all = appendSettings(all, fmt.Sprintf("%s.%d.%s", key, i, name), entry[name])
			}
		}
	case slices.Contains([]string{"{}", "[]", "null"}, Value(raw)):
		all = append(all, Setting{key, Default})
	default:
		all = append(all, Setting{key, Value(raw)})
	}
	return all
}

// Cell is the value of a swept key in a table.
func Cell(params map[string]json.RawMessage, key string) string {
	if all := Settings(params, []string{key}); len(all) == 1 && all[0].Key == key {
		return all[0].Value
	}
	// The heading has the key's own name.
	return strings.TrimPrefix(Label(params, []string{key}), Name(key)+" ")
}
