package judge

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The solution is 1 at every vertex, and the tolerance 1e-9. So an answer is off beyond 1e-6, and one at
// rest is stuck beyond 1e-5.

// made is an outcome made by hand. Those whom the scenario kills are dead, unless states says otherwise.
type made struct {
	status method.Status
	// off is the error of the vertex at.
	off float64
	at  int
	// steps are the changes. By default they end at the tolerance.
	steps         []float64
	states        map[int]engine.State
	dropped, late int64
}

func rests(off float64) made { return made{status: method.Converged, off: off} }

// moves was cut off after 40 steps, each a ratio of the one before.
func moves(off, lastStep, ratio float64) made {
	m := made{status: method.MaxIterations, off: off}
	for i := range 40 {
		m.steps = append(m.steps, lastStep*math.Pow(ratio, float64(i-39)))
	}
	return m
}

func stalls(off float64) made {
	m := moves(off, 0.1, 1)
	m.status = method.Stalled
	return m
}

var explodes = made{status: method.Diverged, off: 1e9, steps: []float64{1, 1e9}}

func (m made) with(state engine.State, vertices ...int) made {
	m.states = maps.Collect(maps.All(m.states))
	for _, v := range vertices {
		m.states[v] = state
	}
	return m
}

func (m made) offAt(vertex int) made { m.at = vertex; return m }

func (m made) outcome(trial *plan.Trial, faulty bool) *engine.Trial {
	n := len(trial.Faulty.Reading)
	o := &engine.Trial{Status: m.status, Change: m.steps, Output: slices.Repeat([]float64{1}, n), States: make([]engine.State, n)}
	if o.Change == nil {
		o.Change = []float64{1, trial.Tolerance}
	}
	o.Output[m.at] -= m.off
	o.Traffic[method.PhaseV] = fabric.Traffic{Dropped: m.dropped, Late: m.late}
	for v, alive := range trial.Faulty.Alive() {
		if faulty && !alive {
			o.States[v] = engine.Dead
		}
	}
	for v, state := range m.states {
		o.States[v] = state
	}
	return o
}

// evidence is that of a scenario on a ring of 24, unless it has a graph of its own.
func evidence(t *testing.T, yaml string, first made) *Evidence {
	t.Helper()
	if !strings.Contains(yaml, "graph:") {
		yaml += "\ngraph: {kind: ring, vertices: 24}"
	}
	p := plantest.Plan(t, yaml)
	trial := p.Trial(0)
	trial.Faulty.Reading = slices.Repeat([]float64{1}, p.World.Len())
	trial.Baseline.Reading, trial.Unit, trial.Tolerance, trial.FineTolerance = trial.Faulty.Reading, 1, 1e-9, 1e-13
	return &Evidence{Plan: p, Trial: trial, Outcome: first.outcome(trial, true)}
}

type retrials = map[plan.Variant]made

// rule judges, and fails the test unless that takes exactly the given retrials.
func rule(t *testing.T, e *Evidence, given retrials) *Ruling {
	t.Helper()
	ruling := e.Judge(t.Context())
	for _, variant := range Retrials {
		m, expected := given[variant]
		if ruling.Needs(variant) != expected {
			t.Fatalf("whether it needs the retrial %d is %v, with %+v", variant, !expected, ruling)
		}
		if expected {
			ruling.Consider(m.outcome(e.Trial, variant != plan.Clean))
		}
	}
	return ruling
}

// The vertex with the label 12 is the one that dies. Its index is dead.
const (
	death     = "faults: {crash: [{vertices: [12]}]}"
	recovered = "faults: {recovery: erasure, crash: [{vertices: [12]}]}"
	blocked   = "faults: {recovery: erasure, crash: [{vertices: [12], relays: false}]}\nnetwork: {max_detour: 2}"
	lossy     = "network: {loss: 0.1}"
	fixed     = "solver: {stop: fixed, max_iterations: 2}"
	limited   = "\nsolver: {max_iterations: 40}"
	dead      = 11
)

func TestVerdictsOnOutcomesMadeByHand(t *testing.T) {
	kept := func(m made) made { return m.with(engine.Adopted, dead) }
	lost := made{status: method.Converged, off: 1, dropped: 1}
	completes := func(lastStep float64) made { return made{status: method.Completed, steps: []float64{1, lastStep}} }
	for name, c := range map[string]struct {
		yaml     string
		first    made
		retrials retrials
		verdict  results.Verdict
		shown    results.Cause
	}{
		"just near enough":                        {"", rests(0.99e-6), nil, results.VerdictMet, ""},
		"just too far, with no fault to blame":    {"", rests(1.01e-6), nil, results.VerdictStoppedShort, ""},
		"a value that is no number":               {"", rests(math.NaN()), nil, results.VerdictStoppedShort, ""},
		"fixed iterations that reach ε":           {fixed, completes(1e-9), nil, results.VerdictMet, ""},
		"fixed iterations that do not":            {fixed, completes(2e-9), nil, results.VerdictFixed, ""},
		"a death that did no harm":                {death, rests(0), nil, results.VerdictMet, ""},
		"a death, and stuck at rest":              {death, rests(1.1e-5), nil, results.VerdictWrong, results.CauseDead},
		"a death, and stuck with nothing to come": {death, moves(1, 1e-5, 1), nil, results.VerdictWrong, results.CauseDead},
		"a late message is a fault too": {
			"", made{status: method.Converged, off: 1, late: 1}, nil, results.VerdictWrong, results.CauseLoss,
		},
		"of two suspects neither is shown": {death + "\n" + lossy, rests(1), nil, results.VerdictWrong, ""},
		"with no iteration, off is wrong": {
			death + "\nbank: {synthesis: bezout}", made{off: 2e-6}, nil, results.VerdictWrong, results.CauseDead,
		},

		"nearly stuck, and a finer tolerance mends it": {death, rests(0.9e-5), retrials{plan.Finer: rests(0)}, results.VerdictStoppedShort, ""},
		"nearly stuck, and a finer tolerance does not": {
			death, rests(0.9e-5), retrials{plan.Finer: rests(0.9e-5)}, results.VerdictWrong, results.CauseDead,
		},
		"damping makes a small step mean less": {
			death + "\nsolver: {damping: 0.5}", rests(1.9e-5), retrials{plan.Finer: rests(0)}, results.VerdictStoppedShort, "",
		},
		"cut off, and more iterations mend it": {
			death + limited, moves(1, 0.1, 0.9), retrials{plan.Finer: rests(0)}, results.VerdictOutOfIterations, "",
		},
		"cut off, and it comes to rest elsewhere": {
			death + limited, moves(1, 0.1, 0.9), retrials{plan.Finer: rests(0.5)}, results.VerdictWrong, results.CauseDead,
		},
		"cut off, and it stalls only with the death": {
			death + limited, moves(1, 0.1, 0.9), retrials{plan.Finer: stalls(1), plan.Clean: rests(0)}, results.VerdictWrong, results.CauseDead,
		},
		"cut off, and it stalls without the death too": {
			death + limited, moves(1, 0.1, 0.9), retrials{plan.Finer: stalls(1), plan.Clean: stalls(1)}, results.VerdictOutOfIterations, "",
		},
		"totals make up for loss": {
			lossy + "\nsolver: {updates: totals, max_iterations: 40}", moves(1, 0.1, 0.9), nil, results.VerdictOutOfIterations, "",
		},
		"it stalls with no fault":           {"", stalls(1), nil, results.VerdictStalled, ""},
		"it stalls only with the death":     {death, stalls(1), retrials{plan.Clean: rests(0)}, results.VerdictWrong, results.CauseDead},
		"it stalls without the death too":   {death, stalls(1), retrials{plan.Clean: stalls(1)}, results.VerdictStalled, ""},
		"it diverges without the death too": {death, explodes, retrials{plan.Clean: explodes}, results.VerdictDiverged, ""},

		"a keeper has the value":                 {recovered, kept(rests(0)), nil, results.VerdictMet, ""},
		"a keeper has a wrong one":               {recovered, kept(rests(1).offAt(dead)), nil, results.VerdictWrong, ""},
		"nobody has it, though it is determined": {recovered, rests(0), nil, results.VerdictValuesMissing, ""},
		"it stands still, but may yet give up on a peer": {
			recovered + limited, kept(moves(1, 0, 1)), retrials{plan.Finer: kept(rests(0))}, results.VerdictOutOfIterations, "",
		},
		"it diverges only without the rows of the dead": {
			recovered, kept(explodes), retrials{plan.Clean: rests(0)}, results.VerdictWrong, results.CauseConditioning,
		},
		"the limit on detours leaves it off":     {blocked, kept(rests(1)), nil, results.VerdictWrong, results.CauseDetour},
		"or leaves a value missing":              {blocked, rests(0), nil, results.VerdictValuesMissing, results.CauseDetour},
		"unless a final stop may have done that": {blocked + "\nsolver: {stop: final}", kept(rests(1)), nil, results.VerdictWrong, ""},
		"too little patience is given": {
			lossy + "\nsolver: {updates: totals, patience: 2}", lost, nil, results.VerdictWrong, results.CausePatience,
		},
		"no patience would do": {"network: {loss: 1}\nsolver: {updates: totals}", lost, nil, results.VerdictWrong, results.CauseNoRoute},
	} {
		t.Run(name, func(t *testing.T) {
			if ruling := rule(t, evidence(t, c.yaml, c.first), c.retrials); ruling.Verdict != c.verdict || ruling.Cause != c.shown {
				t.Errorf("got %q, with the cause %q", ruling.Verdict, ruling.Cause)
			}
		})
	}
}

func TestAUsersOwnMethodMayBeOffByDesign(t *testing.T) {
	still := made{status: method.MaxIterations, steps: append(slices.Repeat([]float64{1}, 25), make([]float64, 25)...)}
	brief := made{status: method.MaxIterations, steps: make([]float64, 49)}
	for name, c := range map[string]struct {
		yaml     string
		first    made
		retrials retrials
		verdict  results.Verdict
	}{
		"it is as far off without the death": {death, rests(1), retrials{plan.Clean: rests(0.5)}, results.VerdictStoppedShort},
		"it is less than half as far":        {death, rests(1), retrials{plan.Clean: rests(0.49)}, results.VerdictWrong},
		"the longer run is the one to compare": {
			death + limited, moves(1, 0.1, 1), retrials{plan.Finer: stalls(4), plan.Clean: rests(1)}, results.VerdictWrong,
		},
		"a node that decides nothing is off": {
			death, rests(0).with(engine.Undetermined, 0), retrials{plan.Clean: rests(0)}, results.VerdictWrong,
		},
		"standing still for long is resting": {"", still.with(engine.Undetermined, 0), nil, results.VerdictValuesMissing},
		"but not for a short while":          {"", brief.with(engine.Undetermined, 0), nil, results.VerdictOutOfIterations},
	} {
		t.Run(name, func(t *testing.T) {
			e := evidence(t, c.yaml, c.first)
			e.Plan.Recipe.Own = true
			if ruling := rule(t, e, c.retrials); ruling.Verdict != c.verdict {
				t.Errorf("got %q", ruling.Verdict)
			}
		})
	}
}

func TestOnlyAKeepersRightValueCountsAsRecovered(t *testing.T) {
	const three = "faults: {recovery: erasure, crash: [{vertices: [4, 12, 20]}]}"
	for off, want := range map[float64]int{0.99e-6: 2, 1.01e-6: 1} {
		ruling := evidence(t, three, rests(off).offAt(dead).with(engine.Adopted, dead, dead+8)).Judge(t.Context())
		if ruling.Recovered != want || ruling.Lacking != 1 {
			t.Errorf("%g off: %d are recovered, and %d lacking", off, ruling.Recovered, ruling.Lacking)
		}
	}
}

func TestErrorsAreRelativeToTheSolution(t *testing.T) {
	e := evidence(t, "", rests(0))
	floats.Scale(1000, e.Trial.Faulty.Reading)
	floats.Scale(1000, e.Outcome.Output)
	e.Outcome.Output[3] += 0.5
	e.Trial.Tolerance = 0.01
	r := e.Judge(t.Context())
	if r.Scale != 1000 || r.SolutionError != 5e-4 || r.Tolerance != 1e-5 || r.Verdict != results.VerdictMet {
		t.Errorf("got %+v", r)
	}
}

func TestALostValueIsNotLacking(t *testing.T) {
	// No living agent has heard the reading of the middle one of three.
	const three = "faults: {recovery: erasure, crash: [{vertices: [11, 12, 13]%s}]}"
	sides := rests(0).with(engine.Adopted, dead-1, dead+1)
	for name, c := range map[string]struct {
		moment string
		first  made
		met    bool
	}{
		"it is left blank":                 {"", sides, true},
		"a keeper makes one up":            {"", sides.with(engine.Adopted, dead), false},
		"or keeps one from before it died": {", at: 5", sides.with(engine.Adopted, dead), false},
	} {
		if ruling := evidence(t, fmt.Sprintf(three, c.moment), c.first).Judge(t.Context()); ruling.Verdict.Met() != c.met || ruling.Lacking != 0 {
			t.Errorf("%s: got %+v", name, ruling)
		}
	}
}

func TestAVertexIsKeptWithinTheBandwidthAndTwiceTheRadius(t *testing.T) {
	// Of seven dead in a row, two each are 1, 2 and 3 hops from the living, and one is 4.
	const seven = "faults: {recovery: erasure, crash: [{vertices: [9, 10, 11, 12, 13, 14, 15]}]}\nbank: {order: 3}\n"
	for radius, want := range map[int]int{1: 4, 2: 6} {
		if r := evidence(t, seven+fmt.Sprintf("solver: {radius: %d}", radius), rests(0)).Judge(t.Context()); r.Lacking != want {
			t.Errorf("radius %d: %d should have a keeper, want %d", radius, r.Lacking, want)
		}
	}
}

func TestOnlyDeadThatDoNotRelaySplitTheSurvivors(t *testing.T) {
	for crashes, want := range map[string]int{
		"{vertices: [4, 12, 20]}":                                                   0,
		"{vertices: [4], relays: false}":                                            0,
		"{vertices: [4, 12, 20], relays: false}":                                    2,
		"{vertices: [4, 12], relays: false, at: start}":                             1,
		"{vertices: [4], relays: false}, {vertices: [12], relays: false, until: 3}": 0,
		"{fraction: 1, relays: false}":                                              0,
	} {
		if got := evidence(t, "faults: {recovery: erasure, crash: ["+crashes+"]}", rests(0)).Splits(); got != want {
			t.Errorf("%s: got %d more parts, want %d", crashes, got, want)
		}
	}
}

func TestRoutesRoundTheDead(t *testing.T) {
	// At r = 1 messages go 4 hops, and a keeper's two more. The neighbours of a dead vertex are 22 hops apart.
	const crash = "solver: {radius: 1}\nfaults: {recovery: erasure, crash: [%s]}\n"
	for yaml, want := range map[string]routes{
		fmt.Sprintf(crash, "{vertices: [12]}"):                                              {},
		fmt.Sprintf(crash, "{vertices: [12], relays: false}"):                               {detour: 22 - 6},
		fmt.Sprintf(crash, "{vertices: [4, 12], relays: false}"):                            {},
		fmt.Sprintf(crash, "") + "network: {cut: [[3, 4], [11, 12]]}":                       {split: true},
		fmt.Sprintf(crash, "{vertices: [12], relays: false}") + "network: {routing: fixed}": {split: true},
	} {
		if got := evidence(t, yaml, rests(0)).routes(); got != want {
			t.Errorf("%s: got %+v, want %+v", yaml, got, want)
		}
	}
	e := evidence(t, blocked+"\nsolver: {radius: 1}", rests(1).with(engine.Adopted, dead))
	if got := rule(t, e, nil).DetourNeeded; got != 22-6 {
		t.Errorf("the detour needed is %d", got)
	}
	*e.Plan.Network.MaxDetour = 22 - 6
	if suspects, _ := e.suspects(); suspects != nil {
		t.Errorf("with that detour the suspects are %v", suspects)
	}
}

func TestTheSolutionIsForeseenUnlessARepairFails(t *testing.T) {
	const shot = "faults: {repair: parity, shot: [{vertices: [12], target: lowpass, amplitude: 5}]}"
	for _, repaired := range []bool{true, false} {
		e := evidence(t, shot, rests(0))
		if e.Foresee(t.Context()); !slices.Equal(e.Trial.Faulty.Solution, e.Trial.Faulty.Reading) {
			t.Fatalf("it foresees %v", e.Trial.Faulty.Solution)
		}
		if repaired {
			shot := e.Trial.Faulty.Faults.Sums(engine.LowShot)[dead]
			e.Outcome.Repairs = []method.Repair{{Vertex: dead, Kind: method.Subtracted, Band: 1, Value: shot}}
		}
		ruling := e.Judge(t.Context())
		if moved := !dense.Near(e.Trial.Faulty.Solution, e.Trial.Faulty.Reading, 0.1); ruling.Surprised == repaired || moved == repaired {
			t.Errorf("repaired is %v, with %+v and the solution %v", repaired, ruling, e.Trial.Faulty.Solution)
		}
		if unharmed := e.Unharmed(t.Context(), nil); !slices.Equal(unharmed, e.Trial.Faulty.Reading) {
			t.Errorf("without the shot it would be %v", unharmed)
		}
	}
}

func TestAReplacedReadingIsPartOfTheProblem(t *testing.T) {
	e := evidence(t, "faults: {spike_level: 1}", rests(0.5))
	e.Foresee(t.Context())
	e.Outcome.Repairs = []method.Repair{{Kind: method.Replaced, Value: 0.5}}
	if ruling := e.Judge(t.Context()); ruling.Verdict != results.VerdictMet || !ruling.Surprised || e.Trial.Faulty.Reading[0] != 1 {
		t.Errorf("got %+v", ruling)
	}
}
