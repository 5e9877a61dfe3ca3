package report

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/show/present"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// units has, for each cost, its name in a title and its axis, and the size of that unit in the results'.
var units = map[*figure.Figure]struct {
	title, axis string
	size        float64
}{
	figure.Time: {"Time", "seconds", 1}, figure.Energy: {"The busiest radio", "joules", 1e6},
	figure.Transmissions: {"Traffic", "transmissions", 1},
}

const sinkLabel = "a sink (computed)"

// costAt returns a row's point for a cost of the study's kind.
func (a *artist) costAt(x float64, row *study.Row, cost *figure.Figure) point {
	p, unit := estimated(x, a.Cost(row, cost)), units[cost].size
	p.y, p.low, p.high = p.y/unit, p.low/unit, p.high/unit
	return p
}

// costCaption says which kind of cost a figure shows.
func (a *artist) costCaption(cost *figure.Figure) string {
	caption := "These are " + a.CostKind() + ", in one trial."
	if caveat := present.TimeCaveat(a.Study); cost == figure.Time && caveat != "" {
		caption += " " + caveat
	}
	return caption
}

// keysBetween returns the keys that tell some sets of rows apart: those that vary in the study, but within none of the sets.
func (a *artist) keysBetween(sets [][]*study.Row) []string {
	return lists.Without(a.Varying(a.Rows), slices.Concat(lists.Map(sets, a.Varying)...)...)
}

// traffic plots the cost against the radius. With a bitrate it leads with the time and the energy.
func (a *artist) traffic() (figures []*picture) {
	sets := lists.Keep(a.SolverRivals(), func(rivals []*study.Row) bool { return len(radiiOf(rivals)) > 1 })
	keys := a.keysBetween(sets)
	against := func(name string, cost *figure.Figure) {
		base := chart{title: units[cost].title + " against the radius", xLabel: "radius r", yLabel: units[cost].axis, logY: true, wholeX: true}
		if len(a.Sinks) == 1 {
			base.rules = []rule{{label: sinkLabel, at: plotter.XY{X: 1, Y: a.costAt(0, a.Sinks[0], cost).y}}}
		}
		settings := lists.Map(sets, func(rivals []*study.Row) setting { return settingOf(rivals[0], keys, a.byRadius(rivals, cost)...) })
		figures = append(figures, a.panels(base, name, a.costCaption(cost), settings)...)
	}
	if lists.Every(a.Runs, study.Timed) {
		against("time", figure.Time)
		against("busiest", figure.Energy)
	}
	against("traffic", figure.Transmissions)
	return figures
}

// byRadius returns a line for Algorithm 1 as it is written, a dot for the best damping tried at
// each radius, and a level line for each solver that has no radius.
func (a *artist) byRadius(rivals []*study.Row, cost *figure.Figure) []series {
	line, failed := series{label: "Algorithm 1"}, series{label: "did not always get there", crosses: true}
	damped, async := series{label: "damped", lone: true}, series{label: "async", dashes: dashDotted}
	var levels []series
	isDamped := func(row *study.Row) bool { return row.First().Rule != "" }
	isAsync := func(row *study.Row) bool { return row.First().Method == "async" }
	// Fixed iterations cost what they cost, wherever they got.
	counts := func(row *study.Row) bool {
		return a.GotThere(row) || row.Verdict == results.VerdictFixed && !a.AtAccuracy
	}
	byCost := func(x, y *study.Row) int { return cmp.Compare(a.costAt(0, x, cost).y, a.costAt(0, y, cost).y) }
	radii := radiiOf(rivals)

	for _, alike := range lists.Groups(rivals, func(row *study.Row) string { return fmt.Sprint(radiusOf(row), isDamped(row), isAsync(row)) }) {
		row := slices.MinFunc(lists.Prefer(alike, counts), byCost)
		at := a.costAt(float64(*cmp.Or(row.First().Radius, new(0))), row, cost)
		switch {
		case row.First().Radius == nil && counts(row):
			ends := []point{a.costAt(slices.Min(radii), row, cost), a.costAt(slices.Max(radii), row, cost)}
			levels = append(levels, series{label: row.First().Method, bare: true, dashes: dashed, points: ends})
		case row.First().Radius == nil:
		case !counts(row): // it stopped early, so its cost is no point on a line
			failed.points = append(failed.points, point{x: at.x, y: at.y})
		case isAsync(row):
			async.points = append(async.points, at)
		case isDamped(row):
			damped.points = append(damped.points, at)
		default:
			line.points = append(line.points, at)
		}
	}
	slices.SortStableFunc(line.points, byX)
	slices.SortStableFunc(async.points, byX)
	return slices.Concat([]series{line, damped, async}, levels, []series{failed})
}

// radiiOf lists the radii of the rows that have one.
func radiiOf(rows []*study.Row) []float64 {
	rows = lists.Keep(rows, func(row *study.Row) bool { return row.First().Radius != nil })
	return lists.Unique(lists.Map(rows, func(row *study.Row) float64 { return float64(*row.First().Radius) }))
}

func radiusOf(row *study.Row) string {
	if row.First().Radius == nil {
		return row.First().Method
	}
	return fmt.Sprint(*row.First().Radius)
}

// sizes plots the costs of the agents and of a sink against the size of the network.
func (a *artist) sizes() (figures []*picture) {
	sets := a.BySize()
	keys := a.keysBetween(sets)
	against := func(name string, cost *figure.Figure) {
		var settings []setting
		for _, rows := range sets {
			agents, sink := series{}, series{label: sinkLabel, dashes: dashed, bare: true}
			for _, row := range rows {
				agents.points = append(agents.points, a.costAt(float64(row.Size()), row, cost))
				sink.points = append(sink.points, a.costAt(float64(row.Size()), row.Sink, cost))
			}
			// Solvers share their sink, but radios do not.
			sink.shared = len(a.Sinks) == len(rows)
			settings = append(settings, settingOf(rows[0], keys, agents, sink))
		}
		base := chart{title: units[cost].title + " against the size", xLabel: "vertices", yLabel: units[cost].axis, logX: true, logY: true}
		figures = append(figures, a.panels(base, name, a.costCaption(cost), settings)...)
	}
	if against("size-energy", figure.Energy); lists.Every(a.Runs, study.Timed) {
		against("size-time", figure.Time)
	}
	return figures
}

// largestShownError keeps a run that diverges from squeezing the others together.
const largestShownError = 100

// prices plots the error against what it has cost, in a study that compares solvers at equal
// accuracy. With noise or shots the error soon stops falling, and says nothing of the solver.
func (a *artist) prices() []*picture {
	rows := a.RowsWith(func(run *results.Run) bool {
		return a.AtAccuracy && convergesToTruth(run) && len(run.TransmissionsSoFar) == len(run.Error) && len(run.EnergySoFar) == len(run.Error)
	})
	draw := func(base chart, name string, cost list, unit float64) []*picture {
		base.yLabel, base.logX, base.logY = "relative error", true, true
		return a.panels(base, name, "The error after each iteration, against the cost so far.", a.eachOf(rows, func(row *study.Row) []series {
			points := curve(row, errorsOf, slices.Max, func(i int) float64 { return cost.point(0, row, i).y / unit })
			return []series{{points: lists.Keep(points, func(p point) bool { return !(p.y > largestShownError) })}}
		}))
	}
	const millijoule = 1000
	traffic := chart{title: "Error against transmissions", xLabel: "transmissions so far"}
	energy := chart{title: "Error against the busiest radio's energy", xLabel: "energy so far (mJ)"}
	return slices.Concat(
		draw(traffic, "price", func(f *results.Figures) []results.Number { return f.TransmissionsSoFar }, 1),
		draw(energy, "energy", func(f *results.Figures) []results.Number { return f.EnergySoFar }, millijoule))
}
