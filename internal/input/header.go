package input

import (
	"math"
	"slices"
	"strings"
)

// findHeader returns the index of the header, or -1, and of the first row of data.
func (s *sheet) findHeader(rows []row, labels *Labels) (header, start int) {
	header = s.evidentHeader(rows, labels)
	if given := s.options.Header; given != nil && !*given {
		return -1, 0
	}
	start = len(rows)
	if i := slices.IndexFunc(rows[header+1:], func(r row) bool { return s.isData(r, labels, header >= 0) }); i >= 0 {
		start = header + 1 + i
	}
	// Failing that it is the last row of text. Below an evident one, that is a row of units.
	for i := start - 1; header < 0 && i >= 0; i-- {
		if len(rows[i].cells) > 0 {
			header = i
		}
	}
	return header, start
}

func (s *sheet) isData(r row, labels *Labels, belowHeader bool) bool {
	if len(r.cells) == 0 {
		return false
	}
	unlikeUnit := func(cell string) bool {
		return cell != "" && s.isMissing(cell) || looksLikeTime(cell) || isVertex(cell, labels)
	}
	return slices.ContainsFunc(r.cells, looksNumeric) || slices.ContainsFunc(r.cells, isAngle) || isVertex(r.cell(0), labels) ||
		len(r.cells) == 1 && s.isMissing(r.cells[0]) || looksLikeTime(r.cell(0)) && every(r.cells[1:], s.isMissing) ||
		belowHeader && slices.ContainsFunc(r.cells, unlikeUnit)
}

func isVertex(cell string, labels *Labels) bool {
	if labels == nil {
		return false
	}
	_, known := labels.FindAny(cell)
	return known
}

func namesColumns(r row) bool {
	x, _ := positionColumns(r.cells)
	return r.filled() > 1 && (findColumn(r.cells, labelNames) >= 0 || x >= 0)
}

// evidentHeader returns the index of a row near the top that shows itself to be the
// header, even if it holds numbers, or -1. A title may hold numbers too.
func (s *sheet) evidentHeader(rows []row, labels *Labels) int {
	var filled []int
	var full []row
	for i, r := range rows {
		if len(r.cells) > 0 {
			filled, full = append(filled, i), append(full, r)
		}
	}
	top := full[:min(len(full), maxPreamble)]
	for k, r := range top {
		// Sensors may be called "station", and their positions are numbers.
		sensorLike := isVertex(r.cell(0), labels) || labels == nil && every(r.cells[1:], looksNumeric)
		// pandas leaves the heading of its index empty.
		indexed := k == 0 && r.cell(0) == "" && (r.cell(1) == "0" || len(top) > 1 && looksLikeTime(top[1].cell(0)))
		if namesColumns(r) && !sensorLike || indexed {
			return filled[k]
		}
	}
	k := slices.IndexFunc(top, func(r row) bool {
		return r.filled() >= min(widest(top)-2, 2*widest(top)/3) && (r.filled() > 1 || widest(top) == 1)
	})
	if k < 0 || k+1 == len(full) {
		return -1
	}
	given := s.options.Header != nil && *s.options.Header
	if given || labels != nil && s.headsNumbers(full[k], full[k+1:], labels) || labels == nil && wordAboveNumbers(full[k], full[k+1:]) {
		if !given && slices.ContainsFunc(full[k].cells, looksNumeric) {
			s.note("took line %d for a header", full[k].line)
		}
		return filled[k]
	}
	return -1
}

// headsSensors reports whether a row is mostly the labels of different vertices.
func headsSensors(r row, labels *Labels) bool {
	cells := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool {
		return looksNumeric(cell) && strings.Contains(cell, ".") && !strings.Contains(cell, "e+")
	})
	f := labels.fit(cells)
	cornered := r.cell(0) == "" || isNamed(r.cell(0), timeNames)
	return f.covered >= min(2, labels.Len()) && !f.repeats && 2*f.covered >= r.filled()-1 && (cornered || 2*f.covered >= labels.Len())
}

// wordAboveNumbers reports whether a row has a word over a column of numbered labels,
// and is otherwise text or whole numbers, as "mote,2019,2020" is.
func wordAboveNumbers(first row, data []row) bool {
	return len(data) > 1 && !looksNumeric(first.cell(0)) && every(column(data, 0), isWhole) && len(first.cells) > 1 &&
		!slices.ContainsFunc(first.cells, isFractional) && len(setOf(first.cells)) == len(first.cells) && unlike(first.cells[1:], data)
}

// headsNumbers reports whether a row that may pass for data is a header.
func (s *sheet) headsNumbers(first row, data []row, labels *Labels) bool {
	n, corner := labels.Len(), first.cell(0)
	if labels.fit(append(column(data, 0), corner)).perfect() && len(first.cells) > 1 {
		return false
	}
	if headsSensors(first, labels) || isNamed(corner, timeNames) {
		return true
	}
	if slices.ContainsFunc(first.cells, isFractional) || len(setOf(first.cells)) != len(first.cells) {
		return false
	}
	if f := labels.fit(column(data, 0)); !looksNumeric(corner) && !isVertex(corner, labels) && !looksLikeTime(corner) {
		return f.perfect() || wordAboveNumbers(first, data)
	}
	if !every(first.cells, isWhole) {
		return false
	}
	// These are the column numbers of pandas, or the sensors' own IDs.
	return len(data) == n && first.cells[0] == "0" && isCounter(first.cells) ||
		len(first.cells) == n && n > 2 && (isCounter(first.cells) || unlike(first.cells, data))
}

// unlike reports whether some cells lie well outside the range of the data below
// them, or count up from 0 or 1 above fractions.
func unlike(cells []string, data []row) bool {
	low, high, fractions := math.Inf(1), math.Inf(-1), false
	for _, r := range data[:min(len(data), sampleRows)] {
		for _, cell := range r.cells[max(0, len(r.cells)-len(cells)):] {
			if value, ok := parseFinite(cell); ok {
				low, high = min(low, value), max(high, value)
				fractions = fractions || value != math.Trunc(value)
			}
		}
	}
	outside := func(cell string) bool {
		value, ok := parseFinite(cell)
		return !ok || value > high+(high-low) || value < low-(high-low)
	}
	return every(cells, outside) && (fractions || len(data) > 2) || fractions && len(cells) > 1 && isCounter(cells)
}
