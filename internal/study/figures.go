package study

import (
	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Figure picks one number from the figures of a run.
type Figure func(*results.Figures) results.Number

// The figures by which runs are compared.
var (
	Error         Figure = func(f *results.Figures) results.Number { return f.Headline.Error }
	WithoutValue  Figure = func(f *results.Figures) results.Number { return f.Headline.WithoutValue }
	InputSNR      Figure = func(f *results.Figures) results.Number { return f.Headline.InputL2 }
	SNR           Figure = func(f *results.Figures) results.Number { return f.Headline.OutputL2 }
	SNRLinf       Figure = func(f *results.Figures) results.Number { return f.Headline.OutputLinf }
	Gain          Figure = func(f *results.Figures) results.Number { return f.Headline.Gain }
	OffSolution   Figure = func(f *results.Figures) results.Number { return f.SolutionError }
	Iterations    Figure = func(f *results.Figures) results.Number { return f.Iterations }
	Transmissions Figure = func(f *results.Figures) results.Number { return f.Traffic["total"].Transmissions }
	Messages      Figure = func(f *results.Figures) results.Number { return f.Traffic["total"].Messages }
	Energy        Figure = func(f *results.Figures) results.Number { return f.Busiest.Energy }
	Time          Figure = func(f *results.Figures) results.Number { return f.Time }
	Affected      Figure = func(f *results.Figures) results.Number { return f.Faults.Affected }
	Replaced      Figure = func(f *results.Figures) results.Number { return f.Faults.Replaced }
	// RepairMessages are those that looked for shots, without their repeats.
	RepairMessages Figure = func(f *results.Figures) results.Number {
		return f.Traffic["median"].Messages + f.Traffic["parity_subbands"].Messages + f.Traffic["parity"].Messages
	}
)

// What a run is about decides which findings, columns and figures say something of it.

// Denoises reports whether the run has a noisy input, and a clean signal to compare with.
func Denoises(run *results.Run) bool { return run.Headline.InputL2.Finite() }

// Estimates reports whether the run has Stein's estimate.
func Estimates(run *results.Run) bool { return run.Stein != nil && run.Stein.Risk.Finite() }

// Timed reports whether the run's radios take time. Its times are then taken for seconds.
func Timed(run *results.Run) bool { return run.Bitrate > 0 }

// AboutTime reports whether the run has radios or clocks that decide how long it takes.
func AboutTime(run *results.Run) bool { return Timed(run) || run.Clocked }

// ShowTime prints a time of a study, in seconds if it has a bitrate.
func (s *Study) ShowTime(time results.Number) string {
	if s.Any(Timed) {
		return words.Seconds(time)
	} else if time < 100 {
		return words.Format("%.3g", time)
	}
	return words.Count(time)
}

// Iterates reports whether the run's method has iterations.
func Iterates(run *results.Run) bool { return run.Iterations > 0 }

// Struck reports whether a crash, a shot or a cut hit any vertex.
func Struck(run *results.Run) bool { return len(run.ErrorByDistance) > 0 }

// Shot reports whether any shot hit a value that was used.
func Shot(run *results.Run) bool { return run.Faults.Shots > 0 }

// SeeksShots reports whether the agents looked for shots.
func SeeksShots(run *results.Run) bool { return RepairMessages(&run.Figures) > 0 }

// Crashed reports whether agents died or were away. A missing reading is no crash.
func Crashed(run *results.Run) bool {
	return run.Faults.Dead+run.Faults.Returned > run.Faults.MissingReadings
}

// Lossy reports whether any message was dropped or late.
func Lossy(run *results.Run) bool { return run.Traffic["total"].Dropped+run.Traffic["total"].Late > 0 }

// Disturbed reports whether agents or links failed, other than by having no reading.
func Disturbed(run *results.Run) bool {
	return Crashed(run) || Lossy(run) && run.Faults.MissingReadings == 0
}
