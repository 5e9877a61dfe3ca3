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
	builder         *builder
	ends            []int
	weight, quality int
}

func readEdgeList(b *builder, t *input.Table) error {
	l := &edgeList{Table: t, builder: b, quality: -1}
	return input.InTurn(t.Filter, l.findEnds, l.doubtHeader, l.doubtLabels, l.findQuality, l.findWeight, l.doubtKinds, l.readRows)
}

// others returns the columns that have no role as yet, but for those that are empty or only number the rows.
func others(t *input.Table, taken ...int) []int {
	return lists.Keep(t.Indices(), func(i int) bool {
		return !slices.Contains(taken, i) && !slices.Contains(t.Filtered, i) && !t.IsEmpty(i) && !t.IsIndex(i)
	})
}

func (l *edgeList) findQuality() (err error) {
	if l.builder.measured() {
		l.quality, err = l.findMeasure("quality", l.builder.keys.Quality, input.QualityNames, true)
	}
	return err
}

// findWeight also finds weights that no key reads, which are of use only to doubt those of 0.
func (l *edgeList) findWeight() (err error) {
	names, needed := input.WeightNames, l.builder.readsWeights()
	if !needed {
		names = slices.Concat(names, input.QualityNames)
	}
	l.weight, err = l.findMeasure("weight_column", l.builder.keys.WeightColumn, names, needed)
	return err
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
	if len(columns) > 1 && needed || len(columns) == 0 && key == "quality" {
		return -1, l.AskAt(0, "nothing says which column is meant by graph."+key, l.Choices(key, columns)...)
	}
	return append(columns, -1)[0], nil
}

// doubtKinds asks about a column that sorts the rows of one edge into kinds.
func (l *edgeList) doubtKinds() error {
	for _, column := range lists.Without(l.Indices(), append(l.ends, l.weight, l.quality)...) {
		if kinds := l.Kinds(column); kinds != nil && l.FirstVarying(column, l.ends...) >= 0 {
			return l.AskKind(l.FirstVarying(column, l.ends...), column, kinds)
		}
	}
	return nil
}

func (l *edgeList) readRows() (err error) {
	b := l.builder
	if b.table, b.account = l.Table, l.Account("a list of edges"); b.readsWeights() {
		b.account.Assign("the weight", l.weight)
	}
	b.account.Assign("the quality", l.quality).Assign("the ends", l.ends...)
	b.links = slices.Grow(b.links, l.Len())
	for row := 0; row < l.Len() && err == nil && b.fault == nil; row++ {
		b.line = int(l.Lines[row])
		err = l.readRow(b, row)
	}
	b.count(l.Len()-len(b.links), "left out rows without a weight or a quality")
	return err
}

func (l *edgeList) readRow(b *builder, row int) error {
	from, to, weight, quality := l.Cell(row, l.ends[0]), l.Cell(row, l.ends[1]), l.Cell(row, l.weight), l.Cell(row, l.quality)
	if from == "" || to == "" {
		return cmp.Or(l.RefuseTotals(), l.AskAt(row, `this row lacks an end; write a vertex without edges as a loop, as in "7 7"`))
	}
	v, w := b.vertex(from), b.vertex(to)
	switch weightless := l.weight >= 0 && input.IsMissing(weight); {
	case v == w:
		b.join(v, w, 1)
	case weightless && b.limitsWeights(), l.quality >= 0 && input.IsMissing(quality):
	case weightless && b.keys.Weights == "file":
		return l.AskAt(row, "this edge has no weight", l.Answer("min_weight", "0", "such rows are left out"))
	default:
		if b.join(v, w, b.weight(weight)); l.quality >= 0 && b.fault == nil {
			b.links[len(b.links)-1].quality = b.share(quality)
		}
	}
	return nil
}

// share reads a quality, which may be a percentage.
func (b *builder) share(cell string) float64 {
	number, percent := strings.CutSuffix(cell, "%")
	share, ok := entry(strings.TrimSpace(number))
	if !ok {
		b.fail("the quality %s is not a share from 0 to 1", text.Excerpt(cell))
	} else if percent {
		share /= 100
	}
	return share
}
