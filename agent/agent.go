package agent

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Radio is an agent's only access to the world; see fabric.Radio.
type Radio interface {
	Ball(radius int) *network.Ball
	Within(hops int) int
	Broadcast(m fabric.Message, to []int32)
	Outbox() []float64
	Scatter(h fabric.Header, to []int32)
	Send(m fabric.Message, to, about int32)
	Announce(m fabric.Message, about int32)
}

// Turn is what an agent is given for one step. Agents that do not run at the
// same time can use the same Turn, and so share its scratch memory.
type Turn struct {
	fabric.Step
	Inbox *fabric.Inbox
	Radio Radio

	work            localsolve.Workspace
	outgoing, sum   []float64
	rows, addresses []int32
}

// Input starts a batch of trials.
type Input struct {
	Protocol *Protocol
	// Reading holds the sensor's value in each trial.
	Reading []float64
	// LowShot and HighShot, if not nil, model faulty hardware: they are added
	// to the coarsest low-pass and the finest high-pass value as it is stored.
	LowShot, HighShot []float64
}

// Agent is the state of one vertex. Call Start on the zero value.
type Agent struct {
	protocol *Protocol
	width    int         // the number of trials
	open     fabric.Step // the exchange whose messages are under way
	level    int         // the number of levels analysed and not yet synthesized
	// x is the reading, then the low-pass value of each level in turn, and on
	// the way back the synthesized value. It has a column for each trial.
	x     []float64
	bands []float64 // the high-pass value of each level, then the last low-pass one
	scale float64   // the factor between the reading and what is filtered

	iteration
	shots      *[2][]float64
	recurrence *recurrence // only for Chebyshev
	reliable   *reliable   // only with Totals
	totals     *totals     // only for Algorithm 1 with Totals
	survivors  *survivors  // only if an agent in the ball was dead at the start
}

// Start forgets the last batch, but keeps matrices that still apply.
func (a *Agent) Start(in Input) {
	p := in.Protocol
	if a.protocol == nil || a.survivors != nil || !p.Equal(&a.protocol.Problem) {
		a.opening = nil
	}
	a.protocol, a.width, a.open, a.level, a.scale = p, len(in.Reading), fabric.Step{}, 0, 0
	a.x = append(a.x[:0], in.Reading...)
	a.bands = kernel.Zeros(a.bands, (p.Levels()+1)*a.width)
	a.awake, a.shots, a.recurrence, a.reliable, a.totals, a.survivors = 0, nil, nil, nil, nil, nil
	if in.LowShot != nil || in.HighShot != nil {
		a.shots = &[2][]float64{in.LowShot, in.HighShot}
	}
	if p.Totals {
		a.reliable = new(reliable)
	}
	if p.Method == Chebyshev {
		a.recurrence = new(recurrence)
	}
}

// Take takes one turn.
func (a *Agent) Take(t *Turn) error {
	if t.Phase == fabric.Request || t.Phase == fabric.Resend {
		a.repair(t)
		return nil
	}
	err := a.finish(t)
	if err == nil {
		a.open = t.Step
		a.begin(t)
	}
	return err
}

// finish acts on the messages of the open exchange.
func (a *Agent) finish(t *Turn) error {
	switch a.open.Phase {
	case fabric.Close:
	case fabric.U:
		a.keepLate(t)
	case fabric.V:
		return a.endIteration(t)
	case fabric.Hello, fabric.Degree:
		a.finishDiscovery(t, a.received(t))
	default:
		return a.finishFilter(t, a.received(t))
	}
	return nil
}

// begin sends the messages of a new exchange.
func (a *Agent) begin(t *Turn) {
	switch t.Phase {
	case fabric.Close:
	case fabric.U:
		a.step2SendU(t)
	case fabric.V:
		a.step4SendV(t, a.step3Average(t))
	case fabric.Hello, fabric.Degree:
		a.beginDiscovery(t)
	default:
		a.beginFilter(t)
	}
}

// Busy returns the trials in which the agent needs another step of the kind
// just taken: it lacks a message, is awake, or is repeating its total.
func (a *Agent) Busy() fabric.Lanes {
	iterating := a.open.Phase == fabric.U || a.open.Phase == fabric.V || a.open.Phase == fabric.Close
	switch {
	case !iterating && a.reliable != nil && a.reliable.missing > 0:
		return 1
	case !iterating:
		return 0
	case a.totals != nil && a.totals.quiet < a.protocol.Patience:
		return 1
	}
	return a.awake
}

// Value writes the agent's current value in each trial to dst. A value that
// the surviving data does not determine is NaN, and determined is then false.
func (a *Agent) Value(dst []float64) (determined bool) {
	if a.undetermined(0) {
		dst[0] = math.NaN()
		return false
	}
	copy(dst, a.x)
	if a.scale > 1 {
		for i := range dst {
			dst[i] /= a.scale
		}
	}
	return true
}

// Subbands returns the coarsest low-pass and the finest high-pass value of each
// trial, after processing. They are valid until the next Start.
func (a *Agent) Subbands() (low, high []float64) {
	return a.band(a.protocol.Levels()), a.band(0)
}

// Bands returns a row of trials for each processed subband: the high-pass one of
// each level, finest first, then the low-pass one. It is valid until the next Start.
func (a *Agent) Bands() []float64 { return a.bands }

func (a *Agent) band(i int) []float64 { return a.bands[i*a.width : (i+1)*a.width] }
