package input

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/text"
)

// refuseDamagedArray stops a matrix or a 2 × E array with a stray cell, row or column
// from passing for a list of edges.
func (b *builder) refuseDamagedArray(rows []row, all bool) error {
	const settle = "; if it is a list of edges, set graph.format to edges"
	body, width := rows[min(1, len(rows)-1):], widest(rows)
	if _, named := namedEnds(rows[0].cells); named || width < 4 || !mostlyNumbers(body) {
		return nil
	}
	vertices := slices.Concat(column(body, 0), column(body, 1))
	label := labelsOfHeader(rows[0], body)
	noVertices := every(column(body, 0), isEntry) && (slices.ContainsFunc(vertices, isFractional) || len(body) > 1 && len(setOf(vertices)) <= 2)
	tooFlat := all && len(rows) <= 3 && len(rows) > 1 && width >= 5 && len(rows[1].cells) >= width-1 &&
		mostlyNumbers(rows[:1]) && !slices.ContainsFunc(rows[1].cells, isFractional)
	if label < 0 && !noVertices && !tooFlat {
		return nil
	}
	for i, r := range rows {
		for j, cell := range r.cells {
			if !isEntry(cell) && j != label && (i > 0 || label < 0 && mostlyNumbers(rows[:1])) {
				return b.errorf(r.line, "this looks like a matrix, but %s is not a number"+settle, text.Excerpt(cell))
			}
		}
	}
	return b.errorf(rows[0].line, "this looks like a matrix, but it is not square, with any labels in its first row and column"+settle)
}

func mostlyNumbers(rows []row) bool {
	numbers, cells := 0, 0
	for _, r := range rows {
		cells += r.filled()
		numbers += len(slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return !looksNumeric(cell) }))
	}
	return 5*numbers >= 3*cells
}

// labelsOfHeader returns the column that repeats most of a header, or -1.
func labelsOfHeader(header row, body []row) int {
	if every(header.cells, looksNumeric) {
		return -1
	}
	headings := setOf(slices.DeleteFunc(slices.Clone(header.cells), isMissing))
	for j := range widest(body) {
		labels := setOf(column(body, j))
		if shared := labels.common(headings); shared >= max(3, len(headings)-1) && len(labels) >= len(body)-1 {
			return j
		}
	}
	return -1
}
