package study_test

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (a *audit) checkClaim(c study.Claim) {
	for _, cell := range c.Cells() {
		a.checkCell(cell, c)
	}
	switch c := c.(type) {
	case study.FigureClaim:
		a.checkFigure(c)
	case study.BestClaim:
		for _, outcome := range c.Outcomes {
			a.checkOutcome(outcome, c)
		}
	case study.SinkClaim:
		a.checkName(c.CitedRows, c)
		a.checkDuel(c.Cost, c)
		a.checkDuel(c.Energy, c)
	case study.CrossoverClaim:
		a.checkCrossover(c)
	case study.FailureClaim:
		a.checkFailure(c)
	case study.ShortClaim:
		a.checkName(c.CitedRows, c)
		a.require(a.every(c.Numbers, func(run *results.Run) bool { return run.MetTolerance && run.Accuracy > 0 }) &&
			!slices.ContainsFunc(c.Numbers, a.gotThere), "a row", c)
	default:
		a.Errorf("the checker does not know a %T", c)
	}
}

// studentT has the 97.5% points of Student's distribution by the size of the sample, from a table.
var studentT = map[int]float64{2: 12.706205, 4: 3.182446}

func minus(a, b float64) float64 { return b - a }

func inLogarithms(a, b float64) float64 { return math.Log(max(b, 1e-300)) - math.Log(max(a, 1e-300)) }

// below reports whether a paired test, or on one seed a plain comparison, puts some values below others.
func below(values, others []float64, gap func(a, b float64) float64) bool {
	n, sum, squares := float64(len(values)), 0.0, 0.0
	for i := range values {
		sum += gap(values[i], others[i])
	}
	for i := range values {
		squares += math.Pow(gap(values[i], others[i])-sum/n, 2)
	}
	return sum/n > 2e-9 && (n == 1 || sum/n > studentT[len(values)]*math.Sqrt(squares/(n-1)/n))
}

func (a *audit) gotThere(row int) bool {
	return lists.Every(a.rows[row], func(run *results.Run) bool {
		_, whole := a.price(row, run)
		return whole
	})
}

func (a *audit) checkFigure(c study.FigureClaim) {
	a.checkName(c.CitedRows, c)
	a.checkName(c.Extreme, c)
	a.require(slices.Contains(c.Numbers, c.Low.Row) && slices.Contains(c.Numbers, c.High.Row), "the row of an end", c)
	a.require(slices.Contains(c.Extreme.Numbers, map[bool]int{false: c.Low.Row, true: c.High.Row}[c.Topic.NamesHighest()]), "the extreme", c)
	a.require(c.Name != "" || c.Failures || c.Topic < study.Gain || !a.failed(a.all()...), "the scope", c)
	low, lowStep := read(c.Low)
	high, highStep := read(c.High)
	for _, row := range c.Numbers {
		// Whichever of its mean and its median a row shows, it lies between the ends.
		values := a.values(row, a.measureOf(study.Cell{Row: row, Column: c.Low.Column}))
		a.require(!(slices.Max(values) < low-lowStep) && !(slices.Min(values) > high+highStep), "an end", c)
		switch c.Topic {
		case study.Intact:
			a.require(a.trials([]int{row}, results.VerdictDiverged) == 0, "a row that diverges anyway", c)
		case study.Harm:
			a.require(high <= 0 && (c.Low.Column == "estimated gain dB" || below(values, make([]float64, len(values)), minus)), "the harm", c)
		case study.Reach:
			a.require(low > 0 && a.every(c.Numbers, func(run *results.Run) bool { return run.MetTolerance && run.Faults.Dead == 0 }), "a row", c)
		case study.Lifetime:
			a.checkLifetime(row, c)
		default:
		}
	}
	a.require(c.Topic == study.Intact || c.Topic == study.ShotsUndone || !a.failed(c.Numbers...), "a row that failed", c)
}

func (a *audit) checkLifetime(row int, c study.FigureClaim) {
	length := func(run *results.Run) results.Number { return run.Lifetime }
	if a.every(a.all(), func(run *results.Run) bool { return run.Bitrate > 0 }) {
		length = func(run *results.Run) results.Number { return run.LifetimeTime }
	}
	const rounding = 1 + 1e-6
	own := a.mean(row, length)
	a.require(a.accuracy == nil && a.mean(c.Low.Row, length) <= own*rounding && own <= a.mean(c.High.Row, length)*rounding, "the lifetime", c)
}

// checkOutcome holds that no rival with as good an answer is left unbeaten, unless it is named among the leaders.
func (a *audit) checkOutcome(o study.Outcome, c study.BestClaim) {
	a.checkName(o.CitedRows, c)
	a.checkName(o.Leaders, c)
	isCost := !strings.HasSuffix(o.Low.Column, "dB")
	scores := func(row int) []float64 {
		if isCost {
			return a.values(row, a.measureOf(study.Cell{Row: row, Column: o.Low.Column}))
		} else if c.Goal == results.GoalRisk {
			return a.values(row, func(run *results.Run) results.Number { return run.Stein.Risk })
		}
		return a.values(row, func(run *results.Run) results.Number { return -a.measureOf(o.Low)(run) })
	}
	sound, gap := func(row int) bool { return !a.failed(row) }, minus
	if isCost {
		sound, gap = a.gotThere, inLogarithms
	}
	lacking := func(run *results.Run) results.Number { return run.Faults.Lacking }
	held := 0
	for _, contest := range a.results.Contests {
		leaders := lists.Keep(contest.Among, func(row int) bool { return slices.Contains(o.Leaders.Numbers, row) })
		if contest.Goal != c.Goal || len(leaders) == 0 {
			continue
		}
		held++
		first := a.rows[leaders[0]][0]
		a.require(lists.Every(leaders, sound) && (contest.Winner == leaders[0] || slices.Equal(contest.Tied, leaders)), "who leads", c)
		for _, row := range contest.Among {
			run := a.rows[row][0]
			a.require(run.Problem == first.Problem && (!isCost || run.Design == first.Design), "the rivalry", c)
			a.require(o.Low.Column != "time" || run.Period == first.Period, "the period", c)
			a.require(isCost || o.Low.Column == "live gain dB" || run.Headline.WithoutValue == first.Headline.WithoutValue, "the vertices", c)
			beaten := slices.ContainsFunc(leaders, func(leader int) bool { return below(scores(leader), scores(row), gap) })
			if slices.Contains(leaders, row) {
				a.require(o.Tie || slices.Equal(scores(row), scores(leaders[0])), "a lone winner", c)
			} else if sound(row) && a.mean(row, lacking) <= a.mean(leaders[0], lacking) {
				a.require(beaten, "the win", c)
			}
		}
	}
	a.require(held > 0, "the JSON", c)
}

// outcome is that of a row against its sink, in the cost under a heading.
func (a *audit) outcome(row int, column string) int {
	agents := a.values(row, a.measureOf(study.Cell{Row: row, Column: column}))
	switch sinks := a.values(row, a.measureOf(study.Cell{Row: row, Column: column, Sink: true})); {
	case below(sinks, agents, inLogarithms):
		return -1
	case below(agents, sinks, inLogarithms):
		return 1
	}
	return 0
}

func (a *audit) checkDuel(d study.Duel, c study.Claim) {
	row := d.Agents.Row
	delivers := a.mean(row, func(run *results.Run) results.Number {
		return run.Sink.Delivered * results.Number(run.Sink.Vertices) / results.Number(run.Graph.Vertices)
	})
	a.require(a.accuracy == nil && a.gotThere(row) && delivers >= 0.9 && d.Sink.Row == row, "the row", c)
	a.require(a.every(a.all(), func(run *results.Run) bool { return run.Faults.Dead+run.Faults.Shots == 0 }), "the rivalry", c)
	a.require(d.Outcome == a.outcome(row, d.Agents.Column), "who wins", c)
}

// checkCrossover holds that the agents win at a size and above, and not at the size before.
func (a *audit) checkCrossover(c study.CrossoverClaim) {
	a.checkName(c.CitedRows, c)
	size := func(row int) int { return a.rows[row][0].Graph.Vertices }
	for _, crossing := range c.Costs {
		a.checkDuel(crossing.Duel, c)
		lost := 0
		for _, row := range c.Numbers {
			if a.outcome(row, crossing.Agents.Column) <= 0 {
				lost = max(lost, size(row))
			}
		}
		named := size(crossing.Agents.Row)
		between := slices.ContainsFunc(c.Numbers, func(row int) bool { return size(row) > lost && (size(row) < named || named == lost) })
		a.require(named >= lost && !between && slices.Contains(a.labels(a.rows[crossing.Agents.Row][0]), crossing.Size), "the size", c)
	}
}

func (a *audit) checkFailure(c study.FailureClaim) {
	a.checkName(c.CitedRows, c)
	a.require(a.trials(c.Numbers, c.Verdict) == a.trials(a.all(), c.Verdict), "the rows", c)
	a.require(c.Some == (a.trials(c.Numbers, c.Verdict) < a.trials(c.Numbers)), "the share of the trials", c)
	var causes []results.Cause
	for _, run := range a.results.Runs {
		causes = slices.AppendSeq(causes, maps.Keys(run.Causes[c.Verdict]))
	}
	slices.Sort(causes)
	a.require(slices.Equal(slices.Compact(causes), c.Causes), "a cause", c)
	for cause, key := range map[results.Cause]string{results.CauseDetour: "network.max_detour", results.CausePatience: "solver.patience"} {
		a.require(!slices.Contains(causes, cause) || strings.Contains(c.Sentences(), key), "the limit", c)
	}
	a.require(c.Verdict != results.VerdictOutOfIterations || strings.Contains(c.Sentences(), "solver.max_iterations"), "the limit", c)
}
