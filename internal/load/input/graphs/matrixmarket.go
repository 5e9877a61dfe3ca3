package graphs

import (
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// lines yields the words of each line that is not a comment, until there is a fault.
func (b *builder) lines(split func(string) []string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for line := range strings.Lines(b.Text) {
			b.line++
			if words := split(line); b.fault != nil || (len(words) == 0 || words[0][0] != '%') && !yield(words) {
				return
			}
		}
	}
}

// whole reads a word as a whole number that is not negative.
func (b *builder) whole(word string) int {
	number, isWhole := input.WholeNumber(word)
	if !isWhole || number < 0 || number > math.MaxInt32 {
		b.fail("expected a whole number from 0 to %d, not %s", math.MaxInt32, text.Excerpt(word))
		return 0
	}
	return int(number)
}

var marketStart = regexp.MustCompile(`(?i)^\s*%+\s*MatrixMarket`)

var marketBanner = regexp.MustCompile(marketStart.String() + `\s+matrix\s+(coordinate|array)\s+` +
	`(pattern|integer|unsigned-integer|real|double)\s+(general|symmetric|hermitian|skew-symmetric)\s`)

// market is the state of reading a Matrix Market file.
type market struct {
	*builder
	array bool
	// left counts the entries to come. The next of an array is at row and column.
	left, row, column int
}

func readMatrixMarket(b *builder) {
	banner := marketBanner.FindStringSubmatch(strings.ToLower(beginning(b.Text)))
	if banner == nil || banner[1] == "array" && banner[2] == "pattern" {
		b.fault = input.Ask(b.At(1), nil, `expected the banner of a real matrix, such as "%%MatrixMarket matrix coordinate pattern symmetric"`,
			b.Answer("format", "edges", "this is a plain list of edges").If(!marketStart.MatchString(b.Text)))
		return
	}
	m, pattern := &market{builder: b, array: banner[1] == "array"}, banner[2] == "pattern"
	b.mirror, b.bothWays = map[string]float64{"symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[banner[3]], banner[3] == "general"
	for words := range b.lines(strings.Fields) {
		switch {
		case len(words) == 0:
		case b.numbered == 0:
			m.readSize(lists.Map(words, b.whole))
		case m.array:
			m.readValues(words)
		case pattern && len(words) == 2, !pattern && len(words) == 3:
			m.enterSpelled(b.whole(words[0])-1, b.whole(words[1])-1, append(words, "1")[2])
		default:
			b.fail("expected a row, a column and, unless the banner says pattern, a value")
		}
	}
	b.expect(m.left == 0, "the file ends with %d of its entries to come", m.left)
}

func (m *market) readSize(size []int) {
	switch {
	case m.array && len(size) != 2 || !m.array && len(size) != 3:
		m.fail("expected the numbers of rows and columns, and for a coordinate matrix of entries")
	case size[0] != size[1]:
		m.fail("an adjacency matrix is square, but this one is %d × %d", size[0], size[1])
	case !m.array:
		m.left = size[2]
	case m.mirror == 0:
		m.left = size[0] * size[0]
	default:
		m.left, m.row = size[0]*(size[0]+int(m.mirror))/2, m.topRow()
	}
	m.declare(size[0])
}

// topRow returns the first row that an array gives of its present column.
func (m *market) topRow() int { return map[float64]int{1: m.column, -1: m.column + 1}[m.mirror] }

func (m *market) readValues(words []string) {
	for _, word := range words {
		m.enterSpelled(m.row, m.column, word)
		if m.row++; m.row == m.numbered {
			m.column++
			m.row = m.topRow()
		}
	}
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// enterSpelled records an entry. On the diagonal any value will do, since loops are dropped.
func (m *market) enterSpelled(row, column int, word string) {
	m.left--
	m.expect(m.left >= 0, "the file has more entries than its size line announces")
	value, err := strconv.ParseFloat(fortranExponent.Replace(word), 64)
	if err != nil || row != column && !(math.Abs(value) <= input.MaxMagnitude) {
		m.fail("expected a finite number, not %s", text.Excerpt(word))
	}
	m.enter(int32(row), int32(column), value)
}
