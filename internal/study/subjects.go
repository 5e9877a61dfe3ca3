package study

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// What a run is about decides which findings, columns and figures say something of it.

// Denoises reports whether the run has a noisy input, and a clean signal to compare with.
func Denoises(run *results.Run) bool { return run.Headline.InputL2.Finite() }

// Estimates reports whether the run has Stein's estimate.
func Estimates(run *results.Run) bool { return run.Stein != nil && run.Stein.Risk.Finite() }

// Timed reports whether the run's radios take time. Its times are then taken for seconds.
func Timed(run *results.Run) bool { return run.Bitrate > 0 }

// LastsDays reports whether the run's lifetime is known in seconds, and not only in trials.
func LastsDays(run *results.Run) bool { return Timed(run) && run.LifetimeTime > 0 }

// TakesTurns reports whether the run's radios share a channel.
func TakesTurns(run *results.Run) bool { return run.SharedChannel }

// AboutTime reports whether the run has radios or clocks that decide how long it takes.
func AboutTime(run *results.Run) bool { return Timed(run) || run.Clocked }

// timesRecovery reports whether the run is about time, and its agents recovered from crashes in every trial.
func timesRecovery(run *results.Run) bool { return AboutTime(run) && run.Faults.RecoveryTime.Finite() }

// iterates reports whether the run's method has iterations.
func iterates(run *results.Run) bool { return run.Iterations > 0 }

// Struck reports whether a crash, a shot or a cut hit any vertex.
func Struck(run *results.Run) bool { return len(run.ErrorByDistance) > 0 }

// Shot reports whether any shot hit a value that was used.
func Shot(run *results.Run) bool { return run.Faults.Shots > 0 }

// SeeksShots reports whether the agents looked for shots.
func SeeksShots(run *results.Run) bool { return figure.RepairMessages.In(run) > 0 }

// crashed reports whether agents died or were away. A missing reading is no crash.
func crashed(run *results.Run) bool {
	return run.Faults.Dead+run.Faults.Returned > run.Faults.MissingReadings
}

// Lossy reports whether any message was dropped or late.
func Lossy(run *results.Run) bool { return figure.Dropped.In(run)+figure.Late.In(run) > 0 }

// Disturbed reports whether agents or links failed, other than by having no reading.
func Disturbed(run *results.Run) bool {
	return crashed(run) || Lossy(run) && run.Faults.MissingReadings == 0
}

// Priced reports whether the release that made the run measured its shares and its cost at
// equal accuracy.
func Priced(run *results.Run) bool { return run.AffectedLevel > 0 }

func isLocal(row *Row) bool { return row.First().Radius != nil }

// RecoversNoisy reports whether keepers hold values that were denoised.
func RecoversNoisy(run *results.Run) bool { return run.Headline.GainRecovered.Finite() }

// HasLifetime reports whether the run's radios have batteries.
func HasLifetime(run *results.Run) bool { return run.Lifetime > 0 }

// isFixed reports whether the scenario fixed the number of the run's iterations.
func isFixed(run *results.Run) bool {
	return run.Verdicts[results.VerdictFixed] > 0 || run.Status == "completed" && (run.Radius != nil || run.OwnMethod)
}

// isAboutFaults reports whether the study's answer is what became of the vertices. Gaps in readings,
// measured links, and loss that is only the setting of a comparison, make it so only where they spoil values.
func (s *Study) isAboutFaults() bool {
	compares := len(s.Rows) > 1 && len(s.Rivals()) == 1 || s.sweepsSize()
	return s.Any(func(run *results.Run) bool {
		onlyGaps := slices.Equal(run.StruckBy, []results.Fault{results.FaultGap})
		onlySetting := onlyGaps || compares || run.MeasuredLinks
		return len(run.StruckBy) > 0 && run.Headline.Intact.Finite() && (Struck(run) || run.Headline.Spoiled > 0 || !onlySetting)
	})
}
