package agent

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// erasure lets Algorithm 1 work round dead agents. The bank is twice redundant,
// so the least-squares problem without their rows usually has the same solution.
// An agent suspects a peer from its silence alone, and takes that back if it
// hears from the peer again.
type erasure struct {
	silence   []int // by place, the iterations since the last sign of life
	suspected []bool
	erased    []bool // the rows that the matrices lack, on B(k, 2r+σ)
	wards     []ward
	overhang  int
	probeStep float64 // the probe's largest change in the last iteration
}

func (a *Agent) initializeErasure(t *Turn) error {
	s := a.totals
	s.erasure = &erasure{silence: make([]int, len(s.newest)), suspected: make([]bool, len(s.newest))}
	for place, row := range a.reliable.rows {
		if row == 0 && place > 0 {
			s.silence[place], s.suspected[place] = a.protocol.Patience, true
		}
	}
	s.startProbe(a.ball(t, a.protocol.Reach()).IDs)
	return a.regroup(t)
}

// noteSigns counts one more iteration of silence for those not heard from.
func (e *erasure) noteSigns(rows []int32, late []fabric.Parcel) {
	for place := 1; place < len(rows); place++ {
		if e.silence[place]++; rows[place] != 0 {
			e.silence[place] = 0
		}
	}
	for _, parcel := range late {
		if parcel.Phase != fabric.ProxyV {
			e.silence[parcel.Slot] = 0
		}
	}
}

// updateSuspects reports whether any suspicion that matters to the agent, one
// on B(k, 2r+σ), has begun or ended.
func (e *erasure) updateSuspects(patience int) (changed bool) {
	for place := range e.erased {
		suspect := e.silence[place] >= patience
		changed = changed || suspect != e.suspected[place]
		e.suspected[place] = suspect
	}
	return changed
}

// regroup drops the suspects' rows, refactors, and finds their keepers.
func (a *Agent) regroup(t *Turn) error {
	s, z := a.totals, a.reliable.received()
	erased := make([]bool, len(z.Index))
	for place, row := range z.Index {
		erased[place] = row == 0 || s.suspected[place]
	}
	overhang := s.overhang
	a.appointKeepers(t)
	if slices.Equal(erased, s.erased) && s.overhang == overhang {
		return nil
	}
	if s.erased = erased; !slices.Contains(erased, true) {
		erased = nil
	}
	if err := a.solve(t, z, erased); err != nil {
		return err
	}
	// The probe's subbands are zero. Both columns then catch up with the view.
	u := a.u(t)
	for i := len(u)/2 - 1; i >= 0; i-- {
		u[2*i], u[2*i+1] = u[i], 0
	}
	a.step1Solve(t, kernel.Rows{Index: t.work.Sequence(len(s.newest)), Values: s.view, Stride: s.parts})
	return nil
}
