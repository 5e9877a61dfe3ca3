package engine

import (
	"context"
	"fmt"
	"sync"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// chunk is the number of neighbouring agents that a core claims at a time.
const chunk = 32

// workload is the vertices that one core has yet to visit in a step. Each has a
// compact piece of the graph, so that few messages pass between cores' caches.
type workload struct {
	lock     sync.Mutex
	from, to int
}

// claim takes a chunk from the front, or from the back for a helper.
func (w *workload) claim(helping bool) (from, to int) {
	w.lock.Lock()
	defer w.lock.Unlock()
	size := min(chunk, w.to-w.from)
	if helping {
		w.to -= size
		return w.to, w.to + size
	}
	w.from += size
	return w.from - size, w.from
}

// core is one processor's share of a step. It takes one envelope from mailbox to
// mailbox, and each agent's actor passes it on when its turn is over. Waking all
// agents at once would give the same results, but this way the scratch memory
// exists once a core, and neighbours run one after another on a warm cache.
type core struct {
	shard    *Shard
	radio    *fabric.Radio
	envelope envelope
	halt     func() error
	workload workload
	// vertex has the envelope. at is its place among the step's turns, and end that of the current chunk's end.
	vertex, at, end int
	alive           fabric.Lanes // the vertex's trials

	// What the core has seen in this step.
	busy fabric.Lanes
	seen sights
	kept []KeptValue

	values [fabric.MaxWidth]float64
}

func newCore(s *Shard, radio *fabric.Radio) *core {
	c := &core{shard: s, radio: radio}
	c.envelope.Radio, c.envelope.done = radio, c.afterTurn
	return c
}

// beginStep starts a step. The core sends to the shard's done when it is over.
func (c *core) beginStep(ctx context.Context) {
	defer c.guard()
	c.halt = func() error { return context.Cause(ctx) }
	c.envelope.Step, c.at, c.end = c.shard.command.Step, 0, 0
	c.passOn()
}

// guard keeps a panic from losing the envelope, which would hang the step.
func (c *core) guard() {
	if reason := recover(); reason != nil {
		c.fail(fmt.Errorf("panic: %v", reason))
	}
}

func (c *core) fail(err error) {
	c.shard.halted.Store(true)
	phase := c.shard.traits.Exchange(c.envelope.Phase)
	c.shard.done <- &AgentError{Vertex: c.shard.region.IDs[c.vertex], Phase: phase.Name, Cause: err}
}

// AgentError is the failure of one agent's turn.
type AgentError struct {
	Vertex int32
	Phase  string
	Cause  error
}

func (e *AgentError) Error() string {
	return fmt.Sprintf("agent %d failed in phase %s: %v", e.Vertex+1, e.Phase, e.Cause)
}

// Unwrap returns the cause.
func (e *AgentError) Unwrap() error { return e.Cause }

// passOn sends the envelope to the next agent, with that agent's messages.
func (c *core) passOn() {
	s := c.shard
	if !c.advance() {
		return
	}
	c.vertex = s.turnAt(c.at)
	e, v := &c.envelope, int32(c.vertex)
	e.Inbox = c.radio.Open(v)
	c.alive = s.fabric.Alive(v)
	e.Lanes, e.crashed = s.command.Lanes&c.alive, c.alive == 0
	e.start, e.Back = nil, len(s.alarms) > 0 && s.alarms[v].away
	if b := s.batch; !s.started {
		e.start, e.input = b.Method, method.Input{Traits: s.traits, Reading: c.row(b.Reading), LowShot: b.LowShots[v], HighShot: b.HighShots[v]}
		if bands := len(b.Gains) / len(s.agents); bands > 0 {
			e.input.Gains = b.Gains[c.vertex*bands:][:bands]
		}
	}
	if c.at+1 < c.end {
		s.agents[s.turnAt(c.at+1)].stack.Prefetch()
	}
	s.system.Root.Send(s.agents[v].pid, e)
}

// advance moves to the next vertex, or ends the core's step and returns false.
func (c *core) advance() bool {
	s := c.shard
	if c.at++; c.at < c.end {
		return true
	}
	c.at, c.end = c.workload.claim(false)
	for i := 0; i < len(s.cores) && c.at == c.end; i++ {
		c.at, c.end = s.cores[i].workload.claim(true)
	}
	if err := c.halt(); err != nil || c.at == c.end || s.halted.Load() {
		s.done <- err
		return false
	}
	return true
}

func (c *core) afterTurn(a method.Machine, err error) {
	defer c.guard()
	if err != nil {
		c.fail(err)
		return
	}
	c.radio.Close()
	if len(c.shard.alarms) > 0 {
		c.setAlarm(a)
	}
	if !c.envelope.crashed {
		c.busy |= a.Busy() & c.alive
		if c.shard.command.Observe {
			c.observe(a)
		}
	}
	c.passOn()
}

// row returns the current vertex's row of a signal.
func (c *core) row(signal []float64) []float64 {
	width := c.shard.batch.Setting.Width()
	return signal[c.vertex*width:][:width]
}
