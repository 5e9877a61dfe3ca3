// Package input reads users' graphs, positions and readings.
package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/text"
)

// Limits on input files.
const (
	MaxFileSize = 1 << 30 // bytes, once unpacked
	MaxVertices = 50_000_000
)

// Labels names the vertices of a graph. Vertices are numbered in the order of
// their labels, so a graph gives the same results however its file is ordered.
type Labels struct {
	count int
	names []string // nil for 1…count
	index map[string]int32
	// folded finds a label by its spelling apart from case and leading zeros.
	// It holds -1 where two labels share one.
	folded map[string]int32
	// listing is the order in which the file declared the vertices, if it did.
	listing []int32
	numeric bool
	// aliases are other names for the same vertices, by which a table may call them.
	aliases []*Labels
	// An alias comes from the attribute or column key. It is a rival if it has as good
	// a claim as the labels themselves.
	key   string
	rival bool
}

// Numbered returns the labels 1…n.
func Numbered(n int) *Labels { return &Labels{count: n, numeric: true} }

// Len returns the number of labels.
func (l *Labels) Len() int { return l.count }

// Name returns the label of vertex v.
func (l *Labels) Name(v int32) string {
	if l.names == nil {
		return strconv.Itoa(int(v) + 1)
	}
	return l.names[v]
}

// Find returns the vertex with a label. If none has it exactly, it accepts
// another spelling of a whole number, or another case, where that is unique.
func (l *Labels) Find(label string) (v int32, ok bool) {
	label = tidy(label)
	if l.names == nil {
		number, whole := wholeNumber(label)
		return int32(number - 1), whole && number >= 1 && number <= int64(l.count)
	}
	if v, ok := l.index[label]; ok {
		return v, true
	}
	if l.folded == nil {
		l.folded = make(map[string]int32, l.count)
		for v, name := range l.names {
			if _, taken := l.folded[fold(name)]; taken {
				v = -1
			}
			l.folded[fold(name)] = int32(v)
		}
	}
	v, ok = l.folded[fold(label)]
	return v, ok && v >= 0
}

// FindAny is Find, and failing that looks among the aliases.
func (l *Labels) FindAny(label string) (v int32, ok bool) {
	for _, view := range l.views() {
		if v, ok = view.Find(label); ok {
			break
		}
	}
	return v, ok
}

func (l *Labels) views() []*Labels { return append([]*Labels{l}, l.aliases...) }

// positional reports whether the labels are only the numbers 1…N.
func (l *Labels) positional() bool { return l.names == nil }

// named returns labels with the given names, by vertex, or nil if two are alike.
func (l *Labels) named(names []string) *Labels {
	other := &Labels{count: len(names), names: names, index: make(map[string]int32, len(names)), listing: l.listing, numeric: l.numeric}
	for v, name := range names {
		if _, taken := other.index[name]; taken || name == "" {
			return nil
		}
		other.index[name] = int32(v)
	}
	return other
}

func (l *Labels) addAlias(key string, names []string, rival bool) {
	if alias := l.named(names); alias != nil && !slices.Equal(names, l.names) {
		alias.key, alias.rival = key, rival
		l.aliases = append(l.aliases, alias)
	}
}

// subset returns the labels of some vertices, or of all if that is nil, under the
// names of one view. The other views become its aliases.
func (l *Labels) subset(view *Labels, vertices []int32) *Labels {
	if vertices == nil && view == l {
		return l
	}
	cut := func(from *Labels) *Labels {
		if vertices == nil {
			return new(*from)
		}
		names := make([]string, len(vertices))
		for i, v := range vertices {
			names[i] = from.Name(v)
		}
		return new(Labels).named(names)
	}
	kept := cut(view)
	kept.aliases = nil
	for _, other := range l.views() {
		if other != view {
			alias := cut(other)
			alias.aliases, alias.rival = nil, false
			kept.aliases = append(kept.aliases, alias)
		}
	}
	return kept
}

// rowOrder returns the vertex of each row of a table without labels, or false
// if two orders are plausible.
func (l *Labels) rowOrder() ([]int32, bool) {
	if !l.numeric || l.listing != nil {
		return l.listing, l.listing != nil && (!l.numeric || slices.IsSorted(l.listing))
	}
	return kernel.Indices(l.count), true
}

func tidy(label string) string { return norm.NFC.String(strings.TrimSpace(label)) }

func fold(label string) string {
	if number, whole := wholeNumber(label); whole {
		return strconv.FormatInt(number, 10)
	}
	return strings.ToLower(label)
}

// wholeNumber reads 7, and also 7.0 and 7e+00 as NumPy and R write it.
func wholeNumber(s string) (int64, bool) {
	if s == "" || !strings.ContainsAny(s[:1], "0123456789+-") {
		return 0, false
	}
	if number, err := strconv.ParseInt(s, 10, 64); err == nil {
		return number, true
	}
	if !strings.ContainsAny(s, ".+") || strings.ContainsAny(s, "xX_") {
		return 0, false // 1e5 is as likely to be a hexadecimal name
	}
	number, err := strconv.ParseFloat(s, 64)
	return int64(number), err == nil && number == math.Trunc(number) && math.Abs(number) < 1<<53
}

// newLabels sorts distinct names, and returns the vertex of each. Whole
// numbers sort by value, and 7.0 is 7. If it is unclear whether two names are
// one vertex, as with 07 and 7, it returns them as clash.
func newLabels(names []string, listed bool) (l *Labels, vertexOf []int32, clash []string) {
	l = &Labels{numeric: true, index: make(map[string]int32, len(names))}
	numbers, order := make([]int64, len(names)), make([]int32, len(names))
	for i, name := range names {
		var whole bool
		numbers[i], whole = wholeNumber(name)
		order[i], l.numeric = int32(i), l.numeric && whole
	}
	slices.SortFunc(order, func(a, b int32) int {
		if l.numeric {
			return cmp.Compare(numbers[a], numbers[b])
		}
		return strings.Compare(names[a], names[b])
	})
	vertexOf = make([]int32, len(names))
	for k, i := range order {
		name := strings.Clone(names[i]) // so that the file's text can be freed
		if l.numeric && strings.ContainsAny(name, ".+") {
			name = fold(name)
		}
		if !l.numeric || k == 0 || numbers[i] != numbers[order[k-1]] {
			l.index[name], l.names = int32(len(l.names)), append(l.names, name)
		} else if listed || name != l.names[len(l.names)-1] {
			return nil, nil, []string{names[order[k-1]], names[i]}
		}
		vertexOf[i] = int32(len(l.names) - 1)
	}
	if l.count = len(l.names); listed {
		l.listing = vertexOf
	}
	return l, vertexOf, nil
}

// doubt describes labels that are taken for distinct vertices but look like
// slips of the pen, or returns "".
func (l *Labels) doubt() string {
	if l.numeric {
		return ""
	}
	var words []string
	seen := make(map[string]string, l.count)
	for _, name := range l.names {
		plain := strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".")
		if other, taken := seen[plain]; taken {
			return fmt.Sprintf("the labels %s and %s are taken for two vertices", text.Excerpt(other), text.Excerpt(name))
		}
		if seen[plain] = name; !isWhole(name) {
			words = append(words, name)
		}
	}
	if len(words) <= 3 && 2*len(words) < l.count {
		return fmt.Sprintf("%s is taken for a vertex, though nearly all labels are whole numbers", text.Excerpt(words[0]))
	}
	return ""
}
