package fabric_test

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// passenger is a letter that travels in frames.
type passenger struct {
	letter
	hop
	path []int32
	// The letters of one message take a single seat if they are shared.
	message int
	shared  bool
}

// stop is where passengers wait for frames. A broadcast goes to -1.
type stop struct {
	phase    fabric.Phase
	from, to int32
}

// moveFrames takes the step's letters along their paths, all one hop at a time.
func (r *reference) moveFrames() {
	slices.SortStableFunc(r.posted, func(a, b passenger) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.message, b.message), slices.Compare(a.path, b.path))
	})
	for index := range r.graph.Len() {
		// A seat has the passengers that share it.
		seats := map[stop][][]*passenger{}
		for i := range r.posted {
			p := &r.posted[i]
			if p.lost || index+1 >= len(p.path) {
				continue
			}
			at := stop{p.phase, p.path[index], p.path[index+1]}
			if p.shared && r.setting.Broadcast {
				at.to = -1
			}
			if last := len(seats[at]) - 1; p.shared && last >= 0 && seats[at][last][0].message == p.message {
				seats[at][last] = append(seats[at][last], p)
			} else {
				seats[at] = append(seats[at], []*passenger{p})
			}
		}
		for at, all := range seats {
			r.depart(at, all, index)
		}
	}
	for _, p := range r.posted {
		r.arrive(p.letter, p.hop)
	}
	r.posted = nil
}

func (r *reference) depart(at stop, seats [][]*passenger, index int) {
	ready := 0.0
	for _, seat := range seats {
		ready = max(ready, seat[0].time)
	}
	for number, frame := range slices.Collect(slices.Chunk(seats, (r.setting.Frame-12)/12)) {
		key := func(purpose draw.Purpose) draw.Key {
			kind := int(at.phase)<<9 + 2 - int(min(at.to, 0))
			step := draw.New(r.setting.Seed, purpose, r.trial).With(int(r.step.Exchange)).With(int(r.step.Round))
			return step.With(kind).With(index).With(int(at.from)).With(number)
		}
		p, reached := packet{at.phase, at.from, int64(12 + 12*len(frame))}, map[int32]hop{}
		if at.to >= 0 {
			reached[at.to] = r.try(p, at.from, at.to, ready, key(draw.LinkLoss).With(int(at.to)), key(draw.Jitter).With(int(at.to)))
		} else {
			r.transmit(p, at.from)
			for _, w := range r.graph.Neighbours(at.from) {
				reached[w] = (hop{r.loses(at.from, w, p.bytes, key(draw.LinkLoss).With(int(w))), r.after(ready, key(draw.Jitter))})
				if !reached[w].lost {
					r.receive(p, w)
				}
			}
		}
		for _, passenger := range slices.Concat(frame...) {
			passenger.hop = reached[passenger.path[index+1]]
		}
	}
}
