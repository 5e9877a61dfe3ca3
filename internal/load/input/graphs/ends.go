package graphs

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// findEnds returns the columns that a key names, that are headed as ends, or that alone could be. Without a header the ends come first.
func findEnds(b *builder, t *input.Table) ([]int, error) {
	if b.keys.Ends != nil {
		return input.Named(t, "ends", b.keys.Ends...)
	}
	if listed := input.PairsIn(t.Headings, input.EndNames); len(listed) == 1 {
		return listed[0][:], nil
	}
	measures := slices.Concat(input.WeightNames.In(t.Headings), input.QualityNames.In(t.Headings),
		[]int{input.FindNamed(t.Headings, string(b.keys.WeightColumn)), input.FindNamed(t.Headings, string(b.keys.Quality))})
	all := others(t, measures...)
	if len(all) < 2 {
		return nil, t.AskAt(0, "a list of edges needs two columns of vertices",
			t.Answer("format", "adjlist", "each line is a vertex and its neighbours"))
	}
	possible := lists.Keep(all, func(i int) bool { return !t.HasFractions(i) && !t.IsTime(i) })
	endsFirst := (t.Headings == nil || isMadeUp(lists.Map(all, t.Heading))) && !t.IsTime(all[0])
	// In a table of something else, no cell of two columns need recur.
	recurs := func() bool { return t.Len() < 3 || len(input.SetOf(t.Columns[all[0]], t.Columns[all[1]])) < 2*t.Len() }
	switch {
	case len(all) == 2 && (t.Headings == nil || recurs()),
		endsFirst && (len(all) == 3 && t.HasFractions(all[2]) || sharesLabels(t, all[0], all[1], len(all))):
		return all[:2], nil
	case len(possible) == 2 && sharesLabels(t, possible[0], possible[1], 0):
		return possible, nil
	case len(possible) < 2:
		possible = all
	}
	return nil, t.AskAt(0, "nothing says which two columns are the ends of the edges", endAnswers(t, possible)...)
}

// sharesLabels reports whether two columns have labels in common, more than some least number in all, and few loops.
func sharesLabels(t *input.Table, from, to, least int) bool {
	first, second := input.SetOf(t.Sample(from)), input.SetOf(t.Sample(to))
	shared, loops := first.Common(second), loopsIn(t, from, to)
	numbersRows := loops > 0 && input.IsCounter(t.Sample(from)) && t.Len() > 2
	return (shared > 0 || t.Len() == 1) && len(first)+len(second)-shared >= min(least, t.Len()+1) &&
		2*loops < len(t.Sample(from)) && !numbersRows
}

func loopsIn(t *input.Table, from, to int) (loops int) {
	for row, cell := range t.Sample(from) {
		if cell == t.Columns[to][row] {
			loops++
		}
	}
	return loops
}

// endAnswers offers a few pairs of columns, first those that have most labels in common.
func endAnswers(t *input.Table, columns []int) []input.Answer {
	type choice struct {
		input.Answer
		score int
	}
	var choices []choice
	columns = columns[:min(len(columns), 40)]
	labels := lists.Map(columns, func(i int) input.Set { return input.SetOf(t.Sample(i)) })
	for i, from := range columns {
		for j, to := range columns[i+1:] {
			shared := labels[i].Common(labels[i+1+j])
			meaning := fmt.Sprintf("%d vertices in the first rows, with %d at both ends", len(labels[i])+len(labels[i+1+j])-shared, shared)
			// Ends are mostly side by side, and seldom equal.
			score := (shared-loopsIn(t, from, to))*(1+max(0, 2+from-to))*len(t.Columns) + from - to
			choices = append(choices, choice{t.Answer("ends", input.List(t.Name(from), t.Name(to)), meaning), score})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.score, a.score) })
	return lists.Map(choices[:min(len(choices), 4)], func(c choice) input.Answer { return c.Answer })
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
// Such rows are often the vertices with their places or names. Below a header, only a word for no value is in doubt.
func (l *edgeList) doubtLabels(format string) error {
	for _, end := range l.ends {
		first := l.Columns[end][0]
		numbered, fractional := input.IsWhole(first), l.Headings == nil && input.IsFractional(first)
		row := slices.IndexFunc(l.Columns[end], func(cell string) bool {
			return cell != "" && input.IsWhole(cell) != numbered && (l.Headings == nil || input.IsMissing(cell) && numbered)
		})
		if format != "" || row < 0 && !fractional {
			continue
		}
		var answers []input.Answer
		for _, column := range others(l.Table, l.ends...) {
			if kinds := l.Kinds(column); kinds != nil {
				answers = append(answers, l.KindAnswers(column, kinds)[:2]...)
			}
		}
		if row > 0 && l.Headings == nil {
			answers = append(answers, l.Answer("skip", strconv.Itoa(int(l.Lines[row]-1)), "the edges begin on this line"))
		}
		return l.AskAt(max(row, 0),
			"these ends are not all whole numbers, nor all words; if they are positions, name the file in graph.coordinates",
			append(answers, l.Answer("format", "edges", "every row is an edge all the same"))...)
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
