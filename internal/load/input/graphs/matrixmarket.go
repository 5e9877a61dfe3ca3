package graphs

import (
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// words yields the number and the words of each line that is not a comment.
func words(source string, split func(string) []string) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		number := 0
		for line := range strings.Lines(source) {
			number++
			if fields := split(line); (len(fields) == 0 || fields[0][0] != '%') && !yield(number, fields) {
				return
			}
		}
	}
}

// counts reads words as whole numbers that are not negative.
func counts(b *builder, line int, fields []string) ([]int, error) {
	numbers := make([]int, len(fields))
	for i, field := range fields {
		number, whole := input.WholeNumber(field)
		if !whole || number < 0 || number > math.MaxInt32 {
			return nil, b.Errorf(line, "expected a whole number from 0 to %d, not %s", math.MaxInt32, text.Excerpt(field))
		}
		numbers[i] = int(number)
	}
	return numbers, nil
}

var marketBanner = regexp.MustCompile(`(?i)^\s*%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+` +
	`(pattern|integer|unsigned-integer|real|double)\s+(general|symmetric|hermitian|skew-symmetric)\s`)

// market is what the banner and the size line of a Matrix Market file announce.
type market struct {
	*builder
	array, pattern bool
	// mirror is 0 for a general matrix. Otherwise only the lower triangle is given, and the upper is that times mirror.
	mirror float64
	// left counts the entries to come. The next of an array is at row and column.
	left, row, column int
}

func readMatrixMarket(b *builder) error { return (&market{builder: b}).read() }

func (m *market) read() (err error) {
	banner := marketBanner.FindStringSubmatch(strings.ToLower(m.Text[:min(len(m.Text), 1<<14)]))
	if banner == nil || banner[1] == "array" && banner[2] == "pattern" {
		return input.Ask(m.At(1), nil, `expected the banner of a real matrix, such as "%%MatrixMarket matrix coordinate pattern symmetric"`,
			m.Answer("format", "edges", "this is a plain list of edges").If(DetectFormat("", m.Text) == ""))
	}
	m.array, m.pattern, m.bothWays = banner[1] == "array", banner[2] == "pattern", banner[3] == "general"
	m.mirror = map[string]float64{"symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[banner[3]]
	last := 0
	for line, fields := range words(m.Text, strings.Fields) {
		switch {
		case len(fields) == 0:
			continue
		case m.numbered == 0:
			err = m.readSize(line, fields)
		case m.array:
			err = m.readValues(line, fields)
		default:
			err = m.readEntry(line, fields)
		}
		if last = line; err != nil {
			return err
		}
	}
	if m.left > 0 {
		return m.Errorf(last, "the file ends with %d of its entries to come", m.left)
	}
	return nil
}

func (m *market) readSize(line int, fields []string) error {
	size, err := counts(m.builder, line, fields)
	switch {
	case err != nil:
		return err
	case m.array && len(size) != 2 || !m.array && len(size) != 3:
		return m.Errorf(line, "expected the numbers of rows and columns, and for a coordinate matrix of entries")
	case size[0] != size[1]:
		return m.Errorf(line, "an adjacency matrix is square, but this one is %d × %d", size[0], size[1])
	case !m.array:
		m.left = size[2]
	case m.mirror == 0:
		m.left = size[0] * size[0]
	default:
		m.left, m.row = size[0]*(size[0]+int(m.mirror))/2, m.topRow()
	}
	return m.declare(line, size[0])
}

// topRow returns the first row that an array gives of its present column.
func (m *market) topRow() int { return map[float64]int{1: m.column, -1: m.column + 1}[m.mirror] }

func (m *market) readValues(line int, fields []string) (err error) {
	for i := 0; i < len(fields) && err == nil; i++ {
		err = m.enterSpelled(line, m.row, m.column, fields[i])
		if m.row++; m.row == m.numbered {
			m.column++
			m.row = m.topRow()
		}
	}
	return err
}

func (m *market) readEntry(line int, fields []string) error {
	if m.pattern {
		fields = append(fields, "1")
	}
	if len(fields) != 3 {
		return m.Errorf(line, "expected a row, a column and, unless the banner says pattern, a value")
	}
	at, err := counts(m.builder, line, fields[:2])
	if err != nil {
		return err
	}
	return m.enterSpelled(line, at[0]-1, at[1]-1, fields[2])
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// enterSpelled records an entry. On the diagonal any value will do, since loops are dropped.
func (m *market) enterSpelled(line, row, column int, field string) error {
	value := input.NumberOrNaN(fortranExponent.Replace(field))
	if m.left--; m.left < 0 {
		return m.Errorf(line, "the file has more entries than its size line announces")
	} else if _, unread := strconv.ParseFloat(field, 64); math.IsNaN(value) && (unread != nil || row != column) {
		return m.Errorf(line, "expected a finite number, not %s", text.Excerpt(field))
	}
	return m.enter(line, int32(row), int32(column), value)
}
