package agent

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// solver is one vertex's state machine in Algorithm 1.
type solver struct {
	cascade.Cascade
	protocol *Protocol
	updates  updates
	coupling localsolve.Coupling
	// overhang is how far beyond r the agent solves, for dead vertices.
	overhang int
	awake    fabric.Lanes
	held     proposals
	late     []fabric.Parcel // late v, waiting for the next step 5
	// whole is nil unless the matrices of the intact network are kept for later solves.
	whole *matrices
	// spare is the last solve's updates, for their memory.
	spare *erasure
}

type matrices struct {
	opening *localsolve.Opening
	// If the solver's coupling is theirs, aside is memory for another. Otherwise it is theirs.
	inUse bool
	aside localsolve.Coupling
}

func (a *algorithm1) Start(last method.Machine, in method.Input) method.Machine {
	k := sensor.Recycle[solver](last)
	if k.protocol == nil || !a.Protocol.Equal(&k.protocol.Problem) {
		k.whole = nil
	}
	k.protocol = a.Protocol
	k.updates = increments{}
	k.awake = 0
	k.Restart(&a.Bank, in)
	return k
}

func (k *solver) Take(t *method.Turn) error { return k.Run(t, k) }

func (k *solver) Finish(t *method.Turn) error {
	if k.wasAway(t) {
		return k.rejoin(t)
	}
	switch k.Open.Phase {
	case fabric.Analysis:
		k.Analyse(t)
	case fabric.Gather:
		return k.initialize(t, k.Received(t))
	case fabric.U:
		k.keepLate(t)
	default:
		return k.endIteration(t)
	}
	return nil
}

func (k *solver) Begin(t *method.Turn) {
	k.awake &= t.Lanes
	switch t.Phase {
	case fabric.Analysis:
		k.Send(t, k.Signal(t))
	case fabric.Gather:
		k.sendSubbands(t)
	case fabric.U:
		k.step2SendU(t)
	default:
		k.step4SendV(t, k.step3Average(t))
	}
}

func (k *solver) sendSubbands(t *method.Turn) {
	subbands := k.Descend(t)
	if k.updates.determined(k) {
		k.Send(t, subbands)
	} else {
		k.Withhold(t, 2) // a coarser level could not give this value, so its rows are erased too
	}
}

func (k *solver) forgetLastSolve(t *method.Turn) {
	k.awake = t.Lanes
	k.overhang = 0
	k.held.holding = 0
	k.late = nil
	if !k.protocol.Totals {
		return
	}
	if k.spare == nil {
		k.spare = new(erasure)
	}
	k.updates = &k.spare.totals
	if k.protocol.Erasure {
		k.updates = k.spare
	}
}

// solve sets u_k = G₀z₀ + G₁z₁, without the rows of erased vertices.
func (k *solver) solve(t *method.Turn, z kernel.Rows, erased []bool) error {
	work, intact := &t.Scratch.Workspace, erased == nil && k.Intact()
	if intact && k.whole != nil {
		k.switchCoupling(true)
		k.whole.opening.Solve(k.u(t), z, work)
		return nil
	}
	k.switchCoupling(false)
	problem := k.protocol.Problem
	problem.Overhang = k.overhang
	opening, err := work.Factor(k.Ball(t, problem.Reach()), &problem, erased, &k.coupling)
	if err != nil {
		return err
	}
	if intact && k.protocol.Reuse {
		k.whole = &matrices{opening: opening.Clone(), inUse: true}
	}
	opening.Solve(k.u(t), z, work)
	return nil
}

// switchCoupling brings the intact network's coupling into use, or puts it aside.
func (k *solver) switchCoupling(toWhole bool) {
	if k.whole != nil && k.whole.inUse != toWhole {
		k.coupling, k.whole.aside = k.whole.aside, k.coupling
		k.whole.inUse = toWhole
	}
}

// u returns u_k, with a row for each vertex that the agent solves for. It lives
// in the outbox, from which step 2 sends it without a copy.
func (k *solver) u(t *method.Turn) []float64 {
	return t.Radio.Outbox()[:k.Within(t, k.protocol.Radius+k.overhang)*k.columns()]
}

// keepLate saves the values of v that came as parcels. A late u is dropped: it
// corrects an x that has moved on.
func (k *solver) keepLate(t *method.Turn) {
	for _, parcel := range t.Inbox.Parcels {
		parcel.Slot = k.Place(parcel.Slot)
		if parcel.Exchange != k.Open.Exchange || parcel.Slot <= 0 {
			continue
		}
		switch parcel.Phase {
		case fabric.V, fabric.Repeat, fabric.ProxyV, rejoinPhase:
			k.late = append(k.late, parcel)
		case tradePhase, answerPhase:
			k.updates.trade(k, t, &parcel)
		default:
		}
	}
}

func (k *solver) header(phase fabric.Phase, lanes fabric.Lanes) fabric.Header {
	return fabric.Header{Lanes: lanes, Phase: phase, Parts: uint8(k.protocol.Parts())}
}

func (k *solver) message(phase fabric.Phase, lanes fabric.Lanes, values []float64) fabric.Message {
	return fabric.Message{Header: k.header(phase, lanes), Values: values}
}

func (k *solver) Busy() fabric.Lanes {
	switch k.Open.Phase {
	case fabric.U, fabric.V, fabric.Close:
		return k.awake | k.updates.repeating(k)
	default:
		return k.Cascade.Busy()
	}
}

func (k *solver) Value(dst []float64) (determined bool) {
	if !k.updates.determined(k) {
		dst[0] = math.NaN()
		return false
	}
	return k.Cascade.Value(dst)
}

func (k *solver) Wards() []method.Estimate {
	if e, erasing := k.updates.(*erasure); erasing {
		return e.estimates(k)
	}
	return nil
}

func (k *solver) Warm(phase fabric.Phase) {
	k.Cascade.Warm(phase)
	if phase == fabric.U {
		k.coupling.Warm()
	}
}
