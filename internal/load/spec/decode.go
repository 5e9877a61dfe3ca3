package spec

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func join(path, key string) string { return strings.TrimPrefix(path+"."+key, ".") }

// defaultOf returns the value of a field's default tag, or nil.
func defaultOf(f reflect.StructField) *Node {
	if value, ok := f.Tag.Lookup("default"); ok {
		return &Node{kind: scalar, text: value}
	}
	return nil
}

// decode stores n, found at the given path, in v.
func decode(v reflect.Value, n *Node, path string, tag reflect.StructTag) error {
	wrong := func(expected string) error {
		return n.place.Errorf("%s must be %s, not %s", path, expected, n.describe())
	}
	switch {
	case v.Type() == reflect.TypeFor[*Node]():
		v.Set(reflect.ValueOf(n))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return decode(v.Elem(), n, path, tag)
	case v.Kind() == reflect.Struct:
		if !n.absent() && n.kind != mapping {
			return wrong("a mapping of keys to values")
		}
		return decodeStruct(v, n, path)
	case v.Kind() == reflect.Map:
		if n.kind != mapping {
			return wrong("a mapping of names to values")
		}
		return decodeMap(v, n, path)
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		if _, single := tag.Lookup("single"); single && n.kind == scalar {
			n = &Node{kind: list, items: []*Node{n}}
		}
		if n.kind != list {
			return wrong("a list in square brackets")
		}
		if v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), len(n.items), len(n.items)))
		} else if len(n.items) != v.Len() {
			return n.place.Errorf("%s must have %d entries, not %d", path, v.Len(), len(n.items))
		}
		for i, item := range n.items {
			if err := decode(v.Index(i), item, join(path, strconv.Itoa(i)), tag); err != nil {
				return err
			}
		}
	default:
		if expected := decodeScalar(v, n, tag); expected != "" {
			return wrong(expected)
		}
	}
	return nil
}

func decodeMap(v reflect.Value, n *Node, path string) error {
	v.Set(reflect.MakeMap(v.Type()))
	for i, key := range n.keys {
		if n.items[i].absent() {
			continue
		}
		entry := reflect.New(v.Type().Elem()).Elem()
		if err := decode(entry, n.items[i], join(path, key), ""); err != nil {
			return err
		}
		v.SetMapIndex(reflect.ValueOf(key), entry)
	}
	return nil
}

func decodeStruct(v reflect.Value, n *Node, path string) error {
	var valid []string
	for _, f := range Fields(v.Type()) {
		valid = append(valid, f.Tag.Get("key"))
	}
	if n != nil {
		for i, key := range n.keys {
			if !slices.Contains(valid, key) {
				return n.items[i].place.Errorf("unknown key %s; %s", text.Excerpt(join(path, key)), suggest(path, key, valid))
			}
		}
	}
	for i, f := range Fields(v.Type()) {
		child := n.get(valid[i])
		if child.absent() {
			child = defaultOf(f)
		}
		if child != nil || f.Type.Kind() == reflect.Struct {
			if err := decode(v.FieldByIndex(f.Index), child, join(path, valid[i]), f.Tag); err != nil {
				return err
			}
		}
	}
	return nil
}

// suggest names the valid key that was most likely meant.
func suggest(path, key string, valid []string) string {
	if path == "" {
		valid = append(valid, "sweep", "published")
	}
	best := nearest(key, valid)
	hint := fmt.Sprintf("did you mean %q?", join(path, best))
	// The key may be spelled well but stand in the wrong section.
	for _, other := range AllKeys() {
		if (other == key || strings.HasSuffix(other, "."+key)) && levenshtein.ComputeDistance(key, best) > 2 {
			hint = fmt.Sprintf("did you mean %q, inside its section?", other)
		}
	}
	return hint + " The keys here are " + strings.Join(valid, ", ")
}

func nearest(word string, candidates []string) string {
	word = strings.ToLower(word[:min(len(word), 100)])
	distance := func(candidate string) int {
		if len(word) > 2 && strings.HasPrefix(candidate, word) {
			return 1
		}
		return levenshtein.ComputeDistance(word, candidate)
	}
	return slices.MinFunc(candidates, func(a, b string) int { return distance(a) - distance(b) })
}

// decodeScalar stores n in v, or says what was expected in its place.
func decodeScalar(v reflect.Value, n *Node, tag reflect.StructTag) (expected string) {
	word := strings.ToLower(n.text)
	switch {
	case v.Type() == reflect.TypeFor[config.Moment]():
		moment, named := map[string]config.Moment{"start": config.Start, "synthesis": config.Synthesis}[word]
		if v.SetInt(int64(moment)); !named && decodeNumber(v, n, `min:"1" max:"1000000"`) != "" {
			return "start, synthesis or an iteration number from 1"
		}
	case v.Type() == reflect.TypeFor[config.Distance]():
		v.SetString(n.text)
		if value, _ := Distance(config.Distance(n.text)); !(value > 0) {
			return "a number above 0, which may end in km or m"
		}
	case v.Type() == reflect.TypeFor[config.Duration]():
		if v.SetString(n.text); !(Seconds(config.Duration(n.text)) > 0) {
			return "a number above 0, which may end in ms, s, min, h or d"
		}
	case v.Kind() == reflect.Bool:
		if v.SetBool(word == "true" || word == "yes"); !v.Bool() && word != "false" && word != "no" {
			return "true or false"
		}
	case tag.Get("enum") != "":
		words := strings.Fields(tag.Get("enum"))
		if v.SetString(word); !slices.Contains(words, word) {
			return fmt.Sprintf("one of %s (the nearest is %s)", strings.Join(words, ", "), nearest(word, words))
		}
	case v.Kind() == reflect.String:
		if v.SetString(n.text); n.kind != scalar {
			return "a single value"
		}
	default:
		return decodeNumber(v, n, tag)
	}
	return ""
}

func decodeNumber(v reflect.Value, n *Node, tag reflect.StructTag) (expected string) {
	number, ok := n.number()
	if expected = "a number"; v.CanFloat() {
		v.SetFloat(number)
	} else if whole, err := strconv.ParseInt(n.text, 10, 64); ok && err == nil {
		expected = "a whole number"
		v.SetInt(whole)
	} else {
		expected, ok = "a whole number", ok && number == math.Trunc(number) && math.Abs(number) < 1<<53
		v.SetInt(int64(number))
	}
	for _, limit := range []struct {
		tag, phrase string
		holds       func(bound float64) bool
	}{
		{"min", ", at least ", func(bound float64) bool { return number >= bound }},
		{"above", ", above ", func(bound float64) bool { return number > bound }},
		{"max", ", at most ", func(bound float64) bool { return number <= bound }},
	} {
		if bound, err := strconv.ParseFloat(tag.Get(limit.tag), 64); err == nil {
			expected, ok = expected+limit.phrase+tag.Get(limit.tag), ok && limit.holds(bound)
		}
	}
	if ok {
		return ""
	}
	return expected
}

const (
	decimalPattern  = `[-+]?(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`
	fractionPattern = `^(` + decimalPattern + `) */ *(` + decimalPattern + `)$`
)

var (
	decimal  = regexp.MustCompile(`^` + decimalPattern + `$`)
	fraction = regexp.MustCompile(fractionPattern)
)

// number reads a finite decimal number or fraction. Quotes make a decimal into
// text, but are allowed round a fraction, which JSON cannot write without them.
func (n *Node) number() (float64, bool) {
	parse := func(s string) float64 {
		value, err := strconv.ParseFloat(strings.ReplaceAll(s, "_", ""), 64)
		if err != nil {
			return math.NaN()
		}
		return value
	}
	value := math.NaN()
	if parts := fraction.FindStringSubmatch(n.text); parts != nil {
		value = parse(parts[1]) / parse(parts[2])
	} else if decimal.MatchString(n.text) && !n.quoted {
		value = parse(n.text)
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, false
	}
	return value, true
}

// Distance returns a distance's value, which is in metres if it has a unit, or 0.
func Distance(d config.Distance) (value float64, metres bool) {
	digits, factor := strings.ToLower(string(d)), 1.0
	if digits, metres = strings.CutSuffix(digits, "m"); metres && strings.HasSuffix(digits, "k") {
		digits, factor = digits[:len(digits)-1], 1000
	}
	value, _ = (&Node{text: strings.TrimSpace(digits)}).number()
	return factor * value, metres
}

const timeUnits = `(ms|s|min|m|h|d)?`

var duration = regexp.MustCompile(`^(.*?) ?` + timeUnits + `$`)

// Seconds returns the length of a duration, or 0.
func Seconds(d config.Duration) float64 {
	parts := duration.FindStringSubmatch(strings.ToLower(string(d)))
	if parts == nil {
		return 0
	}
	value, _ := (&Node{text: parts[1]}).number()
	return value * map[string]float64{"ms": 1e-3, "": 1, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}[parts[2]]
}
