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
		if !whole || number < 0 {
			return nil, b.errorf(line, "expected a whole number, not %s", text.Excerpt(field))
		}
		numbers[i] = int(number)
	}
	return numbers, nil
}

func (b *builder) declare(line, vertices int) error {
	if vertices < 1 || vertices > input.MaxVertices {
		return b.errorf(line, "the graph must have from 1 to %d vertices, not %d", input.MaxVertices, vertices)
	}
	b.numbered = vertices
	return nil
}

func (b *builder) checkNumbered(line, v, w int) error {
	if min(v, w) < 1 || max(v, w) > b.numbered {
		return b.errorf(line, "the edge %d–%d leaves the vertices 1 to %d", v, w, b.numbered)
	}
	return nil
}

// joinNumbered joins two vertices that are numbered from 1.
func (b *builder) joinNumbered(line, v, w int) error {
	if err := b.checkNumbered(line, v, w); err != nil {
		return err
	}
	return b.join(line, int32(v-1), int32(w-1))
}

// matrixMarket is the state of reading a Matrix Market file.
type matrixMarket struct {
	graph          *builder
	array, pattern bool
	// keep takes an entry other than 0.
	keep func(line int, row, column int32, value float64) error
	// An array lists each column from this far below the diagonal, or whole if -1.
	below             int
	expected, entries int
	row, column       int
}

func readMatrixMarket(b *builder, source string) error {
	return (&matrixMarket{graph: b, keep: b.enter}).read(source)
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
			err = b.errorf(line, "the file has more entries than the %d that its size line announces", m.expected)
		}
	}
	if err == nil && m.entries < m.expected {
		return b.errorf(last, "the file ends after %d of its %d entries", m.entries, m.expected)
	}
	return err
}

func (m *matrixMarket) readBanner(source string) error {
	body := strings.TrimLeft(source, " \t\n")
	line := 1 + strings.Count(source[:len(source)-len(body)], "\n")
	first, _, _ := strings.Cut(body, "\n")
	banner := strings.Fields(strings.ToLower(strings.TrimLeft(first, "%")))
	if len(banner) != 5 || banner[0] != "matrixmarket" || banner[1] != "matrix" {
		return m.graph.errorf(line, "expected a banner such as %q; if this is a plain list of edges, set graph.format to edges",
			"%%MatrixMarket matrix coordinate pattern symmetric")
	}
	m.array, m.pattern = banner[2] == "array", banner[3] == "pattern"
	below, known := map[string]int{"general": -1, "symmetric": 0, "hermitian": 0, "skew-symmetric": 1}[banner[4]]
	if !known || !m.array && banner[2] != "coordinate" || m.array && m.pattern ||
		!slices.Contains([]string{"pattern", "integer", "unsigned-integer", "real", "double"}, banner[3]) {
		return m.graph.errorf(line,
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
		return m.graph.errorf(line, "expected the numbers of rows and columns, and for a coordinate matrix of entries")
	case size[0] != size[1]:
		return m.graph.errorf(line, "an adjacency matrix is square, but this one is %d × %d", size[0], size[1])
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
		return m.graph.errorf(line, "expected a row, a column and, unless the banner says pattern, a value")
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
		return m.graph.errorf(line, "expected a finite number, not %s", text.Excerpt(field))
	}
	if value == 0 {
		return nil
	}
	if err := m.graph.checkNumbered(line, row, column); err != nil {
		return err
	}
	return m.keep(line, int32(row-1), int32(column-1), value)
}
