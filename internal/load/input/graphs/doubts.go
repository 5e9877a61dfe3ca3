package graphs

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/tables"
)

// Nearly any table can be read as a list of edges. These checks stop at one that does not look like it.
// Ends that share no labels are no doubt by themselves, since those of a bipartite graph never do.

// syntax matches what belongs to a program or a file of settings, and hardly to a label.
var syntax = regexp.MustCompile(`^=|=[^=]|[<>;|{}]`)

// doubtEdges checks ends that neither a setting nor a header has named.
func doubtEdges(b *builder, header []string, data []tables.Row, ends [2]int) error {
	guessing, apart := b.options.Format == "", len(data) > 0 && endLabels(data, ends[0]).Common(endLabels(data, ends[1])) == 0
	marked := lists.Keep(data, func(r tables.Row) bool {
		return syntax.MatchString(r.Cell(ends[0])) || syntax.MatchString(r.Cell(ends[1]))
	})
	if guessing && apart && 2*len(marked) > len(data) {
		return b.errorf(marked[0].Line, "this is no list of edges, since most of its labels would hold separators, as in %s; "+
			"if they are labels all the same, set graph.format to edges", text.Excerpt(strings.Join(marked[0].Cells, " ")))
	}
	if line := secondBlock(data, ends); guessing && line > 0 {
		return b.errorf(line, "the rows before this line are unlike those from it on, as if one block listed the vertices; "+
			"graph.skip: %d passes over the first, and graph.format: edges takes every row for an edge", line-1)
	}
	timed := tables.IsNamed(tables.Row{Cells: header}.Cell(ends[0]), tables.TimeNames)
	for i := 1; i+1 < tables.Widest(data) && (timed || apart && !oneNumbering(data, ends)); i++ {
		// Further on, two like measures share their values too.
		inReach := i <= ends[1] || timed || tables.LooksLikeTime(data[0].Cell(ends[1])) || tables.LooksLikeTime(data[0].Cell(ends[0]))
		if other := [2]int{i, i + 1}; other != ends && inReach && looksLikeEnds(data, other) {
			return b.errorf(data[0].Line, "the columns %d and %d look more like the ends of edges than %d and %d, since they share their labels; "+
				"set graph.ends to [%[1]d, %[2]d] or [%[3]d, %[4]d]", i+1, i+2, ends[0]+1, ends[1]+1)
		}
	}
	return nil
}

func endLabels(rows []tables.Row, columns ...int) tables.Set {
	cells := slices.Concat(lists.Map(columns, func(i int) []string { return tables.Column(rows, i) })...)
	return tables.SetOf(slices.DeleteFunc(cells, tables.IsMissing))
}

// looksLikeEnds reports whether two columns share most of their labels, but never in one row.
func looksLikeEnds(rows []tables.Row, pair [2]int) bool {
	from, to := endLabels(rows, pair[0]), endLabels(rows, pair[1])
	return len(rows) > 2 && 2*from.Common(to) >= max(len(from), len(to), 3) && tables.Every(rows, func(r tables.Row) bool {
		return r.Cell(pair[0]) != r.Cell(pair[1]) && !hasFraction(r, pair)
	})
}

func hasFraction(r tables.Row, ends [2]int) bool {
	return tables.IsFractional(r.Cell(ends[0])) || tables.IsFractional(r.Cell(ends[1]))
}

// oneNumbering reports whether the labels of both ends together count from 0 or 1, as those of one graph do.
func oneNumbering(rows []tables.Row, ends [2]int) bool {
	labels := slices.Collect(maps.Keys(endLabels(rows, ends[:]...)))
	return tables.Every(labels, func(label string) bool {
		number, whole := tables.WholeNumber(label)
		return whole && number >= 0 && number <= 2*int64(len(labels))
	})
}

// secondBlock returns the line on which a second block of rows begins, if one of the two lists the vertices, or else 0.
func secondBlock(rows []tables.Row, ends [2]int) int {
	split := slices.IndexFunc(rows, func(r tables.Row) bool {
		return len(r.Cells) != len(rows[0].Cells) || tables.IsWhole(r.Cell(ends[1])) != tables.IsWhole(rows[0].Cell(ends[1]))
	})
	if split < 0 {
		return 0
	}
	// A short first row may count the rows of both blocks, which then need no shapes of their own.
	vertices, _ := tables.WholeNumber(rows[0].Cell(0))
	edges, _ := tables.WholeNumber(rows[0].Cell(1))
	counted := vertices > 2 && edges > 0 && min(1+vertices+edges, tables.SampleRows) == int64(len(rows))
	if counted && len(rows[0].Cells) < len(rows[1].Cells) && tables.IsCounter(tables.Column(rows[1:min(int(vertices)+1, len(rows))], 0)) {
		return rows[1].Line + int(vertices)
	}
	first, second := rows[:split], rows[split:]
	// Vertices that are each joined to a gateway look like a list too, but their second cells repeat, or come last.
	fractions := func(block []tables.Row) bool {
		return tables.Every(block, func(r tables.Row) bool { return hasFraction(r, ends) })
	}
	if listsVertices(first, second, ends) && (len(endLabels(first, ends[1])) == split || fractions(first)) ||
		listsVertices(second, first, ends) && fractions(second) {
		return second[0].Line
	}
	return 0
}

// listsVertices reports whether a block has one row for each vertex of some edges, with something else beside it.
func listsVertices(block, edges []tables.Row, ends [2]int) bool {
	listed, beside, vertices := endLabels(block, ends[0]), endLabels(block, ends[1]), endLabels(edges, ends[:]...)
	return len(block) > 2 && len(listed) == len(block) && listed.Common(vertices) == len(vertices) && beside.Common(listed) == 0
}

// reconsiderSeparator takes another, if only with that do the first two columns share labels.
func reconsiderSeparator(b *builder, t *tables.Table) {
	const sample = 200
	rows, _ := t.Head(sample)
	if t.Fixed != nil || endLabels(rows, 0).Common(endLabels(rows, 1)) > 0 {
		return
	}
	for _, separator := range ",; " {
		other := *t
		other.Delimiter = separator
		rows, _ := other.Head(sample)
		width := tables.Widest(rows)
		if separator != t.Delimiter && cmp.Or(t.Err, other.Err) == nil && looksLikeEnds(rows, [2]int{0, 1}) &&
			tables.Every(rows, func(r tables.Row) bool { return len(r.Cells) == width }) {
			b.take("%q for the separator and not %q, since only then do the two ends share labels", separator, t.Delimiter)
			t.Delimiter = separator
			return
		}
	}
}

// refuseDamagedArray stops a matrix or a 2 × E array with a stray cell, row or column
// from passing for a list of edges.
func refuseDamagedArray(b *builder, rows []tables.Row, all bool) error {
	const settle = "; if it is a list of edges, set graph.format to edges"
	body, width := rows[min(1, len(rows)-1):], tables.Widest(rows)
	if _, named := namedEnds(rows[0].Cells); named || width < 4 || !mostlyNumbers(body) {
		return nil
	}
	vertices := slices.Concat(tables.Column(body, 0), tables.Column(body, 1))
	label := labelsOfHeader(rows[0], body)
	unlikeLabels := slices.ContainsFunc(vertices, tables.IsFractional) || len(body) > 1 && len(tables.SetOf(vertices)) <= 2
	noVertices := tables.Every(tables.Column(body, 0), isEntry) && unlikeLabels
	tooFlat := all && len(rows) <= 3 && len(rows) > 1 && width >= 5 && len(rows[1].Cells) >= width-1 &&
		mostlyNumbers(rows[:1]) && !slices.ContainsFunc(rows[1].Cells, tables.IsFractional)
	if label < 0 && !noVertices && !tooFlat {
		return nil
	}
	for i, r := range rows {
		for j, cell := range r.Cells {
			if !isEntry(cell) && j != label && (i > 0 || label < 0 && mostlyNumbers(rows[:1])) {
				return b.errorf(r.Line, "this looks like a matrix, but %s is not a number"+settle, text.Excerpt(cell))
			}
		}
	}
	return b.errorf(rows[0].Line, "this looks like a matrix, but it is not square, with any labels in its first row and column"+settle)
}

func mostlyNumbers(rows []tables.Row) bool {
	numbers, cells := 0, 0
	for _, r := range rows {
		cells += r.Filled()
		numbers += lists.Count(r.Cells, tables.LooksNumeric)
	}
	return 5*numbers >= 3*cells
}

// labelsOfHeader returns the column that repeats most of a header, or -1.
func labelsOfHeader(header tables.Row, body []tables.Row) int {
	if tables.Every(header.Cells, tables.LooksNumeric) {
		return -1
	}
	headings := tables.SetOf(slices.DeleteFunc(slices.Clone(header.Cells), tables.IsMissing))
	for j := range tables.Widest(body) {
		labels := tables.SetOf(tables.Column(body, j))
		if shared := labels.Common(headings); shared >= max(3, len(headings)-1) && len(labels) >= len(body)-1 {
			return j
		}
	}
	return -1
}
