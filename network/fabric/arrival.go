package fabric

import (
	"math"
	"slices"
)

// delayed is a late message and the step in which it arrives.
type delayed struct {
	Parcel
	due int
}

// arrives ends a trip of the open dispatch, and reports whether the receiver gets the
// message within the step. A late message is kept until it is due.
func (r *Radio) arrives(t trip, to int32, values []float64) bool {
	f, d := r.fabric, &r.dispatch
	if t.lost || f.dead[to] || r.lostEndToEnd(to) {
		r.counts[d.Phase].dropped++
		return false
	}
	r.longestOfAll = max(r.longestOfAll, t.time)
	if f.setting.Deadline == 0 {
		return true
	}
	// The margin keeps three hops of 0.1 within a deadline of 0.3.
	steps := math.Ceil(min(t.time/f.setting.Deadline, 1e9) - 1e-9)
	if steps <= 1 {
		return true
	}
	r.counts[d.Phase].late++
	r.delayed = append(r.delayed, delayed{r.parcel(to, values), f.clock + int(steps) - 1})
	return false
}

func (r *Radio) lostEndToEnd(to int32) bool {
	f := r.fabric
	if f.pairs.active {
		return f.pairs.down(f.region.IDs[r.vertex], f.region.IDs[to])
	}
	return f.setting.Loss > 0 && r.dispatch.lossKey.With(int(f.region.IDs[to])).Uniform() < f.setting.Loss
}

func (r *Radio) parcel(to int32, values []float64) Parcel {
	f, d := r.fabric, &r.dispatch
	p := Parcel{
		From: f.region.IDs[r.vertex], To: f.region.IDs[to], About: d.about,
		Phase: d.Phase, Exchange: f.step.Exchange, Round: f.step.Round,
	}
	p.Parts = d.Parts
	if copy(p.Values[:], values) < int(d.Parts) {
		p.Long = new(slices.Clone(values))
	}
	return p
}
