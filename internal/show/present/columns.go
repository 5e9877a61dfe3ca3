package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const verdictColumn, gainColumn = "verdict", "gain dB"

// leads reports whether a column leads a study of faults. It then stays, even if it is the same in every row.
func leads(s *study.Study, c pooledColumn) bool {
	return slices.Contains([]string{"intact", "spoiled", "blank", gainColumn}, c.name) && s.AboutFaults()
}

// columns gathers those that say something of a study, the most important first.
type columns struct {
	*study.Study
	all []pooledColumn
}

func (c *columns) add(name string, wanted bool, cell func(*study.Row) string) {
	if wanted {
		c.all = append(c.all, pooledColumn{name, cell})
	}
}

// has reports whether any run has some of a figure.
func (c *columns) has(f *figure.Figure) bool {
	return c.Any(func(run *results.Run) bool { return f.In(run) > 0 && f.In(run).Finite() })
}

func absolute(f *figure.Figure, show func(results.Number) string) func(*study.Row) string {
	return func(row *study.Row) string { return words.Absolute(row.Estimate(f), show) }
}

func mean(f *figure.Figure, show func(results.Number) string) func(*study.Row) string {
	return func(row *study.Row) string { return show(row.Describe(f.In).Mean) }
}

// comparesSolvers reports whether the table's costs are those at equal accuracy.
func comparesSolvers(s *study.Study) bool {
	return !s.AboutFaults() && slices.ContainsFunc(s.Contests, func(c results.Contest) bool { return c.Accuracy > 0 })
}

// cost is the cell for one, which is up to the accuracy where solvers are compared.
func (c *columns) cost(f *figure.Figure, show func(results.Number) string) func(*study.Row) string {
	priced := comparesSolvers(c.Study)
	return func(row *study.Row) string {
		e := *f.Pooled(&row.Pool)
		switch {
		case priced && row.ToAccuracy == nil:
			return words.Absent
		case priced:
			e = *f.PooledPrice(row.ToAccuracy)
		}
		switch f {
		case figure.Time:
			return words.Relative(e, func(time results.Number) string { return words.Time(time, study.Timed(row.First())) })
		case figure.Iterations:
			return words.Absolute(e, show)
		}
		return words.Relative(e, show)
	}
}

func summaryColumns(s *study.Study) []pooledColumn {
	c := &columns{Study: s}
	decibels := words.As("%.2f")
	denoises, estimates, shot, timed := s.Any(study.Denoises), s.Any(study.Estimates), s.Any(study.Shot), s.Any(study.Timed)
	aboutCost := !denoises && !estimates && !shot

	c.add(verdictColumn, true, verdict)
	if s.AboutFaults() {
		c.addShares()
	}
	c.add("shots undone", shot && s.Any(study.SeeksShots), shotsUndone)
	c.add("false alarms", s.Any(countsFalseAlarms), mean(figure.FalseAlarms, words.Count))
	c.add("time", s.Any(study.AboutTime), c.cost(figure.Time, nil))
	c.add("busiest radio", timed, c.cost(figure.Energy, words.Energy))
	c.add(lifetimeHeading(s), c.has(figure.Lifetime), (*study.Row).Lasts)
	c.add(gainColumn, denoises && !s.AboutFaults(), gain(figure.Gain))
	c.add("estimated gain dB", estimates, estimatedGain)
	c.add("no value", !s.AboutFaults() && c.has(figure.WithoutValue), mean(figure.WithoutValue, words.Count))
	c.add("transmissions", true, c.cost(figure.Transmissions, words.Rounded))
	c.add("gain living", s.Any(recoversNoisy), gain(figure.GainLiving))
	c.add("gain recovered", s.Any(recoversNoisy), gain(figure.GainRecovered))
	c.add("accuracy", comparesSolvers(s) && commonAccuracy(s) == 0, accuracy)
	c.add("iterations", aboutCost && s.Any(study.Iterates), c.cost(figure.Iterations, words.Count))
	c.add("replaced", !shot && c.has(figure.Replaced), mean(figure.Replaced, words.Count))
	c.add("SNR dB", denoises, absolute(figure.SNR, decibels))
	c.add("ℓ∞ SNR dB", denoises, absolute(figure.SNRLinf, decibels))
	c.add("calibration", s.Any(isCalibrated), calibration)
	c.add("messages", aboutCost && !s.Any(study.Disturbed), c.cost(figure.Messages, words.Rounded))
	c.add("busiest radio", aboutCost && !timed && c.has(figure.Energy), c.cost(figure.Energy, words.Energy))
	hasError := func(run *results.Run) bool { return run.Headline.Error.Finite() }
	c.add("final error", !denoises && s.Any(hasError), absolute(figure.Error, words.Error))
	return c.all
}

func (c *columns) addShares() {
	c.add("intact", true, func(row *study.Row) string { return words.Share(row.Intact) })
	c.add("spoiled", true, mean(figure.Spoiled, words.Percent))
	c.add("blank", true, mean(figure.Blank, words.Percent))
	c.add(gainColumn, c.Any(study.Denoises), gain(figure.Gain))
	c.add("recovery time", c.Any(study.TimesRecovery), recoveryTime)
}

func hasLifetime(run *results.Run) bool { return run.Lifetime > 0 }

// lifetimeHeading names the size of the battery, unless the rows differ in it and so have it among their settings.
func lifetimeHeading(s *study.Study) string {
	battery := s.Runs[0].Battery
	if battery == 0 || s.Any(func(run *results.Run) bool { return run.Battery != battery }) {
		return "lifetime"
	}
	return "lifetime on " + words.Energy(1e6*results.Number(battery))
}

func gain(f *figure.Figure) func(*study.Row) string { return absolute(f, words.As("%+.2f")) }

func recoversNoisy(run *results.Run) bool { return run.Headline.GainRecovered.Finite() }

// verdict is a row's worst, with the count of its trials if others were better.
func verdict(row *study.Row) string {
	word := string(row.Verdict)
	if row.Verdict == results.VerdictWrong {
		word = strings.ToUpper(word)
	}
	if count, all := row.Trials(row.Verdict); count < all {
		return fmt.Sprintf("%s %d/%d", word, count, all)
	}
	return word
}

// commonAccuracy returns the one that all rows are priced at, or 0.
func commonAccuracy(s *study.Study) (common float64) {
	for _, row := range s.Rows {
		if row.ToAccuracy == nil {
			continue
		}
		if common > 0 && common != row.ToAccuracy.Accuracy {
			return 0
		}
		common = row.ToAccuracy.Accuracy
	}
	return common
}

func accuracy(row *study.Row) string {
	if row.ToAccuracy == nil {
		return words.Absent
	}
	return words.Accuracy(row.ToAccuracy.Accuracy)
}

func estimatedGain(row *study.Row) string {
	estimate, show := row.EstimatedGain, words.As("%+.1f")
	switch {
	case !estimate.Low.Finite():
		return show(estimate.Mean)
	case !estimate.Mean.Finite():
		return words.Bounds(estimate, show)
	}
	return fmt.Sprintf("%s (%s)", show(estimate.Mean), words.Bounds(estimate, show))
}

func recoveryTime(row *study.Row) string {
	return words.Time(row.RecoveryTime.Mean, study.Timed(row.First()))
}

func shotsUndone(row *study.Row) string {
	if !study.SeeksShots(row.First()) {
		return words.Absent
	}
	return words.Share(row.ShotsUndone)
}

func countsFalseAlarms(run *results.Run) bool {
	return study.SeeksShots(run) && run.Faults.FalseAlarms.Finite()
}

func isCalibrated(run *results.Run) bool { return run.Calibration != nil }

func calibrationOf(run *results.Run) results.Number {
	return cmp.Or(run.Calibration, new(results.Load)).Transmissions
}

func calibration(row *study.Row) string {
	if !isCalibrated(row.First()) {
		return words.Absent
	}
	return words.Rounded(row.Describe(calibrationOf).Mean)
}
