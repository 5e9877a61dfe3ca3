package algorithm1_test

import (
	"fmt"
	"math"
	"strings"

	"github.com/sdnsim/sdnsim/agent/algorithm1"
	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// script drives two joined agents by hand, with no actors, and prints what they
// send. On this graph H₀x is the mean of x, H₁x is x less its mean, and H = I.
type script struct {
	fabric *fabric.Fabric
	agents [2]method.Machine
	traits *method.Traits
	round  int32
}

func newScript(readings ...float64) *script {
	pair, _ := network.Grid(1, 2)
	spline, _ := bank.Spline(1)
	m := &algorithm1.Method{
		Bank:    cascade.Bank{Pair: spline.Pair, Gram: spline.Gram, Highpass: make([]bank.Operator, 1)},
		Problem: localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: 1},
		Rule:    method.PaperRule, Tolerances: []float64{1e-9},
	}
	s := &script{traits: m.Traits(), fabric: fabric.New(fabric.NewRegion(pair, [][]int32{{0, 1}}, 0, 0), 1)}
	setting := fabric.Setting{Trials: []int{0}, Ball: m.Traits().Ball, ScatterRadius: 1}
	if err := s.fabric.Reset(setting); err != nil {
		panic(err)
	}
	for k := range s.agents {
		s.agents[k] = m.Start(nil, method.Input{Reading: readings[k : k+1]})
	}
	return s
}

// tap prints the messages that pass through a radio.
type tap struct {
	*fabric.Radio
	traits *method.Traits
	sent   *strings.Builder
}

func (t tap) note(phase fabric.Phase, values []float64) {
	shown := []int{}
	for _, value := range values {
		shown = append(shown, int(math.Round(value)))
	}
	fmt.Fprintf(t.sent, " %s%d", t.traits.Exchange(phase).Name, shown)
}

func (t tap) Broadcast(m fabric.Message, to []int32) {
	t.note(m.Phase, m.Values)
	t.Radio.Broadcast(m, to)
}

func (t tap) Scatter(h fabric.Header, to []int32) {
	t.note(h.Phase, t.Outbox())
	t.Radio.Scatter(h, to)
}

func (s *script) step(phase fabric.Phase) {
	step := fabric.Step{Phase: phase, Radius: 1, Lanes: 1}
	if phase == method.PhaseU {
		s.round++
	}
	step.Round = s.round
	s.fabric.Advance(step)
	line := new(strings.Builder)
	for k := range int32(2) {
		radio := s.fabric.Radios()[0]
		turn := &method.Turn{Step: step, Inbox: radio.Open(k), Radio: tap{radio, s.traits, line}}
		line.WriteString(" |")
		s.agents[k].Take(turn)
		radio.Close()
	}
	s.fabric.Settle()
	fmt.Printf("%-8s%s\n", s.traits.Exchange(phase).Name, line)
}

func Example() {
	s := newScript(6, 2)
	const u, v = method.PhaseU, method.PhaseV
	for _, phase := range []fabric.Phase{method.PhaseAnalysis, method.PhaseGather, u, v, u, v, u} {
		s.step(phase)
	}
	x := make([]float64, 1)
	s.agents[0].Value(x)
	fmt.Printf("x(0) = %.0f, busy = %d\n", x[0], s.agents[0].Busy())
	// Output:
	// analysis | analysis[6] | analysis[2]
	// gather   | gather[4 2] | gather[4 -2]
	// u        | u[6 2] | u[2 6]
	// v        | v[6] | v[2]
	// u        | u[0 0] | u[0 0]
	// v        | v[0] | v[0]
	// u        | |
	// x(0) = 6, busy = 0
}
