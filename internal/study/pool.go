package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const seedKey = "seed"

// Row is a pool, with its runs at hand.
type Row struct {
	results.Pool
	// Number counts the rows from 1.
	Number int
	// Members has a run for each seed. A seed that is swept twice counts once.
	Members []*results.Run
	// Sink is nil unless the table has one beside this row. Serves is nil unless this row is a sink, and then lists the rows beside it.
	Sink   *Row
	Serves []*Row
	// Quoted is true if a finding quotes one of the row's cells.
	Quoted bool
	// design is equal for rows that compute the same answer, and accuracy is the one at which those are compared.
	design   int
	accuracy float64
	// runOf has the number of each seed's run.
	runOf map[string]int
	// settings has the swept values by key, however the sweep was spelt.
	settings map[string]string
}

// First returns the row's first run, which stands for it in maps.
func (r *Row) First() *results.Run { return r.Members[0] }

// Value returns the number that the row has for a swept key, or NaN.
func (r *Row) Value(key string) float64 {
	value, err := strconv.ParseFloat(r.settings[key], 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// Trials counts the row's trials that got any of some verdicts, and all its trials.
func (r *Row) Trials(verdicts ...results.Verdict) (count, all int) {
	for _, run := range r.Members {
		all += run.Trials
		for _, verdict := range verdicts {
			count += run.Verdicts[verdict]
		}
	}
	return count, all
}

func (r *Row) any(has func(*results.Run) bool) bool { return slices.ContainsFunc(r.Members, has) }

// trusted reports whether the values that the agents hold are the method's answer, or as near to it as
// the scenario asked.
func (r *Row) trusted() bool { return r.Verdict.Compare(results.VerdictSlightlyOff) <= 0 }

// mixed reports whether the row's figures may be a mixture of good trials and bad. A few graphs need
// not hold any of the bad, so no interval for a mean could be trusted.
func (r *Row) mixed() bool {
	alike, all := r.Trials(r.Verdict)
	return r.any(Struck) || alike < all || r.Verdict.Compare(results.VerdictFixed) > 0
}

func (r *Row) values(of func(*results.Run) results.Number) (values []float64) {
	for _, run := range r.Members {
		values = append(values, float64(of(run)))
	}
	return values
}

// Describe pools any number of a run of which less is better, with no interval.
func (r *Row) Describe(of func(*results.Run) results.Number) results.Estimate {
	return describe(r.values(of), false)
}

// Estimate pools a figure.
func (r *Row) Estimate(f *figure.Figure) results.Estimate {
	values := r.values(f.In)
	switch {
	case f.Kind == figure.GoodShare, f.Kind == figure.BadShare:
		return bounded(values, f.Kind == figure.GoodShare)
	case f.Kind == figure.Skewed, f.Kind == figure.Lasting, r.mixed():
		return describe(values, f.Kind == figure.Decibels || f.Kind == figure.Lasting)
	case f.Kind == figure.Decibels:
		return student(values, true, 0)
	case r.any(func(run *results.Run) bool { return run.Status == "completed" }): // the iterations are known beforehand
		return student(values, false, 0)
	}
	return r.cost(values, r.Describe(figure.Iterations.In).Mean)
}

// cost pools one that is paid in about so many whole iterations.
func (r *Row) cost(values []float64, iterations results.Number) results.Estimate {
	e := describe(values, false)
	switch {
	case r.mixed():
		return e
	case iterations == 0:
		return student(values, false, 0)
	}
	e = student(values, false, float64(e.Mean/iterations))
	e.Low = max(e.Low, 0)
	return e
}

// price returns what a run spent on an accuracy, or else all that it spent.
func price(run *results.Run, accuracy float64) (p results.Price) {
	if i := slices.IndexFunc(run.ToAccuracy, func(p results.Price) bool { return p.Accuracy == accuracy }); i >= 0 {
		return run.ToAccuracy[i]
	}
	for _, cost := range figure.Costs {
		*cost.Priced(&p) = cost.In(run)
	}
	return p
}

// pricedAt returns a cost up to an accuracy, as a function of a run.
func pricedAt(cost *figure.Figure, accuracy float64) func(*results.Run) results.Number {
	return func(run *results.Run) results.Number { return *cost.Priced(new(price(run, accuracy))) }
}

// reaches reports whether every trial of the row came within an accuracy.
func (r *Row) reaches(accuracy float64) bool {
	return !r.any(func(run *results.Run) bool { return price(run, accuracy).Reached < run.Trials })
}

// poolPrices sets ToAccuracy.
func (r *Row) poolPrices(accuracy float64) {
	if r.accuracy = accuracy; !r.reaches(accuracy) {
		return
	}
	r.ToAccuracy = &results.Costs{Accuracy: accuracy}
	iterations := r.Describe(pricedAt(figure.Iterations, accuracy)).Mean
	for _, cost := range figure.Costs {
		*cost.PooledPrice(r.ToAccuracy) = r.cost(r.values(pricedAt(cost, accuracy)), iterations)
	}
}

func seedOf(run *results.Run) string { return words.Value(run.Params[seedKey]) }

func (s *Study) pool() {
	settings := func(i int32) string {
		return fmt.Sprint(s.Runs[i].Problem, s.Runs[i].Design, valuesOf(s.Runs[i].Params, s.Keys))
	}
	for _, indices := range lists.Groups(lists.Indices(int32(len(s.Runs))), settings) {
		row := &Row{Number: len(s.Rows) + 1, runOf: map[string]int{}}
		for _, i := range indices {
			run := s.Runs[i]
			row.Runs = append(row.Runs, int(i)+1)
			if row.runOf[seedOf(run)] == 0 {
				row.runOf[seedOf(run)], row.Members = int(i)+1, append(row.Members, run)
			}
		}
		row.sumUp()
		s.Rows = append(s.Rows, row)
	}
}

func (r *Row) sumUp() {
	r.Params = maps.Clone(r.First().Params)
	delete(r.Params, seedKey)
	r.Verdicts = map[results.Verdict]int{}
	for _, run := range r.Members {
		r.Verdicts[run.Verdict]++
	}
	r.Verdict = slices.MaxFunc(slices.Collect(maps.Keys(r.Verdicts)), results.Verdict.Compare)
	r.MetTolerance = bounded(r.whether(func(run *results.Run) bool { return run.Verdict.Met() }), true)
	r.WrongAnswer = bounded(r.whether(func(run *results.Run) bool { return run.Verdict == results.VerdictWrong }), false)
	r.TrialsMet, r.ShotsUndone = r.share(trialsMet), r.share(shotsUndone)
	for _, f := range figure.All {
		if f.Pooled != nil {
			*f.Pooled(&r.Pool) = r.Estimate(f)
		}
	}

	risk := r.risk()
	decibels := func(risk results.Number) results.Number { return results.Number(-10 * math.Log10(float64(risk))) }
	r.EstimatedGain = results.Estimate{
		Mean: decibels(risk.Mean), Low: decibels(risk.High), High: decibels(risk.Low),
		Median: decibels(risk.Median), Worst: decibels(risk.Worst), Best: decibels(risk.Best),
	}
}

// whether has a 1 for each run with a property, and a 0 for the others.
func (r *Row) whether(has func(*results.Run) bool) []float64 {
	return r.values(func(run *results.Run) results.Number {
		if has(run) {
			return 1
		}
		return 0
	})
}

// share has all hits over all tries as its mean, and the interval of the runs' own shares.
func (r *Row) share(count func(*results.Run) (hits, tries float64)) results.Estimate {
	var allHits, allTries float64
	var shares []float64
	for _, run := range r.Members {
		if hits, tries := count(run); tries > 0 {
			allHits, allTries, shares = allHits+math.Round(hits), allTries+math.Round(tries), append(shares, hits/tries)
		}
	}
	if shares == nil {
		return missing()
	}
	e := bounded(shares, true)
	e.Mean = results.Number(allHits / allTries)
	e.Low, e.High = min(e.Low, e.Mean), max(e.High, e.Mean)
	return e
}

func shotsUndone(run *results.Run) (hits, tries float64) {
	return float64(run.Faults.ShotsUndone) * float64(run.Trials), float64(run.Faults.Shots) * float64(run.Trials)
}

func trialsMet(run *results.Run) (hits, tries float64) {
	return float64(run.Verdicts[results.VerdictMet] + run.Verdicts[results.VerdictShotsLeft]), float64(run.Trials)
}

func riskOf(run *results.Run) results.Number {
	if run.Stein == nil {
		return figure.Missing
	}
	return run.Stein.Risk
}

// risk has the interval of one run's standard error, if there is no other run.
func (r *Row) risk() results.Estimate {
	if r.mixed() {
		return r.Describe(riskOf)
	}
	risk := student(r.values(riskOf), false, 0)
	if len(r.Members) == 1 && Estimates(r.First()) {
		half := results.Number(normalQuantile) * r.First().Stein.StandardError
		risk.Low, risk.High = risk.Mean-half, risk.Mean+half
	}
	return risk
}
