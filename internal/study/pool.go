package study

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/measure"
	"github.com/sdnsim/sdnsim/internal/words"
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
	// runOf has the number of each seed's run.
	runOf map[string]int
}

// First returns the row's first run, which stands for it in maps.
func (r *Row) First() *results.Run { return r.Members[0] }

// Estimate pools a figure.
func (r *Row) Estimate(of Figure) results.Estimate {
	return r.EstimateOf(func(run *results.Run) results.Number { return of(&run.Figures) })
}

// EstimateOf pools any number of a run.
func (r *Row) EstimateOf(of func(*results.Run) results.Number) results.Estimate {
	var values []float64
	for _, run := range r.Members {
		values = append(values, float64(of(run)))
	}
	return student(values)
}

func seedOf(run *results.Run) string { return words.Value(run.Params[seedKey]) }

func (s *Study) pool() {
	s.Pooled = nil
	settings := func(i int32) string {
		return fmt.Sprint(s.Runs[i].Problem, s.Runs[i].Design, valuesOf(s.Runs[i].Params, s.Keys))
	}
	for _, indices := range Groups(kernel.Indices(len(s.Runs)), settings) {
		row := &Row{Number: len(s.Rows) + 1, runOf: map[string]int{}}
		for _, i := range indices {
			run := s.Runs[i]
			row.Runs = append(row.Runs, int(i)+1)
			if row.runOf[seedOf(run)] == 0 {
				row.runOf[seedOf(run)], row.Members = int(i)+1, append(row.Members, run)
			}
		}
		row.sumUp()
		s.Rows, s.Pooled = append(s.Rows, row), append(s.Pooled, row.Pool)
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
	runs := float64(len(r.Members))
	r.MetTolerance = wilson(float64(r.Verdicts[results.VerdictMet]+r.Verdicts[results.VerdictShotsLeft]), runs)
	r.WrongAnswer = wilson(float64(r.Verdicts[results.VerdictWrong]), runs)

	r.TrialsMet = r.share(trialsMet)

	r.Error, r.WithoutValue = r.Estimate(Error), r.Estimate(WithoutValue)
	r.SNR, r.SNRLinf, r.Gain = r.Estimate(SNR), r.Estimate(SNRLinf), r.Estimate(Gain)
	r.Iterations, r.Time = r.Estimate(Iterations), r.Estimate(Time)
	r.Transmissions, r.Messages, r.Energy = r.Estimate(Transmissions), r.Estimate(Messages), r.Estimate(Energy)
	r.Affected, r.ShotsUndone = r.Estimate(Affected), r.share(shotsUndone)

	risk := r.risk()
	decibels := func(risk results.Number) results.Number { return results.Number(-10 * math.Log10(float64(risk))) }
	r.EstimatedGain = results.Estimate{Mean: decibels(risk.Mean), Low: decibels(risk.High), High: decibels(risk.Low)}
}

// share takes Wilson's interval over the tries of all runs. Those on one graph are not
// independent, so it is widened to Student's over the runs where that is wider.
func (r *Row) share(count func(*results.Run) (hits, tries float64)) results.Estimate {
	var allHits, allTries float64
	byRun := r.EstimateOf(func(run *results.Run) results.Number {
		hits, tries := count(run)
		allHits, allTries = allHits+hits, allTries+tries
		return results.Number(hits / tries)
	})
	share := wilson(math.Round(allHits), math.Round(allTries))
	if byRun.Low.Finite() {
		share.Low, share.High = max(min(share.Low, byRun.Low), 0), min(max(share.High, byRun.High), 1)
	}
	return share
}

func shotsUndone(run *results.Run) (hits, tries float64) {
	return float64(run.Faults.ShotsUndone) * float64(run.Trials), float64(run.Faults.Shots) * float64(run.Trials)
}

func trialsMet(run *results.Run) (hits, tries float64) {
	return float64(run.Verdicts[results.VerdictMet] + run.Verdicts[results.VerdictShotsLeft]), float64(run.Trials)
}

func riskOf(run *results.Run) results.Number {
	if run.Stein == nil {
		return measure.Missing
	}
	return run.Stein.Risk
}

func (r *Row) risk() results.Estimate {
	risk := r.EstimateOf(riskOf)
	if len(r.Members) == 1 && Estimates(r.First()) {
		margin := results.Number(normalQuantile) * r.First().Stein.StandardError
		risk.Low, risk.High = risk.Mean-margin, risk.Mean+margin
	}
	return risk
}
