package graphs

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// findEnds returns the columns that a key names, that are headed as ends, or that alone could be. Without a header the ends come first.
func (l *edgeList) findEnds() (err error) {
	keys, listed := &l.builder.keys, input.PairsIn(l.Headings, input.EndNames)
	all := others(l.Table, slices.Concat(input.WeightNames.In(l.Headings), input.QualityNames.In(l.Headings),
		[]int{input.FindNamed(l.Headings, string(keys.WeightColumn)), input.FindNamed(l.Headings, string(keys.Quality))})...)
	possible := lists.Keep(all, func(i int) bool { return !l.HasFractions(i) && !l.IsTime(i) })
	// In a table of something else, no cell of two columns need recur.
	recurs := func() bool { return l.Len() < 3 || len(input.SetOf(l.Columns[all[0]], l.Columns[all[1]])) < 2*l.Len() }
	switch unheaded := l.Headings == nil || isMadeUp(lists.Map(all, l.Heading)); {
	case keys.Ends != nil:
		l.ends, err = input.Named(l.Table, "ends", keys.Ends...)
	case len(listed) == 1:
		l.ends = listed[0][:]
	case len(all) < 2:
		err = l.AskAt(0, "a list of edges needs two columns of vertices", l.Answer("format", "adjlist", adjacencyList))
	case len(all) == 2 && (l.Headings == nil || recurs()),
		unheaded && !l.IsTime(all[0]) && (len(all) == 3 && l.HasFractions(all[2]) || l.sharesLabels(all[0], all[1], len(all))):
		l.ends = all[:2]
	case len(possible) == 2 && l.sharesLabels(possible[0], possible[1], 0):
		l.ends = possible
	case len(possible) < 2:
		possible = all
		fallthrough
	default:
		err = l.AskAt(0, "nothing says which two columns are the ends of the edges", l.endAnswers(possible)...)
	}
	return err
}

// sharesLabels reports whether two columns have labels in common, more than some least number in all, and few loops.
func (l *edgeList) sharesLabels(from, to, least int) bool {
	all, shared, loops := l.overlap(from, to)
	numbersRows := loops > 0 && input.IsCounter(l.Sample(from)) && l.Len() > 2
	return (shared > 0 || l.Len() == 1) && all >= min(least, l.Len()+1) && 2*loops < len(l.Sample(from)) && !numbersRows
}

// overlap counts, in the first rows of two columns, all their labels, those in both, and the rows that have one twice.
func (l *edgeList) overlap(from, to int) (all, shared, loops int) {
	first, second := l.Sample(from), l.Sample(to)
	all = len(input.SetOf(first, second))
	loops = lists.Count(lists.Indices(len(first)), func(row int) bool { return first[row] == second[row] })
	return all, len(input.SetOf(first)) + len(input.SetOf(second)) - all, loops
}

// endAnswers offers a few pairs of columns, first those that have most labels in common.
func (l *edgeList) endAnswers(columns []int) (answers []input.Answer) {
	score := map[input.Answer]int{}
	for i, from := range columns[:min(len(columns), 40)] {
		for _, to := range columns[i+1 : min(len(columns), 40)] {
			all, shared, loops := l.overlap(from, to)
			meaning := fmt.Sprintf("%d vertices in the first rows, with %d at both ends", all, shared)
			answers = append(answers, l.Answer("ends", l.List(from, to), meaning))
			// Ends are mostly side by side, and seldom equal.
			score[answers[len(answers)-1]] = (shared-loops)*(1+max(0, 2+from-to))*len(l.Columns) + from - to
		}
	}
	slices.SortStableFunc(answers, func(a, b input.Answer) int { return score[b] - score[a] })
	return answers[:min(len(answers), 4)]
}

// doubtHeader asks about a header whose words are vertices too, and about a first edge whose words are not.
func (l *edgeList) doubtHeader() error {
	recurs := func(word string, from int) bool {
		return slices.ContainsFunc(l.ends, func(end int) bool { return slices.Contains(l.Columns[end][from:], word) })
	}
	isVertex := func(heading string) bool { return recurs(heading, 0) || input.IsWhole(heading) }
	isHeading := func(cell string) bool { return input.IsWord(cell) && !recurs(cell, 1) }
	switch {
	case l.Header != nil || l.Len() == 1 && l.Headings == nil:
	case l.HeaderLine > 0 && l.Heading(0) != "" && slices.ContainsFunc(lists.Map(l.ends, l.Heading), isVertex):
		return l.AskHeader(l.HeaderLine, "this line could be a header or an edge")
	case l.Headings == nil && lists.Every(l.Cells(0, l.ends...), isHeading):
		return l.AskHeader(int(l.Lines[0]), "this line could be a header or an edge, since no other line has its words")
	}
	return nil
}

// doubtLabels asks about a list without a header whose ends are fractions, or change between numbers and words.
// Such rows are often the vertices with their places or names. Below a header, a word is in doubt only if it stands for
// no value, or follows a blank line as a footer or another table does.
func (l *edgeList) doubtLabels() error {
	for _, end := range l.ends {
		first := l.Columns[end][0]
		numbered, fractional := input.IsWhole(first), l.Headings == nil && input.IsFractional(first)
		row := slices.IndexFunc(lists.Indices(l.Len()), func(row int) bool {
			cell, apart := l.Cell(row, end), row > 0 && l.Lines[row] > l.Lines[row-1]+1
			return cell != "" && input.IsWhole(cell) != numbered && (l.Headings == nil || numbered && (input.IsMissing(cell) || apart))
		})
		if l.builder.keys.Format != "" || row < 0 && !fractional {
			continue
		}
		var answers []input.Answer
		for _, column := range others(l.Table, l.ends...) {
			if kinds := l.Kinds(column); kinds != nil {
				answers = append(answers, l.KindAnswers(column, kinds)[:2]...)
			}
		}
		row = max(row, 0)
		return l.AskAt(row, "these ends are not all whole numbers, nor all words, so some rows may be positions, names or a footer",
			append(answers, l.Answer("skip", strconv.Itoa(int(l.Lines[row]-1)), "the edges begin on this line").If(row > 0 && l.Headings == nil),
				l.Answer("format", "edges", "every row is an edge all the same"))...)
	}
	return nil
}

// doubtCounts asks about a first line that could be the numbers of vertices and edges, before the edges or a list of both.
func doubtCounts(b *builder, g *input.Grid) error {
	first := input.Row{Line: g.Head[0].Line, Cells: strings.Fields(strings.Join(g.Head[0].Cells, " "))}
	vertices, _ := input.WholeNumber(first.Cell(0))
	edges, _ := input.WholeNumber(first.Cell(1))
	listed := int64(g.Count) - 1 - edges
	if b.Header != nil || b.Skip > 0 || g.Delimiter == 0 || len(first.Cells) != 2 || edges < 3 || edges > vertices*(vertices-1)/2 ||
		listed != 0 && listed != vertices {
		return nil
	}
	return g.Ask(first.Line, "this line could be an edge, or the numbers of vertices and edges",
		g.Answer("skip", strconv.Itoa(first.Line+int(listed)), "the edges begin below that line"), g.Answer("header", "false", "it is an edge"))
}
