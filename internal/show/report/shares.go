package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// amount matches the keys that say how many agents a crash takes.
var amount = regexp.MustCompile(`^faults\.crash\.\d+\.(fraction|vertices|region\.hops)$`)

// shares plots what became of the vertices, which is the first figure of a study of faults.
func (a *artist) shares() []*picture {
	if !a.AboutFaults {
		return nil
	}
	const caption = "The share of all vertices whose values are within faults.affected_level of the solution without faults."
	base := chart{title: "Vertices that end intact", yLabel: "intact (%)", percent: true}
	intact := func(x float64, row *study.Row) point { return inPercent(measured(x, row, figure.Intact)) }

	keys, w := a.Differing(a.Rows), a.sweep()
	switch {
	case slices.ContainsFunc(keys, amount.MatchString):
		base.xLabel = "agents dead or away (%)"
		return a.panels(base, "intact", caption, a.byDeaths(keys, intact))
	case w.axis != "":
		return w.lines(base, "intact", caption, intact)
	}
	return sharesByRow(a.Study)
}

func shareDead(run *results.Run) results.Number {
	return (run.Faults.Dead + run.Faults.Returned - run.Faults.MissingReadings) / results.Number(run.Graph.Vertices)
}

func inPercent(p point) point {
	p.y, p.low, p.high = 100*p.y, 100*max(p.low, 0), 100*min(p.high, 1)
	return p
}

// byDeaths returns a line for each set of rows that differ only in how many agents die. It keeps the outage of a region apart
// from scattered deaths.
func (a *artist) byDeaths(keys []string, of func(x float64, row *study.Row) point) []setting {
	others := slices.DeleteFunc(slices.Clone(keys), amount.MatchString)
	regions := lists.Keep(keys, func(key string) bool { return strings.HasSuffix(key, ".region.hops") })
	inRegion := func(row *study.Row) bool { return row.LabelBy(regions) != "" }
	label := func(row *study.Row) string { return fmt.Sprint(row.LabelBy(others), inRegion(row)) }
	return lists.Map(lists.Groups(a.Rows, label), func(rows []*study.Row) setting {
		line := series{lone: len(rows) == 1}
		if inRegion(rows[0]) && !lists.Every(a.Rows, inRegion) {
			line.label, line.dashes = "a whole region", dashed
		}
		line.points = lists.Map(rows, func(row *study.Row) point { return of(100*float64(row.Describe(shareDead).Mean), row) })
		slices.SortStableFunc(line.points, byX)
		return setting{lists.Map(others, func(key string) string { return rows[0].LabelBy([]string{key}) }), []series{line}}
	})
}

// sharesByRow is for a study with no number to plot against.
func sharesByRow(s *study.Study) []*picture {
	rows := slices.Clone(s.Rows[:min(len(s.Rows), mostCompared)])
	slices.Reverse(rows) // the first goes on top
	c := chart{title: "What became of the vertices", xLabel: "share of all vertices (%)", percent: true}
	for _, row := range rows {
		c.categories = append(c.categories, text.Shorten(s.Label(row), 32))
	}
	for style, share := range []*figure.Figure{figure.Intact, figure.Spoiled, figure.Blank} {
		dots := series{label: share.Column, style: style, lone: true}
		for i, row := range rows {
			at := inPercent(measured(0, row, share))
			// A little apart, so that equal shares all show.
			at.x, at.y = at.y, float64(i)+0.15*float64(1-style)
			dots.points = append(dots.points, at)
		}
		c.series = append(c.series, dots)
	}
	caption := "A vertex is intact if its value is within faults.affected_level of the solution without faults, and blank if it has none."
	if len(rows) < len(s.Rows) {
		caption += fmt.Sprintf(" Only the first %d of %d rows are drawn.", len(rows), len(s.Rows))
	}
	return c.figure("intact", caption)
}
