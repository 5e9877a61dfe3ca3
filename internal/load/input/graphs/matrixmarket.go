package graphs

import (
	"iter"
	"math"
	"slices"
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

// matrixMarket is the state of reading a Matrix Market file.
type matrixMarket struct {
	graph          *builder
	array, pattern bool
	// An array lists each column from this far below the diagonal, or whole if -1.
	below             int
	expected, entries int
	row, column       int
}

func readMatrixMarket(b *builder) error {
	return (&matrixMarket{graph: b}).read(b.Text)
}

func (m *matrixMarket) read(source string) error {
	b := m.graph
	err := m.readBanner(source)
	last := 0
	for line, fields := range words(source, strings.Fields) {
		switch {
		case err != nil:
			return err
		case len(fields) == 0:
			continue
		case b.numbered == 0:
			err = m.readSize(line, fields)
		case m.array:
			err = m.readValues(line, fields)
		default:
			err = m.readEntry(line, fields)
		}
		if last = line; err == nil && m.entries > m.expected {
			err = b.Errorf(line, "the file has more entries than the %d that its size line announces", m.expected)
		}
	}
	if err == nil && m.entries < m.expected {
		return b.Errorf(last, "the file ends after %d of its %d entries", m.entries, m.expected)
	}
	return err
}

func (m *matrixMarket) readBanner(source string) error {
	body := strings.TrimLeft(source, " \t\n")
	line := 1 + strings.Count(source[:len(source)-len(body)], "\n")
	first, _, _ := strings.Cut(body, "\n")
	banner := strings.Fields(strings.ToLower(strings.TrimLeft(first, "%")))
	if len(banner) != 5 || banner[0] != "matrixmarket" || banner[1] != "matrix" {
		return input.Ask(m.graph.At(line), nil, `expected a banner such as "%%MatrixMarket matrix coordinate pattern symmetric"`,
			m.graph.Answer("format", "edges", "this is a plain list of edges"))
	}
	m.array, m.pattern = banner[2] == "array", banner[3] == "pattern"
	below, known := map[string]int{"general": -1, "symmetric": 0, "hermitian": 0, "skew-symmetric": 1}[banner[4]]
	if !known || !m.array && banner[2] != "coordinate" || m.array && m.pattern ||
		!slices.Contains([]string{"pattern", "integer", "unsigned-integer", "real", "double"}, banner[3]) {
		return m.graph.Errorf(line,
			"a %s matrix is not supported; use coordinate or array, with pattern, integer or real values", strings.Join(banner[2:], " "))
	}
	m.below, m.graph.bothWays, m.row = below, below < 0, max(below, 0)
	return nil
}

func (m *matrixMarket) readSize(line int, fields []string) error {
	size, err := counts(m.graph, line, fields)
	switch {
	case err != nil:
		return err
	case m.array && len(size) != 2 || !m.array && len(size) != 3:
		return m.graph.Errorf(line, "expected the numbers of rows and columns, and for a coordinate matrix of entries")
	case size[0] != size[1]:
		return m.graph.Errorf(line, "an adjacency matrix is square, but this one is %d × %d", size[0], size[1])
	case !m.array:
		m.expected = size[2]
	case m.below < 0:
		m.expected = size[0] * size[0]
	default:
		m.expected = size[0] * (size[0] + 1 - 2*m.below) / 2
	}
	return m.graph.declare(line, size[0])
}

func (m *matrixMarket) readEntry(line int, fields []string) error {
	if m.pattern {
		fields = append(fields, "1")
	}
	if len(fields) != 3 {
		return m.graph.Errorf(line, "expected a row, a column and, unless the banner says pattern, a value")
	}
	at, err := counts(m.graph, line, fields[:2])
	if err != nil {
		return err
	}
	return m.enter(line, at[0], at[1], fields[2])
}

func (m *matrixMarket) readValues(line int, fields []string) error {
	for _, field := range fields {
		if m.entries == m.expected {
			m.entries++
			break
		}
		if err := m.enter(line, m.row+1, m.column+1, field); err != nil {
			return err
		}
		if m.row++; m.row == m.graph.numbered {
			if m.column, m.row = m.column+1, 0; m.below >= 0 {
				m.row = m.column + m.below
			}
		}
	}
	return nil
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// enter records an entry. On the diagonal any value will do, since loops are dropped.
func (m *matrixMarket) enter(line, row, column int, field string) error {
	m.entries++
	value, ok := input.ParseFinite(fortranExponent.Replace(field))
	if _, err := strconv.ParseFloat(field, 64); !ok && err == nil && row == column {
		value, ok = math.NaN(), true
	}
	if !ok {
		return m.graph.Errorf(line, "expected a finite number, not %s", text.Excerpt(field))
	}
	return m.graph.enter(line, int32(row-1), int32(column-1), value)
}
