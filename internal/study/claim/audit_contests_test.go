package claim_test

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// studentT has the 97.5% points of Student's distribution by the size of the sample, from a table.
var studentT = map[int]float64{2: 12.706205, 4: 3.182446}

func minus(a, b float64) float64 { return b - a }

func relatively(a, b float64) float64 {
	if a == b {
		return 0
	}
	return (b - a) / (a + b)
}

// below reports whether a paired test, or on one seed a plain comparison, puts some values below others.
func below(values, others []float64, gap func(a, b float64) float64) bool {
	n, sum, squares := float64(len(values)), 0.0, 0.0
	for i := range values {
		sum += gap(values[i], others[i])
	}
	for i := range values {
		squares += math.Pow(gap(values[i], others[i])-sum/n, 2)
	}
	return sum/n > 1e-9 && (n == 1 || sum/n > studentT[len(values)]*math.Sqrt(squares/(n-1)/n))
}

// spent returns what a run paid for an accuracy, and whether all its trials got there.
func spent(run *results.Run, accuracy float64) (results.Price, bool) {
	for _, price := range run.ToAccuracy {
		if price.Accuracy == accuracy {
			return price, price.Reached == run.Trials
		}
	}
	return results.Price{Transmissions: total(run), Time: run.Time, Energy: run.Busiest.Energy}, false
}

func (a *audit) reaches(row int, accuracy float64) bool {
	return a.every(claim.Rows{Numbers: []int{row}}, func(run *results.Run) bool {
		_, reached := spent(run, accuracy)
		return reached
	})
}

// scoreFor returns a figure of which less is better.
func scoreFor(goal results.Goal, accuracy float64) measure {
	return func(run *results.Run) results.Number {
		switch price, _ := spent(run, accuracy); goal {
		case results.GoalSNR:
			return -run.Headline.OutputL2
		case results.GoalSNRLinf:
			return -run.Headline.OutputLinf
		case results.GoalRisk:
			return run.Stein.Risk
		case results.GoalTime, results.GoalLocalTime:
			return price.Time
		case results.GoalEnergy:
			return price.Energy
		default:
			return price.Transmissions
		}
	}
}

func (a *audit) checkBest(c claim.Best) {
	a.checkName(c.Leaders, c)
	var leaders []int
	for _, contest := range c.Contests {
		a.require(slices.ContainsFunc(a.results.Contests, func(stored results.Contest) bool { return reflect.DeepEqual(stored, contest) }),
			"the JSON", c)
		leaders = append(leaders, a.checkContest(contest, c)...)
		if contest.Accuracy > 0 {
			a.checkAccuracy(contest, c)
		}
	}
	slices.Sort(leaders)
	a.require(slices.Equal(leaders, slices.Sorted(slices.Values(c.Leaders.Numbers))), "the list of leaders", c)
}

// sound reports whether a row's figure at an accuracy is evidence of anything.
func (a *audit) sound(row int, accuracy float64) bool {
	if accuracy == 0 {
		return !a.failed(row)
	}
	return a.trials([]int{row}, results.VerdictWrong, results.VerdictDiverged) == 0 && a.reaches(row, accuracy)
}

// checkContest returns the winner, or those that tie.
func (a *audit) checkContest(contest results.Contest, c claim.Best) []int {
	score, gap := scoreFor(contest.Goal, contest.Accuracy), relatively
	if contest.Accuracy == 0 {
		gap = minus
	}
	leaders := contest.Tied
	if contest.Winner > 0 {
		leaders = []int{contest.Winner}
	}
	finishers := slices.DeleteFunc(slices.Clone(leaders), func(row int) bool { return !a.sound(row, contest.Accuracy) })
	a.require(len(finishers) > 0 && (len(finishers) == len(leaders)) == (c.StoppedBy == "") && len(contest.Tied) != 1, "who leads", c)
	if a.Failed() {
		return leaders
	}
	best := slices.MinFunc(finishers, func(x, y int) int { return cmp.Compare(a.mean(x, score), a.mean(y, score)) })
	if len(c.Contests) == 1 && contest.Accuracy > 0 {
		a.require(near(c.Figure.Mean, a.mean(best, score)), "the cost", c)
	}

	first, lacking := a.rows[best][0], func(run *results.Run) results.Number { return run.Faults.Lacking }
	for _, row := range contest.Among {
		run := a.rows[row][0]
		timed := contest.Goal == results.GoalTime || contest.Goal == results.GoalLocalTime
		a.require(run.Problem == first.Problem && (contest.Accuracy == 0 || run.Design == first.Design), "the rivalry", c)
		a.require(!timed || run.Period == first.Period, "the period", c)
		beaten := slices.ContainsFunc(finishers, func(leader int) bool {
			return a.mean(leader, score) == a.mean(best, score) && below(a.values(leader, score), a.values(row, score), gap)
		})
		if slices.Contains(leaders, row) {
			// In decibels, a lead that no table would show is none.
			a.require(!beaten || contest.Accuracy == 0 && a.mean(row, score)-a.mean(best, score) <= 0.005, "the tie", c)
		} else if a.sound(row, contest.Accuracy) && a.mean(row, lacking) <= a.mean(best, lacking) {
			a.require(beaten && !c.Alone, "the win", c)
		}
	}
	return leaders
}

// checkAccuracy holds the accuracy against the runs' distances from the solution, and checks any upset.
func (a *audit) checkAccuracy(contest results.Contest, c claim.Best) {
	given := a.rows[1][0].Accuracy
	for _, row := range contest.Among {
		met := a.trials([]int{row}, results.VerdictMet, results.VerdictShotsLeft) == a.trials([]int{row})
		a.require(given > 0 || !met || a.reaches(row, contest.Accuracy), "the default accuracy", c)
		for _, run := range a.rows[row] {
			price, reached := spent(run, contest.Accuracy)
			a.require(!reached || float64(run.SolutionError) <= contest.Accuracy && price.Transmissions <= total(run), "the price", c)
		}
	}
	a.require(given == 0 || given == contest.Accuracy, "the accuracy", c)
	if c.Coarser.Accuracy == 0 {
		return
	}
	a.checkName(c.Coarser.Rows, c)
	score := scoreFor(contest.Goal, c.Coarser.Accuracy)
	for _, leader := range append(slices.Clone(contest.Tied), contest.Winner) {
		upset := slices.ContainsFunc(c.Coarser.Numbers, func(row int) bool {
			return slices.Contains(contest.Among, row) && a.sound(row, c.Coarser.Accuracy) &&
				(leader == 0 || below(a.values(row, score), a.values(leader, score), relatively))
		})
		a.require(upset && c.Coarser.Accuracy > contest.Accuracy, "the upset", c)
	}
}

func served(run *results.Run) results.Number {
	return results.Number(run.Sink.Vertices) / results.Number(run.Graph.Vertices)
}

func (a *audit) checkSink(c claim.Sink) {
	row := c.Numbers[0]
	a.checkName(c.Rows, c)
	a.require(a.sound(row, c.Accuracy) && c.Served >= 0.9 && near(c.Served, a.mean(row, served)), "the row", c)
	a.require(a.every(claim.Rows{Numbers: a.all()}, func(run *results.Run) bool { return run.Faults.Dead+run.Faults.Shots == 0 }),
		"the rivalry", c)
	holds := func(duel claim.Duel, sink, own measure) bool {
		sinks, agents := a.values(row, sink), a.values(row, own)
		return near(duel.Sink, a.mean(row, sink)) && near(duel.Agents, a.mean(row, own)) &&
			below(sinks, agents, relatively) == (duel.Outcome < 0) && below(agents, sinks, relatively) == (duel.Outcome > 0)
	}
	goal, cost := results.GoalTransmissions, func(run *results.Run) results.Number { return run.Sink.Transmissions }
	if c.Timed {
		goal, cost = results.GoalTime, func(run *results.Run) results.Number { return run.Sink.Time }
	}
	energy := func(run *results.Run) results.Number { return run.Sink.BusiestEnergy }
	a.require(holds(c.Cost, cost, scoreFor(goal, c.Accuracy)), "the cost", c)
	a.require(holds(c.Energy, energy, scoreFor(results.GoalEnergy, c.Accuracy)), "the energy", c)
	if c.OnEnergy {
		goal, cost = results.GoalEnergy, energy
	}
	for _, beater := range c.Coarser.Numbers {
		a.require(below(a.values(beater, scoreFor(goal, c.Coarser.Accuracy)), a.values(beater, cost), relatively), "the upset", c)
	}
}

func (a *audit) checkCrossover(c claim.Crossover) {
	a.checkName(c.Rows, c)
	size := func(run *results.Run) results.Number { return results.Number(run.Graph.Vertices) }
	// from holds if the agents win at a size and above, and not at the size before.
	from := func(least int, goal results.Goal, sink measure) bool {
		lost, won := 0.0, []float64{}
		for _, row := range c.Numbers {
			if below(a.values(row, scoreFor(goal, c.Accuracy)), a.values(row, sink), relatively) {
				won = append(won, a.mean(row, size))
			} else {
				lost = max(lost, a.mean(row, size))
			}
		}
		won = slices.DeleteFunc(won, func(n float64) bool { return n < lost })
		return least == 0 && len(won) == 0 || len(won) > 0 && near(results.Number(least), slices.Min(won))
	}
	for _, row := range c.Numbers {
		a.require(a.sound(row, c.Accuracy) && a.mean(row, served) >= 0.9, "a row", c)
	}
	a.require(a.spans(c.Sizes, c.Numbers, size), "the sizes", c)
	a.require(from(c.Energy, results.GoalEnergy, func(run *results.Run) results.Number { return run.Sink.BusiestEnergy }), "the energy", c)
	a.require(!c.Timed || from(c.Time, results.GoalTime, func(run *results.Run) results.Number { return run.Sink.Time }), "the time", c)
}
