package present

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// column is one figure of every run. It is shown if any run makes it worth it.
type column struct {
	name  string
	cell  func(*results.Run) string
	worth func(*results.Run) bool
}

func perRun(r *results.Results, title string, columns ...column) Table {
	t := Table{Title: title, Header: append([]string{"run"}, r.Sweep...), Labels: 1 + len(r.Sweep)}
	columns = slices.DeleteFunc(columns, func(c column) bool { return c.worth != nil && !slices.ContainsFunc(r.Runs, c.worth) })
	for _, c := range columns {
		t.Header = append(t.Header, c.name)
	}
	for i, run := range r.Runs {
		row := []string{fmt.Sprint(i + 1)}
		for _, key := range r.Sweep {
			row = append(row, cellOf(run, key))
		}
		for _, c := range columns {
			row = append(row, c.cell(run))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func total(run *results.Run) results.Traffic { return run.Traffic["total"] }

// Results returns the tables that fit the results.
func Results(r *results.Results) []Table {
	tables := []Table{overview(r)}
	denoises := slices.ContainsFunc(r.Runs, hasSNR)
	if denoises {
		tables = append(tables, denoising(r))
	}
	if slices.ContainsFunc(r.Runs, isEstimated) {
		tables = append(tables, estimates(r))
	}
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return hasSites(run) || hasDead(run) || lossy(run) || repairs(run) }) {
		tables = append(tables, faults(r))
	}
	if slices.ContainsFunc(r.Runs, seeksShots) {
		tables = append(tables, shots(r))
	}
	// A sweep over the noise is no study of traffic, and would only repeat its rows.
	if slices.ContainsFunc(r.Runs, isMetered) && (!denoises || !slices.Contains(r.Sweep, "noise.level") || len(r.Cheapest) > 0) {
		tables = append(tables, radios(r))
	}
	tables = append(tables, published(r.Published)...)
	if note := caveat(r); note != "" {
		last := &tables[len(tables)-1]
		last.Notes = append(last.Notes, note)
	}
	return tables
}

func overview(r *results.Results) Table {
	title := plural(r.Graph.Vertices, "vertex", "vertices") + ", " + plural(r.Graph.Edges, "edge", "edges")
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Graph != r.Graph }) {
		title += " in the first run"
	}
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Trials != r.Runs[0].Trials }) {
		title += "; means over the trials"
	} else if r.Runs[0].Trials > 1 {
		title += "; means over " + plural(r.Runs[0].Trials, "trial", "trials")
	}
	t := perRun(r, title,
		column{name: "status", cell: status},
		column{name: "iterations", cell: func(run *results.Run) string { return count(run.Iterations) }},
		headline(r),
		column{"recovered error", func(run *results.Run) string { return format("%.2e", run.Faults.RecoveredError) }, hasRecovered},
		column{name: "messages", cell: func(run *results.Run) string { return count(total(run).Messages) }},
		column{name: "transmissions", cell: func(run *results.Run) string { return count(total(run).Transmissions) }},
		column{name: "bytes", cell: func(run *results.Run) string { return bytesOf(total(run).Bytes) }},
		column{name: "busiest agent", cell: func(run *results.Run) string { return count(run.Busiest.Messages) }},
		column{name: "memory/agent", cell: func(run *results.Run) string { return bytesOf(run.Memory.Mean) }},
		column{name: "time", cell: func(run *results.Run) string { return format("%.6g", run.Time) }},
		column{"busiest radio", func(run *results.Run) string { return energy(run.Busiest.Energy) }, isMetered},
		column{"calibration", calibration, isCalibrated},
	)
	t.Labels++
	if !r.Complete {
		t.Notes = append(t.Notes, "The sweep is not complete.")
	}
	if slices.ContainsFunc(r.Runs, isCalibrated) {
		t.Notes = append(t.Notes, "Calibration is the transmissions with which agents measure their coefficients' noise, once for all trials.")
	}
	t.Notes = append(t.Notes, verdicts(r)...)
	for _, group := range r.Cheapest {
		t.Notes = append(t.Notes, cheapest(r, group)...)
	}
	return t
}

// headline is the column of the error. Where agents died it is the survivors',
// because the final error counts the dead as 0.
func headline(r *results.Results) column {
	measured := func(run *results.Run) bool { return len(run.Error) > 0 }
	if slices.ContainsFunc(r.Runs, hasDead) {
		return column{"survivors' error", func(run *results.Run) string { return format("%.2e", run.SurvivorError) }, measured}
	}
	return column{"final error", func(run *results.Run) string { return format("%.2e", run.FinalError()) }, measured}
}

func status(run *results.Run) string {
	s := run.Status
	if trials := run.Statuses[s]; trials < run.Trials {
		s += fmt.Sprintf(" (%d/%d)", trials, run.Trials)
	}
	if run.WrongAnswer {
		s += ", WRONG ANSWER"
	}
	if run.WrongAnswer && run.WrongTrials < run.Trials {
		s += fmt.Sprintf(" (%d/%d)", run.WrongTrials, run.Trials)
	}
	if run.WrongCause != "" {
		s += ": " + string(run.WrongCause)
	} else if run.Faults.Stranded > 0 {
		s += ", stranded"
	}
	return s
}

func isCalibrated(run *results.Run) bool { return run.Calibration != nil }
func hasSNR(run *results.Run) bool       { return run.SNR.InputL2.Finite() }
func hasSites(run *results.Run) bool     { return len(run.ErrorByDistance) > 0 }
func hasDead(run *results.Run) bool      { return run.Faults.Dead > 0 }
func hasRecovered(run *results.Run) bool { return run.Faults.RecoveredError.Finite() }
func lossy(run *results.Run) bool        { return total(run).Dropped+total(run).Late > 0 }
func repairs(run *results.Run) bool      { return run.RecoveryTraffic.Messages > 0 }

func faults(r *results.Results) Table {
	// counted shows a count if any run has some.
	counted := func(name string, of func(*results.Run) results.Number) column {
		return column{name, func(run *results.Run) string { return count(of(run)) }, func(run *results.Run) bool { return of(run) > 0 }}
	}
	return perRun(r, "Faults",
		counted("dead", func(run *results.Run) results.Number { return run.Faults.Dead }),
		column{"recovered", func(run *results.Run) string { return count(run.Faults.Recovered) }, hasDead},
		counted("returned", func(run *results.Run) results.Number { return run.Faults.Returned }),
		counted("undetermined", func(run *results.Run) results.Number { return run.Faults.Undetermined }),
		counted("stranded", func(run *results.Run) results.Number { return run.Faults.Stranded }),
		column{name: "off solution", cell: func(run *results.Run) string { return format("%.2e", run.SolutionError) }},
		column{"affected", func(run *results.Run) string { return count(run.Faults.Affected) }, hasSites},
		column{"within hops", func(run *results.Run) string { return count(run.Faults.AffectedRadius) }, hasSites},
		counted("dropped", func(run *results.Run) results.Number { return total(run).Dropped }),
		counted("late", func(run *results.Run) results.Number { return total(run).Late }),
		counted("recovery messages", func(run *results.Run) results.Number { return run.RecoveryTraffic.Messages }),
	)
}

// Contraction returns the table of measured rates beside the paper's bound.
func Contraction(r *results.Results) Table {
	t := perRun(r, "Contraction",
		column{name: "measured factor per iteration", cell: func(run *results.Run) string { return format("%.3g", run.Contraction) }},
		column{name: "δ, its bound", cell: func(run *results.Run) string { return format("%.3g", run.Delta) }},
	)
	t.Notes = []string{looseDelta}
	return t
}

const looseDelta = "δ is the bound of Theorem VII.2. It is very loose: the iteration converges at radii where δ is far above 1."
