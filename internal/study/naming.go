package study

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Findings name rows by their settings, in an order of their own. So they read the same however a
// sweep is ordered or spelt.

// leadingKeys say most, and come first in a name.
var leadingKeys = []string{"case", "method.name", "bank.kind", "bank.synthesis", "solver.kind", "solver.radius", "subband.highpass.kind"}

func compareKeys(a, b string) int {
	rank := func(key string) uint { return uint(slices.Index(leadingKeys, key)) } // the others wrap round to the end
	return cmp.Or(cmp.Compare(rank(a), rank(b)), strings.Compare(a, b))
}

// sortRows takes the swept values apart, and sorts the rows by them.
func (s *Study) sortRows() {
	keys := map[string]bool{}
	for _, row := range s.Rows {
		row.settings = map[string]string{}
		for _, setting := range words.Settings(row.Params, s.Keys) {
			if setting.Value != words.Default {
				row.settings[setting.Key], keys[setting.Key] = setting.Value, true
			}
		}
	}
	s.settings = slices.SortedFunc(maps.Keys(keys), compareKeys)
	s.sorted = slices.Clone(s.Rows)
	slices.SortStableFunc(s.sorted, func(a, b *Row) (order int) {
		for _, key := range s.settings {
			order = cmp.Or(order, cmp.Compare(a.Value(key), b.Value(key)), strings.Compare(a.settings[key], b.settings[key]))
		}
		return order
	})
}

// Differing returns the keys, with swept sections taken apart, in which some rows differ.
func (s *Study) Differing(rows []*Row) []string {
	return lists.Keep(s.settings, func(key string) bool {
		return slices.ContainsFunc(rows, func(row *Row) bool { return row.settings[key] != rows[0].settings[key] })
	})
}

// LabelBy names a row by those of some keys that it sets.
func (r *Row) LabelBy(keys []string) string {
	var settings []words.Setting
	for _, key := range keys {
		if value, set := r.settings[key]; set {
			settings = append(settings, words.Setting{Key: key, Value: value})
		}
	}
	return words.LabelOf(settings)
}

// scope returns the settings that some rows share, as far as those set them apart from others, and all
// the rows that have them.
func (s *Study) scope(rows, others []*Row) (name string, all []*Row) {
	settings, all := s.shared(rows, others)
	return words.LabelOf(settings), all
}

func (s *Study) shared(rows, others []*Row) (settings []words.Setting, all []*Row) {
	all = others
	for _, key := range lists.Without(s.Differing(others), s.Differing(rows)...) {
		if value, set := rows[0].settings[key]; set {
			settings, all = append(settings, words.Setting{Key: key, Value: value}), withSetting(all, key, value)
		}
	}
	return settings, all
}

// narrowScope is scope, but also names a key that the rows leave alone where that tells them from the rest.
func (s *Study) narrowScope(rows, others []*Row) (name string, all []*Row) {
	settings, all := s.shared(rows, others)
	for _, key := range lists.Without(s.Differing(all), s.Differing(rows)...) {
		if fewer := withSetting(all, key, ""); len(fewer) < len(all) {
			settings, all = append(settings, words.Setting{Key: key, Value: words.Default}), fewer
		}
	}
	return words.LabelOf(settings), all
}

func withSetting(rows []*Row, key, value string) []*Row {
	return lists.Keep(rows, func(row *Row) bool { return row.settings[key] == value })
}

// mostListed is the number of names that a sentence can list.
const mostListed = 4

// cite names exactly some rows among others.
func (s *Study) cite(rows, others []*Row) CitedRows {
	if name, all := s.narrowScope(rows, others); len(all) == len(rows) {
		return CitedRows{Numbers: numbers(rows), Name: name}
	}
	name, all := s.scope(rows, others)
	const mostParted = 200 // the search for parts takes the square of this
	if len(all) <= mostParted {
		if parts := s.parts(rows, all); len(parts) <= mostListed {
			return CitedRows{Numbers: numbers(rows), Name: qualified(name, parts, "or")}
		}
	}
	return CitedRows{Numbers: numbers(rows), Name: counted(name, rows, all)}
}

// parts covers some rows among others with few names.
func (s *Study) parts(rows, others []*Row) (names []string) {
	for left := rows; len(left) > 0 && len(names) <= mostListed; {
		// The part grows from its first row for as long as its name covers no stranger.
		name, part := s.narrowScope(left[:1], others)
		for _, row := range left[1:] {
			wider, all := s.narrowScope(append(slices.Clip(part), row), others)
			if !slices.ContainsFunc(all, func(other *Row) bool { return !slices.Contains(rows, other) }) {
				name, part = wider, all
			}
		}
		names, left = append(names, name), lists.Without(left, part...)
	}
	return names
}

// citeEach is cite, but tells a few rows apart even where one name covers them.
func (s *Study) citeEach(rows, others []*Row) CitedRows {
	name, all := s.scope(rows, others)
	switch {
	case len(rows) == 1:
		name, _ = s.narrowScope(rows, others)
	case len(rows) <= mostListed:
		var parts []string
		for _, row := range rows {
			part, _ := s.narrowScope([]*Row{row}, all)
			parts = append(parts, part)
		}
		name = qualified(name, parts, "and")
	default:
		name = counted(name, rows, all)
	}
	return CitedRows{Numbers: numbers(rows), Name: name}
}

// counted names too many rows to list.
func counted(name string, rows, all []*Row) string {
	count := "some of the rows"
	if len(rows) == len(all) {
		count = "all the rows"
	}
	return strings.TrimSuffix(count+" with "+name, " with ")
}

// qualified adds to what some rows share the names of their parts.
func qualified(name string, parts []string, conjunction string) string {
	listed := text.List(parts, conjunction)
	if slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(part, ",") }) {
		listed = strings.Join(parts, "; ")
	}
	if name == "" {
		return listed
	}
	return name + " (" + listed + ")"
}

func numbers(rows []*Row) (numbers []int) {
	for _, row := range rows {
		numbers = append(numbers, row.Number)
	}
	slices.Sort(numbers)
	return numbers
}
