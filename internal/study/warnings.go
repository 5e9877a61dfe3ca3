package study

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Warnings returns what a reader must know before quoting the table.
func (s *Study) Warnings() (warnings []string) {
	// warn has a place for the names of the rows that have a property.
	warn := func(format string, has func(*Row) bool) {
		if rows := lists.Keep(s.sorted, has); len(rows) > 0 {
			warnings = append(warnings, "Warning: "+fmt.Sprintf(format, s.cite(rows, s.sorted).suffix())+".")
		}
	}
	ifAny := func(has func(*results.Run) bool) func(*Row) bool { return func(row *Row) bool { return row.any(has) } }
	if !s.Complete {
		runs := text.Plural(len(s.Runs), "run", "runs")
		warnings = append(warnings, "Warning: the sweep is not complete, and this covers only its first "+runs+".")
	}
	idle := lists.Unique(slices.Concat(lists.Map(s.Runs, func(run *results.Run) []string { return run.IdleFaults })...))
	warn("faults that were asked for struck nothing%s: "+text.List(slices.Sorted(slices.Values(idle)), "and"),
		ifAny(func(run *results.Run) bool { return len(run.IdleFaults) > 0 }))
	warn("real radios could not keep the deadline%s, since one is on the air for longer in a phase", func(row *Row) bool {
		return row.First().Deadline > 0 && float64(row.Describe(figure.Airtime.In).Mean) > row.First().Deadline
	})
	unequal := slices.Concat(lists.Keep(s.SolverRivals(), func(rivals []*Row) bool { return !samePeriod(rivals) })...)
	warn("the solvers%s are no rivals for time, since each has its own default period; set network.clocks.period",
		func(row *Row) bool { return slices.Contains(unequal, row) })
	warn("Stein's estimate of the error%s is below 0 beyond chance, so the noise is most likely smaller than signal.noise_sd",
		func(row *Row) bool { return row.risk().High <= 0 })
	for _, reason := range lists.Without(lists.Unique(lists.Map(s.Runs, withheld)), "") {
		warn("there is no estimate of the gain%s, because "+reason, ifAny(func(run *results.Run) bool { return withheld(run) == reason }))
	}
	if s.Any(func(run *results.Run) bool {
		return isBank(run) && slices.Contains([]string{"graphbior", "osgfb", "prt"}, run.Method)
	}) {
		warnings = append(warnings, "Warning: graphBior, OSGFB and PRT were set up by matching the paper's Table III, and OSGFB's filters "+
			"are a stand-in, so their agreement with it confirms nothing.")
	}
	return warnings
}

func withheld(run *results.Run) string {
	if run.Stein == nil {
		return ""
	}
	return run.Stein.Withheld
}
