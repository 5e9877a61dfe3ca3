package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// amount matches the keys that say how many agents a crash takes.
var amount = regexp.MustCompile(`^faults\.crash\.\d+\.(fraction|vertices|region\.hops)$`)

// shares plots what became of the vertices, which is the first figure of a study of faults.
func shares(s *study.Study) []*picture {
	if !s.AboutFaults() {
		return nil
	}
	const caption = "The share of all vertices whose values are within faults.affected_level of the solution without faults."
	base := chart{title: "Vertices that end intact", yLabel: "intact (%)", percent: true}
	intact := func(x float64, row *study.Row) point { return inPercent(measured(x, row, figure.Intact)) }

	keys, w := s.Differing(s.Rows), newSweep(s)
	switch {
	case slices.ContainsFunc(keys, amount.MatchString):
		base.xLabel = "agents dead or away (%)"
		return paginate(base, "intact", caption, linesOfDeaths(s, keys), func(c *chart, line deaths, style int) {
			drawn := series{label: line.label, style: style, lone: len(line.rows) == 1}
			for _, row := range line.rows {
				drawn.points = append(drawn.points, intact(100*float64(row.Describe(shareDead).Mean), row))
			}
			slices.SortStableFunc(drawn.points, byX)
			c.series = append(c.series, drawn)
		})
	case w.axis != "":
		return w.lines(base, "intact", caption, intact)
	}
	return sharesByRow(s)
}

func shareDead(run *results.Run) results.Number {
	return (run.Faults.Dead + run.Faults.Returned - run.Faults.MissingReadings) / results.Number(run.Graph.Vertices)
}

func inPercent(p point) point {
	p.y, p.low, p.high = 100*p.y, 100*max(p.low, 0), 100*min(p.high, 1)
	return p
}

// deaths is some rows that differ only in how many agents die.
type deaths struct {
	label string
	rows  []*study.Row
}

// linesOfDeaths keeps the outage of a region apart from scattered deaths.
func linesOfDeaths(s *study.Study, keys []string) (lines []deaths) {
	others := slices.DeleteFunc(slices.Clone(keys), amount.MatchString)
	regions := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !strings.HasSuffix(key, ".region.hops") })
	inRegion := func(row *study.Row) bool { return row.LabelBy(regions) != "" }
	label := func(row *study.Row) string {
		if inRegion(row) && slices.ContainsFunc(s.Rows, func(other *study.Row) bool { return !inRegion(other) }) {
			return strings.TrimPrefix(row.LabelBy(others)+", a whole region", ", ")
		}
		return row.LabelBy(others)
	}
	for _, rows := range lists.Groups(s.Rows, label) {
		lines = append(lines, deaths{label(rows[0]), rows})
	}
	return lines
}

// sharesByRow is for a study with no number to plot against.
func sharesByRow(s *study.Study) []*picture {
	rows := slices.Clone(s.Rows[:min(len(s.Rows), mostCompared)])
	slices.Reverse(rows) // the first goes on top
	c := chart{title: "What became of the vertices", xLabel: "share of all vertices (%)", percent: true}
	for _, row := range rows {
		c.categories = append(c.categories, words.Shorten(s.Label(row), 32))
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
