package present

import (
	"cmp"
	"fmt"

	"github.com/sdnsim/sdnsim/internal/measure"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (d details) denoising() Table {
	snr := func(name string, of study.Figure) column {
		return column{name: name, cell: func(run *results.Run) string {
			mean := words.Format("%.2f", of(&run.Figures))
			if run.Spread == nil || mean == words.Absent {
				return mean
			}
			return mean + " ± " + words.Format("%.2f", of(run.Spread))
		}}
	}
	t := d.perRun("Signal-to-noise ratio in dB, over the vertices that have a value",
		snr("input ℓ²", study.InputSNR),
		snr("output ℓ²", study.SNR),
		snr("input ℓ∞", func(f *results.Figures) results.Number { return f.Headline.InputLinf }),
		snr("output ℓ∞", study.SNRLinf),
	)
	if d.Any(func(run *results.Run) bool { return run.Spread != nil }) {
		t.Notes = []string{"± is one standard deviation over the trials."}
	}
	return t
}

func (d details) estimates() Table {
	stein := func(run *results.Run) *results.Stein {
		return cmp.Or(run.Stein, &results.Stein{Risk: measure.Missing, StandardError: measure.Missing})
	}
	t := d.perRun("Stein's estimate",
		column{name: "risk", cell: func(run *results.Run) string { return words.Format("%.3f", stein(run).Risk) }},
		column{name: "standard error", cell: func(run *results.Run) string { return words.Format("%.3f", stein(run).StandardError) }},
		shown("estimated gain dB", func(f *results.Figures) results.Number { return f.SNR.EstimatedGain }, words.As("%+.2f")),
		shown("true gain dB", study.Gain, words.As("%+.2f")).onlyIf(study.Denoises),
	)
	t.Notes = []string{"Risk is the squared error over the noise's variance, for all trials together."}
	if d.Any(func(run *results.Run) bool { return study.Denoises(run) && run.Trials > 1 }) {
		t.Notes = append(t.Notes, "The true gain is a mean of decibels, and so is higher if the trials differ much.")
	}
	return t
}

// fault is the figure for one count of results.Faults.
func fault(of func(results.Faults) results.Number) study.Figure {
	return func(f *results.Figures) results.Number { return of(f.Faults) }
}

func (d details) faults() Table {
	recoveredError := fault(func(f results.Faults) results.Number { return f.RecoveredError })
	return d.perRun("Faults",
		counted("dead", fault(func(f results.Faults) results.Number { return f.Dead })),
		counted("recovered", fault(func(f results.Faults) results.Number { return f.Recovered })),
		shown("recovered error", recoveredError, scientific).onlyIf(func(run *results.Run) bool { return run.Faults.RecoveredError.Finite() }),
		counted("returned", fault(func(f results.Faults) results.Number { return f.Returned })),
		counted("undetermined", fault(func(f results.Faults) results.Number { return f.Undetermined })),
		counted("stranded", fault(func(f results.Faults) results.Number { return f.Stranded })),
		shown("off solution", study.OffSolution, scientific),
		shown("changed", study.Affected, words.Count).onlyIf(study.Struck),
		shown("within hops", fault(func(f results.Faults) results.Number { return f.AffectedRadius }), words.Count).onlyIf(study.Struck),
		counted("dropped", func(f *results.Figures) results.Number { return f.Traffic["total"].Dropped }),
		counted("late", func(f *results.Figures) results.Number { return f.Traffic["total"].Late }),
		counted("recovery messages", func(f *results.Figures) results.Number { return f.RecoveryTraffic.Messages }),
	)
}

func (d details) shots() Table {
	sends := func(phase string) func(*results.Run) bool {
		return func(run *results.Run) bool { return run.Traffic[phase].Messages > 0 }
	}
	t := d.perRun("Shots",
		counted("shots", fault(func(f results.Faults) results.Number { return f.Shots })),
		shown("undone", fault(func(f results.Faults) results.Number { return f.ShotsUndone / f.Shots }), words.Percent).onlyIf(study.Shot),
		shown("readings replaced", study.Replaced, words.Count).onlyIf(sends("median")),
		shown("false alarms", fault(func(f results.Faults) results.Number { return f.FalseAlarms }), words.Count).
			onlyIf(func(run *results.Run) bool { return run.Faults.FalseAlarms.Finite() }),
		shown("suspect", fault(func(f results.Faults) results.Number { return f.Suspect }), words.Count).onlyIf(sends("parity_subbands")),
		shown("repair messages", study.RepairMessages, words.Count),
		shown("of all messages", func(f *results.Figures) results.Number { return study.RepairMessages(f) / study.Messages(f) }, words.Percent),
	)
	if d.Any(func(run *results.Run) bool { return run.Faults.Replaced > 0 }) {
		t.Notes = []string{"With --out, runs/N/replaced.csv lists each reading that was replaced."}
	}
	return t
}

func isMetered(run *results.Run) bool { return run.Sink != nil }

func (d details) radios() Table {
	sink := func(name string, cell func(*results.Sink) string) column {
		return column{name: name, cell: func(run *results.Run) string { return cell(cmp.Or(run.Sink, new(results.Sink))) }}
	}
	t := d.perRun("The busiest radio, relaying included, and a sink",
		shown("sent", func(f *results.Figures) results.Number { return f.Busiest.RadioSent }, words.Count),
		shown("received", func(f *results.Figures) results.Number { return f.Busiest.RadioReceived }, words.Count),
		shown("energy", study.Energy, words.Energy),
		column{name: "vertex no.", cell: func(run *results.Run) string { return fmt.Sprint(run.BusiestRow) }},
		column{name: "setup", cell: func(run *results.Run) string { return words.Count(cmp.Or(run.Setup, new(results.Load)).Transmissions) }},
		sink("sink serves", func(s *results.Sink) string { return words.Whole(s.Vertices) }),
		sink("its transmissions", func(s *results.Sink) string { return words.Count(s.Transmissions) }),
		sink("its energy", func(s *results.Sink) string { return words.Energy(s.Energy) }),
		sink("its time", func(s *results.Sink) string { return words.Format("%.6g", s.Time) }),
	)
	t.Notes = []string{
		"Setup is the transmissions with which agents would learn their balls. It is computed, and is no part of the totals.",
		"The sink is computed too. It serves the largest component, on a network where no agent or link fails.",
	}
	return t
}
