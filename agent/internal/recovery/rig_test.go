package recovery_test

import (
	"testing"

	"github.com/sdnsim/sdnsim/agent/algorithm1"
	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// smoothing returns Algorithm 1 with erasure, and a threshold that removes all that is high-pass.
func smoothing(order, radius int) *algorithm1.Method {
	spline, _ := bank.Spline(order)
	return &algorithm1.Method{
		Bank: cascade.Bank{
			Pair: spline.Pair, Gram: spline.Gram, Highpass: []bank.Operator{{Rule: bank.Hard, Level: 5}},
			Links: method.Links{Reliable: true, Discover: true, Repeats: 1},
		},
		Problem: localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: radius},
		Rule:    method.PaperRule, Tolerances: []float64{1e-9}, Patience: 1, Limit: method.Limit{Iterations: 400},
	}
}

// rig is a method whose agent has a Keeper and no timing of its own. After the analysis, a script gives it the
// turns restore, u and v, and tells it who has "died", who is "back" and whose subbands it has had by "gather". It
// always proposes 1, and its value is the total that stands for its neighbour 1.
type rig struct {
	*algorithm1.Method
	settings recovery.Settings
}

const died, back = method.PhaseQuestion, method.PhaseAnswer

func (r rig) Traits() *method.Traits {
	traits := r.Method.Traits()
	traits.Exchanges = append(traits.Exchanges, method.Exchange{Phase: died, Name: "died"}, method.Exchange{Phase: back, Name: "back"})
	return traits
}

type rigged struct {
	sensor.Sensor
	rig
	cascade  cascade.Cascade
	keeper   recovery.Keeper
	dead     map[int32]int32 // the round of its last total, by slot
	subbands map[int32]recovery.Pair
}

func (r rig) Start(_ method.Machine, in method.Input) method.Machine {
	k := &rigged{rig: r, dead: map[int32]int32{}, subbands: map[int32]recovery.Pair{}}
	k.cascade.Restart(&k.Sensor, k, &r.Bank, in)
	k.cascade.KeepReadings()
	return k
}

func (k *rigged) Suspects(slot int32, _ int) bool { _, dead := k.dead[slot]; return dead }
func (k *rigged) Total(int32, int) float64        { return 0.5 }
func (k *rigged) Wards() []method.Estimate        { return k.keeper.Estimates() }
func (k *rigged) Repairs() []method.Repair        { return k.keeper.Restored() }

func (k *rigged) LastHeard(slot int32, lane int) int32 {
	if k.Suspects(slot, lane) {
		return k.dead[slot]
	}
	return recovery.Still
}

func (k *rigged) Subbands(slot int32, _ int) (recovery.Pair, bool) {
	subbands, heard := k.subbands[slot]
	return subbands, heard
}

func (k *rigged) Value(dst []float64) fabric.Lanes {
	if k.Open.Phase != method.PhaseAnalysis {
		dst[0] = k.keeper.Total(1, 0)
	}
	return 0
}

func (k *rigged) Busy() fabric.Lanes {
	if k.Open.Phase != method.PhaseAnalysis && k.keeper.Unfinished(0) {
		return 1
	}
	return 0
}

func (k *rigged) Finish(t *method.Turn) {
	if k.Open.Phase == method.PhaseAnalysis {
		k.cascade.Analyse(t)
		k.cascade.Descend(t)
		k.keeper.Start(t, k.settings, k, &k.cascade, 1)
	}
	regroup := false
	for letter := range sensor.Mail(t) {
		regroup = regroup || letter.Phase == died || letter.Phase == back
		switch {
		case recovery.Reads(letter.Phase):
			k.keeper.Read(t, letter, 0)
		case letter.Phase == method.PhaseGather:
			k.subbands[letter.From] = recovery.Pair(letter.Values)
		case letter.Phase == died:
			k.dead[letter.From] = letter.Round
		case letter.Phase == back:
			delete(k.dead, letter.From)
			k.keeper.Refresh(0)
		}
	}
	for g := range k.Graphs(t, k.Problem.UpdateRadius(), 1) {
		if regroup {
			k.keeper.Regroup(t, g)
		}
	}
	k.keeper.Review(1)
}

func (k *rigged) Begin(t *method.Turn) {
	const epsilon = 0.01
	switch t.Phase {
	case method.PhaseAnalysis:
		k.Send(t, k.cascade.Signal(t))
	case method.PhaseRestore:
		k.keeper.Restore(t, 0)
	case method.PhaseU:
		k.keeper.Propose(t, 0, epsilon, func(sensor.Place) float64 { return 1 })
	default:
		k.keeper.Speak(t, 0, epsilon, epsilon)
	}
}

// On this ring the high-pass filter is (−¼, ½, −¼). The agent is vertex 0 and reads 8, and its neighbour 1 reads 2.
// At r = 1 subbands go three hops, and totals four.
var ring, _ = network.Circulant(12, 1)

const analyses = `
	analysis  |                                       | analysis 8 to 1 11
	restore 1 | analysis 2 from 1; analysis 6 from 11
`

type script struct {
	name   string
	change func(*rig)
	text   string
}

func twice(r *rig) { r.settings.Sends, r.settings.Tries = 2, 2 }

func (s script) play(t *testing.T) *byhand.Agent {
	t.Helper()
	r := rig{Method: smoothing(1, 1)}
	r.settings = recovery.Settings{Problem: &r.Problem, Levels: 1, Rule: method.PaperRule, Sends: 1, Tries: 1}
	if s.change != nil {
		s.change(&r)
	}
	in := method.Input{Reading: []float64{8}}
	return byhand.Script{Method: r, Graph: ring, Input: in, Radii: map[string]int{"analysis": 1}}.Play(t, s.text)
}

func play(t *testing.T, scripts []script) {
	for _, s := range scripts {
		t.Run(s.name, func(t *testing.T) { s.play(t) })
	}
}
