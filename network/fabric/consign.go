package fabric

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
)

// With frames, what a message costs depends on the others of its step. So a radio only consigns it, and
// frames.go moves all together when the step is settled. Where chance or a broken route can take a frame,
// the message's fate must wait for that too. Elsewhere it arrives as it would without frames.

// Leg is one link of a message's routes.
type Leg struct {
	// From and To are vertices of the region, or in a Transfer their IDs. Link is the index in its Adjacent.
	From, To, Link int32
	// Hop counts the links before this one. The copies from First up to End go this way.
	Hop, First, End int32
}

// Consignment is one message to some receivers, as the radios on its way see it.
type Consignment struct {
	// Sender and About are vertex IDs.
	Sender, About int32
	Header
	// Shared is true if the receivers share copies.
	Shared bool
	// Legs is in the order of Hop, and those from one vertex are together.
	Legs   []Leg
	Copies int32
}

// chart is the legs to some receivers.
type chart struct {
	legs []Leg
	// to lists the receivers, and copies gives the number of each one's copy, or route.Unreachable.
	to, copies []int32
}

// consigned is a consignment in the fabric's hands.
type consigned struct {
	Consignment
	// trips is by copy. It is nil where all get through.
	trips []link.Trip
	// legsDone counts the legs that have been travelled.
	legsDone int
	// The rest is for an own vertex's message whose fate waits.
	chart   *chart
	vertex  int32
	account *counts
	ends    ends
}

// fatesWait reports whether frames decide what becomes of messages.
func (c *Conditions) fatesWait() bool { return c.Frame > 0 && (c.hasRandomLinks() || c.FixedRoutes) }

// consignToSlots is consign for the slots of the open vertex's ball; see deliver.
func (r *Radio) consignToSlots(h Header, to []int32, at ends) {
	f := r.fabric
	at.receivers = r.peers(f.wiring.Reach)
	if to != nil {
		r.consign(h, f.region.IDs[r.vertex], r.draw(r.ballRoutes(0), to[1:]), at, at.stride == 0)
		return
	}
	known := r.knownRoutes()
	if known.charts == nil {
		known.charts = make([]*chart, f.wiring.Reach+1)
	}
	whole := &known.charts[f.step.Radius]
	if *whole == nil {
		*whole = r.draw(r.ballRoutes(0), r.addresseesIn(0)[1:])
	}
	r.consign(h, f.region.IDs[r.vertex], *whole, at, at.stride == 0)
}

func (r *Radio) consign(h Header, about int32, over *chart, at ends, shared bool) {
	f := r.fabric
	r.consigned = append(r.consigned, consigned{
		Consignment: Consignment{f.region.IDs[r.vertex], about, h, shared && f.setting.onTrees(), over.legs, int32(len(over.to))},
		chart:       over, vertex: r.vertex, account: r.account, ends: at,
	})
	if f.setting.fatesWait() {
		r.count(h, int64(len(over.to)), 0)
	}
}

// draw charts the routes to some of their receivers. It numbers the copies in the order of the IDs along
// their routes, so that those which share a link have consecutive numbers.
func (r *Radio) draw(over *route.Tree, to []int32) *chart {
	region, nodes := r.fabric.region, len(over.Parent)
	r.counted = kernel.Zeros(r.counted, 3*nodes)
	own, below, next := r.counted[:nodes], r.counted[nodes:2*nodes], r.counted[2*nodes:]
	for _, i := range to {
		if node := over.Node[i]; node != route.Unreachable {
			own[node], below[node] = 1, 1
		}
	}
	var used []int32
	for node := int32(nodes) - 1; node > 0; node-- {
		if below[over.Parent[node]] += below[node]; below[node] > 0 {
			used = append(used, node)
		}
	}
	slices.SortFunc(used, func(a, b int32) int {
		return cmp.Or(cmp.Compare(over.Hops[a], over.Hops[b]), cmp.Compare(over.Parent[a], over.Parent[b]),
			cmp.Compare(region.IDs[over.Vertex[a]], region.IDs[over.Vertex[b]]))
	})

	c := &chart{legs: make([]Leg, len(used)), to: slices.Clone(to), copies: make([]int32, len(to))}
	for i, node := range used {
		parent := over.Parent[node]
		from, to, first := over.Vertex[parent], over.Vertex[node], next[parent]
		c.legs[i] = Leg{from, to, route.Link(&region.Graph, from, to), int32(over.Hops[parent]), first, first + below[node]}
		next[parent], next[node], own[node] = first+below[node], first+own[node], first
	}
	for i, receiver := range to {
		if c.copies[i] = over.Node[receiver]; c.copies[i] != route.Unreachable {
			c.copies[i] = own[c.copies[i]]
		}
	}
	return c
}

// landConsigned ends the trips of the radio's messages whose fates have waited.
func (r *Radio) landConsigned() {
	for i := range r.consigned {
		c, d := &r.consigned[i], &r.sending
		r.vertex, r.account, d.trips = c.vertex, c.account, d.trips[:0]
		r.address(c.Header, c.About)
		for _, number := range c.chart.copies {
			t := link.Trip{Lost: true}
			if number != route.Unreachable {
				t = c.trips[number]
			}
			d.trips = append(d.trips, t)
		}
		r.land(c.Lanes, c.chart.to, d.trips, &c.ends)
	}
}
