package sensors

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/load/input"
)

// findLabels returns the column whose cells name the vertices best, or -1 if the
// table has none. Those in exclude are known to be something else.
func (s *sheet) findLabels(labels *input.Labels, exclude ...int) (int, input.Fit, error) {
	best, bestFit := -1, input.Fit{View: labels}
	switch s.options.Label {
	case "":
	case NoLabels:
		return best, bestFit, nil
	default:
		columns, err := s.named("label", s.options.Label)
		if err != nil {
			return best, bestFit, err
		}
		return columns[0], labels.Fit(input.Column(s.data, columns[0])), nil
	}
	usual := s.usualLabelColumn(labels, exclude)
	if usual >= 0 {
		best, bestFit = usual, labels.Fit(input.Column(s.data, usual))
	}
	for i := 0; i < s.width && s.width > 1; i++ {
		first := s.data[0].Cell(i)
		takenOtherwise := i == usual || slices.Contains(exclude, i) || input.IsNamed(s.heading(i), input.TimeNames)
		if takenOtherwise || input.IsFractional(first) || !s.mayLabel(i, usual, bestFit) {
			continue
		}
		f := labels.Fit(input.Column(s.data, i))
		fitsAsWell := best >= 0 && f.Repeats && f.Covered == labels.Len() && f.Score() == bestFit.Score()
		if fitsAsWell && !input.NamesAnID(s.heading(best)) && !input.NamesAnID(s.heading(i)) {
			return best, f, s.errorAt(s.data[0], "the labels could be in either of the columns %s; name one in %s.label",
				s.columnNames([]int{best, i}), s.options.Section)
		}
		better := best < 0 || f.Score() > bestFit.Score() || f.Score() == bestFit.Score() && s.isRowNumbers(best)
		if better && f.Score() > f.Covered && (f.Covered > 1 || f.Perfect()) {
			best, bestFit = i, f
		}
	}
	// The row numbers of pandas start from 0, where those of a matrix start from 1.
	if best >= 0 && s.isRowNumbers(best) && !bestFit.Perfect() && labels.Positional() && len(s.data) == labels.Len() {
		s.note("took the rows in order for the vertices 1 to %d", labels.Len())
		return -1, input.Fit{View: labels}, nil
	}
	return best, bestFit, nil
}

// usualLabelColumn returns the one named as such, or else the first unless that
// holds values.
func (s *sheet) usualLabelColumn(labels *input.Labels, exclude []int) int {
	named := input.FindColumn(s.header, input.LabelNames)
	if named >= 0 && (!input.LooksLikeTime(s.data[0].Cell(named)) || isVertex(s.data[0].Cell(named), labels)) {
		return named
	}
	known, fractional := 0, 0
	for _, cell := range input.Column(s.data, 0) {
		if isVertex(cell, labels) {
			known++
		} else if input.IsFractional(cell) || input.LooksLikeTime(cell) || cell != "" && s.isMissing(cell) {
			fractional++
		}
	}
	holdsTimes := input.IsNamed(s.heading(0), input.TimeNames) && known < labels.Len()
	if s.width == 1 || fractional > known || slices.Contains(exclude, 0) || holdsTimes {
		return -1
	}
	return 0
}

// mayLabel reports whether a column could take the place of the usual one. Whole
// readings can fit the labels by chance, so a number needs more than that.
func (s *sheet) mayLabel(i, usual int, usualFit input.Fit) bool {
	switch {
	case usual >= 0 && usualFit.Perfect() && !s.isRowNumbers(usual):
		return false
	case i == s.fileColumn() || input.NamesAnID(s.heading(i)) || !input.LooksNumeric(s.data[0].Cell(i)):
		return true
	}
	beforeTheValues := i < min(4, s.width-1) && (s.header != nil || i > 0 && !input.IsFractional(s.data[0].Cell(i-1)))
	return beforeTheValues && input.Every(input.Column(s.data, i), input.IsWhole)
}
