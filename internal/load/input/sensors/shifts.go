package sensors

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/load/input"
)

// Where spaces separate the cells, a blank one leaves no trace but a wider gap. So the later cells
// of a short row may stand in the wrong columns.

var spacedCell = regexp.MustCompile(`"[^"]*"|\S+`)

// mendShortRows cuts each short row at such a gap, and warns of those that may have shifted without one.
func (s *sheet) mendShortRows() {
	var cut, unclear []int
	if i := slices.IndexFunc(s.data, func(r input.Row) bool { return len(r.Cells) == s.width }); i >= 0 && s.table.Delimiter == ' ' {
		s.model = s.data[i].Text
	}
	for i, r := range s.data {
		if s.data[i] = s.upToGap(r); len(s.data[i].Cells) < len(r.Cells) {
			cut = append(cut, r.Line)
		} else if s.model != "" && len(r.Cells) < s.width && len(r.Cells) > 1 && !strings.HasSuffix(r.Text, " ") {
			unclear = append(unclear, r.Line)
		}
	}
	const remedy = "write NA in each blank, or separate the columns with commas"
	if cut != nil {
		s.note("warning: left out what follows a wide gap in a short row, since its columns are unknown (%d, the first on line %d); %s",
			len(cut), cut[0], remedy)
	}
	if unclear != nil {
		s.note("warning: short rows are taken to lack their last cells (%d, the first on line %d); if they lack others, %s",
			len(unclear), unclear[0], remedy)
	}
}

// upToGap leaves out the cells of a short row from the first that stands beyond its place in a full one.
func (s *sheet) upToGap(r input.Row) input.Row {
	if s.model == "" || len(r.Cells) >= s.width {
		return r
	}
	own, usual := spacedCell.FindAllStringIndex(r.Text, -1), spacedCell.FindAllStringIndex(s.model, -1)
	aligned := strings.Contains(strings.TrimSpace(s.model), "  ")
	for i := 1; i < min(len(own), len(usual), len(r.Cells)); i++ {
		if wider := own[i][0]-own[i-1][1] > usual[i][0]-usual[i-1][1]; wider && (!aligned || own[i][0] > usual[i][1]) {
			r.Cells = r.Cells[:i]
		}
	}
	return r
}
