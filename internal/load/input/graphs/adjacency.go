package graphs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/edgetable"
)

// adjacency is a square table, with the labels that it may have.
type adjacency struct {
	body []input.Row
	// across and down label the columns and the rows. Either may be nil.
	across, down []string
}

// evidence is how much a table looks like an adjacency matrix.
type evidence uint8

const (
	unlikely evidence = iota
	possible
	certain
)

// readByShape reads a table that is a matrix, or has an edge in each column. It
// reports false for one that should be read with an edge in each row.
func readByShape(b *builder, t *input.Table) (done bool, err error) {
	top, _ := t.Head(input.MaxPreamble + 2)
	rows, all := t.Head(input.Widest(top) + input.MaxPreamble + 2)
	if t.Err != nil {
		return false, t.Err
	}
	for len(rows) > 2 && len(rows[0].Cells) == 1 && !isEntry(rows[0].Cell(0)) {
		rows = rows[1:] // a title
	}
	if len(rows) == 0 {
		return false, nil
	}
	best, likeness := adjacency{}, unlikely
	for _, a := range squares(rows, all) {
		if e := a.evidence(rows[0]); best.body == nil || e > likeness {
			best, likeness = a, e
		}
	}
	switch {
	case best.body != nil && (likeness == certain || b.options.Format == "matrix"):
		if b.account = t.Account("an adjacency matrix", input.Row{}, 0); best.across != nil {
			b.account.HeaderLine = rows[0].Line
		}
		return true, readAdjacency(b, best)
	case b.options.Format == "matrix":
		return false, b.errorf(rows[0].Line, "an adjacency matrix is a square of numbers, with or without labels, but this table is not")
	case likeness == possible:
		return false, b.errorf(rows[0].Line, "this could be an adjacency matrix or a list of edges; set graph.format to matrix or edges")
	}
	if done, err = readWide(b, t, rows, all); done || err != nil {
		return done, err
	}
	return false, refuseDamagedArray(b, rows, all)
}

// squares returns the ways to read the rows as a square of numbers.
func squares(rows []input.Row, all bool) (found []adjacency) {
	for _, headed := range []int{1, 0} {
		for _, labelled := range []int{1, 0} {
			body := rows[headed:]
			n := len(body)
			header := rows[0].Cells
			if !all || n == 0 || input.Widest(body) > n+labelled || max(input.Widest(body), headed*len(header)) < n+labelled*(1-headed) ||
				headed == 1 && (len(header) < n || len(header) > n+labelled) {
				continue
			}
			a := adjacency{body: lists.Map(body, func(r input.Row) input.Row { return input.Row{Line: r.Line, Cells: r.Cells[labelled:]} })}
			if headed == 1 {
				a.across = header[len(header)-n:]
			}
			if labelled == 1 {
				a.down = input.Column(body, 0)
			}
			distinct := func(labels []string) bool {
				return labels == nil || len(input.SetOf(labels)) == n && !slices.Contains(labels, "")
			}
			if distinct(a.across) && distinct(a.down) && input.Every(a.body, func(r input.Row) bool { return input.Every(r.Cells, isEntry) }) {
				found = append(found, a)
			}
		}
	}
	return found
}

func isEntry(cell string) bool {
	_, ok := entry(cell)
	return ok
}

// entry reads a cell of a matrix. One that is missing is no edge.
func entry(cell string) (float64, bool) {
	if value, isTruth := input.Truth(cell); isTruth || input.IsMissing(cell) {
		return value, true
	}
	return input.ParseFinite(strings.Replace(cell, ",", ".", 1))
}

func (a adjacency) at(i, j int) float64 {
	value, _ := entry(a.body[i].Cell(j))
	return value
}

// labelsAgree reports whether the rows and the columns have the same labels.
func (a adjacency) labelsAgree() bool {
	return a.across != nil && a.down != nil && input.SetOf(a.across).Common(input.SetOf(a.down)) == len(a.body)
}

// labelsUnlikeWeights tells labels from the first row and column of a bare matrix.
func (a adjacency) labelsUnlikeWeights() bool {
	values, fractions := map[float64]bool{}, false
	for i, r := range a.body {
		for j, cell := range r.Cells {
			fractions = fractions || input.IsFractional(cell)
			values[a.at(i, j)] = true
		}
	}
	binary := len(values) == 2 && values[0] && values[1]
	return input.Every(a.across, input.IsWhole) && (binary || fractions || len(values) > 1 && input.IsCounter(a.across))
}

func (a adjacency) evidence(first input.Row) evidence {
	n := len(a.body)
	corner := first.Cell(0)
	couldBeWeights := len(first.Cells) > n && (isEntry(corner) && corner != "" || slices.ContainsFunc(a.across, input.IsFractional))
	switch {
	case a.across != nil && a.down != nil && couldBeWeights && !a.labelsUnlikeWeights():
		return unlikely
	case a.labelsAgree() && n > 1 && (len(first.Cells) == n || !input.LooksNumeric(corner)):
		return certain
	}
	if _, named := edgetable.NamedEnds(a.across); named && !input.IsNamed(edgetable.Stem(a.across[0]), edgetable.GenericNames) {
		return unlikely
	}
	symmetric, binary, level, fractional := true, true, true, false
	for i := range n {
		level = level && a.at(i, i) == a.at(0, 0)
		for j := range n {
			value := a.at(i, j)
			symmetric = symmetric && value == a.at(j, i)
			binary = binary && (value == 0 || value == 1)
			// In a list of edges the first two cells of a row are vertices.
			fractional = fractional || a.down == nil && j < 2 && input.IsFractional(a.body[i].Cell(j))
		}
	}
	hollow := level && a.at(0, 0) == 0
	switch {
	case n >= 2 && fractional && (symmetric || hollow), n >= 3 && (binary || symmetric && (level || n > 3)), n >= 5 && hollow:
		return certain
	case n >= 3 && (hollow || fractional), n >= 6:
		return possible
	}
	return unlikely
}

func readAdjacency(b *builder, a adjacency) error {
	n := len(a.body)
	labels := a.down
	if labels == nil && a.across != nil && !input.IsNamed(edgetable.Stem(a.across[0]), edgetable.GenericNames) {
		labels = a.across
	}
	if labels == nil {
		b.numbered = n
	}
	b.listed, b.bothWays = true, true
	for i, label := range labels {
		if err := b.declareNode(a.body[i].Line, label); err != nil {
			return err
		}
	}
	vertexOf, err := columnVertices(b, a)
	if err != nil {
		return err
	}
	for i, r := range a.body {
		for j := range r.Cells {
			if cell := r.Cells[j]; b.options.Weights && cell != "" && input.IsMissing(cell) && int32(i) != vertexOf[j] {
				return b.errorf(r.Line, "the weight %s is not a finite number; write 0 for no edge", text.Excerpt(cell))
			}
			if err := b.enter(r.Line, int32(i), vertexOf[j], a.at(i, j)); err != nil {
				return err
			}
		}
	}
	b.take("the table for an adjacency matrix of %d vertices", n)
	if n > 3 && len(b.edges) >= n*(n-1) {
		b.note("warning: hardly any entry is 0, so every pair is joined; if these are distances, join the positions with graph.coordinates")
	}
	return nil
}

// columnVertices returns the vertex of each column, which may be in another order
// than the rows.
func columnVertices(b *builder, a adjacency) ([]int32, error) {
	agree, vertices, down := a.labelsAgree(), kernel.Indices(len(a.body)), lists.Map(a.down, input.Fold)
	if agree {
		vertices = lists.Map(a.across, func(label string) int32 { return int32(slices.Index(down, input.Fold(label))) })
	}
	unlabelled := a.across == nil || a.down == nil || input.IsCounter(a.down) || input.IsCounter(a.across)
	if agree || unlabelled || input.IsNamed(edgetable.Stem(a.across[0]), edgetable.GenericNames) {
		return vertices, nil
	}
	for j, label := range a.across {
		// R and MATLAB put an x before a heading that is a number.
		if strings.TrimPrefix(input.PlainName(label), "x") != strings.TrimPrefix(input.PlainName(a.down[j]), "x") {
			return nil, b.errorf(a.body[j].Line, "this row is labelled %s, but its column %s", text.Excerpt(a.down[j]), text.Excerpt(label))
		}
	}
	return vertices, nil
}

// enter records an entry of a matrix. A zero is no edge.
func (b *builder) enter(line int, v, w int32, value float64) error {
	if value == 0 {
		return nil
	}
	return cmp.Or(b.join(line, v, w), b.weighAt(line, value))
}
