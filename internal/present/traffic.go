package present

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func cheapest(r *results.Results, group results.Cheapest) (notes []string) {
	where := Describe(r.Runs[group.Among[0]-1].Params, OtherKeys(r.Sweep))
	if where != "" {
		where = " with " + where
	}
	cost := func(run int) string {
		return fmt.Sprintf("run %d, %s transmissions", run, count(total(r.Runs[run-1]).Transmissions))
	}
	if group.LocalRun == nil {
		notes = append(notes, "No radius met the tolerance"+where+".")
	} else {
		notes = append(notes, fmt.Sprintf("Cheapest radius that met the tolerance%s: r = %d (%s).", where, *group.Radius, cost(*group.LocalRun)))
	}
	for _, number := range group.Among {
		run := r.Runs[number-1]
		winner := group.LocalRun
		if run.Radius == nil {
			winner = group.Run
		}
		if run.MetTolerance && winner != nil && total(run).Transmissions < total(r.Runs[*winner-1]).Transmissions {
			notes = append(notes, fmt.Sprintf("Run %d cost less, but was less accurate: it ended %.1e off the solution.", number, run.SolutionError))
		}
	}
	if group.Run != nil && r.Runs[*group.Run-1].Radius == nil {
		notes = append(notes, fmt.Sprintf("Cheapest solver%s: %s (%s).", where, r.Runs[*group.Run-1].Method, cost(*group.Run)))
	}
	return notes
}

func isMetered(run *results.Run) bool { return run.Sink != nil }

func radios(r *results.Results) Table {
	t := perRun(r, "The busiest radio, relaying included",
		column{name: "sent", cell: func(run *results.Run) string { return count(run.Busiest.RadioSent) }},
		column{name: "received", cell: func(run *results.Run) string { return count(run.Busiest.RadioReceived) }},
		column{name: "energy", cell: func(run *results.Run) string { return energy(run.Busiest.Energy) }},
		column{name: "vertex no.", cell: func(run *results.Run) string { return fmt.Sprint(run.BusiestRow) }},
		column{"setup (computed)", func(run *results.Run) string { return count(cmp.Or(run.Setup, new(results.Load)).Transmissions) }, nil},
	)
	t.Notes = []string{"Setup is the transmissions with which agents would learn their balls. It is no part of the totals."}
	var sinks []results.Sink
	for i, run := range r.Runs {
		if s := run.Sink; s != nil && !slices.Contains(sinks, *s) && len(sinks) < 8 {
			where := ""
			if len(sinks) > 0 {
				where = fmt.Sprintf(", from run %d", i+1)
			}
			sinks = append(sinks, *s)
			t.Notes = append(t.Notes, fmt.Sprintf("A sink instead (computed%s): %s transmissions and time %s for %s; its own radio handles %s for %s.",
				where, count(s.Transmissions), format("%.6g", s.Time), plural(s.Vertices, "vertex", "vertices"), count(s.Radio), energy(s.Energy)))
		}
	}
	return t
}

// energy prints microjoules.
func energy(n results.Number) string {
	units := []string{"µJ", "mJ", "J", "kJ"}
	for len(units) > 1 && n >= 999.5 {
		n, units = n/1000, units[1:]
	}
	return format("%.3g "+units[0], n)
}

func calibration(run *results.Run) string {
	if run.Calibration == nil {
		return absent
	}
	return count(run.Calibration.Transmissions)
}
