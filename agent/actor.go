package agent

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Envelope is the mailbox message that gives an agent its turn, with all the
// messages that reached it in one step.
type Envelope struct {
	Turn
	// Input, if it has a method or a protocol, starts a new batch before the turn.
	Input Input
	// Idle skips the turn, as a crashed agent does.
	Idle bool
	// Done is called on the actor's goroutine after the turn. From then on the
	// actor leaves the envelope alone, so Done may send it to another agent.
	Done func(*Agent, error)
}

// Actor is the Proto.Actor actor that holds one agent.
type Actor struct {
	// PID is where to send its envelopes.
	PID     *actor.PID
	mailbox mailbox
	agent   Agent
}

// Spawn starts n actors, each on a goroutine of its own, or fewer if ctx ends
// first. A goroutine counts in running, and ends when its actor is stopped.
func Spawn(ctx context.Context, system *actor.ActorSystem, n int, running *sync.WaitGroup) []*Actor {
	actors := make([]*Actor, n)
	kernel.Parallel(n, func(from, to int) {
		// Every turn reads its actor's props, so sharing them saves a cache miss.
		var h *Actor
		props := actor.PropsFromProducer(func() actor.Actor { return h }, actor.WithMailbox(func() actor.Mailbox { return &h.mailbox }))
		for i := from; i < to && ctx.Err() == nil; i++ {
			h = &Actor{mailbox: mailbox{letters: make(chan letter, 2), running: running}}
			h.PID = system.Root.Spawn(props)
			actors[i] = h
		}
	})
	return slices.DeleteFunc(actors, func(h *Actor) bool { return h == nil })
}

// Agent returns the actor's agent, to be read while the actor has no envelope.
func (h *Actor) Agent() *Agent { return &h.agent }

// Receive handles one mailbox message.
func (h *Actor) Receive(ctx actor.Context) {
	switch message := ctx.Message().(type) {
	case *Envelope:
		message.Done(&h.agent, h.take(message))
	case *actor.Stopped:
		h.mailbox.closed = true
	}
}

// take turns a panic into an error, so that the run ends and names its cause.
func (h *Actor) take(e *Envelope) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("panic: %v", reason)
		}
	}()
	if e.Input.Method != nil || e.Input.Protocol != nil {
		h.agent.Start(e.Input)
	}
	if e.Idle {
		return nil
	}
	return h.agent.Take(&e.Turn)
}
