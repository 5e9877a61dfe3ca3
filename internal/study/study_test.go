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

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/spec"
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
		AllowsErasure: true,
		Method:        "local", Radius: new(2), Status: "converged", MetTolerance: true,
		Verdict: results.VerdictMet, Verdicts: map[results.Verdict]int{results.VerdictMet: 4},
	}
	run.Headline = results.Headline{Intact: 1, InputL2: missing, OutputL2: missing, OutputLinf: missing, Gain: missing}
	run.Headline.GainLiving, run.Headline.GainRecovered = missing, missing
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
	c.Sink = &results.Sink{Vertices: vertices, Transmissions: cost, Time: cost, Energy: cost / 2, BusiestEnergy: cost, Delivered: 1}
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

// finding is a study, and a part of each of its findings and then of its warnings, in order.
type finding struct {
	study *Study
	parts []string
}

func says(s *Study, parts ...string) finding { return finding{s, parts} }

func check(t *testing.T, cases map[string]finding) {
	t.Helper()
	for name, c := range cases {
		if all := slices.Concat(c.study.Findings, c.study.Warnings()); !slices.EqualFunc(all, c.parts, strings.Contains) {
			t.Errorf("%s: got\n\t%s\nwant\n\t%s", name, strings.Join(all, "\n\t"), strings.Join(c.parts, "\n\t"))
		}
	}
}

func TestContestsOfCost(t *testing.T) {
	one, two, chebyshev := "solver.radius=1", "solver.radius=2", "solver.kind=chebyshev solver.radius=1"
	local := "solver.kind=local "
	lacks := func(run *results.Run) { run.Faults.Lacking = 1 }
	check(t, map[string]finding{
		"one transmission decides on one graph":    says(of(at(one).costs(1001), at(two).costs(1000)), "cheapest is r = 2, with 1,000"),
		"equals have no contest":                   says(of(at(one), at(two)), "A trial takes 1,000 transmissions."),
		"it is the finest accuracy that all reach": says(of(at(one).costs(1, 20, 30), at(two).costs(2, 10)), "is r = 2, with 10 transmissions."),
		"a steady lead wins on few seeds":          says(of(slices.Concat(seeds(one, 100, 200, 300), seeds(two, 110, 221, 329))...), "is r = 1"),
		"an unsteady one does not": says(of(slices.Concat(seeds(one, 100, 200, 300), seeds(two, 101, 300, 301))...),
			"a tie among r = 1 and r = 2"),
		"one very dear seed does not hide a lead on all": says(
			of(slices.Concat(seeds(one, 730, 730, 730, 730, 730), seeds(two, 1400, 1500, 1300, 1500, 7400))...), "is r = 1"),
		"equal rows are one rival": says(of(at(chebyshev).costs(1), at("solver.kind=chebyshev "+two).costs(1), at(local+one).costs(3)),
			"The cheapest is chebyshev, with"),
		"Algorithm 1 has a contest of its own": says(of(at(chebyshev).costs(1), at(local+one).costs(3), at(local+two).costs(2)),
			"is chebyshev", "for Algorithm 1 is r = 2"),
		"and so has the paper's rule": says(of(at("solver.damping=0.5 "+one).costs(1), at("solver.damping=1 "+one).costs(3),
			at("solver.damping=1 "+two).costs(2)), "is r = 1, damping = 0.5", "undamped Algorithm 1 is r = 2"),
		"one that ends with fewer values takes no part": says(
			of(at(one).costs(1).and(lacks), at(two).costs(2), at("solver.radius=3").costs(3)), "cheapest with a full answer is r = 2"),
		"one that was cut off early leaves it open": says(of(at(one).costs(1).ends(4, results.VerdictOutOfIterations), at(two).costs(5, 10)),
			"A trial takes 10 transmissions, in the rows that did not fail.",
			`With r = 1, the verdict is "out of iterations". Try a higher solver.max_iterations.`),
		"one that was cut off late has lost": says(of(at(one).costs(6).ends(4, results.VerdictOutOfIterations), at(two).costs(5, 10)),
			"is r = 2, with 10 transmissions", "out of iterations"),
		"the same outcome in two settings is one sentence": says(
			of(at(fraction+"=0 "+one).costs(1), at(fraction+"=0 "+two).costs(5), at(fraction+"=0.1 "+one).costs(3),
				at(fraction+"=0.1 "+two).costs(5)), "The cheapest is r = 1, with 1 to 3 transmissions."),
		"two outcomes are one finding": says(
			of(at(fraction+"=0 "+one).costs(1), at(fraction+"=0 "+two).costs(5), at(fraction+"=0.1 "+one).costs(7),
				at(fraction+"=0.1 "+two).costs(5)), "is r = 1, with 1 transmissions. With crash fraction = 0.1, it is r = 2"),
		"with no rival it is the cost until the agents stop": says(of(at("")), "A trial takes 2,000 transmissions."),
	})
}

func TestAStudyHasOneKindOfCost(t *testing.T) {
	const toAccuracy, toTheEnd = "the costs of coming within 0.1 of the solution", "the costs until the agents stop"
	for name, c := range map[string]struct {
		change func(*results.Run)
		kind   string
		cost   results.Number
	}{
		"solvers":          {func(*results.Run) {}, toAccuracy, 1000},
		"batteries":        {func(run *results.Run) { run.Lifetime = 5 }, toTheEnd, 2000},
		"faults":           {func(run *results.Run) { cell{run}.struck(results.FaultCrash, 0, 0) }, toTheEnd, 2000},
		"fixed iterations": {func(run *results.Run) { run.Status = "completed" }, "the costs of the fixed iterations", 2000},
	} {
		s := of(at("solver.radius=1").and(c.change), at("solver.radius=2").costs(3000).and(c.change))
		cost, ratio := s.Cost(s.Rows[0], figure.Transmissions).Mean, s.Pooled[1].Ratio.Mean
		if s.CostKind() != c.kind || cost != c.cost || math.Abs(float64(ratio)-3) > 1e-12 ||
			(s.Contests[0].Accuracy > 0) != (c.kind == toAccuracy) {
			t.Errorf("%s: it has %s, which are %v, a ratio of %v, and %+v", name, s.CostKind(), cost, ratio, s.Contests[0])
		}
	}
}

func TestTheRatioIsPairedBySeedAlsoUnderFaults(t *testing.T) {
	cells := slices.Concat(seeds("solver.radius=1", 10, 100, 1000), seeds("solver.radius=2", 20, 400, 8000))
	for _, c := range cells {
		c.struck(results.FaultCrash, 0, 0)
	}
	// The logarithms to base 2 are 1, 2 and 3, and Student's factor for three is 4.302653.
	half, pooled := math.Exp2(4.302653/math.Sqrt(3)), of(cells...).Pooled
	e := pooled[1].Ratio
	if got := []float64{float64(e.Low), float64(e.Mean), float64(e.High)}; !floats.EqualApprox(got, []float64{4 / half, 4, 4 * half}, 1e-5) {
		t.Errorf("got %v", got)
	}
	if pooled[0].Ratio.Mean != 1 || pooled[1].Transmissions.Low.Finite() {
		t.Errorf("the cheapest has %+v, and the other's own cost %+v", pooled[0].Ratio, pooled[1].Transmissions)
	}
}

func TestContestsOfTime(t *testing.T) {
	period := func(period float64) func(*results.Run) {
		return func(run *results.Run) { run.Clocked, run.Period = true, period }
	}
	radio := func(run *results.Run) { run.Bitrate, run.Deadline, run.Airtime = 1, 2, run.ToAccuracy[0].Time }
	hungry := func(run *results.Run) { run.ToAccuracy[0].Energy = 5000 }
	one, two := "solver.radius=1", "solver.radius=2"
	check(t, map[string]finding{
		"one winner is told once": says(of(at(one).costs(1).and(period(1)), at(two).and(period(1))), "The fastest is r = 1, with a time of 1."),
		"another for the energy": says(of(at(one).costs(1).and(period(1)).and(hungry), at(two).and(period(1))),
			"fastest is r = 1", "most frugal is r = 2, with 1.00 mJ at the busiest radio"),
		"unequal periods": says(of(at(one).costs(1).and(period(1)), at(two).and(period(2))), "most frugal", "cheapest", "no rivals for time"),
		"a deadline that just holds, and one that does not": says(of(at(one).costs(2).and(radio), at(two).costs(3).and(radio)),
			"fastest", "could not keep the deadline with r = 2"),
	})
}

func TestTheSink(t *testing.T) {
	const cost = "A trial takes"
	check(t, map[string]finding{
		"the agents pay until they stop": says(of(at("").costs(6).beside(90)), cost,
			"a central sink that delivers 90% takes fewer transmissions, 10 against 12. Its busiest radio spends less energy"),
		"it loses":                     says(of(at("").costs(4).beside(100)), cost, "takes more transmissions"),
		"it draws":                     says(of(at("").costs(5).beside(100)), cost, "takes not clearly more or fewer transmissions"),
		"it reaches too few":           says(of(at("").beside(89)), cost),
		"it would lose too much":       says(of(at("").beside(100).and(func(run *results.Run) { run.Sink.Delivered = 0.89 })), cost),
		"it is not priced for deaths":  says(of(at("").beside(100).and(func(run *results.Run) { run.Faults.Dead = 1 })), cost),
		"no observer stands beside it": says(of(at("solver.radius=1").costs(1).beside(100), at("solver.radius=2").beside(100)), "cheapest"),
	})
}

func TestFaults(t *testing.T) {
	const crash, shot = results.FaultCrash, results.FaultShot
	few, many := fraction+"=0.1", fraction+"=0.2"
	none, erasure := " faults.recovery=none", " faults.recovery=erasure"
	repairs := func(shots, undone results.Number) func(*results.Run) {
		return func(run *results.Run) {
			run.Faults.Shots, run.Faults.ShotsUndone = shots, undone
			run.Traffic["parity"] = results.Traffic{Load: results.Load{Messages: 1}}
		}
	}
	wrong := func() cell {
		return at("seed=1").struck(crash, 0.5, 0).ends(3, results.VerdictWrong, results.CauseDead)
	}
	check(t, map[string]finding{
		"shares lead, and name the worst": says(of(at(fraction+"=0"), at(few).struck(crash, 0.1, 0), at(many).struck(crash, 0.3, 0.2)),
			"The faults leave 50% to 90% of the vertices intact. The least is with crash fraction = 0.2."),
		"a choice that matters splits them": says(of(at(few+none).struck(crash, 0.02, 0), at(few+erasure).struck(crash, 0, 0)),
			"erasure, the faults leave 100%", "none, the faults leave 98%"),
		"one per cent does not": says(of(at(few+none).struck(crash, 0.01, 0), at(few+erasure).struck(crash, 0, 0)), "99% to 100%"),
		"a wrong answer has its cause": says(of(wrong(), at("seed=2").struck(crash, 0, 0)), "leave 75%",
			`The verdict on some trials is "WRONG ANSWER". The cause shown is dead agents. Try faults.recovery: erasure.`),
		"divergence says nothing of faults": says(of(at("").struck(crash, 1, 0).ends(1, results.VerdictDiverged)), `"diverged"`),
		"shots undone are a share of all shots": says(
			of(at("seed=1").struck(shot, 0, 0).and(repairs(1, 1)), at("seed=2").struck(shot, 0, 0).and(repairs(9, 4))),
			"leave 100%", "The share of shots undone is 50%."),
		"shots that nobody seeks spread": says(of(at("").struck(shot, 0.1, 0).and(func(run *results.Run) { run.Faults.AffectedRadius = 3 })),
			"leave 90%", "reach is 3 hops"),
		"one that stays put has no reach": says(of(at("").struck(shot, 0.1, 0).and(func(run *results.Run) { run.Faults.AffectedRadius = 0 })),
			"leave 90%"),
		"a fault that struck nothing": says(of(at("").and(func(run *results.Run) { run.IdleFaults = []string{"network.loss"} })),
			"A trial takes", "struck nothing: network.loss"),
	})
	if s := of(wrong().and(func(run *results.Run) { run.AllowsErasure = false })); strings.Contains(s.Findings[1], "Try") {
		t.Errorf("a scenario that refuses erasure gets %q", s.Findings[1])
	}
}

func TestBadNewsIsNeverLeftOut(t *testing.T) {
	trouble := func(run *results.Run) { run.IdleFaults, run.Deadline, run.Airtime = []string{"network.loss"}, 1, 2 }
	r := resultsOf(
		at("faults.recovery=none").struck(results.FaultCrash, 0.5, 0).gains(-3).ends(4, results.VerdictWrong).and(trouble),
		at("faults.recovery=erasure").struck(results.FaultCrash, 0, 0).gains(-1).ends(1, results.VerdictValuesMissing))
	r.Complete = false
	s := New(r)
	check(t, map[string]finding{"": says(s, "leave 100%", "leave 50%", "WRONG ANSWER", "only its first 2 runs", "struck nothing", "deadline")})
	if len(s.Named) != 2 || !strings.Contains(s.Label(s.Named[1]), "none") {
		t.Errorf("the rows named are %v", s.Named)
	}
}

func TestDenoising(t *testing.T) {
	low, high := threshold+"=1", threshold+"=2"
	// Three agents are dead, and keepers hold values for some of them.
	living := func(gain, kept results.Number) func(*results.Run) {
		return func(run *results.Run) {
			run.Faults.Dead, run.Headline.WithoutValue, run.Headline.GainLiving = 3, 3-kept, gain
		}
	}
	check(t, map[string]finding{
		"a gain":                  says(of(at("").gains(3)), "The gain from filtering is +3.00 dB, on readings with an input SNR of 10.00 dB."),
		"the least that is shown": says(of(at("").gains(0.05)), "is +0.05 dB"),
		"less":                    says(of(at("").gains(0.04)), "A trial takes"),
		"a loss":                  says(of(at("").gains(-0.006)), "does harm: the gain is -0.01 dB"),
		"a loss that is rounding": says(of(at("").gains(-0.005)), "A trial takes"),
		"a lead":                  says(of(at(low).gains(3), at(high).gains(3.006)), "best denoiser is threshold = 2, with a gain of +3.01 dB"),
		"a lead that is rounding": says(of(at(low).gains(3.003), at(high).gains(3.007)), "a tie"),
		"a wrong answer cannot win": says(of(at(low).gains(3), at(high).gains(9).ends(1, results.VerdictWrong)),
			"is +3.00 dB, on readings with an input SNR of 10.00 dB, in the rows that did not fail", "WRONG ANSWER"),
		"nor can one that leaves out the hard vertices": says(of(at(low).gains(5).and(living(5, 0)), at(high).gains(4).and(living(6, 3))),
			"best denoiser is threshold = 2, with a live gain of +6.00 dB"),
		"Stein's estimate":       says(of(at("").risks(0.1, 0.01)), "The estimated gain from filtering is +10.0 dB."),
		"an impossible one":      says(of(at("").risks(-0.2, 0.1)), "A trial takes", "below 0 beyond chance"),
		"one of harm":            says(of(at("").risks(2, 0.1)), "does harm: the estimated gain is -3.0 dB"),
		"a contest of estimates": says(of(at(low).risks(0.5, 0), at(high).risks(0.1, 0)), "is threshold = 2, with an estimated gain of +10.0 dB"),
		"one that is withheld": says(of(at("").and(func(run *results.Run) {
			run.Stein = &results.Stein{Risk: figure.Missing, Withheld: "it jumps"}
		})), "A trial takes", "because it jumps"),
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
		"those that were run": says(New(r), "where sdnsim has 0.5000 and the published value is 1.0000."),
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
		"four": says(failing(0, 1, 2, 4), "A trial takes", "with r = 0, r = 1, r = 2 or r = 4:"),
		"five": says(failing(0, 1, 2, 4, 5), "A trial takes", "with some of the rows:"),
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

func TestOnlyRowsThatAlwaysRecoveredHaveATime(t *testing.T) {
	recovers := func(settings string, time results.Number) cell {
		return at(settings).struck(results.FaultCrash, 0, 0).and(func(run *results.Run) { run.Clocked, run.Faults.RecoveryTime = true, time })
	}
	few, many := fraction+"=0.1 seed=", fraction+"=0.2 seed="
	s := of(recovers(few+"1", 10), recovers(few+"2", 30), recovers(many+"1", 50), recovers(many+"2", results.Number(math.Inf(1))))
	if got := lists.Map(s.Rows, s.column("recovery time").Cell); !slices.Equal(got, []string{"20", "–"}) {
		t.Errorf("got %q", got)
	}
}
