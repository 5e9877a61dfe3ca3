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
	awake    fabric.Lanes
	held     proposals
	late     []fabric.Parcel     // late v, waiting for the next step 5
	opening  *localsolve.Opening // nil unless the matrices can be used again
	// spare is the last solve's updates, for their memory.
	spare *erasure
}

func (a *algorithm1) Start(last method.Machine, in method.Input) method.Machine {
	k := sensor.Recycle[solver](last)
	if k.protocol == nil || !a.Protocol.Equal(&k.protocol.Problem) {
		k.opening = nil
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
	// Where a coarser level could not give the value, its rows are erased too.
	k.SendIn(t, t.Lanes&^k.updates.free(k), k.Descend(t))
}

func (k *solver) forgetLastSolve(t *method.Turn) {
	k.awake = t.Lanes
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

// solve sets u_k = G₀z₀ + G₁z₁.
func (k *solver) solve(t *method.Turn, z kernel.Rows) (err error) {
	work, opening := &t.Scratch.Workspace, k.opening
	if opening == nil || !k.Intact() {
		problem := &k.protocol.Problem
		if opening, err = work.Factor(k.Ball(t, problem.Reach()), problem, nil, &k.coupling); err != nil {
			return err
		}
		k.opening = nil
		if k.protocol.Reuse && k.Intact() {
			k.opening = opening.Clone()
		}
	}
	opening.Solve(k.u(t), z, work)
	return nil
}

// u returns u_k, with a row for each vertex of B(k, r). It lives in the outbox, from
// which step 2 sends it without a copy.
func (k *solver) u(t *method.Turn) []float64 {
	return t.Radio.Outbox()[:k.Within(t, k.protocol.Radius)*k.columns()]
}

// keepLate saves the values of v that came as parcels. A late u is dropped: it
// corrects an x that has moved on.
func (k *solver) keepLate(t *method.Turn) {
	for _, parcel := range t.Inbox.Parcels {
		parcel.Slot = k.Place(parcel.Slot)
		// Where links are missing, a parcel can be about a place that only a repair reaches.
		if parcel.Exchange != k.Open.Exchange || parcel.Slot <= 0 || int(parcel.Slot) >= k.Within(t, k.protocol.Problem.Reach()) {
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

func (k *solver) Value(dst []float64) (free fabric.Lanes) {
	k.Cascade.Value(dst)
	free = k.updates.free(k)
	for lane := range free.All() {
		dst[lane] = math.NaN()
	}
	return free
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
