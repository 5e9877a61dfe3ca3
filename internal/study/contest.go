package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// rules say how rivals compete.
type rules struct {
	// score is what a run is judged by. Less is better.
	score func(*results.Run) results.Number
	// lead returns by how much one score is better than another. One of resolution or less is none.
	lead       func(better, worse float64) float64
	resolution float64
	// admitted picks those that take part. finished picks those whose scores are final: the others'
	// could only get worse.
	admitted, finished func(*Row) bool
}

func difference(better, worse float64) float64 { return worse - better }

// logRatio compares costs, so that no one dear graph can dominate. Two costs of 0 are equal.
func logRatio(better, worse float64) float64 {
	const nothing = 1e-300
	return math.Log(max(worse, nothing) / max(better, nothing))
}

// beats reports whether the scores on some seeds show that they are better than others on the same seeds.
func (r rules) beats(scores, others []float64) bool {
	leads := make([]float64, len(scores))
	for i := range leads {
		leads[i] = r.lead(scores[i], others[i])
	}
	return exceeds(leads, r.resolution)
}

// contest is a results.Contest, with its rows at hand.
type contest struct {
	results.Contest
	rivals []*Row
	// leaders has the best, and those that it was not shown to beat. It is empty if none finished.
	leaders []*Row
	best    *Row
	// excluded has the rivals that took no part.
	excluded []*Row
	// tie is true if the leaders' scores are not all the same. decided is true if all the leaders finished, and the scores of the
	// entrants are not all the same.
	tie, decided bool
}

// hold compares rivals on the seeds that all of them have run.
func (s *Study) hold(goal results.Goal, rivals []*Row, r rules) contest {
	bySeed := runsBySeed(rivals)
	c := contest{Contest: results.Contest{Goal: goal, Among: numbers(rivals), Seeds: len(bySeed)}, rivals: rivals}
	if c.Seeds == 0 {
		return c
	}
	scores, means := map[*Row][]float64{}, map[*Row]results.Number{}
	for i, row := range rivals {
		for _, runs := range bySeed {
			scores[row] = append(scores[row], float64(r.score(s.Runs[runs[i]-1])))
		}
		means[row] = describe(scores[row], false).Mean
	}
	entrants := lists.Keep(rivals, func(row *Row) bool { return r.admitted(row) && means[row].Finite() })
	finishers := lists.Keep(entrants, r.finished)
	if len(finishers) == 0 {
		return c
	}

	c.best = slices.MinFunc(finishers, func(a, b *Row) int { return cmp.Compare(means[a], means[b]) })
	c.excluded = lists.Without(rivals, entrants...)
	bests := lists.Keep(finishers, func(row *Row) bool { return means[row] == means[c.best] })
	c.leaders = lists.Keep(entrants, func(row *Row) bool {
		return !slices.ContainsFunc(bests, func(best *Row) bool { return r.beats(scores[best], scores[row]) })
	})
	differs := func(row *Row) bool { return !slices.Equal(scores[row], scores[c.best]) }
	c.tie, c.decided = slices.ContainsFunc(c.leaders, differs), lists.Every(c.leaders, r.finished) && slices.ContainsFunc(entrants, differs)
	if len(c.leaders) > 1 {
		c.Tied = numbers(c.leaders)
		return c
	}
	c.Winner = c.best.Number
	for seed, score := range scores[c.best] {
		if !slices.ContainsFunc(entrants, func(row *Row) bool { return row != c.best && r.lead(score, scores[row][seed]) <= r.resolution }) {
			c.Wins++
		}
	}
	return c
}

// runsBySeed returns the numbers of the rivals' runs, for each seed that all of them have finished.
func runsBySeed(rivals []*Row) (all [][]int) {
	for _, run := range rivals[0].Members {
		var runs []int
		for _, row := range rivals {
			runs = append(runs, row.runOf[seedOf(run)])
		}
		if !slices.Contains(runs, 0) {
			all = append(all, runs)
		}
	}
	return all
}
