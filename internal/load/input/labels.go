// Package input turns a user's files into tables, and names the vertices. Package container unpacks the binary
// files for it, package graphs reads the formats of graphs, and package sensors reads readings and positions.
//
// A column gets a role because a key names it, its heading is on a list, or no other column could have that role.
// Where none of these holds, a reader returns a Doubt, which has the keys that would settle it.
package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// MaxVertices limits a graph from a file.
const MaxVertices = 50_000_000

// Labels names the vertices of a graph. Vertices are numbered in the order of
// their labels, so a graph gives the same results however its file is ordered.
type Labels struct {
	count int
	names []string // nil for 1…count
	index map[string]int32
	// folded has the vertices by their labels apart from case and leading zeros.
	folded map[string][]int32
	// Listing is the order in which the file declared the vertices, if it did.
	Listing []int32
	numeric bool
	// Aliases are other names for the same vertices, by which a table may call them.
	Aliases []*Labels
	// An alias comes from the attribute or column key. It is a rival if it has as good
	// a claim as the labels themselves.
	Key   string
	Rival bool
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

// vertexOf returns the vertex with a label, or -1. If none has it exactly, it accepts
// another spelling of a whole number, or another case, where that is unique.
func (l *Labels) vertexOf(label string) int32 {
	label = Tidy(label)
	if v, exact := l.index[label]; exact {
		return v
	} else if number, whole := WholeNumber(label); l.names == nil && whole && number >= 1 && number <= int64(l.count) {
		return int32(number - 1)
	}
	if l.folded == nil {
		l.folded = make(map[string][]int32, len(l.names))
		for v, name := range l.names {
			l.folded[Fold(name)] = append(l.folded[Fold(name)], int32(v))
		}
	}
	if alike := l.folded[Fold(label)]; len(alike) == 1 {
		return alike[0]
	}
	return -1
}

// Find returns the vertex that has a label, or else that has it for an alias.
func (l *Labels) Find(label string) (v int32, ok bool) {
	for _, view := range l.views() {
		if v = view.vertexOf(label); v >= 0 {
			break
		}
	}
	return v, v >= 0
}

// Has reports whether a cell names a vertex.
func (l *Labels) Has(cell string) bool {
	_, known := l.Find(cell)
	return known
}

func (l *Labels) views() []*Labels { return append([]*Labels{l}, l.Aliases...) }

// Positional reports whether the labels are only the numbers 1…N.
func (l *Labels) Positional() bool { return l.names == nil }

// named returns labels with the given names, by vertex, or nil if two are alike.
func (l *Labels) named(names []string) *Labels {
	other := &Labels{count: len(names), names: names, index: make(map[string]int32, len(names)), Listing: l.Listing, numeric: l.numeric}
	for v, name := range names {
		if _, taken := other.index[name]; taken || name == "" {
			return nil
		}
		other.index[name] = int32(v)
	}
	return other
}

// AddAlias lets tables call the vertices by other names, if those are all different.
func (l *Labels) AddAlias(key string, names []string, rival bool) {
	if alias := l.named(names); alias != nil && !slices.Equal(names, l.names) {
		alias.Key, alias.Rival = key, rival
		l.Aliases = append(l.Aliases, alias)
	}
}

// Subset returns the labels of some vertices, or of all if that is nil, under the
// names of one view. The other views become its aliases.
func (l *Labels) Subset(view *Labels, vertices []int32) *Labels {
	if vertices == nil && view == l {
		return l
	}
	views := lists.Map(append([]*Labels{view}, lists.Without(l.views(), view)...), func(from *Labels) *Labels {
		if vertices == nil {
			return &Labels{count: from.count, names: from.names, index: from.index, Listing: from.Listing, numeric: from.numeric}
		}
		return new(Labels).named(lists.Map(vertices, from.Name))
	})
	views[0].Aliases = views[1:]
	return views[0]
}

// RowOrder returns the vertex of each row of a table without labels, or false
// if two orders are plausible.
func (l *Labels) RowOrder() ([]int32, bool) {
	if !l.numeric || l.Listing != nil {
		return l.Listing, l.Listing != nil && (!l.numeric || slices.IsSorted(l.Listing))
	}
	return lists.Indices(int32(l.count)), true
}

// SortedLabels sorts the distinct names of a file, and returns the vertex of each. Whole numbers sort by
// value, and 7.0 is 7. It is an error if it is unclear whether two names are one vertex, as with 07 and 7.
func SortedLabels(f *File, names []string, listed bool) (l *Labels, vertexOf []int32, err error) {
	l = &Labels{numeric: true, index: make(map[string]int32, len(names))}
	numbers, order := make([]int64, len(names)), make([]int32, len(names))
	for i, name := range names {
		var whole bool
		numbers[i], whole = WholeNumber(name)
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
			name = Fold(name)
		}
		if !l.numeric || k == 0 || numbers[i] != numbers[order[k-1]] {
			l.index[name], l.names = int32(len(l.names)), append(l.names, name)
		} else if listed || name != l.names[len(l.names)-1] {
			return nil, nil, f.Errorf(0, "the labels %q and %q are the same number; spell each vertex one way", names[order[k-1]], names[i])
		}
		vertexOf[i] = int32(len(l.names) - 1)
	}
	if l.count = len(l.names); listed {
		l.Listing = vertexOf
	}
	if !l.numeric {
		l.noteSlips(f)
	}
	return l, vertexOf, nil
}

// noteSlips names two labels that are two vertices, but differ as if by a slip of the pen.
func (l *Labels) noteSlips(f *File) {
	plain := func(name string) string { return strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".") }
	if alike, found := lists.Find(lists.Groups(l.names, plain), func(names []string) bool { return len(names) > 1 }); found {
		f.Note("the labels %s and %s are two vertices", text.Excerpt(alike[0]), text.Excerpt(alike[1]))
	}
}

// Fit is how well some cells name the vertices, by the view of the labels that suits
// them best.
type Fit struct {
	View *Labels
	// Vertices has each cell's vertex, or -1.
	Vertices []int32
	// Covered counts the different vertices, and Strangers the different other cells.
	Covered, Strangers int
	Repeats            bool
}

// Perfect reports whether the cells name each vertex once, and nothing else.
func (f Fit) Perfect() bool { return f.Covered == f.View.Len() && f.Strangers == 0 && !f.Repeats }

// Score is higher for a better fit.
func (f Fit) Score() int { return 2*f.Covered - f.Strangers }

// Fit returns how well cells name the vertices, under the labels or the alias that suits them best.
func (l *Labels) Fit(cells []string) Fit {
	different, which := lists.Distinct(cells)
	best := slices.MaxFunc(lists.Map(l.views(), func(view *Labels) Fit {
		vertices := lists.Map(different, view.vertexOf)
		known := lists.Without(vertices, -1)
		return Fit{View: view, Vertices: vertices, Covered: len(lists.Unique(known)), Strangers: len(vertices) - len(known)}
	}), func(a, b Fit) int { return a.Score() - b.Score() })
	best.Vertices = lists.Pick(best.Vertices, which)
	best.Repeats = lists.Count(best.Vertices, func(v int32) bool { return v >= 0 }) > best.Covered
	return best
}
