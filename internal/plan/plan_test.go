package plan_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const ring = "graph: {kind: ring, vertices: 100}\n"

func TestPatienceFollowsFromTheLinks(t *testing.T) {
	// At r = 2 and n = 1 the longest route has 6 hops, and all tries must fail once in 10¹².
	for name, c := range map[string]struct {
		yaml string
		want plan.Patience
	}{
		"perfect links":       {"", plan.Patience{Iterations: 1, Repeats: 1}},
		"half is lost":        {"network: {loss: 0.5}", plan.Patience{Iterations: 40, Repeats: 97}},
		"a tenth on each hop": {"network: {link_loss: 0.1}", plan.Patience{Iterations: 37, Repeats: 84}},
		"a full frame":        {"network: {link_loss: 0.1, frame: 48, loss_bytes: 48}", plan.Patience{Iterations: 37, Repeats: 84}},
		"three phases late":   {"network: {deadline: 2}", plan.Patience{Iterations: 3, Repeats: 4}},
		"nearly all is lost":  {"network: {loss: 0.9}", plan.Patience{Iterations: 263, Repeats: 2750}},
		"too little is given": {
			"network: {loss: 0.5}\nsolver: {patience: 5}", plan.Patience{Iterations: 5, Repeats: 5, Risk: results.CausePatience},
		},
		"hopeless links": {"network: {loss: 0.999}", plan.Patience{Iterations: 200, Repeats: 200, Risk: results.CauseNoRoute}},
	} {
		if got := plantest.Plan(t, ring+c.yaml).Patience; got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestATrialsPatienceAllowsForItsDetours(t *testing.T) {
	// The ends of a cut in a ring of 30 are 29 hops apart.
	const lossy = "graph: {kind: ring, vertices: 30}\nsolver: {updates: totals}\nnetwork: {link_loss: 0.1, cut: [[1, 2]]%s}"
	for more, hops := range map[string]float64{"": 29, ", max_detour: 20": 6 + 20, ", routing: fixed": 6} {
		want := int(math.Ceil(math.Log(1e-12) / math.Log(1-math.Pow(0.9, hops))))
		if got := plantest.Plan(t, fmt.Sprintf(lossy, more)).Trial(0).Patience.Iterations; got != want {
			t.Errorf("with %q the patience is %d, want %d", more, got, want)
		}
	}
}

func TestTheToleranceFollowsTheSignal(t *testing.T) {
	for yaml, want := range map[string]float64{
		"signal: {kind: constant, value: 280}":                           1e-7,
		"signal: {kind: constant, value: 0}\nnoise: {level: 1e-3}":       1e-12,
		"signal: {kind: constant, value: 280}\nsolver: {tolerance: 0.5}": 0.5,
		"solver: {tolerance: 1e-20, updates: totals}":                    1e-13,
	} {
		if got := plantest.Plan(t, ring+yaml).Trial(0).Tolerance; math.Abs(got/want-1) > 1e-12 {
			t.Errorf("%s: got %g, want %g", yaml, got, want)
		}
	}
}

func TestALargerFractionOfCrashesIncludesASmallerOne(t *testing.T) {
	dead := func(fraction string) []int32 {
		return plantest.Plan(t, ring+"faults: {crash: [{fraction: "+fraction+"}]}").Trial(3).Faulty.Faults.GoneBy(method.AtSynthesis)
	}
	few, many := dead("0.054"), dead("0.2")
	if len(few) != 5 || len(many) != 20 || slices.ContainsFunc(few, func(v int32) bool { return !slices.Contains(many, v) }) {
		t.Errorf("got %v and %v", few, many)
	}
}

func TestWhichTrialsShareARun(t *testing.T) {
	for name, c := range map[string]struct {
		yaml    string
		batches int
	}{
		"no faults":                         {"", 1},
		"deaths and loss":                   {"faults: {crash: [{fraction: 0.1}]}\nnetwork: {loss: 0.1}", 1},
		"a deadline needs a clock":          {"network: {deadline: 3}", 3},
		"so does a return":                  {"faults: {crash: [{vertices: [1], until: 3}]}", 3},
		"a colouring cannot differ by lane": {"bank: {kind: prt}\nnetwork: {loss: 0.1}", 3},
	} {
		p := plantest.Plan(t, ring+c.yaml)
		if got := p.Batches([]*plan.Trial{p.Trial(0), p.Trial(1), p.Trial(2)}, plan.Faulty, 3); len(got) != c.batches {
			t.Errorf("%s: the batches are %v", name, got)
		}
	}
}

func TestABatchIsNoWiderThanItMayBe(t *testing.T) {
	p := plantest.Plan(t, ring)
	if got := fmt.Sprint(p.Batches([]*plan.Trial{p.Trial(0), p.Trial(1), p.Trial(2)}, plan.Faulty, 2)); got != "[[0 1] [2]]" {
		t.Errorf("the batches are %s", got)
	}
}

func TestARegionWithoutACentreIsDrawnInEachTrial(t *testing.T) {
	p, firsts := plantest.Plan(t, ring+"faults: {crash: [{region: {hops: 2}}]}"), map[int32]bool{}
	for trial := range 50 {
		dead := p.Trial(trial).Faulty.Faults.GoneBy(method.AtSynthesis)
		// Five in a row on the ring have four links among them.
		if len(dead) != 5 || p.World.Induced(dead).EdgeCount() != 4 {
			t.Fatalf("trial %d kills %v", trial, dead)
		}
		firsts[dead[0]] = true
	}
	if len(firsts) < 30 {
		t.Errorf("50 trials have only %d different regions", len(firsts))
	}
}
