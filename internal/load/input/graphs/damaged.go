package graphs

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/edgetable"
)

// refuseDamagedArray stops a matrix or a 2 × E array with a stray cell, row or column
// from passing for a list of edges.
func refuseDamagedArray(b *builder, rows []input.Row, all bool) error {
	const settle = "; if it is a list of edges, set graph.format to edges"
	body, width := rows[min(1, len(rows)-1):], input.Widest(rows)
	if _, named := edgetable.NamedEnds(rows[0].Cells); named || width < 4 || !mostlyNumbers(body) {
		return nil
	}
	vertices := slices.Concat(input.Column(body, 0), input.Column(body, 1))
	label := labelsOfHeader(rows[0], body)
	unlikeLabels := slices.ContainsFunc(vertices, input.IsFractional) || len(body) > 1 && len(input.SetOf(vertices)) <= 2
	noVertices := input.Every(input.Column(body, 0), isEntry) && unlikeLabels
	tooFlat := all && len(rows) <= 3 && len(rows) > 1 && width >= 5 && len(rows[1].Cells) >= width-1 &&
		mostlyNumbers(rows[:1]) && !slices.ContainsFunc(rows[1].Cells, input.IsFractional)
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

func mostlyNumbers(rows []input.Row) bool {
	numbers, cells := 0, 0
	for _, r := range rows {
		cells += r.Filled()
		numbers += lists.Count(r.Cells, input.LooksNumeric)
	}
	return 5*numbers >= 3*cells
}

// labelsOfHeader returns the column that repeats most of a header, or -1.
func labelsOfHeader(header input.Row, body []input.Row) int {
	if input.Every(header.Cells, input.LooksNumeric) {
		return -1
	}
	headings := input.SetOf(slices.DeleteFunc(slices.Clone(header.Cells), input.IsMissing))
	for j := range input.Widest(body) {
		labels := input.SetOf(input.Column(body, j))
		if shared := labels.Common(headings); shared >= max(3, len(headings)-1) && len(labels) >= len(body)-1 {
			return j
		}
	}
	return -1
}
