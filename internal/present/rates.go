package present

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/rate"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// rates is the table of an inspection that says which radius to take.
func rates(s results.Setup) Table {
	t := Table{
		Title:  fmt.Sprintf("Its rate, and its cost to a tolerance of %s (computed, with no fault and no agent asleep)", words.Error(s.Tolerance)),
		Header: []string{"r", "norm", "rate", "iterations", "transmissions", "best damping", "its rate", "its cost", "async rate"},
	}
	three := words.As("%.3g")
	var deltas []string
	for _, c := range s.Radii {
		t.Rows = append(t.Rows, []string{
			words.Whole(c.Radius), three(c.Norm), three(c.Rate), words.Count(c.Undamped.Iterations), words.Rounded(c.Undamped.Transmissions),
			three(c.BestDamping), three(c.BestRate), words.Rounded(c.Damped.Transmissions), three(c.AsyncRate),
		})
		if c.Delta.Finite() {
			deltas = append(deltas, words.Rounded(c.Delta))
		}
	}
	if deltas != nil {
		t.Notes = append(t.Notes, "The paper's δ, which bounds the norm, is "+words.List(deltas, "and")+".")
	}

	say := func(format string, has func(results.Cost) bool) {
		var radii []string
		for _, c := range s.Radii {
			if has(c) {
				radii = append(radii, words.Whole(c.Radius))
			}
		}
		if radii != nil {
			t.Notes = append(t.Notes, fmt.Sprintf(format, words.List(radii, "and")))
		}
	}
	say("At r = %s the rates are estimated on a patch of the graph, which can miss a slower place.", func(c results.Cost) bool { return c.RatesEstimated })
	say("At r = %s the balls are too large to compute a rate.", func(c results.Cost) bool { return !c.Rate.Finite() })
	say("At r = %s convergence is certain under any delays, since the async rate is below 1.", func(c results.Cost) bool { return c.AsyncRate < 1 && !c.RatesEstimated })
	say("Undamped, r = %s would diverge.", func(c results.Cost) bool { return c.Rate >= 1 })
	if advice := cheapestForecast(s.Radii); advice != "" {
		t.Notes = append(t.Notes, advice)
	}
	return t
}

func cheapestForecast(radii []results.Cost) string {
	cheapest := func(of func(results.Cost) results.Forecast) (best results.Cost, found bool) {
		for _, c := range radii {
			if cost := of(c).Transmissions; cost.Finite() && (!found || cost < of(best).Transmissions) {
				best, found = c, true
			}
		}
		return best, found
	}
	damped, anyConverges := cheapest(func(c results.Cost) results.Forecast { return c.Damped })
	if !anyConverges {
		return ""
	}
	advice := fmt.Sprintf("The cheapest is r = %d with a damping of %.3g: about %s transmissions.", damped.Radius, damped.BestDamping, words.Rounded(damped.Damped.Transmissions))
	switch plain, converges := cheapest(func(c results.Cost) results.Forecast { return c.Undamped }); {
	case converges && plain.Undamped.Transmissions <= damped.Damped.Transmissions:
		return fmt.Sprintf("The cheapest is r = %d with a damping of 1: about %s transmissions.", plain.Radius, words.Rounded(plain.Undamped.Transmissions))
	case converges:
		advice += fmt.Sprintf(" Undamped it is r = %d, with about %s.", plain.Radius, words.Rounded(plain.Undamped.Transmissions))
	}
	return advice
}

// Rates sets the measured rate of each run of Algorithm 1 beside the predicted one, which is
// given by run, from 1. It has no rows if there is no such run.
func Rates(s *study.Study, predicted map[int]rate.Prediction) Table {
	t := Table{Title: "The factor by which an iteration shrinks the error", Header: []string{"run", "settings", "measured", "predicted"}, Labels: 2}
	estimated, deltas := false, []results.Number(nil)
	for _, row := range s.RowsWith(func(run *results.Run) bool { return run.Method == "local" && !run.OwnMethod }) {
		run := row.First()
		forecast := words.Absent
		if prediction, stored := predicted[row.Runs[0]]; stored {
			forecast, estimated = words.Format("%.3g", prediction.Rate), estimated || prediction.Estimated
		}
		t.Rows = append(t.Rows, []string{fmt.Sprint(row.Runs[0]), s.Label(row), words.Format("%.3g", run.Contraction), forecast})
		if run.Delta.Finite() {
			deltas = append(deltas, run.Delta)
		}
	}
	t.Notes = []string{"The prediction is computed for that run's graph without faults. It is the rate of the slowest error, which a short run may not reach."}
	if estimated {
		t.Notes[0] += " For a large graph it is estimated on a patch."
	}
	if deltas != nil {
		t.Notes = append(t.Notes, fmt.Sprintf("The paper's bound on it, δ of Theorem VII.2, is %s or more here.", words.Rounded(slices.Min(deltas))))
	}
	return t
}
