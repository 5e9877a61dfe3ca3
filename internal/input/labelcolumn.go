package input

import "slices"

// findLabels returns the column whose cells name the vertices best, or -1 if the
// table has none. Those in exclude are known to be something else.
func (s *sheet) findLabels(labels *Labels, exclude ...int) (int, fit, error) {
	best, bestFit := -1, fit{view: labels}
	switch s.options.Label {
	case "":
	case NoLabels:
		return best, bestFit, nil
	default:
		columns, err := s.named("label", s.options.Label)
		if err != nil {
			return best, bestFit, err
		}
		return columns[0], labels.fit(column(s.data, columns[0])), nil
	}
	usual := s.usualLabelColumn(labels, exclude)
	if usual >= 0 {
		best, bestFit = usual, labels.fit(column(s.data, usual))
	}
	for i := 0; i < s.width && s.width > 1; i++ {
		first := s.data[0].cell(i)
		if i == usual || slices.Contains(exclude, i) || isNamed(s.heading(i), timeNames) || isFractional(first) || !s.mayLabel(i, usual, bestFit) {
			continue
		}
		f := labels.fit(column(s.data, i))
		if best >= 0 && f.repeats && f.covered == labels.Len() && f.score() == bestFit.score() && !namesAnID(s.heading(best)) && !namesAnID(s.heading(i)) {
			return best, f, s.errorAt(s.data[0], "the labels could be in either of the columns %s; name one in %s.label", s.columnNames([]int{best, i}), s.options.Section)
		}
		better := best < 0 || f.score() > bestFit.score() || f.score() == bestFit.score() && s.isRowNumbers(best)
		if better && f.score() > f.covered && (f.covered > 1 || f.perfect()) {
			best, bestFit = i, f
		}
	}
	// The row numbers of pandas start from 0, where those of a matrix start from 1.
	if best >= 0 && s.isRowNumbers(best) && !bestFit.perfect() && labels.positional() && len(s.data) == labels.Len() {
		s.note("took the rows in order for the vertices 1 to %d", labels.Len())
		return -1, fit{view: labels}, nil
	}
	return best, bestFit, nil
}

// usualLabelColumn returns the one named as such, or else the first unless that
// holds values.
func (s *sheet) usualLabelColumn(labels *Labels, exclude []int) int {
	if named := findColumn(s.header, labelNames); named >= 0 && (!looksLikeTime(s.data[0].cell(named)) || isVertex(s.data[0].cell(named), labels)) {
		return named
	}
	known, fractional := 0, 0
	for _, cell := range column(s.data, 0) {
		if isVertex(cell, labels) {
			known++
		} else if isFractional(cell) || looksLikeTime(cell) || cell != "" && s.isMissing(cell) {
			fractional++
		}
	}
	if s.width == 1 || fractional > known || slices.Contains(exclude, 0) || isNamed(s.heading(0), timeNames) && known < labels.Len() {
		return -1
	}
	return 0
}

// mayLabel reports whether a column could take the place of the usual one. Whole
// readings can fit the labels by chance, so a number needs more than that.
func (s *sheet) mayLabel(i, usual int, usualFit fit) bool {
	switch {
	case usual >= 0 && usualFit.perfect() && !s.isRowNumbers(usual):
		return false
	case i == s.fileColumn() || namesAnID(s.heading(i)) || !looksNumeric(s.data[0].cell(i)):
		return true
	}
	return i < s.width-1 && (s.header != nil || i > 0 && !isFractional(s.data[0].cell(i-1))) && i < 4 && every(column(s.data, i), isWhole)
}
