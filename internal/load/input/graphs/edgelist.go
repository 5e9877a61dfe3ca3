package graphs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/scenario/config"
)

var firstTwo = []config.Label{"1", "2"}

// edgeList is a table whose columns have their roles. A column that it lacks is -1.
type edgeList struct {
	*input.Table
	ends            []int
	weight, quality int
}

func readEdgeList(b *builder, t *input.Table) (err error) {
	l := &edgeList{Table: t}
	if err = t.Filter(); err != nil {
		return err
	}
	if l.ends, err = findEnds(b, t); err != nil {
		return err
	}
	if err := cmp.Or(l.doubtHeader(), l.doubtLabels(b.keys.Format), l.findMeasures(b)); err != nil {
		return err
	}
	for _, column := range lists.Without(t.Indices(), append(l.ends, l.weight, l.quality)...) {
		if kinds := t.Kinds(column); kinds != nil && t.FirstVarying(column, l.ends...) >= 0 {
			return t.AskKind(t.FirstVarying(column, l.ends...), column, kinds)
		}
	}
	if b.table, b.account = t, t.Account("a list of edges"); b.readsWeights() {
		b.account.Assign("the weight", l.weight)
	}
	b.account.Assign("the quality", l.quality).Assign("the ends", l.ends...)
	b.links = slices.Grow(b.links, t.Len())
	for row := 0; row < t.Len() && err == nil; row++ {
		err = l.readRow(b, row)
	}
	b.count(t.Len()-len(b.links), "left out rows without a weight or a quality")
	return err
}

// others returns the columns that have no role as yet, but for those that are empty or only number the rows.
func others(t *input.Table, taken ...int) []int {
	return lists.Keep(t.Indices(), func(i int) bool {
		return !slices.Contains(taken, i) && !slices.Contains(t.Filtered, i) && !t.IsEmpty(i) && !t.IsIndex(i)
	})
}

// findMeasures finds the weights and the qualities. Weights that no key reads are of use only to doubt those of 0.
func (l *edgeList) findMeasures(b *builder) (err error) {
	if l.quality = -1; b.measured() {
		if l.quality, err = l.findMeasure("quality", b.keys.Quality, input.QualityNames, true); err == nil && l.quality < 0 {
			err = l.AskAt(0, "no column has the qualities of the links")
		}
	}
	names := input.WeightNames
	if !b.readsWeights() {
		names = slices.Concat(names, input.QualityNames)
	}
	weight, unknown := l.findMeasure("weight_column", b.keys.WeightColumn, names, b.readsWeights())
	l.weight = weight
	return cmp.Or(err, unknown)
}

func (l *edgeList) findMeasure(key string, given config.Label, names input.Names, needed bool) (int, error) {
	columns := lists.Without(names.In(l.Headings), l.ends...)
	if given != "" {
		named, err := input.Named(l.Table, key, given)
		if err == nil && slices.Contains(l.ends, named[0]) {
			err = l.Errorf(0, "the column %s of graph.%s holds one end of the edges", text.Excerpt(string(given)), key)
		}
		return append(named, -1)[0], err
	} else if len(columns) == 0 && (needed || l.Headings == nil) {
		columns = lists.Keep(others(l.Table, l.ends...), func(i int) bool { return l.HasNumbers(i) && !l.IsTime(i) })
	}
	if len(columns) > 1 && needed {
		return -1, l.AskAt(0, "nothing says which column is meant by graph."+key, l.Choices(key, columns)...)
	}
	return append(columns, -1)[0], nil
}

func (l *edgeList) cell(row, column int) string {
	if column < 0 {
		return ""
	}
	return l.Columns[column][row]
}

func (l *edgeList) readRow(b *builder, row int) error {
	from, to, weight, quality := l.cell(row, l.ends[0]), l.cell(row, l.ends[1]), l.cell(row, l.weight), l.cell(row, l.quality)
	if from == "" || to == "" {
		return cmp.Or(l.RefuseTotals(nil), l.AskAt(row, `this row lacks an end; write a vertex without edges as a loop, as in "7 7"`))
	}
	v, w := b.vertex(from), b.vertex(to)
	switch weightless := l.weight >= 0 && input.IsMissing(weight); {
	case v == w:
		return b.join(0, v, w, 1)
	case weightless && b.limitsWeights(), l.quality >= 0 && input.IsMissing(quality):
		return nil
	case weightless && b.keys.Weights == "file":
		return l.AskAt(row, "this edge has no weight", l.Answer("min_weight", "0", "such rows are left out"))
	}
	if err := b.joinSpelled(int(l.Lines[row]), v, w, weight); err != nil || l.quality < 0 {
		return err
	}
	number, percent := strings.CutSuffix(quality, "%")
	share, ok := entry(strings.TrimSpace(number))
	if percent {
		share /= 100
	}
	if b.links[len(b.links)-1].quality = share; !ok {
		return l.Place(row).Errorf("the quality %s is not a share from 0 to 1", text.Excerpt(quality))
	}
	return nil
}
