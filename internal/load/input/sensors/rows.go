package sensors

import (
	"iter"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// maxTableSize limits the bytes that the rows of all the files take in memory.
const maxTableSize = 2 << 30

// budget is how many of those bytes have been taken.
type budget struct{ spent int }

func (s *sheet) spend(r input.Row) error {
	const rowSize, cellSize = 2 * 72, 16 // a list of rows grows by copying
	if s.options.budget.spent += rowSize + cellSize*cap(r.Cells); s.options.budget.spent > maxTableSize {
		return s.errorAt(r, "by this line the table takes more than the limit of %d MiB of memory; split the readings by time", maxTableSize>>20)
	}
	return nil
}

// A long table has millions of rows, but few different labels and times. So its layout is
// told from a sample in which each of those occurs, and its rows are never all in memory.
const (
	sampledFrom     = 1 << 22 // bytes of text
	sampledColumns  = 32
	mostDifferent   = 1 << 17 // cells of a column that the sample looks out for
	sampledEntirely = 4 * input.SampleRows
)

// novelty remembers the cells of each column.
type novelty [sampledColumns]map[string]bool

// in reports whether a row has a cell that is new to its column, and is no reading.
func (seen *novelty) in(r input.Row) (novel bool) {
	for i, cell := range r.Cells {
		if i >= sampledColumns {
			return true
		}
		if seen[i] == nil {
			seen[i] = map[string]bool{}
		}
		if len(seen[i]) < mostDifferent && !seen[i][cell] && (!strings.Contains(cell, ".") || !input.LooksNumeric(cell)) {
			seen[i][cell], novel = true, true
		}
	}
	return novel
}

// readRows returns the rows of the file, or sets sampled and returns a sample.
func (s *sheet) readRows(labels *input.Labels) ([]input.Row, error) {
	if s.table.Fixed == nil && strings.TrimSpace(s.table.Text) == "" {
		return nil, nil
	}
	if s.options.Decimal == "comma" {
		s.table.DetectDelimiter("\t;|")
	} else {
		s.table.DetectDelimiter("\t;|,")
	}
	all, err := s.collect(labels)
	if s.options.Decimal == "comma" && s.table.Delimiter == ' ' && s.table.Err != nil {
		s.table.Delimiter, s.table.Err = ',', nil // the numbers are in quotes
		all, err = s.collect(labels)
	}
	for i, r := range slices.Backward(all) {
		if marksTheEnd(r) {
			all = all[:i]
		}
		if len(r.Cells) > 0 {
			break
		}
	}
	return all, err
}

// marksTheEnd reports whether a row is what some loggers write last.
func marksTheEnd(r input.Row) bool {
	return len(r.Cells) == 1 && (r.Cells[0] == "EOF" || r.Cells[0] == "END")
}

func (s *sheet) collect(labels *input.Labels) (rows []input.Row, err error) {
	// Blank rows can be gaps, but never more of them than there are vertices.
	mostBlanks, blanks := 1, 0
	if labels != nil {
		mostBlanks += labels.Len()
	}
	var seen novelty
	samples := s.options.maySample && len(s.table.Text) > sampledFrom
	for r := range s.table.Rows() {
		if blanks++; len(r.Cells) > 0 {
			blanks = 0
		}
		if blanks > mostBlanks {
			continue
		}
		mayHaveShifted := s.table.Delimiter == ' ' && len(rows) > 0 && len(r.Cells) != len(rows[len(rows)-1].Cells)
		if samples && !seen.in(r) && len(rows) >= sampledEntirely && !mayHaveShifted {
			s.sampled = true
			continue
		}
		if err := s.spend(r); err != nil {
			return nil, err
		}
		rows = append(rows, r)
	}
	return rows, s.table.Err
}

// everyRow yields the rows of data, also those that a sample lacks.
func (s *sheet) everyRow() iter.Seq[input.Row] {
	if !s.sampled {
		return slices.Values(s.data)
	}
	return func(yield func(input.Row) bool) {
		for r := range s.table.Rows() {
			if r.Line >= s.firstLine && len(r.Cells) > 0 && !marksTheEnd(r) && s.where.Keeps(r) && !yield(s.upToGap(r)) {
				return
			}
		}
	}
}

// keepWhere leaves out the rows that the setting "where" does not ask for.
func (s *sheet) keepWhere() (err error) {
	if len(s.options.Where) == 0 {
		return nil
	}
	s.where, err = input.NewWhere(s.options.Where, func(name string) (int, error) {
		columns, err := s.named("where", name)
		return append(columns, -1)[0], err
	})
	kept := lists.Keep(s.data, s.where.Keeps)
	if err == nil && len(kept) == 0 {
		err = s.table.Errorf(0, "%s", s.where.Unmet(s.options.Section, s.data))
	}
	s.data, s.blanks = kept, nil
	return err
}

// warnOfSplits names each unused column that sorts the rows into a few kinds, unless
// it only gives each sensor another name.
func (s *sheet) warnOfSplits(label int, used ...int) {
	sensors := len(s.data)
	if label >= 0 {
		sensors = len(input.SetOf(input.Column(s.data, label)))
	}
	x, y := input.PositionColumns(s.header)
	for i := range s.header {
		if i == label || i == x || i == y || i == s.fileColumn() || slices.Contains(used, i) || s.heading(i) == "" {
			continue
		}
		groups := input.Groups(s.data, i)
		// Numbers that have gaps, or hardly recur, are other readings.
		measures := slices.ContainsFunc(groups, input.IsWhole) && (slices.ContainsFunc(groups, s.isMissing) || 4*len(groups) > len(s.data))
		if groups != nil && !measures && (len(groups) != sensors || !s.follows(i, label)) {
			s.note("warning: %s", input.SplitAdvice(s.options.Section, s.heading(i), groups))
		}
	}
}

// follows reports whether a column's cell is always the same for one cell of another.
func (s *sheet) follows(column, leader int) bool {
	cellFor := map[string]string{}
	for _, r := range s.data {
		if cell, known := cellFor[r.Cell(leader)]; known && cell != r.Cell(column) {
			return false
		}
		cellFor[r.Cell(leader)] = r.Cell(column)
	}
	return true
}
