package graphs

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// square is a table with as many columns of entries as rows.
type square struct {
	entries [][]string // by column
	// across and down label the columns and the rows. Either may be nil.
	across, down []string
}

func squareOf(t *input.Table) (m square, ok bool) {
	labelled := len(t.Columns) - t.Len()
	if labelled != 0 && (labelled != 1 || t.Headings == nil && !input.IsWord(t.Columns[0][0])) {
		return m, false
	}
	if m.entries = t.Columns[labelled:]; labelled == 1 {
		m.down = t.Columns[0]
	}
	if t.Headings != nil {
		m.across = lists.Map(t.Indices()[labelled:], t.Heading)
	}
	return m, m.labelsAgree() || lists.Every(m.entries, func(cells []string) bool { return !slices.ContainsFunc(cells, input.IsWord) })
}

// labelsAgree reports whether the rows and the columns have the same labels.
func (m square) labelsAgree() bool {
	n := len(m.entries)
	return len(input.SetOf(m.across)) == n && len(input.SetOf(m.down)) == n && len(input.SetOf(m.across, m.down)) == n
}

func (m square) isHollow() bool {
	isZero := func(i int) bool { value, _ := entry(m.entries[i][i]); return value == 0 }
	return lists.Every(lists.Indices(len(m.entries)), isZero)
}

func (m square) isSymmetric() bool {
	return lists.Every(lists.Indices(len(m.entries)), func(i int) bool {
		return lists.Every(lists.Indices(i), func(j int) bool { return input.Alike(m.entries[i][j], m.entries[j][i]) })
	})
}

// vertexOf returns the row that has the label of a column. Made-up headings, such as V1 and 0, follow the order of the rows.
func (m square) vertexOf(column int) int32 {
	if m.labelsAgree() {
		return int32(slices.IndexFunc(m.down, func(label string) bool { return input.Fold(label) == input.Fold(m.across[column]) }))
	}
	// R and MATLAB put an x before a heading that is a number, and dots for spaces.
	if m.across == nil || m.down == nil || input.IsCounter(m.down) || isMadeUp(m.across) ||
		strings.TrimPrefix(input.PlainName(m.across[column]), "x") == strings.TrimPrefix(input.PlainName(m.down[column]), "x") {
		return int32(column)
	}
	return -1
}

func isMadeUp(headings []string) bool {
	return input.IsCounter(lists.Map(headings, func(heading string) string { return strings.TrimLeft(heading, "VXxar") }))
}

func readMatrix(b *builder, t *input.Table) error {
	m, ok := squareOf(t)
	if !ok {
		return t.AskAt(0, "an adjacency matrix is a square of numbers, with or without labels, but this table is not")
	}
	labels := m.down
	if labels == nil && (!isMadeUp(m.across) || input.IsCounter(m.across)) {
		labels = m.across
	}
	if b.bothWays, b.account = true, t.Account("an adjacency matrix"); labels == nil {
		b.numbered = t.Len()
	}
	b.account.Roles = nil
	for row, label := range labels {
		b.line = int(t.Lines[row])
		b.declareNode(label)
	}
	columns := lists.Map(lists.Indices(t.Len()), m.vertexOf)
	if i := slices.Index(columns, -1); i >= 0 {
		return t.Place(i).Errorf("this row is labelled %s, but its column %s", text.Excerpt(m.down[i]), text.Excerpt(m.across[i]))
	}
	for row := range int32(t.Len()) {
		for column, w := range columns {
			cell := m.entries[column][row]
			value, ok := entry(cell)
			if b.line = int(t.Lines[row]); row != w && (!ok || b.keys.Weights == "file" && cell != "" && input.IsMissing(cell)) {
				b.fail("the entry %s of the matrix is not a finite number; write 0 for no edge", text.Excerpt(cell))
			}
			b.enter(row, w, value)
		}
	}
	return nil
}
