package link

import "github.com/sdnsim/sdnsim/internal/base/route"

// followTree sends one copy down the branches that lead to a receiver.
func (f *Follower) followTree(to []int32) {
	tree := f.message.Routes
	for _, receiver := range to {
		for i := tree.Node[receiver]; i > 0 && !f.nodes[i].wanted; i = tree.Parent[i] {
			f.nodes[i].wanted = true
		}
	}
	for i := range int32(len(f.nodes)) {
		if f.nodes[i].wanted {
			f.forward(tree.Parent[i], i)
		}
	}
	for _, receiver := range to {
		t := Trip{Lost: true}
		if i := tree.Node[receiver]; i != route.Unreachable {
			t = f.nodes[i].trip
		}
		f.Trips = append(f.Trips, t)
	}
}

// forward takes the copy from a node of the tree to its child.
func (f *Follower) forward(parent, child int32) {
	m, from, to := &f.message, &f.nodes[parent], &f.nodes[child]
	if from.trip.Lost {
		to.trip.Lost = true
		return
	}
	v, w := m.Routes.Vertex[parent], m.Routes.Vertex[child]
	if f.Broadcast {
		// One transmission takes one time, whoever hears it.
		to.trip = f.hear(v, w, from.trip.Time)
		if from.sent == 0 {
			from.sent = 1
			f.overhear(v)
		}
		return
	}
	var tries int32
	id, over := int(f.Net.IDs[w]), f.Net.Hop(v, w, m.Bytes, m.Lane)
	to.trip, tries = f.Net.Cross(from.trip.Time, over, m.LossKey.With(id), m.DelayKey.With(id), f.Retries)
	if from.sent += tries; !to.trip.Lost {
		to.received++
	}
}

// hear returns the trip of a broadcast by v to its neighbour w.
func (f *Follower) hear(v, w int32, before float64) Trip {
	m, from, to := &f.message, int(f.Net.IDs[v]), int(f.Net.IDs[w])
	t, _ := f.Net.Cross(before, f.Net.Hop(v, w, m.Bytes, m.Lane), m.LossKey.With(to).With(from), m.DelayKey.With(from), 0)
	return t
}

// overhear lists the radios that hear a broadcast by v.
func (f *Follower) overhear(v int32) {
	if !f.Metered {
		return
	}
	for _, w := range f.Net.Neighbours(v) {
		if !f.hear(v, w, 0).Lost {
			f.overheard = append(f.overheard, w)
		}
	}
}
