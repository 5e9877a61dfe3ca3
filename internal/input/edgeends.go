package input

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

// genericNames are the stems of headings that programs make up, such as V1 and Var2.
const genericNames = "v x var col column field unnamed"

// findNamed returns the column that a setting names, by its heading or else by its
// number from 1, or -1.
func findNamed(header []string, name string) int {
	if i := slices.Index(header, name); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(tidy(cell), tidy(name)) }); i >= 0 {
		return i
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 {
		return number - 1
	}
	return -1
}

// findEnds returns the columns that hold an edge's two vertices.
func (b *builder) findEnds(header []string, data []row) ([2]int, error) {
	if b.Ends != nil {
		return b.givenEnds(header, data)
	}
	ends, named := namedEnds(header)
	if pairs := pairedColumns(header); !named && pairs != nil {
		ends, named = pairs[0], true
	}
	indexed := len(header) > 2 && header[0] == ""
	if named && (indexed || !isNamed(stem(header[ends[0]]), genericNames)) {
		return ends, nil
	}
	if !indexed && widest(data) > 2 {
		var err error
		if ends, err = b.endsByContent(header, data); err != nil || ends != [2]int{1, 2} {
			return ends, err
		}
	} else if !indexed {
		return [2]int{0, 1}, nil
	}
	b.take("the first column for the edges' own numbers, and the next two for their ends")
	return [2]int{1, 2}, nil
}

func (b *builder) givenEnds(header []string, data []row) (ends [2]int, err error) {
	for i, name := range b.Ends {
		if ends[i] = findNamed(header, name); ends[i] < 0 || ends[i] >= max(widest(data), len(header)) {
			return ends, b.errorf(0, "graph.ends names the column %s, but the header has %.200q", text.Excerpt(name), header)
		}
	}
	return ends, nil
}

// endsByContent tells "from, to, weight" from "id, from, to". The two ends share
// their labels, an ID never repeats, and a graph has few loops.
func (b *builder) endsByContent(header []string, data []row) ([2]int, error) {
	plain, shifted := [2]int{0, 1}, [2]int{1, 2}
	doubt := func(readings string) ([2]int, error) {
		return plain, b.errorf(data[0].line, "%s; set graph.ends to the two columns of vertices, such as [1, 2] or [2, 3]", readings)
	}
	first, second, third := column(data, 0), column(data, 1), column(data, 2)
	firsts, seconds, thirds := setOf(first), setOf(second), setOf(third)
	if slices.ContainsFunc(third, func(cell string) bool { return cell == "" || isFractional(cell) }) {
		return plain, b.checkShortLists(data, firsts)
	}
	if len(seconds) == 1 && !isWhole(second[0]) && firsts.common(thirds) > 0 && firsts.common(seconds) == 0 {
		return doubt("the second column could be a vertex, or the kind of link between the first and the third")
	}
	if len(firsts) < len(data) || len(thirds) == 1 && len(data) > 1 && firsts.common(seconds) > 0 {
		return plain, nil
	}
	loops := func(ends [2]int) (count int) {
		for _, r := range data {
			if fold(r.cell(ends[0])) == fold(r.cell(ends[1])) {
				count++
			}
		}
		return count
	}
	shared := seconds.common(thirds)
	linked := shared > 0 && (2*shared >= max(len(seconds), len(thirds)) || len(thirds) == len(data) && 2*shared >= len(seconds))
	firstApart := firsts.common(seconds) == 0
	headedAsID := len(header) > 2 && namesAnEdge(header[0]) && !isNamed(header[0], "vertex node sensor station name label")
	switch {
	case len(data) > 1 && 2*loops(plain) >= len(data) && loops(shifted) == 0, linked && (firstApart || headedAsID), firstApart && headedAsID,
		headedAsID && isNamed(header[0], edgeIDNames) && loops(shifted) == 0:
		return shifted, nil
	case loops(shifted) > 0 && loops(plain) == 0:
	case len(data) > 2 && isCounter(first) && (linked || loops(plain) > 0 && shared > 0 || (firstApart || loops(plain) > 0) && len(thirds) == len(data)),
		len(data) > 2 && firstApart && len(thirds) == len(data) && widest(data) > 3 && stem(first[0]) != stem(second[0]),
		firstApart && shared > 0 && !isWhole(third[0]):
		return doubt("the first column could be a vertex, or the edge's own number")
	}
	return plain, nil
}

// checkShortLists refuses an adjacency list whose rows are too short to look ragged.
func (b *builder) checkShortLists(data []row, firsts set) error {
	vertices := setOf(column(data, 0), column(data, 1))
	third := slices.DeleteFunc(column(data, 2), func(cell string) bool { return cell == "" })
	if b.Format == "" && b.Header == nil && len(firsts) == len(data) && len(third) < len(data) && len(setOf(third)) > 1 && every(third, vertices.has) {
		return b.errorf(data[0].line, "a third cell could be a weight, or another neighbour; set graph.format to edges or adjlist")
	}
	return nil
}
