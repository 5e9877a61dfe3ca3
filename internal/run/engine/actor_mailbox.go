package engine

import (
	"runtime"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
)

// mailbox is an actor.Mailbox that is read by one goroutine for the whole life
// of its actor. The default one starts a goroutine for each burst of messages,
// and its queues cost several cache misses a turn. An agent has at most one
// envelope waiting, so a short channel is enough.
type mailbox struct {
	letters chan letter
	invoker actor.MessageInvoker
	running *sync.WaitGroup
	closed  bool
}

type letter struct {
	message any
	system  bool
}

func (m *mailbox) PostUserMessage(message any)   { m.letters <- letter{message, false} }
func (m *mailbox) PostSystemMessage(message any) { m.letters <- letter{message, true} }
func (m *mailbox) UserMessageCount() int         { return len(m.letters) }

func (m *mailbox) RegisterHandlers(invoker actor.MessageInvoker, _ actor.Dispatcher) {
	m.invoker = invoker
}

// Start does without WaitGroup.Go, whose closures would stay with every agent.
func (m *mailbox) Start() {
	m.running.Add(1)
	go m.read()
}

func (m *mailbox) read() {
	defer m.running.Done()
	growStack()
	for !m.closed {
		if l := <-m.letters; l.system {
			m.invoker.InvokeSystemMessage(l.message)
		} else {
			m.invoker.InvokeUserMessage(l.message)
		}
	}
}

// growStack gives a new goroutine the stack that a turn needs. Growing it in the middle
// of the first turn costs much more, since every frame must then be moved.
//
//go:noinline
func growStack() {
	var frame [1536]byte
	runtime.KeepAlive(&frame)
}
