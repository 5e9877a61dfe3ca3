package agent

import (
	"fmt"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
)

// Envelope is the mailbox message that gives an agent its turn, with all the
// messages that reached it in one step.
type Envelope struct {
	Turn
	// Input, if it has a protocol, starts a new batch before the turn.
	Input Input
	// Idle skips the turn, as a crashed agent does.
	Idle bool
	// Done is called on the actor's goroutine after the turn. From then on the
	// actor leaves the envelope alone, so Done may send it to another agent.
	Done func(*Agent, error)
}

// Spawn starts an actor that holds one agent, on a goroutine of its own. The
// goroutine counts in running, and ends when the actor is stopped.
func Spawn(system *actor.ActorSystem, running *sync.WaitGroup) *actor.PID {
	h := &host{work: make(chan func(), 1)}
	running.Add(1)
	go h.loop(running)
	return system.Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return h }, actor.WithDispatcher(h)))
}

// host is both the actor and its dispatcher. Proto.Actor's default dispatcher
// would start a new goroutine for every burst of messages.
type host struct {
	agent   Agent
	work    chan func()
	stopped bool
}

func (h *host) loop(running *sync.WaitGroup) {
	defer running.Done()
	for !h.stopped {
		(<-h.work)()
	}
}

// Schedule never blocks, since a mailbox schedules one burst at a time.
func (h *host) Schedule(burst func()) { h.work <- burst }

// Throughput is the number of messages after which a mailbox yields.
func (h *host) Throughput() int { return 300 }

// Receive handles one mailbox message.
func (h *host) Receive(ctx actor.Context) {
	switch message := ctx.Message().(type) {
	case *Envelope:
		message.Done(&h.agent, h.take(message))
	case *actor.Stopped:
		h.stopped = true
	}
}

// take turns a panic into an error. Left to Proto.Actor, it would restart the
// actor in mid-run, and the run would wait for ever or give wrong numbers.
func (h *host) take(e *Envelope) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("panic: %v", reason)
		}
	}()
	if e.Input.Protocol != nil {
		h.agent.Start(e.Input)
	}
	if e.Idle {
		return nil
	}
	return h.agent.Take(&e.Turn)
}
