package algorithm1

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// solver is one vertex's state machine in Algorithm 1.
type solver struct {
	sensor  sensor.Sensor
	cascade cascade.Cascade
	method  *Method
	state
	kept kept
	// levelsBegun counts the solves that have been started.
	levelsBegun int
}

// state is all that one solve changes. It is replaced as a whole, so nothing in it can
// reach the next level or the next run.
type state struct {
	updates updates
	awake   fabric.Lanes
	held    proposals
	past    method.History   // of v(k)
	late    []*fabric.Parcel // late v, waiting for the next step 5
}

// kept is what outlasts a run: matrices, which depend only on the ball and the problem, and memory.
type kept struct {
	coupling localsolve.Coupling
	opening  *localsolve.Opening // nil unless the matrices can be used again
	spare    *erasure            // the last solve's updates, for their memory
}

// Start implements method.Method.
func (m *Method) Start(last method.Machine, in method.Input) method.Machine {
	k, recycled := last.(*solver)
	if !recycled {
		k = new(solver)
	} else if !m.Problem.Equal(&k.method.Problem) {
		k.kept.opening = nil
	}
	k.empty(m)
	k.cascade.Restart(&k.sensor, k, &m.Bank, in)
	if m.erasure() {
		k.cascade.KeepReadings()
	}
	return k
}

// empty keeps only memory from the last batch. Its large frame must not lie under Start's other calls,
// or each agent's stack would double.
//
//go:noinline
func (k *solver) empty(m *Method) {
	*k = solver{sensor: k.sensor, cascade: k.cascade, method: m, state: state{updates: increments{}, held: k.held.emptied()}, kept: k.kept}
}

func (k *solver) Take(t *method.Turn) { k.sensor.Take(t) }
func (k *solver) Bands() []float64    { return k.sensor.Bands() }

func (k *solver) Repairs() []method.Repair {
	if e := k.erasure(); e != nil {
		return slices.Concat(k.sensor.Repairs(), e.keeper.Restored())
	}
	return k.sensor.Repairs()
}

// erasure returns nil unless the agent has begun a solve with erasure.
func (k *solver) erasure() *erasure {
	e, _ := k.updates.(*erasure)
	return e
}

func (k *solver) Finish(t *method.Turn) {
	switch open := k.sensor.Open.Phase; {
	case k.wasAway(t):
		k.rejoin(t)
	case open == method.PhaseAnalysis:
		k.cascade.Analyse(t)
	case open == method.PhaseGather:
		k.initialize(t, k.sensor.Received(t))
	case open == method.PhaseRestore:
		k.takeParcels(t)
		k.erasure().solveIfDue(k, t)
	case open == method.PhaseU:
		k.keepLate(t)
	default:
		k.endIteration(t)
	}
}

func (k *solver) Begin(t *method.Turn) {
	k.awake &= t.Lanes
	switch t.Phase {
	case method.PhaseAnalysis:
		k.sensor.Send(t, k.cascade.Signal(t))
	case method.PhaseGather:
		k.sensor.Send(t, k.cascade.Descend(t))
	case method.PhaseRestore:
		k.erasure().restore(t)
	case method.PhaseU:
		k.step2SendU(t)
	default:
		k.step4SendV(t, k.step3Average(t))
	}
}

func (k *solver) beginSolve(t *method.Turn) {
	k.state = state{updates: increments{}, awake: t.Lanes, held: k.held.emptied(), past: method.NewHistory(k.method.Rule, k.sensor.Width)}
	if !k.method.totals() {
		return
	}
	if k.kept.spare == nil {
		k.kept.spare = new(erasure)
	}
	k.updates = &k.kept.spare.totals
	if k.method.erasure() {
		k.updates = k.kept.spare
	}
}

// solve sets u_k = G₀z₀ + G₁z₁, with the matrices of a healthy network.
func (k *solver) solve(t *method.Turn, z kernel.Rows) {
	work, opening := &t.Scratch.Workspace, k.kept.opening
	if opening == nil {
		problem, ball := &k.method.Problem, t.Radio.Ball(k.method.updateRadius())
		opening = work.Factor(ball, problem, nil, &k.kept.coupling)
		if k.method.Reuse {
			k.kept.opening = opening.Clone()
		}
	}
	opening.Solve(k.u(t), z, work)
}

// u returns u_k, with a row for each vertex of B(k, r). It lives in the outbox, from
// which step 2 sends it without a copy.
func (k *solver) u(t *method.Turn) []float64 {
	return t.Radio.Outbox()[:t.Radio.Within(k.method.Problem.Radius)*k.sensor.Width]
}

// takeParcels lists the late values of v, until the end of the turn, and hands on the parcels of
// recovery. A late u is dropped: it corrects an x that has moved on.
func (k *solver) takeParcels(t *method.Turn) {
	radius := k.method.updateRadius()
	slots := int32(t.Radio.Within(radius))
	for i := range t.Inbox.Parcels {
		p := &t.Inbox.Parcels[i]
		// Where links are missing, a parcel can be about a slot that only a repair reaches.
		known := p.Slot >= 0 && p.Slot < slots && k.sensor.Near(p.Slot, radius).Has(int(p.Lane))
		if p.Exchange != k.sensor.Open.Exchange || !known {
			continue
		}
		switch p.Phase {
		case method.PhaseV, method.PhaseRepeat, method.PhaseRejoin:
			k.late = append(k.late, p)
		default:
			k.updates.read(k, t, p)
		}
	}
}

// keepLate is takeParcels in a turn without step 5. The inbox will be gone by the next.
func (k *solver) keepLate(t *method.Turn) {
	k.takeParcels(t)
	for i, p := range k.late {
		k.late[i] = new(*p)
	}
}

func (k *solver) header(kind fabric.Phase, lanes fabric.Lanes) fabric.Header {
	return fabric.NewHeader(lanes, kind, 1)
}

func (k *solver) message(kind fabric.Phase, lanes fabric.Lanes, values []float64) fabric.Message {
	return fabric.Message{Header: k.header(kind, lanes), Values: values}
}

func (k *solver) iterating() bool {
	open := k.sensor.Open.Phase
	return open == method.PhaseU || open == method.PhaseV || open == method.PhaseClose
}

func (k *solver) Busy() fabric.Lanes {
	switch {
	case k.iterating():
		return k.awake | k.updates.repeating(k)
	case k.sensor.Open.Phase == method.PhaseRestore:
		return k.erasure().busy
	}
	return k.sensor.Busy()
}

func (k *solver) Value(dst []float64) (blank fabric.Lanes) { return k.sensor.Value(dst) }

func (k *solver) Wards() []method.Estimate {
	if e := k.erasure(); e != nil {
		return e.keeper.Estimates()
	}
	return nil
}

// View implements method.Machine.
func (k *solver) View() method.View {
	view := k.sensor.View()
	view.Asleep = k.iterating() && !k.awake.Has(0)
	if e := k.erasure(); e != nil {
		view.Watch.Restoring = e.keeper.Sent
		for slot, suspected := range e.suspected {
			if suspected.Has(0) {
				view.Suspected = append(view.Suspected, int32(slot))
			}
		}
	}
	return view
}
