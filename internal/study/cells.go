package study

import (
	"cmp"
	"fmt"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Centre returns the mean of an estimate that has an interval, and the median of one that has none.
func Centre(e results.Estimate) results.Number {
	if e.Low.Finite() && e.High.Finite() {
		return e.Mean
	}
	return e.Median
}

func absolute(f *figure.Figure, show func(results.Number) string) source {
	text := func(row *Row) string { return words.Absolute(row.Estimate(f), show) }
	return source{text, func(row *Row) results.Number { return Centre(row.Estimate(f)) }}
}

func mean(of func(*results.Run) results.Number, show func(results.Number) string) source {
	value := func(row *Row) results.Number { return row.Describe(of).Mean }
	return source{func(row *Row) string { return show(value(row)) }, value}
}

func share(of func(*Row) results.Estimate) source {
	return source{func(row *Row) string { return words.Share(of(row)) }, func(row *Row) results.Number { return of(row).Mean }}
}

// lifetime is ordered by the time if all rows know it, and otherwise by the trials.
func (s *Study) lifetime() source {
	length := figure.Lifetime
	if lists.Every(s.Runs, LastsDays) {
		length = figure.LifetimeTime
	}
	text := func(row *Row) string {
		return words.Lifetime(row.Lifetime.Mean, row.LifetimeTime.Mean, LastsDays(row.First()))
	}
	return source{text, mean(length.In, nil).value}
}

// verdict is a row's worst, with the count of its trials if others were better.
func verdict(row *Row) string {
	if count, all := row.Trials(row.Verdict); count < all {
		return fmt.Sprintf("%s %d/%d", spell(row.Verdict), count, all)
	}
	return spell(row.Verdict)
}

func accuracy(row *Row) string {
	if row.ToAccuracy == nil {
		return words.Absent
	}
	return words.Accuracy(row.accuracy)
}

func estimatedGain(row *Row) string {
	estimate, show := row.EstimatedGain, words.As("%+.1f")
	switch {
	case !estimate.Low.Finite():
		return show(estimate.Mean)
	case !estimate.Mean.Finite():
		return "over " + show(estimate.Low)
	}
	return fmt.Sprintf("%s (%s)", show(estimate.Mean), words.Bounds(estimate, show))
}

func hops(n results.Number) string {
	switch {
	case !n.Finite():
		return words.Absent
	case n == 1:
		return "1 hop"
	}
	return words.Count(n) + " hops"
}

func ratio(row *Row) string { return words.Ratio(row.Ratio) }

func recoveryTime(row *Row) string { return words.Time(row.RecoveryTime.Mean, Timed(row.First())) }

func shotsUndoneIn(row *Row) results.Estimate {
	if !SeeksShots(row.First()) {
		return missing()
	}
	return row.ShotsUndone
}

func countsFalseAlarms(run *results.Run) bool {
	return SeeksShots(run) && run.Faults.FalseAlarms.Finite()
}

// repeatedShare returns the share of a run's transmissions in which sleeping agents repeated their totals.
func repeatedShare(run *results.Run) results.Number {
	return run.Traffic["repeat"].Transmissions / max(figure.Transmissions.In(run), 1)
}

// IsCalibrated reports whether the run's agents measured their coefficients' noise.
func IsCalibrated(run *results.Run) bool { return run.Calibration != nil }

func calibration(run *results.Run) results.Number {
	return cmp.Or(run.Calibration, &results.Load{Transmissions: figure.Missing}).Transmissions
}
