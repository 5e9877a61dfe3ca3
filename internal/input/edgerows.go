package input

import (
	"cmp"
	"slices"
)

// readWide reads a table with an edge in each column, or asks if it could be one.
func (b *builder) readWide(t *table, rows []row, all bool) (done bool, err error) {
	ends := edgeRows(rows)
	if all && ends != nil {
		from, to := ends[0].cells, ends[1].cells
		loops := false
		for i := range from {
			loops = loops || from[i] == to[i]
		}
		joined := slices.ContainsFunc(slices.Concat(from[2:], to[2:]), setOf(from[:2], to[:2]).has)
		switch {
		case len(from) >= 3+len(ends) && len(setOf(from, to)) > 2:
			return true, b.readEdgeRows(t)
		case joined && !loops && len(from) > len(ends):
			return false, b.errorf(rows[0].line, "each row could be an edge, or each column; set graph.format to edges or edge-rows")
		}
	}
	return false, nil
}

// edgeRows returns the two or three rows of a 2 × E array, or nil. It leaves out the
// header and the index that pandas adds.
func edgeRows(rows []row) []row {
	if len(rows) > 2 && rows[0].cell(0) == "" && len(rows[0].cells) > 1 && isCounter(rows[0].cells[1:]) {
		rows = slices.Clone(rows[1:])
		for i := range rows {
			rows[i].cells = rows[i].cells[1:]
		}
	} else if len(rows) == 3 && isCounter(rows[0].cells) && every(rows[2].cells, setOf(rows[1].cells).has) && len(setOf(rows[2].cells)) > 1 {
		rows = rows[1:]
	}
	if len(rows) < 2 || len(rows) > 3 || len(rows[0].cells) < 2 {
		return nil
	}
	alike := func(r row) bool { return len(r.cells) == len(rows[0].cells) }
	vertices := slices.Concat(rows[0].cells, rows[1].cells)
	namesRepeat := !slices.ContainsFunc(vertices, looksNumeric) && len(setOf(vertices)) < len(vertices)
	if !every(rows, alike) || !every(vertices, isWhole) && !namesRepeat {
		return nil
	}
	return rows
}

// readEdgeRows reads a row of sources, a row of targets, and perhaps one of weights.
func (b *builder) readEdgeRows(t *table) error {
	top, _ := t.head(5)
	rows := edgeRows(top)
	if t.err != nil {
		return t.err
	} else if rows == nil {
		return b.errorf(0, "expected two rows of vertices of the same length, and perhaps a third of weights")
	}
	var weights row
	if len(rows) > 2 {
		weights = rows[2]
	}
	b.take("each column for an edge")
	for i, from := range rows[0].cells {
		if err := cmp.Or(b.join(rows[0].line, b.vertex(from), b.vertex(rows[1].cells[i])), b.weigh(weights.line, weights.cell(i))); err != nil {
			return err
		}
	}
	return nil
}
