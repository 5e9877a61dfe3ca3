package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/internal/study"
)

// sizes plots the costs of the agents and of a sink against the size of the network.
func sizes(s *study.Study) (figures []*picture) {
	sets, accuracy := s.BySize()
	caption := "The mean cost of coming within " + words.Accuracy(accuracy) + " of the solution, beside that of a sink."
	against := func(name, title, yLabel string, cost *figure.Figure, unit float64) {
		base := chart{title: title + " against the size", xLabel: "vertices", yLabel: yLabel, logX: true, logY: true}
		figures = append(figures, paginate(base, name, caption, sets, func(c *chart, rows []*study.Row, style int) {
			agents, sink := series{label: cmp.Or(s.Shared(rows), "the agents"), style: style}, series{style: style, dashed: true, bare: true}
			for _, row := range rows {
				agents.points = append(agents.points, point{x: float64(row.Size()), y: float64(row.CostAt(cost, accuracy)) / unit})
				sink.points = append(sink.points, point{x: float64(row.Size()), y: float64(row.SinkCost(cost)) / unit})
			}
			// Solvers share their sink, but radios do not.
			if sink.label = "a sink (computed)"; slices.ContainsFunc(c.series, func(other series) bool { return other.dashed }) {
				sink.label = strings.TrimSuffix("a sink, "+s.Shared(rows), ", ")
			}
			if !slices.ContainsFunc(c.series, func(other series) bool { return slices.Equal(other.points, sink.points) }) {
				c.series = append(c.series, sink)
			}
			c.series = append(c.series, agents)
		})...)
	}
	against("size-energy", "The busiest radio", "joules", figure.Energy, joule)
	if s.Any(study.Timed) {
		against("size-time", "Time", "seconds", figure.Time, 1)
	}
	return figures
}
