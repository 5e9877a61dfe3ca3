package present

import (
	"cmp"
	"fmt"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (d details) denoising() Table {
	snr := func(name string, of *figure.Figure) column {
		return column{name: name, cell: func(run *results.Run) string {
			mean := words.Format("%.2f", of.In(run))
			if run.Spread == nil || mean == words.Absent {
				return mean
			}
			return mean + " ± " + words.Format("%.2f", of.Of(run.Spread))
		}}
	}
	t := d.perRun("Signal-to-noise ratio in dB, over the vertices that have a value",
		snr("input ℓ²", figure.InputSNR),
		snr("output ℓ²", figure.SNR),
		snr("input ℓ∞", figure.InputSNRLinf),
		snr("output ℓ∞", figure.SNRLinf),
	)
	if d.Any(func(run *results.Run) bool { return run.Spread != nil }) {
		t.Notes = []string{"± is one standard deviation over the trials."}
	}
	return t
}

func (d details) estimates() Table {
	stein := func(run *results.Run) *results.Stein {
		return cmp.Or(run.Stein, &results.Stein{Risk: figure.Missing, StandardError: figure.Missing})
	}
	t := d.perRun("Stein's estimate",
		column{name: "risk", cell: func(run *results.Run) string { return words.Format("%.3f", stein(run).Risk) }},
		column{name: "standard error", cell: func(run *results.Run) string { return words.Format("%.3f", stein(run).StandardError) }},
		shown("estimated gain dB", figure.EstimatedGain, words.As("%+.2f")),
		shown("true gain dB", figure.Gain, words.As("%+.2f")).onlyIf(study.Denoises),
	)
	t.Notes = []string{"Risk is the squared error over the noise's variance, for all trials together."}
	if d.Any(func(run *results.Run) bool { return study.Denoises(run) && run.Trials > 1 }) {
		t.Notes = append(t.Notes, "The true gain is a mean of decibels, and so is higher if the trials differ much.")
	}
	return t
}

// ratio is a column for the share that one figure is of another.
func ratio(name string, part, whole *figure.Figure) column {
	return column{name: name, cell: func(run *results.Run) string { return words.Percent(part.In(run) / whole.In(run)) }}
}

func (d details) faults() Table {
	gain := func(f *figure.Figure) column { return shown(study.GainColumns[f], f, words.As("%+.2f")) }
	return d.perRun("Faults",
		shown("intact", figure.Intact, words.Percent).onlyIf(study.Priced),
		shown("spoiled", figure.Spoiled, words.Percent).onlyIf(study.Priced),
		shown("blank", figure.Blank, words.Percent).onlyIf(study.Priced),
		gain(figure.Gain).onlyIf(study.Denoises),
		gain(figure.GainLiving).onlyIf(study.RecoversNoisy),
		gain(figure.GainRecovered).onlyIf(study.RecoversNoisy),
		counted("dead", figure.Dead),
		counted("recovered", figure.Recovered),
		shown("recovered error", figure.RecoveredError, scientific).
			onlyIf(func(run *results.Run) bool { return run.Faults.RecoveredError.Finite() }),
		counted("returned", figure.Returned),
		counted("undetermined", figure.Undetermined),
		counted("lacking", figure.Lacking),
		counted("more parts", figure.Parts),
		shown("off solution", figure.OffSolution, scientific),
		shown("changed", figure.Affected, words.Count).onlyIf(study.Struck),
		shown("within hops", figure.AffectedRadius, words.Count).onlyIf(study.Struck),
		column{"detour needed", detourNeeded, func(run *results.Run) bool { return run.DetourNeeded > 0 }},
		counted("dropped", figure.Dropped),
		counted("late", figure.Late),
		counted("recovery messages", figure.RecoveryMessages),
	)
}

func detourNeeded(run *results.Run) string { return text.Whole(run.DetourNeeded) }

func (d details) shots() Table {
	sends := func(phase string) func(*results.Run) bool {
		return func(run *results.Run) bool { return run.Traffic[phase].Messages > 0 }
	}
	t := d.perRun("Shots",
		counted("shots", figure.Shots),
		ratio("undone", figure.ShotsUndone, figure.Shots).onlyIf(study.Shot),
		shown("readings replaced", figure.Replaced, words.Count).onlyIf(sends("median")),
		shown("false alarms", figure.FalseAlarms, words.Count).
			onlyIf(func(run *results.Run) bool { return run.Faults.FalseAlarms.Finite() }),
		shown("suspect", figure.Suspect, words.Count).onlyIf(sends("parity_subbands")),
		shown("repair messages", figure.RepairMessages, words.Count),
		ratio("of all messages", figure.RepairMessages, figure.Messages),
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
		shown("sent", figure.RadioSent, words.Count),
		shown("received", figure.RadioReceived, words.Count),
		shown("energy", figure.Energy, words.Energy),
		column{name: "lifetime", worth: study.HasLifetime, cell: func(run *results.Run) string {
			return words.Lifetime(figure.Lifetime.In(run), run.LifetimeTime, study.LastsDays(run))
		}},
		column{name: "vertex no.", cell: func(run *results.Run) string { return fmt.Sprint(run.BusiestRow) }},
		column{name: "setup", cell: func(run *results.Run) string { return words.Count(cmp.Or(run.Setup, new(results.Load)).Transmissions) }},
		sink("sink serves", func(s *results.Sink) string { return text.Whole(s.Vertices) }),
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

// shares has a row for each of the study's, and not for each run.
func (d details) shares() Table {
	t := labelled(d.Study, d.Rows)
	for _, share := range []*figure.Figure{figure.Intact, figure.Spoiled, figure.Blank} {
		pooled := lists.Map(d.Rows, func(row *study.Row) results.Estimate { return *share.Pooled(&row.Pool) })
		t.addColumn(share.Column, lists.Map(pooled, words.Share))
		t.addColumn("its bound", lists.Map(pooled, func(e results.Estimate) string { return words.Bounds(e, words.Percent) }))
	}
	t.Title = "The shares, with their ranges and their bounds"
	t.Notes = []string{"A bound is a distribution-free 95% interval of the mean. It allows for " + d.Sample() + "s unlike any tried."}
	return t
}
