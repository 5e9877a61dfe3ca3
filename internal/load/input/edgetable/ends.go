package edgetable

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// GenericNames are the stems of headings that programs make up, such as V1 and Var2.
const GenericNames = "v x var col column field unnamed"

// findEnds returns the columns that hold an edge's two vertices.
func findEnds(f *Finder, header []string, data []input.Row) ([2]int, error) {
	if names := f.Ends; names != nil {
		from, noFrom := givenColumn(f, header, data, "ends", names[0])
		to, noTo := givenColumn(f, header, data, "ends", names[1])
		return [2]int{from, to}, cmp.Or(noFrom, noTo)
	}
	ends, named := NamedEnds(header)
	if pairs := pairedColumns(header); !named && pairs != nil {
		ends, named = pairs[0], true
	}
	indexed := len(header) > 2 && header[0] == ""
	if named && (indexed || !input.IsNamed(Stem(header[ends[0]]), GenericNames)) {
		return ends, nil
	}
	var err error
	if ends = [2]int{0, 1}; indexed {
		ends = [2]int{1, 2}
	} else if input.Widest(data) > 2 {
		ends, err = endsByContent(f, header, data)
	}
	if ends[0] == 1 {
		f.take("the first column for the edges' own numbers, and the next two for their ends")
	}
	return ends, cmp.Or(err, doubtEdges(f, header, data, ends))
}

// givenColumn returns the one that a key of the section "graph" names.
func givenColumn(f *Finder, header []string, data []input.Row, key, name string) (int, error) {
	if column := input.FindNamed(header, name); column >= 0 && column < max(len(header), input.Widest(data)) {
		return column, nil
	}
	return -1, f.errorf(0, "there is no column %s for graph.%s; the header has %.200q", text.Excerpt(name), key, header)
}

// givenMeasure is givenColumn for what was measured of each edge.
func givenMeasure(f *Finder, header []string, data []input.Row, ends [2]int, key, name string) (int, error) {
	column, err := givenColumn(f, header, data, key, name)
	if slices.Contains(ends[:], column) {
		return -1, f.errorf(0, "the column %s of graph.%s holds one end of the edges", text.Excerpt(name), key)
	}
	return column, err
}

// endsByContent tells "from, to, weight" from "id, from, to". The two ends share
// their labels, an ID never repeats, and a graph has few loops.
func endsByContent(f *Finder, header []string, data []input.Row) ([2]int, error) {
	plain, shifted := [2]int{0, 1}, [2]int{1, 2}
	doubt := func(readings string) ([2]int, error) {
		return plain, f.errorf(data[0].Line, "%s; set graph.ends to the two columns of vertices, such as [1, 2] or [2, 3]", readings)
	}
	first, second, third := input.Column(data, 0), input.Column(data, 1), input.Column(data, 2)
	firsts, seconds, thirds := input.SetOf(first), input.SetOf(second), input.SetOf(third)
	if slices.ContainsFunc(third, func(cell string) bool { return cell == "" || input.IsFractional(cell) }) {
		return plain, checkShortLists(f, data, firsts)
	}
	if len(seconds) == 1 && !input.IsWhole(second[0]) && firsts.Common(thirds) > 0 && firsts.Common(seconds) == 0 {
		return doubt("the second column could be a vertex, or the kind of link between the first and the third")
	}
	if len(firsts) < len(data) || len(thirds) == 1 && len(data) > 1 && firsts.Common(seconds) > 0 {
		return plain, nil
	}
	loops := func(ends [2]int) int {
		return lists.Count(data, func(r input.Row) bool { return input.Fold(r.Cell(ends[0])) == input.Fold(r.Cell(ends[1])) })
	}
	shared := seconds.Common(thirds)
	linked := shared > 0 && (2*shared >= max(len(seconds), len(thirds)) || len(thirds) == len(data) && 2*shared >= len(seconds))
	firstApart := firsts.Common(seconds) == 0
	headedAsID := len(header) > 2 && namesAnEdge(header[0]) && !input.IsNamed(header[0], "vertex node sensor station name label")
	switch {
	case len(data) > 1 && 2*loops(plain) >= len(data) && loops(shifted) == 0, linked && (firstApart || headedAsID), firstApart && headedAsID,
		headedAsID && input.IsNamed(header[0], edgeIDNames) && loops(shifted) == 0:
		return shifted, nil
	case loops(shifted) > 0 && loops(plain) == 0:
	case len(data) > 2 && input.IsCounter(first) &&
		(linked || loops(plain) > 0 && shared > 0 || (firstApart || loops(plain) > 0) && len(thirds) == len(data)),
		len(data) > 2 && firstApart && len(thirds) == len(data) && input.Widest(data) > 3 && Stem(first[0]) != Stem(second[0]),
		firstApart && shared > 0 && !input.IsWhole(third[0]):
		return doubt("the first column could be a vertex, or the edge's own number")
	}
	return plain, nil
}

// checkShortLists refuses an adjacency list whose rows are too short to look ragged.
func checkShortLists(f *Finder, data []input.Row, firsts input.Set) error {
	vertices := input.SetOf(input.Column(data, 0), input.Column(data, 1))
	third := slices.DeleteFunc(input.Column(data, 2), func(cell string) bool { return cell == "" })
	guessing := f.Format == "" && f.Header == nil
	raggedThird := len(third) < len(data) && len(input.SetOf(third)) > 1
	if guessing && len(firsts) == len(data) && raggedThird && input.Every(third, vertices.Has) {
		return f.errorf(data[0].Line, "a third cell could be a weight, or another neighbour; set graph.format to edges or adjlist")
	}
	return nil
}

const weightNames = "weight weights w value strength pdr prr probability"

// findWeights returns the column of an edge list that has the weights, or -1.
func findWeights(f *Finder, header []string, data []input.Row, ends [2]int) (int, error) {
	if len(data) == 0 {
		return -1, nil
	}
	if name := f.WeightColumn; name != "" && !f.InDictionary() {
		return givenMeasure(f, header, data, ends, "weight_column", name)
	}
	if named := input.FindColumn(header, weightNames); named >= 0 && named != ends[0] && named != ends[1] {
		if f.ReadsWeights && len(header) > 3 && !input.IsNamed(header[named], "weight weights") {
			f.take("the column %s for the weights (graph.weight_column names another)", text.Excerpt(header[named]))
		}
		return named, nil
	}
	var others []int
	for i := max(ends[0], ends[1]) + 1; i < input.Widest(data); i++ {
		if slices.ContainsFunc(input.Column(data, i), input.LooksNumeric) || input.Widest(data) == i+1 && others == nil {
			others = append(others, i)
		}
	}
	switch {
	case others == nil, len(others) > 1 && !f.ReadsWeights:
		return -1, nil
	case !f.ReadsWeights:
		return others[0], nil
	case len(others) > 1 && header != nil:
		return -1, f.errorf(data[0].Line, "several columns could hold the weights; name one in graph.weight_column")
	}
	f.take("column %d for the weights", others[0]+1)
	return others[0], nil
}

// Stem returns a label without the digits at its end.
func Stem(label string) string { return strings.TrimRight(label, "0123456789") }
