// Package words spells numbers and settings for people. Tables, figures and findings all
// use it, so that one thing has one name.
package words

import (
	"bytes"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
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
	for _, s := range settings(params, keys) {
		parts = append(parts, s.key+" = "+s.value)
	}
	return strings.Join(parts, ", ")
}

// longestValue keeps the user's own names from swamping a sentence.
const longestValue = 40

// Label names a run briefly, in the paper's symbols where it has any.
func Label(params map[string]json.RawMessage, keys []string) string {
	var parts []string
	title := ""
	for _, s := range settings(params, keys) {
		name := Name(s.key)
		s.value = Shorten(s.value, longestValue)
		switch {
		case s.key == "case":
			title = s.value
		case name == "kind" || name == "synthesis" || name == "delivery" || name == "updates" || s.key == "method.name":
			parts = append(parts, s.value)
		case strings.HasSuffix(name, " kind"):
			parts = append(parts, strings.TrimSuffix(name, "kind")+s.value)
		default:
			parts = append(parts, name+" = "+s.value)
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
	"subband.highpass.kind": "kind", "subband.highpass.level": "threshold", "subband.highpass.sigmas": "sigmas", "subband.highpass.noise_multiple": "noise multiple",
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

type setting struct{ key, value string }

// settings takes swept sections apart into their keys.
func settings(params map[string]json.RawMessage, keys []string) (all []setting) {
	for _, key := range keys {
		all = appendSettings(all, key, params[key])
	}
	return all
}

func appendSettings(all []setting, key string, raw json.RawMessage) []setting {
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
		all = append(all, setting{key, "default"})
	default:
		all = append(all, setting{key, Value(raw)})
	}
	return all
}

// Cell is the value of a swept key in a table.
func Cell(params map[string]json.RawMessage, key string) string {
	if all := settings(params, []string{key}); len(all) == 1 && all[0].key == key {
		return all[0].value
	}
	return Label(params, []string{key})
}

// Leaves returns each key that a swept value sets, with its value.
func Leaves(params map[string]json.RawMessage, keys []string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for _, s := range settings(params, keys) {
			if !yield(s.key, s.value) {
				return
			}
		}
	}
}
