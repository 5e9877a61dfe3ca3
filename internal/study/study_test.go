package study

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/spec"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// cell is a run made by hand, of four trials on 100 vertices. By default it met its tolerance.
type cell struct{ *results.Run }

// at returns one with some swept values, as in "solver.radius=1 seed=2". As in the planner, a run's problem
// follows from its faults and its graph, and its design from its threshold.
func at(settings string) cell {
	missing := figure.Missing
	run := &results.Run{
		Params: map[string]json.RawMessage{}, Graph: results.Graph{Vertices: 100}, Trials: 4, Problem: 1, Design: 1, AffectedLevel: 1,
		Method: "local", Radius: new(2), Status: "converged", MetTolerance: true,
		Verdict: results.VerdictMet, Verdicts: map[results.Verdict]int{results.VerdictMet: 4},
	}
	run.Headline = results.Headline{Intact: 1, InputL2: missing, OutputL2: missing, OutputLinf: missing, Gain: missing}
	run.SNR.EstimatedGain, run.Faults.AffectedRadius, run.Faults.RecoveryTime = missing, missing, missing
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		number, err := strconv.ParseFloat(value, 64)
		if run.Params[key] = json.RawMessage(value); err != nil {
			run.Params[key] = json.RawMessage(strconv.Quote(value))
		}
		switch {
		case key == "solver.radius" && run.Radius != nil:
			run.Radius = new(int(number))
		case key == "solver.kind" && value == "chebyshev":
			run.Method, run.Radius = value, nil
		case key == "solver.damping" && number != 1:
			run.Rule = "a damping of " + value
		case key == threshold:
			run.Design += int(number)
		case key == fraction:
			run.Problem += int(100 * number)
		}
	}
	return cell{run}.costs(1000)
}

const threshold, fraction = "subband.highpass.level", "faults.crash.0.fraction"

// costs gives what 0.1, 0.01 and so on took, in transmissions, time and energy alike. Stopping took twice the last.
func (c cell) costs(spent ...results.Number) cell {
	c.ToAccuracy = nil
	for i, cost := range spent {
		c.ToAccuracy = append(c.ToAccuracy, results.Price{
			Accuracy: math.Pow10(-1 - i), Reached: c.Trials, Iterations: 10, Transmissions: cost, Time: cost, Energy: cost,
		})
	}
	all := 2 * spent[len(spent)-1]
	c.Traffic = map[string]results.Traffic{"total": {Load: results.Load{Transmissions: all}}}
	c.Iterations, c.Time, c.Busiest.Energy = 20, all, all
	return c
}

func (c cell) and(change func(*results.Run)) cell {
	change(c.Run)
	return c
}

// ends gives some of the trials a verdict, and some of those a cause.
func (c cell) ends(trials int, verdict results.Verdict, causes ...results.Cause) cell {
	c.Verdict, c.MetTolerance, c.WrongAnswer = verdict, false, verdict == results.VerdictWrong
	c.Verdicts = map[results.Verdict]int{results.VerdictMet: c.Trials - trials, verdict: trials}
	c.Causes = map[results.Verdict]map[results.Cause]int{verdict: {}}
	for _, cause := range causes {
		c.Causes[verdict][cause]++
	}
	return c
}

func (c cell) struck(fault results.Fault, spoiled, blank results.Number) cell {
	c.StruckBy, c.ErrorByDistance = []results.Fault{fault}, []results.Number{1}
	c.Headline.Intact, c.Headline.Spoiled, c.Headline.Blank = 1-spoiled-blank, spoiled, blank
	return c
}

func (c cell) gains(decibels results.Number) cell {
	c.Headline.InputL2, c.Headline.OutputL2, c.Headline.OutputLinf, c.Headline.Gain = 10, 10+decibels, 10+decibels, decibels
	return c
}

func (c cell) risks(risk, standardError results.Number) cell {
	c.Stein = &results.Stein{Risk: risk, StandardError: standardError}
	c.SNR.EstimatedGain = results.Number(-10 * math.Log10(float64(risk)))
	return c
}

// beside gives the run a sink that costs 10.
func (c cell) beside(vertices int) cell {
	const cost = 10
	c.Sink = &results.Sink{Vertices: vertices, Transmissions: cost, Time: cost, Energy: cost / 2, BusiestEnergy: cost, Delivered: 0.99}
	return c
}

func resultsOf(cells ...cell) *results.Results {
	r := &results.Results{Complete: true, Sweep: slices.Sorted(maps.Keys(cells[0].Params))}
	for _, c := range cells {
		r.Runs = append(r.Runs, c.Run)
	}
	return r
}

func of(cells ...cell) *Study { return New(resultsOf(cells...)) }

// seeds returns a run for each cost.
func seeds(settings string, costs ...results.Number) (cells []cell) {
	for seed, cost := range costs {
		cells = append(cells, at(fmt.Sprint(settings, " seed=", seed)).costs(cost))
	}
	return cells
}

// finding is a study, and a part of each of its findings, in order.
type finding struct {
	study *Study
	parts []string
}

func says(s *Study, parts ...string) finding { return finding{s, parts} }

func check(t *testing.T, cases map[string]finding) {
	t.Helper()
	for name, c := range cases {
		if all := slices.Concat(c.study.Findings, c.study.Further); !slices.EqualFunc(all, c.parts, strings.Contains) {
			t.Errorf("%s: got\n\t%s\nwant\n\t%s", name, strings.Join(all, "\n\t"), strings.Join(c.parts, "\n\t"))
		}
	}
}

const oneGraph = "This is one graph"

func TestContestsOfCost(t *testing.T) {
	one, two, chebyshev := "solver.radius=1", "solver.radius=2", "solver.kind=chebyshev solver.radius=1"
	local := "solver.kind=local "
	lacks := func(run *results.Run) { run.Faults.Lacking = 1 }
	check(t, map[string]finding{
		"one transmission decides on one graph": says(of(at(one).costs(1001), at(two).costs(1000)),
			"within 0.1 of the solution is r = 2: 1,000", oneGraph),
		"equals tie": says(of(at(one), at(two)), "a tie among r = 1 and r = 2"),
		"it is the finest accuracy that all reach": says(of(at(one).costs(1, 20, 30), at(two).costs(2, 10)),
			"within 0.01 of the solution is r = 2: 10 transmissions. Within 0.1 it is r = 1.", oneGraph),
		"a steady lead wins on few seeds": says(of(slices.Concat(seeds(one, 100, 200, 300), seeds(two, 110, 221, 329))...),
			"is r = 1, on 3 of 3 seeds"),
		"an unsteady one does not": says(of(slices.Concat(seeds(one, 100, 200, 300), seeds(two, 101, 300, 301))...),
			"which 3 seeds do not tell apart"),
		"a winner may lose on a seed": says(of(slices.Concat(seeds(one, 1, 1, 1, 1, 1, 1, 1, 9), seeds(two, 9, 9, 9, 9, 9, 9, 9, 9))...),
			"is r = 1, on 7 of 8 seeds"),
		"Algorithm 1 has a contest of its own": says(of(at(chebyshev).costs(1), at(local+one).costs(3), at(local+two).costs(2)),
			"is chebyshev", "for Algorithm 1 to come within 0.1 of the solution is r = 2", oneGraph),
		"and so has the paper's rule": says(of(at("solver.damping=0.5 "+one).costs(1), at("solver.damping=1 "+one).costs(3),
			at("solver.damping=1 "+two).costs(2)),
			"is r = 1, damping = 0.5", "undamped Algorithm 1 to come within 0.1 of the solution is r = 2", oneGraph),
		"one that ends with fewer values takes no part": says(of(at(one).costs(1).and(lacks), at(two).costs(2)),
			"is r = 2, since no rival", oneGraph),
		"one that was cut off early leaves it open": says(of(at(one).costs(1).ends(4, results.VerdictOutOfIterations), at(two).costs(5, 10)),
			"is not settled. With r = 1, solver.max_iterations", "4 trials with r = 1 ran out"),
		"one that was cut off late has lost": says(of(at(one).costs(6).ends(4, results.VerdictOutOfIterations), at(two).costs(5, 10)),
			"is r = 2: 10 transmissions", "ran out", oneGraph),
		"the same outcome in two settings is one finding": says(
			of(at(fraction+"=0 "+one).costs(1), at(fraction+"=0 "+two).costs(5), at(fraction+"=0.1 "+one).costs(3),
				at(fraction+"=0.1 "+two).costs(5)),
			"is r = 1: 1 to 3 transmissions", oneGraph),
		"with no rival it is just a cost": says(of(at("")), "met the tolerance, with 2,000 transmissions"),
	})
}

func TestContestsOfTime(t *testing.T) {
	period := func(period float64) func(*results.Run) {
		return func(run *results.Run) { run.Clocked, run.Period = true, period }
	}
	radio := func(run *results.Run) { run.Bitrate, run.Deadline, run.Airtime = 1, 2, run.ToAccuracy[0].Time }
	one, two := "solver.radius=1", "solver.radius=2"
	check(t, map[string]finding{
		"equal periods":   says(of(at(one).costs(1).and(period(1)), at(two).and(period(1))), "fastest way", "cheapest way", oneGraph),
		"unequal periods": says(of(at(one).costs(1).and(period(1)), at(two).and(period(2))), "no rivals for time", "cheapest way", oneGraph),
		"a deadline that just holds, and one that does not": says(of(at(one).costs(2).and(radio), at(two).costs(3).and(radio)),
			"the deadline with r = 2 is shorter", "fastest way", "spares the busiest radio", "cheapest way", oneGraph, "ignore interference"),
	})
}

func TestTheSink(t *testing.T) {
	const cost = "met the tolerance"
	check(t, map[string]finding{
		"it wins, but not at a coarser accuracy": says(of(at("").costs(1, 5, 20).beside(90)),
			cost, "fewer transmissions (10 against 20), and its busiest radio less energy"),
		"the finest accuracy at which it loses": says(of(at("").costs(1, 5, 20).beside(90)), cost,
			"for 90% of the vertices; at an accuracy of 0.01"),
		"it loses":                    says(of(at("").costs(5).beside(100)), cost, "takes more transmissions"),
		"it draws":                    says(of(at("").costs(10).beside(100)), cost, "takes as many transmissions"),
		"it reaches too few":          says(of(at("").beside(89)), cost, "could serve only 89%"),
		"it would lose too much":      says(of(at("").beside(100).and(func(run *results.Run) { run.Sink.Delivered = 0.98 })), cost),
		"it is not priced for deaths": says(of(at("").beside(100).and(func(run *results.Run) { run.Faults.Dead = 1 })), cost),
	})
}

func TestFaults(t *testing.T) {
	const crash, shot = results.FaultCrash, results.FaultShot
	few, many := fraction+"=0.1", fraction+"=0.2"
	none, erasure := " faults.recovery=none", " faults.recovery=erasure"
	repairs := func(shots, undone, alarms results.Number) func(*results.Run) {
		return func(run *results.Run) {
			run.Faults.Shots, run.Faults.ShotsUndone, run.Faults.FalseAlarms = shots, undone, alarms
			run.Traffic["parity"] = results.Traffic{Load: results.Load{Messages: 1}}
		}
	}
	check(t, map[string]finding{
		"shares lead, and name the worst": says(of(at(fraction+"=0"), at(few).struck(crash, 0.1, 0), at(many).struck(crash, 0.3, 0.2)),
			"leave 50% to 90% of the vertices intact. The least is with crash fraction = 0.2, where 30% are spoiled and 20% blank"),
		"a choice that matters splits them": says(of(at(few+none).struck(crash, 0.02, 0), at(few+erasure).struck(crash, 0, 0)),
			"erasure, failed agents leave 100%", "none, failed agents leave 98%", "a tie"),
		"one per cent does not": says(of(at(few+none).struck(crash, 0.01, 0), at(few+erasure).struck(crash, 0, 0)), "99% to 100%", "a tie"),
		"wrong answers have their base and their causes": says(
			of(at("seed=1").struck(crash, 0.5, 0).ends(3, results.VerdictWrong, results.CauseDead), at("seed=2").struck(crash, 0, 0)),
			"leave 75%", "3 of the 8 trials ended on a wrong answer, which more iterations would not mend. The cause was dead agents in 1"),
		"a limit that decided half of the trials comes first": says(
			of(at("").struck(crash, 0.5, 0).ends(2, results.VerdictWrong, results.CauseDetour, results.CausePatience)), "wrong answer", "leave 50%"),
		"one that decided fewer does not": says(of(at("").struck(crash, 0.5, 0).ends(1, results.VerdictOutOfIterations)),
			"leave 50%", "ran out"),
		"divergence says nothing of faults": says(of(at("").struck(crash, 1, 0).ends(1, results.VerdictDiverged)), "1 of the 4 trials diverged"),
		"shots undone are a share of all shots": says(
			of(at("seed=1").struck(shot, 0, 0).and(repairs(1, 1, 0)), at("seed=2").struck(shot, 0, 0).and(repairs(9, 4, 3))),
			"leave 100%", "undid 50% of the shots, and changed good values by false alarms: 1.5 in a trial"),
		"shots that nobody seeks spread": says(of(at("").struck(shot, 0.1, 0).and(func(run *results.Run) { run.Faults.AffectedRadius = 3 })),
			"leave 90%", "as far as 3 hops"),
		"replacements with no shot": says(of(at("").and(func(run *results.Run) { run.Faults.Replaced = 2 })), "met the",
			"replaced 2 of the readings in a trial. Each was"),
		"a fault that struck nothing": says(of(at("").and(func(run *results.Run) { run.IdleFaults = []string{"network.loss"} })),
			"struck nothing: network.loss", "met the"),
	})
}

func TestBadNewsIsNeverLeftOut(t *testing.T) {
	trouble := func(run *results.Run) { run.IdleFaults, run.Deadline, run.Airtime = []string{"network.loss"}, 1, 2 }
	r := resultsOf(
		at("faults.recovery=none").struck(results.FaultCrash, 0.5, 0).ends(4, results.VerdictWrong).and(trouble),
		at("faults.recovery=erasure").struck(results.FaultCrash, 0, 0).ends(1, results.VerdictValuesMissing))
	r.Complete = false
	s := New(r)
	if !slices.EqualFunc(s.Findings,
		[]string{"only its first 2 runs", "struck nothing", "deadline", "wrong answer", "lacked some"}, strings.Contains) {
		t.Errorf("got %q", s.Findings)
	}
	if len(s.Named) != 2 || s.Named[0].Number != 1 || !strings.Contains(s.Label(s.Named[0]), "none") {
		t.Errorf("the rows named are %v", s.Named)
	}
}

func TestDenoising(t *testing.T) {
	low, high := threshold+"=1", threshold+"=2"
	check(t, map[string]finding{
		"a gain":                  says(of(at("").gains(3)), "from 10.0 to 13.0 dB."),
		"the least that is shown": says(of(at("").gains(0.05)), "took the SNR"),
		"less":                    says(of(at("").gains(0.04)), "met the tolerance"),
		"a loss":                  says(of(at("").gains(-0.006)), "did harm: the SNR changed by -0.01 dB", "met the tolerance"),
		"a loss that is rounding": says(of(at("").gains(-0.005)), "met the tolerance"),
		"a lead":                  says(of(at(low).gains(3), at(high).gains(3.006)), "highest SNR is threshold = 2: a gain of +3.0 dB", oneGraph),
		"a lead that is rounding": says(of(at(low).gains(3), at(high).gains(3.004)), "a tie"),
		"a wrong answer cannot win": says(of(at(low).gains(3), at(high).gains(9).ends(1, results.VerdictWrong)),
			"is threshold = 1, since no rival", "wrong answer", oneGraph),
		"Stein's estimate":  says(of(at("").risks(0.1, 0.01)), "+10.0 dB (95% interval +9.2 to +10.9)"),
		"an uncertain one":  says(of(at("").risks(0.1, 0.1)), "very uncertain: +5.3 dB or more"),
		"an impossible one": says(of(at("").risks(-0.2, 0.1)), "below 0, beyond chance"),
		"one of harm":       says(of(at("").risks(2, 0.1)), "is -3.0 dB", "did harm by Stein's estimate"),
		"a contest of estimates": says(of(at(low).risks(0.5, 0), at(high).risks(0.1, 0)),
			"best by Stein's estimate is threshold = 2", "+10.0 dB", oneGraph),
		"one that is withheld": says(of(at("").and(func(run *results.Run) {
			run.Stein = &results.Stein{Risk: figure.Missing, Withheld: "it jumps"}
		})),
			"because it jumps", "met the"),
	})
}

func TestAgreementWithPublishedValues(t *testing.T) {
	curve := at("").and(func(run *results.Run) { run.Error = []results.Number{0.5, 0.25, 0.125} })
	r := resultsOf(curve)
	r.Published = []results.Comparison{comparison(spec.Published{
		Series: spec.Series{Field: "error", Values: []float64{1, 0.5, 0, 7, 7}, At: slices.Repeat([]*spec.Node{{}}, 5)},
		Runs:   []int{0, 0, 0, 0, 1}, Iterations: []int{1, 2, 3, 4, 1},
	}, r.Runs)}
	check(t, map[string]finding{
		"those that were run": says(New(r), "Over 3 published values of error, the median difference is 0.25 and the largest 0.5"),
	})
}

func TestManyRowsAreNamedExactlyOrCounted(t *testing.T) {
	failing := func(radii ...int) *Study {
		var cells []cell
		for radius := range 7 {
			c := at(fmt.Sprint("solver.radius=", radius))
			if slices.Contains(radii, radius) {
				c.IdleFaults = []string{"k"}
			}
			cells = append(cells, c)
		}
		return of(cells...)
	}
	check(t, map[string]finding{
		"four": says(failing(0, 1, 2, 4), "with r = 0, r = 1, r = 2 and r = 4:", "a tie among all 7 rows"),
		"five": says(failing(0, 1, 2, 4, 5), "with 5 of the 7 rows:", "a tie"),
	})
}

func TestPoolsOfSeeds(t *testing.T) {
	healthy := of(append(seeds("", 100, 200, 300), seeds("", 100)...)...).Pooled[0]
	if e := healthy.Transmissions; len(healthy.Runs) != 4 || e.Mean != 400 || e.Low != 0 || math.Abs(float64(e.High)-896.8) > 0.1 {
		t.Errorf("a seed that is swept twice counts once, and no cost is below 0: %+v", e)
	}
	// Equal costs of 10 iterations may be one iteration apart on the next graph: 4.303 · 10 / √12 / √3.
	if e := of(seeds("", 100, 100, 100)...).Pooled[0].ToAccuracy.Transmissions; math.Abs(float64(e.High)-107.17) > 0.01 {
		t.Errorf("equal costs: %+v", e)
	}
	mixed := of(at("seed=1").ends(3, results.VerdictWrong), at("seed=2").costs(2000)).Pooled[0]
	if mixed.TrialsMet.Mean != 5.0/8 || mixed.WrongAnswer.Mean != 0.5 || mixed.MetTolerance.Mean != 0.5 || mixed.Transmissions.Low.Finite() {
		t.Errorf("a mixture: %+v", mixed)
	}
}

func TestRunsOfTheFirstReleaseGetVerdictsAndRivals(t *testing.T) {
	old := func(settings, status string, change func(*results.Run)) cell {
		return at(settings).and(func(run *results.Run) {
			run.Problem, run.Design, run.AffectedLevel, run.Verdict, run.Verdicts, run.ToAccuracy = 0, 0, 0, "", nil, nil
			run.Status, run.MetTolerance, run.SNR = status, false, results.SNR{InputL2: 10, OutputL2: 12, SurvivorL2: 15, EstimatedGain: 10}
			change(run)
		})
	}
	met := func(run *results.Run) { run.MetTolerance = true }
	for want, c := range map[results.Verdict]cell{
		results.VerdictMet:             old("", "converged", met),
		results.VerdictShotsLeft:       old("", "converged", func(run *results.Run) { run.MetTolerance, run.Faults.Shots = true, 1 }),
		results.VerdictWrong:           old("", "diverged", func(run *results.Run) { run.WrongAnswer = true }),
		results.VerdictDiverged:        old("", "diverged", func(*results.Run) {}),
		results.VerdictOutOfIterations: old("", "max_iterations", func(*results.Run) {}),
		results.VerdictFixed:           old("", "completed", func(*results.Run) {}),
		results.VerdictStoppedShort:    old("", "converged", func(*results.Run) {}),
		results.VerdictValuesMissing:   old("", "converged", func(run *results.Run) { run.Faults.Dead, run.SolutionError = 1, 1e-6 }),
	} {
		if got := of(c).Runs[0].Verdict; got != want || c.Verdict != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}

	damaged := of(old("", "converged", func(run *results.Run) { run.Faults = results.Faults{Dead: 3, Recovered: 2, Undetermined: 1} })).Runs[0]
	if h := damaged.Headline; h.WithoutValue != 2 || h.Gain != 5 || math.Abs(float64(damaged.Stein.Risk)-0.1) > 1e-15 {
		t.Errorf("the gain is not that of the survivors: %+v", h)
	}
	s := of(old(fraction+"=0 solver.radius=1", "converged", met), old(fraction+"=0 solver.radius=2", "converged", met),
		old(fraction+"=0.1 solver.radius=2", "converged", met))
	if len(s.SolverRivals()) != 2 || !slices.Contains(s.Claims, claim.Claim(claim.NotPriced)) {
		t.Errorf("there are %d sets of rivals, and the findings %q", len(s.SolverRivals()), s.Findings)
	}
}

func TestOnlyRowsThatAlwaysRecoveredHaveATime(t *testing.T) {
	recovers := func(settings string, time results.Number) cell {
		return at(settings).struck(results.FaultCrash, 0, 0).and(func(run *results.Run) { run.Clocked, run.Faults.RecoveryTime = true, time })
	}
	few, many := fraction+"=0.1 seed=", fraction+"=0.2 seed="
	s := of(recovers(few+"1", 10), recovers(few+"2", 30), recovers(many+"1", 50), recovers(many+"2", results.Number(math.Inf(1))))
	check(t, map[string]finding{"": says(s, "100%", "the time was 20 with crash fraction = 0.1. A trial took 2,000 transmissions")})
}
