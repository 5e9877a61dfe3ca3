package claim_test

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// audit holds claims against the runs' own results. It works out everything anew, in the plainest way.
type audit struct {
	*testing.T
	results *results.Results
	// rows has the runs of each, from row 1.
	rows map[int][]*results.Run
	axes []axis
}

func newAudit(t *testing.T, r *results.Results, axes []axis) *audit {
	a, numbers := &audit{t, r, map[int][]*results.Run{}, axes}, map[string]int{}
	for _, run := range r.Runs {
		settings := strings.Join(a.labels(run), ", ")
		if numbers[settings] == 0 {
			numbers[settings] = len(numbers) + 1
		}
		a.rows[numbers[settings]] = append(a.rows[numbers[settings]], run)
	}
	return a
}

// labels names each swept value of a run.
func (a *audit) labels(run *results.Run) (labels []string) {
	for _, swept := range a.axes {
		labels = append(labels, swept.label+strings.Trim(string(run.Params[swept.section+"."+swept.key]), `"`))
	}
	return labels
}

func (a *audit) require(holds bool, what string, c claim.Claim) {
	if a.Helper(); !holds {
		a.Errorf("%s is wrong in: %s\n%+v", what, c.Sentences(), c)
	}
}

type measure func(*results.Run) results.Number

func (a *audit) values(row int, of measure) (values []float64) {
	for _, run := range a.rows[row] {
		values = append(values, float64(of(run)))
	}
	return values
}

func (a *audit) mean(row int, of measure) float64 {
	return floats.Sum(a.values(row, of)) / float64(len(a.rows[row]))
}

func near(a results.Number, b float64) bool {
	return math.Abs(float64(a)-b) <= 1e-8*max(1, math.Abs(b)) || !a.Finite() && !results.Number(b).Finite()
}

// spans reports whether a span is that of the rows' means.
func (a *audit) spans(span claim.Span, rows []int, of measure) bool {
	low, high := math.Inf(1), math.Inf(-1)
	for _, row := range rows {
		if mean := a.mean(row, of); !math.IsNaN(mean) {
			low, high = min(low, mean), max(high, mean)
		}
	}
	return near(span.Low, low) && near(span.High, high)
}

// checkLifetime requires the claim's ends to be the shortest and the longest of the rows' means.
func (a *audit) checkLifetime(c claim.Lifetime) {
	trials := func(row int) float64 {
		return a.mean(row, func(run *results.Run) results.Number { return run.Lifetime })
	}
	time := func(row int) float64 {
		return a.mean(row, func(run *results.Run) results.Number { return run.LifetimeTime })
	}
	inDays := func(row int) bool { return a.rows[row][0].Bitrate > 0 }
	length := trials
	if lists.Every(c.Numbers, inDays) {
		length = time
	}
	lengths := lists.Map(c.Numbers, length)
	// Rows that are as long may be shown in different units.
	shows := func(cell string, wanted float64) bool {
		return slices.ContainsFunc(c.Numbers, func(row int) bool {
			return near(results.Number(length(row)), wanted) &&
				cell == words.Lifetime(results.Number(trials(row)), results.Number(time(row)), inDays(row))
		})
	}
	a.require(shows(c.Shortest, slices.Min(lengths)) && shows(c.Longest, slices.Max(lengths)) && slices.Min(lengths) > 0, "a number", c)
}

// trials counts those of some rows with any of some verdicts, or with none given all of them.
func (a *audit) trials(rows []int, verdicts ...results.Verdict) (count int) {
	for _, row := range rows {
		for _, run := range a.rows[row] {
			for verdict, trials := range run.Verdicts {
				if verdicts == nil || slices.Contains(verdicts, verdict) {
					count += trials
				}
			}
		}
	}
	return count
}

func (a *audit) all() []int { return slices.Sorted(maps.Keys(a.rows)) }

func (a *audit) failed(rows ...int) bool {
	return a.trials(rows, results.VerdictWrong, results.VerdictDiverged, results.VerdictOutOfIterations, results.VerdictStoppedShort) > 0
}

var (
	sentenceEnd = regexp.MustCompile(`\.( |$)`)
	garbage     = regexp.MustCompile(`NaN|Inf|%!|–|  |\(\)| [,.]|[Rr]un \d|[Ww]ith ,| is :`)
)

func (a *audit) check(claims []claim.Claim) {
	var findings []string
	for _, c := range claims {
		findings = append(findings, c.Sentences())
		count := len(sentenceEnd.FindAllString(c.Sentences(), -1))
		a.require(count >= 1 && count <= 2 && !garbage.MatchString(c.Sentences()), "the wording", c)
		a.checkClaim(c)
	}
	if findings = findings[:min(len(findings), 5)]; !slices.Equal(findings, a.results.Findings) || len(findings) == 0 {
		a.Errorf("the findings are not the first five claims: %q", a.results.Findings)
	}
	a.checkBadNewsIsTold(claims[:len(findings)])
}

func (a *audit) checkBadNewsIsTold(findings []claim.Claim) {
	told := map[results.Verdict]int{}
	for _, c := range findings {
		switch c := c.(type) {
		case claim.Wrong:
			told[c.Verdict] = c.Count
		case claim.Missed:
			for _, t := range c.Tallies {
				told[t.Verdict] = t.Count
			}
		}
	}
	for _, verdict := range []results.Verdict{
		results.VerdictWrong, results.VerdictDiverged, results.VerdictOutOfIterations, results.VerdictStoppedShort, results.VerdictValuesMissing,
	} {
		if count := a.trials(a.all(), verdict); told[verdict] != count {
			a.Errorf("%d trials have the verdict %q, and the findings tell of %d", count, verdict, told[verdict])
		}
	}
}

func (a *audit) checkClaim(c claim.Claim) {
	switch c := c.(type) {
	case claim.Shares:
		a.checkShares(c)
	case claim.Wrong:
		a.checkTally(c.Tally, c)
	case claim.Missed:
		for _, t := range c.Tallies {
			a.checkTally(t, c)
		}
	case claim.Best:
		a.checkBest(c)
	case claim.Sink:
		a.checkSink(c)
	case claim.Crossover:
		a.checkCrossover(c)
	case claim.Lifetime:
		a.checkName(c.Rows, c)
		a.checkLifetime(c)
	case claim.Recovery:
		time := func(run *results.Run) results.Number { return run.Faults.RecoveryTime }
		for _, spell := range c.Spells {
			a.checkName(spell.Rows, c)
			recovered := a.every(spell.Rows, func(run *results.Run) bool { return run.Faults.RecoveryTime <= run.Time })
			a.require(recovered && a.spans(spell.Time, spell.Numbers, time) && a.spans(spell.Transmissions, spell.Numbers, total), "a number", c)
		}
	case claim.Caveat:
		oneSeed := len(a.rows[1]) == 1
		a.require(map[claim.Caveat]bool{
			claim.OneRandomGraph: oneSeed && a.rows[1][0].RandomGraph, claim.OneGraph: oneSeed,
			claim.IdealTurns:     a.rows[1][0].SharedChannel,
			claim.NoInterference: a.rows[1][0].Bitrate > 0, claim.FittedRivals: a.rows[1][0].Method == "osgfb",
		}[c], "the caveat", c)
	default:
		rows, holds := a.plainClaim(c)
		a.checkName(rows, c)
		a.require(holds && len(rows.Numbers) > 0, "a number", c)
	}
}

// checkName holds that a name has no value that none of its rows has.
func (a *audit) checkName(rows claim.Rows, c claim.Claim) {
	var own []string
	for _, row := range rows.Numbers {
		own = append(own, a.labels(a.rows[row][0])...)
	}
	for _, run := range a.results.Runs {
		for _, label := range a.labels(run) {
			named := regexp.MustCompile(`(^|[ (])` + regexp.QuoteMeta(label) + `($|[ ,;)])`).MatchString(rows.Name)
			ambiguous := label == "local" && strings.Contains(rows.Name, "stop = local")
			a.require(!named || ambiguous || slices.Contains(own, label), "the name "+rows.Name, c)
		}
	}
}

func gain(run *results.Run) results.Number { return run.Headline.Gain }

func total(run *results.Run) results.Number { return run.Traffic["total"].Transmissions }

// every reports whether all runs of some rows have a property, and some whether each row has one that does.
func (a *audit) every(rows claim.Rows, has func(*results.Run) bool) bool {
	return !slices.ContainsFunc(rows.Numbers, func(row int) bool {
		return slices.ContainsFunc(a.rows[row], func(run *results.Run) bool { return !has(run) })
	})
}

func (a *audit) some(rows claim.Rows, has func(*results.Run) bool) bool {
	return !slices.ContainsFunc(rows.Numbers, func(row int) bool { return !slices.ContainsFunc(a.rows[row], has) })
}

// plainClaim checks those that only quote figures of their rows.
func (a *audit) plainClaim(c claim.Claim) (_ claim.Rows, holds bool) {
	switch c := c.(type) {
	case claim.IdleFaults:
		return c.Rows, a.some(c.Rows, func(run *results.Run) bool {
			return len(run.IdleFaults) > 0 && slices.Contains(c.Keys, run.IdleFaults[0])
		})
	case claim.ShortDeadline:
		airtime := func(run *results.Run) results.Number { return run.Airtime }
		return c.Rows, a.spans(c.Airtime, c.Numbers, airtime) && float64(c.Airtime.Low) > a.rows[1][0].Deadline
	case claim.Repairs:
		return c.Rows, a.holdsRepairs(c)
	case claim.Replacements:
		replaced := func(run *results.Run) results.Number { return run.Faults.Replaced }
		falsely := a.every(c.Rows, func(run *results.Run) bool { return run.Faults.FalseAlarms >= run.Faults.Replaced })
		return c.Rows, a.spans(c.Readings, c.Numbers, replaced) && c.False == falsely
	case claim.Reach:
		hops := func(run *results.Run) results.Number { return run.Faults.AffectedRadius }
		return c.Rows,
			a.spans(c.Hops, c.Numbers, hops) && a.every(c.Rows, func(run *results.Run) bool { return run.MetTolerance && run.Faults.Dead == 0 })
	case claim.Gain:
		output := a.mean(c.Numbers[0], func(run *results.Run) results.Number { return run.Headline.OutputL2 })
		return c.Rows, a.spans(c.Gain, c.Numbers, gain) && !a.failed(c.Numbers...) && (len(c.Numbers) > 1 || near(c.Output.Mean, output))
	case claim.Harm:
		shown := !slices.ContainsFunc(c.Numbers,
			func(row int) bool { return !below(a.values(row, gain), make([]float64, len(a.rows[row])), minus) })
		return c.Rows, shown && a.spans(c.Gain, c.Numbers, gain) && !a.failed(c.Numbers...)
	case claim.Estimate:
		risk := a.mean(c.Numbers[0], func(run *results.Run) results.Number { return run.Stein.Risk })
		return c.Rows, !a.failed(c.Numbers...) && (len(c.Numbers) > 1 || near(c.Gain.Mean, -10*math.Log10(risk)))
	case claim.Withheld:
		return c.Rows, a.some(c.Rows, func(run *results.Run) bool { return run.Stein.Withheld == c.Reason })
	case claim.UnequalPeriods:
		return c.Rows, !a.every(c.Rows, func(run *results.Run) bool { return run.Period == a.rows[c.Numbers[0]][0].Period })
	case claim.NoSink:
		return c.Rows, c.Served < 0.9 && near(c.Served, a.mean(c.Numbers[0], served))
	case claim.Cost:
		return c.Rows, a.spans(c.Transmissions, c.Numbers, total) && !a.failed(c.Numbers...) &&
			(c.Fixed || a.every(c.Rows, func(run *results.Run) bool { return run.MetTolerance }))
	}
	a.Errorf("the checker does not know a %T", c)
	return claim.Rows{}, false
}

func (a *audit) holdsRepairs(c claim.Repairs) bool {
	low, high := math.Inf(1), math.Inf(-1)
	for _, row := range c.Numbers {
		undone := a.mean(row, func(run *results.Run) results.Number { return run.Faults.ShotsUndone })
		share := undone / a.mean(row, func(run *results.Run) results.Number { return run.Faults.Shots })
		low, high = min(low, share), max(high, share)
	}
	alarms := func(run *results.Run) results.Number { return run.Faults.FalseAlarms }
	return near(c.Undone.Low, low) && near(c.Undone.High, high) && a.spans(c.FalseAlarms, c.Numbers, alarms)
}

func (a *audit) checkShares(c claim.Shares) {
	intact := func(run *results.Run) results.Number { return run.Headline.Intact }
	spoiled := func(run *results.Run) results.Number { return run.Headline.Spoiled }
	blank := func(run *results.Run) results.Number {
		return run.Headline.WithoutValue / results.Number(run.Graph.Vertices)
	}
	a.checkName(c.Rows, c)
	a.checkName(c.Worst, c)
	a.require(a.spans(c.Intact, c.Numbers, intact), "the intact share", c)
	a.require(a.trials(c.Numbers, results.VerdictDiverged) == 0, "a row that diverges anyway", c)
	for _, row := range c.Worst.Numbers {
		a.require(near(c.Intact.Low, a.mean(row, intact)) && near(c.Spoiled, a.mean(row, spoiled)) && near(c.Blank, a.mean(row, blank)),
			"the worst row", c)
	}
	a.require(near(c.Intact.Low+c.Spoiled+c.Blank, 1) && len(c.Faults) > 0, "the sum", c)
	for _, strike := range c.Faults {
		a.checkName(strike.Rows, c)
		a.require(a.some(strike.Rows, func(run *results.Run) bool {
			return map[results.Fault]bool{
				results.FaultCrash: run.Faults.Dead+run.Faults.Returned > 0, results.FaultShot: run.Faults.Shots > 0,
				results.FaultCut: len(run.ErrorByDistance) > 0, results.FaultLoss: run.Traffic["total"].Dropped > 0,
				results.FaultDelay: run.Traffic["total"].Late > 0,
			}[strike.Fault]
		}), "the fault", c)
	}
}

func (a *audit) checkTally(t claim.Tally, c claim.Claim) {
	// A reader takes the base to be all trials with the settings that are named.
	named := slices.DeleteFunc(a.all(), func(row int) bool {
		return t.Name != "" && slices.ContainsFunc(strings.Split(t.Name, ", "), func(label string) bool {
			return !slices.Contains(a.labels(a.rows[row][0]), label)
		})
	})
	a.require(t.Count == a.trials(named, t.Verdict) && t.Among == a.trials(named), "the count or its base", c)
	causes := map[results.Cause]int{}
	for _, run := range a.results.Runs {
		for cause, trials := range run.Causes[t.Verdict] {
			causes[cause] += trials
		}
	}
	a.require(maps.Equal(causes, t.Causes), "a cause", c)
	for cause, key := range map[results.Cause]string{results.CauseDetour: "network.max_detour", results.CausePatience: "solver.patience"} {
		a.require(causes[cause] == 0 || strings.Contains(c.Sentences(), key), "the limit", c)
	}
	a.require(t.Verdict != results.VerdictOutOfIterations || strings.Contains(c.Sentences(), "solver.max_iterations"), "the limit", c)
}
