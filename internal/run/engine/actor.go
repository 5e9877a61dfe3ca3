package engine

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// envelope is the mailbox message that gives an agent its turn, with all the
// messages that reached it in one step.
type envelope struct {
	method.Turn
	// start, if not nil, begins a new batch with the input before the turn.
	start method.Method
	input method.Input
	// crashed skips the turn.
	crashed bool
	// done is called on the actor's goroutine after the turn. From then on the
	// actor leaves the envelope alone, so done may send it to another agent.
	done func(method.Machine, error)
}

// agent is the Proto.Actor actor of one vertex.
type agent struct {
	pid     *actor.PID
	mailbox mailbox
	stack   kernel.Stack
	// machine may be read while the agent has no envelope.
	machine method.Machine
}

// spawn starts n agents, each on a goroutine of its own, or fewer if ctx ends
// first. A goroutine counts in running, and ends when its actor is stopped.
func spawn(ctx context.Context, system *actor.ActorSystem, n int, running *sync.WaitGroup) []*agent {
	agents := make([]*agent, n)
	kernel.Parallel(n, func(from, to int) {
		// Every turn reads its actor's props, so sharing them saves a cache miss.
		var a *agent
		props := actor.PropsFromProducer(func() actor.Actor { return a }, actor.WithMailbox(func() actor.Mailbox { return &a.mailbox }))
		for i := from; i < to && ctx.Err() == nil; i++ {
			a = &agent{mailbox: mailbox{letters: make(chan letter, 2), running: running}}
			a.pid = system.Root.Spawn(props)
			agents[i] = a
		}
	})
	return slices.DeleteFunc(agents, func(a *agent) bool { return a == nil })
}

// Receive handles one mailbox message.
func (a *agent) Receive(ctx actor.Context) {
	switch message := ctx.Message().(type) {
	case *envelope:
		err := a.take(message)
		message.done(a.machine, err)
	case *actor.Stopped:
		a.mailbox.closed = true
	}
}

// take turns a panic into an error, so that the run ends and names its cause.
func (a *agent) take(e *envelope) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("panic: %v", reason)
		}
	}()
	a.stack.Mark()
	if e.start != nil {
		a.machine = e.start.Start(a.machine, e.input)
	}
	if e.Err = nil; !e.crashed {
		a.machine.Take(&e.Turn)
	}
	return e.Err
}
