package link

import (
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// This file follows one message of one trial hop by hop, from its sender to each receiver.

// Rules says how radios use the links; see fabric.Conditions.
type Rules struct {
	Retries                int
	Broadcast, FixedRoutes bool
	// Metered is true if it matters which other radios hear a broadcast.
	Metered bool
}

// Message is what a journey depends on, besides the links and the receivers.
type Message struct {
	Routes *route.Tree
	Lane   int
	Bytes  int64
	// OnTree is true if the receivers share copies.
	OnTree            bool
	LossKey, DelayKey draw.Key
}

// Follower keeps what happened to the last message that it followed.
type Follower struct {
	Net *Net
	Rules
	// Trips is by receiver.
	Trips []Trip

	message Message
	// nodes is by node of the routes, as far as the receivers need them.
	nodes []node
	// overheard lists a vertex for each time that its radio hears a broadcast.
	overheard []int32
}

// node is what happens at one node of the routes.
type node struct {
	trip Trip
	// stop, if the trip is lost on a link that is down, is the node at its far end.
	stop           int32
	sent, received int32
	wanted         bool
}

// Follow takes a message to some receivers of its routes, and returns its transmissions.
func (f *Follower) Follow(m Message, to []int32) (transmissions int64) {
	last := int32(0)
	for _, i := range to {
		last = max(last, m.Routes.Node[i])
	}
	f.message, f.nodes, f.Trips, f.overheard = m, kernel.Zeros(f.nodes, int(last)+1), f.Trips[:0], f.overheard[:0]
	if m.OnTree {
		f.followTree(to)
	} else {
		f.followPaths(to)
	}
	for i := range f.nodes {
		transmissions += int64(f.nodes[i].sent)
	}
	return transmissions
}

// Itemize lists what each radio did for the message.
func (f *Follower) Itemize(list *usage.Pending) {
	for i := range f.nodes {
		if n := &f.nodes[i]; n.sent+n.received > 0 {
			list.Add(f.message.Routes.Vertex[i], n.sent, n.received)
		}
	}
	for _, v := range f.overheard {
		list.Add(v, 0, 1)
	}
}

// ItemizeAcks lists an acknowledgement for each copy that crossed a link.
func (f *Follower) ItemizeAcks(list *usage.Pending) {
	tree := f.message.Routes
	for i := 1; i < len(f.nodes); i++ {
		if copies := f.nodes[i].received; copies > 0 {
			list.Add(tree.Vertex[i], copies, 0)
			list.Add(tree.Vertex[tree.Parent[i]], 0, copies)
		}
	}
}
