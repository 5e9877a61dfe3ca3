package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// outlook is a forecast at one radius.
type outlook struct {
	results.Outlook
	cost *results.Cost
}

func (o outlook) name() string { return fmt.Sprint("r = ", o.cost.Radius, o.damped()) }

func (o outlook) damped() string {
	if o.Rule == "" {
		return ""
	}
	return " with " + o.Rule
}

// rates is the table of an inspection that says which radius to take.
func rates(s results.Setup) Table {
	t := Table{
		Title: fmt.Sprintf("Its rate, and its cost to come within %s of the solution (computed, in step and with no fault)",
			words.Accuracy(float64(s.Accuracy))),
		Header: []string{"r", "norm", "damping", "rate", "iterations", "transmissions", "best damping", "its rate", "its cost", "async rate"},
	}
	three := words.As("%.3g")
	var given, best []outlook
	var deltas []string
	for i := range s.Radii {
		c := &s.Radii[i]
		for _, o := range lists.Keep(s.ToAccuracy, func(o results.Outlook) bool { return o.Radius == c.Radius }) {
			given = append(given, outlook{o, c})
			t.Rows = append(t.Rows, []string{
				text.Whole(c.Radius), three(c.Norm), three(o.Damping), three(o.Rate), words.Count(o.Iterations), words.Rounded(o.Transmissions),
				three(c.BestDamping), three(c.BestRate), words.Rounded(c.BestToAccuracy.Transmissions), three(o.AsyncRate),
			})
		}
		if best = append(best, outlook{c.BestToAccuracy, c}); c.Delta.Finite() {
			deltas = append(deltas, words.Rounded(c.Delta))
		}
	}
	if deltas != nil {
		t.Notes = append(t.Notes, "The paper's δ, which bounds the norm, is "+text.List(deltas, "and")+".")
	}
	t.Notes = slices.Concat(t.Notes, remarks(given), cheapestForecast(given, best))
	return t
}

func remarks(all []outlook) (notes []string) {
	say := func(format string, has func(outlook) bool) {
		some := slices.DeleteFunc(slices.Clone(all), func(o outlook) bool { return !has(o) })
		for _, alike := range lists.Groups(some, outlook.damped) {
			var radii []string
			for _, o := range alike {
				radii = append(radii, text.Whole(o.cost.Radius))
			}
			notes = append(notes, fmt.Sprintf(format, "r = "+text.List(radii, "and")+alike[0].damped()))
		}
	}
	say("At %s the rates are estimated on a patch of the graph, which can miss a slower place.", func(o outlook) bool {
		return o.cost.RatesEstimated
	})
	say("Left out: at %s the balls are too large to compute a rate.", func(o outlook) bool { return !o.Rate.Finite() })
	say("At %s convergence is certain under any delays, since the async rate is below 1.", func(o outlook) bool {
		return o.AsyncRate < 1 && !o.cost.RatesEstimated
	})
	say("At %s the iteration diverges.", func(o outlook) bool { return o.Rate >= 1 })
	return notes
}

// cheapestForecast names the cheapest with the scenario's dampings, and then with the best if that is less.
func cheapestForecast(given, best []outlook) (notes []string) {
	least := results.Number(math.Inf(1))
	say := func(format string, all []outlook) {
		all = slices.DeleteFunc(all, func(o outlook) bool { return !(o.Transmissions < least) })
		if len(all) > 0 {
			o := slices.MinFunc(all, func(a, b outlook) int { return cmp.Compare(a.Transmissions, b.Transmissions) })
			notes, least = append(notes, fmt.Sprintf(format, o.name(), words.Rounded(o.Transmissions))), o.Transmissions
		}
	}
	say("As the scenario has it, the cheapest is %s, at about %s transmissions.", given)
	say("At its best, it is %s, at about %s transmissions.", best)
	return notes
}

// Rates sets the measured rate of each run of Algorithm 1 beside the predicted one, which is
// given by run, from 1. It has no rows if there is no such run.
func Rates(s *study.Study, predicted map[int]store.Prediction) Table {
	t := Table{
		Title: "The factor by which an iteration shrinks the error", Header: []string{"run", "settings", "measured", "predicted"}, Labels: 2,
	}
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
	t.Notes = []string{
		"The prediction is computed for that run's graph without faults. It is the rate of the slowest error, which a short run may not reach.",
	}
	if estimated {
		t.Notes[0] += " For a large graph it is estimated on a patch."
	}
	if deltas != nil {
		t.Notes = append(t.Notes,
			fmt.Sprintf("The paper's bound on it, δ of Theorem VII.2, is %s or more here.", words.Rounded(slices.Min(deltas))))
	}
	return t
}
