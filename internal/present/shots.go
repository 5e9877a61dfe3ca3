package present

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// repairMessages returns the messages that looked for shots, without their repeats.
func repairMessages(run *results.Run) results.Number {
	return run.Traffic["median"].Messages + run.Traffic["parity_subbands"].Messages + run.Traffic["parity"].Messages
}

func seeksShots(run *results.Run) bool { return repairMessages(run) > 0 }

func shots(r *results.Results) Table {
	counted := func(name string, of func(results.Faults) results.Number, worth func(*results.Run) bool) column {
		return column{name, func(run *results.Run) string { return count(of(run.Faults)) }, worth}
	}
	hit := func(run *results.Run) bool { return run.Faults.Shots > 0 }
	replaces := func(run *results.Run) bool { return run.Faults.Replaced > 0 }
	t := perRun(r, "Shots",
		counted("shots", func(f results.Faults) results.Number { return f.Shots }, hit),
		column{"undone", func(run *results.Run) string { return format("%.1f%%", undoneShare(run)) }, hit},
		counted("readings replaced", func(f results.Faults) results.Number { return f.Replaced }, func(run *results.Run) bool { return run.Traffic["median"].Messages > 0 }),
		counted("false alarms", func(f results.Faults) results.Number { return f.FalseAlarms }, func(run *results.Run) bool { return run.Faults.FalseAlarms.Finite() }),
		counted("suspect", func(f results.Faults) results.Number { return f.Suspect }, func(run *results.Run) bool { return run.Traffic["parity_subbands"].Messages > 0 }),
		column{name: "repair messages", cell: func(run *results.Run) string { return count(repairMessages(run)) }},
		column{name: "of all messages", cell: func(run *results.Run) string { return format("%.1f%%", 100*repairMessages(run)/total(run).Messages) }},
	)
	if slices.ContainsFunc(r.Runs, replaces) {
		t.Notes = []string{"With --out, runs/N/replaced.csv lists each reading that was replaced."}
	}
	return t
}

func undoneShare(run *results.Run) results.Number {
	return 100 * run.Faults.ShotsUndone / run.Faults.Shots
}

func findRepair(r *results.Results) string {
	runs := RunsWith(r, func(run *results.Run) bool { return seeksShots(run) && run.Faults.Shots > 0 })
	if len(runs) > 0 {
		return fmt.Sprintf("The agents undid %s of the shots, for %s further messages.", span(runs, undoneShare, showAs("%.1f%%")), span(runs, repairMessages, count))
	}
	if runs = RunsWith(r, func(run *results.Run) bool { return run.Faults.Replaced > 0 }); len(runs) > 0 {
		return fmt.Sprintf("The test for spikes replaced %s readings in a trial.", span(runs, func(run *results.Run) results.Number { return run.Faults.Replaced }, count))
	}
	return ""
}
