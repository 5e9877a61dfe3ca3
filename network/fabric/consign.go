package fabric

import (
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
)

// With frames, what a message costs depends on the others of its step. So a radio only consigns it, and
// frames.go moves all together when the step is settled. Where chance or a broken route can take a frame,
// the message's fate must wait for that too. Elsewhere it arrives as it would without frames.

// consigned is an own vertex's message in a step with frames.
type consigned struct {
	link.Consignment
	// The rest serves if its fate waits. about is a vertex ID.
	header        Header
	chart         *link.Chart
	vertex, about int32
	account       *counts
	ends          ends
}

// fatesWait reports whether frames decide what becomes of messages.
func (c *Conditions) fatesWait() bool { return c.Frame > 0 && (c.hasRandomLinks() || c.FixedRoutes) }

// consignToSlots is consign for the slots of the open vertex's ball; see deliver.
func (r *Radio) consignToSlots(h Header, to []int32, at ends) {
	f := r.fabric
	at.receivers = r.peers(f.wiring.Ball)
	if to != nil {
		r.consign(h, f.region.IDs[r.vertex], r.draw(r.ballRoutes(0, r.Within(r.fabric.step.Radius)), to[1:]), at, at.stride == 0)
		return
	}
	known := r.knownRoutes()
	if known.charts == nil {
		known.charts = make([]*link.Chart, f.wiring.Ball+1)
	}
	whole := &known.charts[f.step.Radius]
	if *whole == nil {
		*whole = r.draw(r.ballRoutes(0, r.Within(r.fabric.step.Radius)), r.addresseesIn(0)[1:])
	}
	r.consign(h, f.region.IDs[r.vertex], *whole, at, at.stride == 0)
}

func (r *Radio) consign(h Header, about int32, chart *link.Chart, at ends, shared bool) {
	f := r.fabric
	r.consigned = append(r.consigned, consigned{
		Consignment: link.Consignment{
			FrameKind: link.FrameKind{Phase: uint8(h.Phase), Parts: h.Parts, Bytes: h.Bytes, Broadcast: shared && f.setting.Broadcast},
			Sender:    f.region.IDs[r.vertex], Shared: shared && f.setting.onTrees(), Legs: chart.Legs, Copies: int32(len(chart.To)),
		},
		header: h, chart: chart, vertex: r.vertex, about: about, account: r.account, ends: at,
	})
	if f.setting.fatesWait() {
		r.count(h, int64(len(chart.To)), 0)
	}
}

func (r *Radio) draw(over *route.Tree, to []int32) *link.Chart {
	return link.DrawChart(&r.fabric.region.Graph, r.fabric.region.IDs, over, to)
}

// landConsigned ends the trips of the radio's messages whose fates have waited.
func (r *Radio) landConsigned() {
	var trips []link.Trip
	for i := range r.consigned {
		c := &r.consigned[i]
		r.vertex, r.account, trips = c.vertex, c.account, trips[:0]
		r.address(c.header, c.about)
		for _, number := range c.chart.Copies {
			t := link.Trip{Lost: true}
			if number != route.Unreachable {
				t = c.Trips[number]
			}
			trips = append(trips, t)
		}
		r.land(c.header.Lanes, c.chart.To, trips, &c.ends)
	}
}
