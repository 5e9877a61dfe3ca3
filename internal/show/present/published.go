package present

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// published makes one table of each stretch of rows that have the same columns.
func published(rows []results.Comparison, differences bool) (tables []Table) {
	for i, c := range rows {
		if i == 0 || c.Over != rows[i-1].Over || c.Source != rows[i-1].Source || !slices.Equal(c.At, rows[i-1].At) {
			tables = append(tables,
				Table{Title: strings.TrimSuffix("Published: "+c.Source, ": "), Header: append([]string{c.Over, ""}, c.At...), Labels: 2})
		}
		layout := study.PublishedLayout(c)
		add := func(label, kind, layout string, values []results.Number) {
			row := append([]string{label, kind}, lists.Map(values, words.As(layout))...)
			tables[len(tables)-1].Rows = append(tables[len(tables)-1].Rows, row)
		}
		if c.Quoted {
			add(c.Label, "published only", layout, c.Published)
			continue
		}
		add(c.Label, "published", layout, c.Published)
		add("", "sdnsim", layout, c.Measured)
		if differences {
			add("", "difference", "%+"+layout[1:], c.Difference)
		}
	}
	return tables
}
