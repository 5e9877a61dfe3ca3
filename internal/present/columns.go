package present

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const verdictColumn = "verdict"

// summaryColumns returns those that say something of a study, the most important first.
func summaryColumns(s *study.Study) (columns []pooledColumn) {
	add := func(name string, wanted bool, cell func(*study.Row) string) {
		if wanted {
			columns = append(columns, pooledColumn{name, cell})
		}
	}
	absolute := func(of study.Figure, show func(results.Number) string) func(*study.Row) string {
		return func(row *study.Row) string { return words.Absolute(row.Estimate(of), show) }
	}
	relative := func(of study.Figure, show func(results.Number) string) func(*study.Row) string {
		return func(row *study.Row) string { return words.Relative(row.Estimate(of), show) }
	}
	has := func(of study.Figure) bool {
		return s.Any(func(run *results.Run) bool { return of(&run.Figures) > 0 && of(&run.Figures).Finite() })
	}
	decibels, change := words.As("%.2f"), words.As("%+.2f")
	denoises, estimates, shot := s.Any(study.Denoises), s.Any(study.Estimates), s.Any(study.Shot)
	aboutCost := !denoises && !estimates && !shot

	add(verdictColumn, true, verdict)
	if s.DeathKey() != "" {
		add("trials met", true, func(row *study.Row) string { return share(row.TrialsMet) })
		add("seeds met", s.Seeds() > 1 && s.Runs[0].Trials > 1, func(row *study.Row) string { return share(row.MetTolerance) })
	}
	timed := s.Any(study.Timed)
	add("time", s.Any(study.AboutTime), relative(study.Time, s.ShowTime))
	add("busiest radio", timed, relative(study.Energy, words.Energy))
	add("gain dB", denoises, absolute(study.Gain, change))
	add("estimated gain dB", estimates, estimatedGain)
	add("error", !denoises && s.Any(func(run *results.Run) bool { return run.Headline.Error.Finite() }), relative(study.Error, words.Error))
	add("no value", has(study.WithoutValue), absolute(study.WithoutValue, words.Count))
	add("shots undone", shot && s.Any(study.SeeksShots), shotsUndone)
	add("changed", shot, absolute(study.Affected, words.Count))
	add("transmissions", true, relative(study.Transmissions, words.Rounded))
	add("replaced", !shot && has(study.Replaced), absolute(study.Replaced, words.Count))
	add("SNR dB", denoises, absolute(study.SNR, decibels))
	add("ℓ∞ SNR dB", denoises, absolute(study.SNRLinf, decibels))
	add("iterations", aboutCost && s.Any(study.Iterates), absolute(study.Iterations, words.Count))
	add("calibration", s.Any(isCalibrated), calibration)
	add("messages", aboutCost && !s.Any(study.Disturbed), relative(study.Messages, words.Rounded))
	add("busiest radio", aboutCost && !timed && has(study.Energy), relative(study.Energy, words.Energy))
	return columns
}

// verdict is a row's worst, with the count of runs, or of trials, if others were better.
func verdict(row *study.Row) string {
	word := string(row.Verdict)
	if row.Verdict == results.VerdictWrong {
		word = strings.ToUpper(word)
	}
	count, of := row.Verdicts[row.Verdict], len(row.Members)
	if of == 1 {
		count, of = row.First().Verdicts[row.Verdict], row.First().Trials
	}
	if count < of {
		return fmt.Sprintf("%s %d/%d", word, count, of)
	}
	return word
}

func share(e results.Estimate) string {
	return fmt.Sprintf("%.0f%% (%.0f–%.0f)", 100*e.Mean, 100*e.Low, 100*e.High)
}

func estimatedGain(row *study.Row) string {
	gain, show := row.EstimatedGain, words.As("%+.1f")
	switch {
	case !gain.Low.Finite():
		return show(gain.Mean)
	case !gain.Mean.Finite():
		return words.Bounds(gain, show)
	}
	return fmt.Sprintf("%s (%s)", show(gain.Mean), words.Bounds(gain, show))
}

func shotsUndone(row *study.Row) string {
	share := row.ShotsUndone
	if !study.SeeksShots(row.First()) || !share.Mean.Finite() {
		return words.Absent
	} else if len(row.Members) == 1 {
		return words.Percent(share.Mean)
	}
	return fmt.Sprintf("%s (≥%s)", words.Percent(share.Mean), words.Percent(share.Low))
}

func isCalibrated(run *results.Run) bool { return run.Calibration != nil }

func calibration(row *study.Row) string {
	if !isCalibrated(row.First()) {
		return words.Absent
	}
	return words.Rounded(row.EstimateOf(func(run *results.Run) results.Number { return cmp.Or(run.Calibration, new(results.Load)).Transmissions }).Mean)
}
