package agent

import (
	"reflect"
	"sync"
	"unsafe"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/sdnsim/sdnsim/internal/kernel"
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
	// hints are the addresses that the next delivery will touch.
	hints [3]uintptr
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

func (m *mailbox) Start() { m.running.Go(m.read) }

func (m *mailbox) warm() {
	for _, address := range m.hints {
		kernel.PrefetchAddress(address, 256)
	}
}

func (m *mailbox) read() {
	var l letter
	for !m.closed {
		l = <-m.letters
		if !l.system {
			m.hints = [3]uintptr{reflect.ValueOf(m.letters).Pointer(), reflect.ValueOf(m.invoker).Pointer(), uintptr(unsafe.Pointer(&l)) - 192}
		}
		if l.system {
			m.invoker.InvokeSystemMessage(l.message)
		} else {
			m.invoker.InvokeUserMessage(l.message)
		}
	}
}
