package agent_test

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// script drives two joined agents by hand, with no actors, and prints what they
// send. On this graph H₀x is the mean of x, H₁x is x less its mean, and H = I.
type script struct {
	fabric *fabric.Fabric
	agents [2]agent.Agent
	round  int32
}

func newScript(p agent.Protocol, readings ...float64) *script {
	pair, _ := network.Grid(1, 2)
	spline, _ := bank.Spline(1)
	p.Problem = localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: 1}
	p.Highpass, p.Damping, p.Tolerance = make([]bank.Operator, 1), 1, 1e-9
	s := &script{fabric: fabric.New(fabric.NewRegion(pair, [][]int32{{0, 1}}, 0, 0), 1)}
	setting := fabric.Setting{
		Width: 1, Reach: p.Reach(), ScatterRadius: 1, ScatterParts: p.Build().Traits().ScatterParts, Conditions: fabric.Conditions{HopLimit: 9},
	}
	if err := s.fabric.Reset(setting); err != nil {
		panic(err)
	}
	for k := range s.agents {
		s.agents[k].Start(agent.Input{Protocol: &p, Reading: readings[k : k+1]})
	}
	return s
}

// tap prints the messages that pass through a radio.
type tap struct {
	*fabric.Radio
	sent *strings.Builder
}

func (t tap) note(phase fabric.Phase, values []float64) {
	shown := []int{}
	for _, value := range values {
		shown = append(shown, int(math.Round(value)))
	}
	fmt.Fprintf(t.sent, " %s%d", phase, shown)
}

func (t tap) Broadcast(m fabric.Message, to []int32) {
	t.note(m.Phase, m.Values)
	t.Radio.Broadcast(m, to)
}

func (t tap) Scatter(h fabric.Header, to []int32) {
	t.note(h.Phase, t.Outbox())
	t.Radio.Scatter(h, to)
}

func (s *script) step(phase fabric.Phase, crashes ...fabric.Crash) {
	step := fabric.Step{Phase: phase, Radius: 1, Lanes: 1}
	if phase == fabric.U {
		s.round++
	}
	step.Round = s.round
	s.fabric.Advance(step, crashes)
	line := new(strings.Builder)
	for k := range int32(2) {
		radio := s.fabric.Radios()[0]
		turn := &agent.Turn{Step: step, Inbox: radio.Open(k), Radio: tap{radio, line}}
		line.WriteString(" |")
		if !s.fabric.Dead(k) {
			if err := s.agents[k].Take(turn); err != nil {
				panic(err)
			}
		}
		radio.Close()
	}
	s.fabric.Settle()
	fmt.Printf("%-8s%s\n", phase, line)
}

func Example_algorithm1() {
	s := newScript(agent.Protocol{}, 6, 2)
	for _, phase := range []fabric.Phase{fabric.Analysis, fabric.Gather, fabric.U, fabric.V, fabric.U, fabric.V, fabric.U} {
		s.step(phase)
	}
	x := make([]float64, 1)
	s.agents[0].Values(x)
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

// goroutine returns the number of the calling goroutine, as text.
func goroutine() string {
	stack := make([]byte, 64)
	return strings.Fields(string(stack[:runtime.Stack(stack, false)]))[1]
}

func TestEachActorKeepsItsOwnGoroutineAndReportsAPanic(t *testing.T) {
	system := actor.NewActorSystem()
	var running sync.WaitGroup
	actors := agent.Spawn(t.Context(), system, 2, &running)
	turn := func(a *agent.Actor, idle bool) (on string, err error) {
		done := make(chan struct{})
		// An agent that was never started has no protocol, so a real turn panics.
		system.Root.Send(a.PID,
			&agent.Envelope{Turn: agent.Turn{Step: fabric.Step{Phase: fabric.Analysis}}, Idle: idle, Done: func(_ *agent.Agent, failure error) {
				on, err = goroutine(), failure
				close(done)
			}})
		<-done
		return on, err
	}
	first, _ := turn(actors[0], true)
	other, _ := turn(actors[1], true)
	again, err := turn(actors[0], false)
	if first != again || first == other {
		t.Errorf("the turns ran on goroutines %s, %s and %s", first, other, again)
	}
	if err == nil || !strings.Contains(err.Error(), "panic") {
		t.Errorf("the panic came back as %v", err)
	}
	for _, a := range actors {
		system.Root.Stop(a.PID)
	}
	running.Wait()
}
