package edgetable

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// Nearly any table can be read as a list of edges. These checks stop at one that does not look like it.
// Ends that share no labels are no doubt by themselves, since those of a bipartite graph never do.

// syntax matches what belongs to a program or a file of settings, and hardly to a label.
var syntax = regexp.MustCompile(`^=|=[^=]|[<>;|{}]`)

// doubtEdges checks ends that neither a setting nor a header has named.
func doubtEdges(f *Finder, header []string, data []input.Row, ends [2]int) error {
	guessing, apart := f.Format == "", len(data) > 0 && EndLabels(data, ends[0]).Common(EndLabels(data, ends[1])) == 0
	marked := lists.Keep(data, func(r input.Row) bool {
		return syntax.MatchString(r.Cell(ends[0])) || syntax.MatchString(r.Cell(ends[1]))
	})
	if guessing && apart && 2*len(marked) > len(data) {
		return f.errorf(marked[0].Line, "this is no list of edges, since most of its labels would hold separators, as in %s; "+
			"if they are labels all the same, set graph.format to edges", text.Excerpt(strings.Join(marked[0].Cells, " ")))
	}
	if line := secondBlock(data, ends); guessing && line > 0 {
		return f.errorf(line, "the rows before this line are unlike those from it on, as if one block listed the vertices; "+
			"graph.skip: %d passes over the first, and graph.format: edges takes every row for an edge", line-1)
	}
	timed := input.IsNamed(input.Row{Cells: header}.Cell(ends[0]), input.TimeNames)
	for i := 1; i+1 < input.Widest(data) && (timed || apart && !oneNumbering(data, ends)); i++ {
		// Further on, two like measures share their values too.
		inReach := i <= ends[1] || timed || input.LooksLikeTime(data[0].Cell(ends[1])) || input.LooksLikeTime(data[0].Cell(ends[0]))
		if other := [2]int{i, i + 1}; other != ends && inReach && looksLikeEnds(data, other) {
			return f.errorf(data[0].Line, "the columns %d and %d look more like the ends of edges than %d and %d, since they share their labels; "+
				"set graph.ends to [%[1]d, %[2]d] or [%[3]d, %[4]d]", i+1, i+2, ends[0]+1, ends[1]+1)
		}
	}
	return nil
}

// EndLabels returns those in some columns.
func EndLabels(rows []input.Row, columns ...int) input.Set {
	cells := slices.Concat(lists.Map(columns, func(i int) []string { return input.Column(rows, i) })...)
	return input.SetOf(slices.DeleteFunc(cells, input.IsMissing))
}

// looksLikeEnds reports whether two columns share most of their labels, but never in one row.
func looksLikeEnds(rows []input.Row, pair [2]int) bool {
	from, to := EndLabels(rows, pair[0]), EndLabels(rows, pair[1])
	return len(rows) > 2 && 2*from.Common(to) >= max(len(from), len(to), 3) && input.Every(rows, func(r input.Row) bool {
		return r.Cell(pair[0]) != r.Cell(pair[1]) && !hasFraction(r, pair)
	})
}

func hasFraction(r input.Row, ends [2]int) bool {
	return input.IsFractional(r.Cell(ends[0])) || input.IsFractional(r.Cell(ends[1]))
}

// oneNumbering reports whether the labels of both ends together count from 0 or 1, as those of one graph do.
func oneNumbering(rows []input.Row, ends [2]int) bool {
	labels := slices.Collect(maps.Keys(EndLabels(rows, ends[:]...)))
	return input.Every(labels, func(label string) bool {
		number, whole := input.WholeNumber(label)
		return whole && number >= 0 && number <= 2*int64(len(labels))
	})
}

// secondBlock returns the line on which a second block of rows begins, if one of the two lists the vertices, or else 0.
func secondBlock(rows []input.Row, ends [2]int) int {
	split := slices.IndexFunc(rows, func(r input.Row) bool {
		return len(r.Cells) != len(rows[0].Cells) || input.IsWhole(r.Cell(ends[1])) != input.IsWhole(rows[0].Cell(ends[1]))
	})
	if split < 0 {
		return 0
	}
	// A short first row may count the rows of both blocks, which then need no shapes of their own.
	vertices, _ := input.WholeNumber(rows[0].Cell(0))
	edges, _ := input.WholeNumber(rows[0].Cell(1))
	counted := vertices > 2 && edges > 0 && min(1+vertices+edges, input.SampleRows) == int64(len(rows))
	if counted && len(rows[0].Cells) < len(rows[1].Cells) && input.IsCounter(input.Column(rows[1:min(int(vertices)+1, len(rows))], 0)) {
		return rows[1].Line + int(vertices)
	}
	first, second := rows[:split], rows[split:]
	// Vertices that are each joined to a gateway look like a list too, but their second cells repeat, or come last.
	fractions := func(block []input.Row) bool {
		return input.Every(block, func(r input.Row) bool { return hasFraction(r, ends) })
	}
	if listsVertices(first, second, ends) && (len(EndLabels(first, ends[1])) == split || fractions(first)) ||
		listsVertices(second, first, ends) && fractions(second) {
		return second[0].Line
	}
	return 0
}

// listsVertices reports whether a block has one row for each vertex of some edges, with something else beside it.
func listsVertices(block, edges []input.Row, ends [2]int) bool {
	listed, beside, vertices := EndLabels(block, ends[0]), EndLabels(block, ends[1]), EndLabels(edges, ends[:]...)
	return len(block) > 2 && len(listed) == len(block) && listed.Common(vertices) == len(vertices) && beside.Common(listed) == 0
}

// reconsiderSeparator takes another, if only with that do the first two columns share labels.
func reconsiderSeparator(f *Finder, t *input.Table) {
	const sample = 200
	rows, _ := t.Head(sample)
	if t.Fixed != nil || EndLabels(rows, 0).Common(EndLabels(rows, 1)) > 0 {
		return
	}
	for _, separator := range ",; " {
		other := *t
		other.Delimiter = separator
		rows, _ := other.Head(sample)
		width := input.Widest(rows)
		if separator != t.Delimiter && cmp.Or(t.Err, other.Err) == nil && looksLikeEnds(rows, [2]int{0, 1}) &&
			input.Every(rows, func(r input.Row) bool { return len(r.Cells) == width }) {
			f.take("%q for the separator and not %q, since only then do the two ends share labels", separator, t.Delimiter)
			t.Delimiter = separator
			return
		}
	}
}
