package rounds_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// flood keeps the largest reading that it has heard of, and passes on any news.
type flood struct {
	largest, sent float64
}

func (f *flood) Round(arrived []rounds.Message, send rounds.Sender) {
	for _, m := range arrived {
		f.largest = max(f.largest, m.Values[0])
	}
	if f.largest > f.sent {
		send.Broadcast(f.largest)
		f.sent = f.largest
	}
}

func (f *flood) Value() float64 { return f.largest }

// acting does what it is told in each round, and has the round's number as its value.
type acting struct {
	rounds.Vertex
	act func(v rounds.Vertex, arrived []rounds.Message, send rounds.Sender)
}

func (a acting) Round(arrived []rounds.Message, send rounds.Sender) { a.act(a.Vertex, arrived, send) }
func (a acting) Value() float64                                     { return float64(a.RoundNumber()) }

func methodOf(build func(rounds.Vertex) rounds.Node) *rounds.Method {
	return &rounds.Method{Algorithm: rounds.Algorithm{Name: "test", New: build}, Limit: method.Limit{Iterations: 20}}
}

var path, _ = network.Grid(1, 5)

func TestARunEndsInSilenceOrAtItsLimit(t *testing.T) {
	for limit, want := range map[int]method.Status{6: method.Converged, 5: method.MaxIterations} {
		m := methodOf(func(v rounds.Vertex) rounds.Node { return &flood{largest: v.Reading} })
		m.Limit.Iterations = limit
		n := byhand.Network{Graph: path, Inputs: byhand.Readings([]float64{0.5, 0, 0, 0, 0})}
		if o := n.Run(t, m)[0]; o.Status != want || o.Iterations != limit || slices.Min(o.Values) != 0.5 || o.Sent[method.PhaseBroadcast] != 8 {
			t.Errorf("with a limit of %d: %+v", limit, o)
		}
	}
}

func TestLateMessagesComeFirstAndNameTheirPeer(t *testing.T) {
	echo := func(_ rounds.Vertex, arrived []rounds.Message, send rounds.Sender) {
		if len(arrived) > 0 {
			send.Send(arrived[0].From, arrived[0].Values[0], float64(arrived[0].Round))
		}
	}
	ring, _ := network.Circulant(5, 1)
	m := methodOf(func(v rounds.Vertex) rounds.Node { return acting{v, echo} })
	byhand.Script{Method: m, Graph: ring, Input: method.Input{Reading: []float64{0}}}.Play(t, `
		broadcast 1
		broadcast 2 | broadcast 7 from 1                          | direct 7 1 to 1
		broadcast 3 | broadcast 7 from 1; broadcast 8 from 4 of 1 | direct 8 1 to 4 | x=3`)
}

func TestMisuseEndsTheRunWithItsCause(t *testing.T) {
	for want, act := range map[string]func(rounds.Sender){
		"round 1: it sent to peer 1, but has 1 peers": func(s rounds.Sender) { s.Send(1) },
		"it sent 3 values, but Algorithm.Values":      func(s rounds.Sender) { s.Broadcast(1, 2, 3) },
		"it broadcast twice":                          func(s rounds.Sender) { s.Broadcast(); s.Broadcast() },
		"panic at rounds_test.go:":                    func(rounds.Sender) { panic("oh") },
	} {
		m := methodOf(func(v rounds.Vertex) rounds.Node {
			return acting{v, func(_ rounds.Vertex, _ []rounds.Message, send rounds.Sender) { act(send) }}
		})
		step := fabric.Step{Phase: method.PhaseBroadcast, Round: 1, Radius: 1, Lanes: 1}
		_, err := byhand.Start(m, path, 0, method.Input{Reading: []float64{0}}, nil).Step(step, fabric.Step{}, nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
