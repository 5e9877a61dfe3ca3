package sensors

import (
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// findHeader returns the index of the header, or -1, and of the first row of data.
func (s *sheet) findHeader(rows []input.Row, labels *input.Labels) (header, start int) {
	header = s.evidentHeader(rows, labels)
	if given := s.options.Header; given != nil && !*given {
		return -1, 0
	}
	start = len(rows)
	if i := slices.IndexFunc(rows[header+1:], func(r input.Row) bool { return s.isData(r, labels, header >= 0) }); i >= 0 {
		start = header + 1 + i
	}
	// Failing that it is the last row of text. Below an evident one, that is a row of units.
	for i := start - 1; header < 0 && i >= 0; i-- {
		if len(rows[i].Cells) > 0 {
			header = i
		}
	}
	return header, start
}

func (s *sheet) isData(r input.Row, labels *input.Labels, belowHeader bool) bool {
	if len(r.Cells) == 0 {
		return false
	}
	unlikeUnit := func(cell string) bool {
		return cell != "" && s.isMissing(cell) || input.LooksLikeTime(cell) || isVertex(cell, labels)
	}
	isValue := func(cell string) bool {
		_, isTruth := input.Truth(cell)
		return input.LooksNumeric(cell) || input.IsAngle(cell) || isTruth && s.table.Fixed != nil
	}
	return slices.ContainsFunc(r.Cells, isValue) || isVertex(r.Cell(0), labels) ||
		len(r.Cells) == 1 && s.isMissing(r.Cells[0]) || input.LooksLikeTime(r.Cell(0)) && input.Every(r.Cells[1:], s.isMissing) ||
		belowHeader && slices.ContainsFunc(r.Cells, unlikeUnit)
}

func isVertex(cell string, labels *input.Labels) bool {
	if labels == nil {
		return false
	}
	_, known := labels.FindAny(cell)
	return known
}

func namesColumns(r input.Row) bool {
	x, _ := input.PositionColumns(r.Cells)
	return r.Filled() > 1 && (input.FindColumn(r.Cells, input.LabelNames) >= 0 || x >= 0)
}

func (s *sheet) hasWhereColumn(r input.Row) bool {
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return s.options.Where[cell] != "" && !input.IsWhole(cell) })
}

// evidentHeader returns the index of a row near the top that shows itself to be the
// header, even if it holds numbers, or -1. A title may hold numbers too.
func (s *sheet) evidentHeader(rows []input.Row, labels *input.Labels) int {
	filled := lists.Keep(kernel.Indices(len(rows)), func(i int32) bool { return len(rows[i].Cells) > 0 })
	full := lists.Map(filled, func(i int32) input.Row { return rows[i] })
	top := full[:min(len(full), input.MaxPreamble)]
	for k, r := range top {
		// Sensors may be called "station", and their positions are numbers.
		sensorLike := isVertex(r.Cell(0), labels) || labels == nil && input.Every(r.Cells[1:], input.LooksNumeric)
		// pandas leaves the heading of its index empty.
		emptyCorner := k == 0 && r.Cell(0) == ""
		indexed := emptyCorner && (r.Cell(1) == "0" || len(top) > 1 && input.LooksLikeTime(top[1].Cell(0)))
		indexed = indexed || emptyCorner && labels != nil && len(full) == labels.Len()+1 && labels.Fit(input.Column(full[1:], 0)).Perfect()
		if (namesColumns(r) || s.hasWhereColumn(r)) && !sensorLike || indexed {
			return int(filled[k])
		}
	}
	k := slices.IndexFunc(top, func(r input.Row) bool {
		return r.Filled() >= min(input.Widest(top)-2, 2*input.Widest(top)/3) && (r.Filled() > 1 || input.Widest(top) == 1)
	})
	if k < 0 || k+1 == len(full) {
		return -1
	}
	given := s.options.Header != nil && *s.options.Header
	if given || labels != nil && s.headsNumbers(full[k], full[k+1:], labels) || labels == nil && wordAboveNumbers(full[k], full[k+1:]) {
		if !given && slices.ContainsFunc(full[k].Cells, input.LooksNumeric) {
			s.note("took line %d for a header", full[k].Line)
		}
		return int(filled[k])
	}
	return -1
}

// headsSensors reports whether a row is mostly the labels of different vertices.
func headsSensors(r input.Row, labels *input.Labels) bool {
	cells := slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool {
		return input.LooksNumeric(cell) && strings.Contains(cell, ".") && !strings.Contains(cell, "e+")
	})
	f := labels.Fit(cells)
	cornered := r.Cell(0) == "" || input.IsNamed(r.Cell(0), input.TimeNames)
	return f.Covered >= min(2, labels.Len()) && !f.Repeats && 2*f.Covered >= r.Filled()-1 && (cornered || 2*f.Covered >= labels.Len())
}

// wordAboveNumbers reports whether a row has a word over a column of numbered labels,
// and is otherwise text or whole numbers, as "mote,2019,2020" is.
func wordAboveNumbers(first input.Row, data []input.Row) bool {
	return len(data) > 1 && !input.LooksNumeric(first.Cell(0)) &&
		input.Every(input.Column(data, 0), input.IsWhole) && len(first.Cells) > 1 &&
		!slices.ContainsFunc(first.Cells, input.IsFractional) &&
		len(input.SetOf(first.Cells)) == len(first.Cells) && unlike(first.Cells[1:], data)
}

// headsNumbers reports whether a row that may pass for data is a header.
func (s *sheet) headsNumbers(first input.Row, data []input.Row, labels *input.Labels) bool {
	n, corner := labels.Len(), first.Cell(0)
	if labels.Fit(append(input.Column(data, 0), corner)).Perfect() && len(first.Cells) > 1 {
		return false
	}
	if headsSensors(first, labels) || input.IsNamed(corner, input.TimeNames) {
		return true
	}
	if slices.ContainsFunc(first.Cells, input.IsFractional) || len(input.SetOf(first.Cells)) != len(first.Cells) {
		return false
	}
	if f := labels.Fit(input.Column(data, 0)); !input.LooksNumeric(corner) && !isVertex(corner, labels) && !input.LooksLikeTime(corner) {
		return f.Perfect() || wordAboveNumbers(first, data)
	}
	if !input.Every(first.Cells, input.IsWhole) {
		return false
	}
	// These are the column numbers of pandas, or the sensors' own IDs.
	return len(data) == n && first.Cells[0] == "0" && input.IsCounter(first.Cells) ||
		len(first.Cells) == n && n > 2 && (input.IsCounter(first.Cells) || unlike(first.Cells, data))
}

// unlike reports whether some cells lie well outside the range of the data below
// them, or count up from 0 or 1 above fractions.
func unlike(cells []string, data []input.Row) bool {
	low, high, fractions := math.Inf(1), math.Inf(-1), false
	for _, r := range data[:min(len(data), input.SampleRows)] {
		for _, cell := range r.Cells[max(0, len(r.Cells)-len(cells)):] {
			if value, ok := input.ParseFinite(cell); ok {
				low, high = min(low, value), max(high, value)
				fractions = fractions || value != math.Trunc(value)
			}
		}
	}
	outside := func(cell string) bool {
		value, ok := input.ParseFinite(cell)
		return !ok || value > high+(high-low) || value < low-(high-low)
	}
	return input.Every(cells, outside) && (fractions || len(data) > 2) || fractions && len(cells) > 1 && input.IsCounter(cells)
}
