package graphs

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/edgetable"
)

// readWide reads a table with an edge in each column, or asks if it could be one.
func readWide(b *builder, t *input.Table, rows []input.Row, all bool) (done bool, err error) {
	ends := edgeRows(rows)
	if all && ends != nil {
		from, to := ends[0].Cells, ends[1].Cells
		loops := slices.ContainsFunc(kernel.Indices(len(from)), func(i int32) bool { return from[i] == to[i] })
		joined := slices.ContainsFunc(slices.Concat(from[2:], to[2:]), input.SetOf(from[:2], to[:2]).Has)
		switch {
		case len(from) >= 3+len(ends) && len(input.SetOf(from, to)) > 2:
			return true, readEdgeRows(b, t)
		case joined && !loops && len(from) > len(ends):
			return false, b.errorf(rows[0].Line, "each row could be an edge, or each column; set graph.format to edges or edge-rows")
		}
	}
	return false, nil
}

// edgeRows returns the two or three rows of a 2 × E array, or nil. It leaves out the
// header and the index that pandas adds.
func edgeRows(rows []input.Row) []input.Row {
	if len(rows) > 2 && rows[0].Cell(0) == "" && len(rows[0].Cells) > 1 && input.IsCounter(rows[0].Cells[1:]) {
		rows = lists.Map(rows[1:], func(r input.Row) input.Row { return input.Row{Line: r.Line, Cells: r.Cells[1:]} })
	} else if len(rows) == 3 && input.IsCounter(rows[0].Cells) && input.Every(rows[2].Cells, input.SetOf(rows[1].Cells).Has) &&
		len(input.SetOf(rows[2].Cells)) > 1 {
		rows = rows[1:]
	}
	if len(rows) < 2 || len(rows) > 3 || len(rows[0].Cells) < 2 {
		return nil
	}
	alike := func(r input.Row) bool { return len(r.Cells) == len(rows[0].Cells) }
	vertices := slices.Concat(rows[0].Cells, rows[1].Cells)
	namesRepeat := !slices.ContainsFunc(vertices, input.LooksNumeric) && len(input.SetOf(vertices)) < len(vertices)
	_, headed := edgetable.NamedEnds(rows[0].Cells)
	if headed && !input.SetOf(rows[1].Cells).Has(rows[0].Cell(0)) || slices.Contains(vertices, "") {
		return nil
	}
	if !input.Every(rows, alike) || !input.Every(vertices, input.IsWhole) && !namesRepeat {
		return nil
	}
	return rows
}

// readEdgeRows reads a row of sources, a row of targets, and perhaps one of weights.
func readEdgeRows(b *builder, t *input.Table) error {
	top, _ := t.Head(5)
	rows := edgeRows(top)
	if t.Err != nil {
		return t.Err
	} else if rows == nil {
		return b.errorf(0, "expected two rows of vertices of the same length, and perhaps a third of weights")
	}
	weights := append(rows, input.Row{})[2]
	b.take("each column for an edge")
	b.account = t.Account("an edge in each column", input.Row{}, 0)
	for i, from := range rows[0].Cells {
		if err := cmp.Or(b.join(rows[0].Line, b.vertex(from), b.vertex(rows[1].Cells[i])), b.weigh(weights.Line, weights.Cell(i))); err != nil {
			return err
		}
	}
	return nil
}
