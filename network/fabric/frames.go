package fabric

import (
	"errors"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// A frame is tried, acknowledged and lost as a whole, and so can decide the fate of messages from several
// parts. Therefore every part moves the messages of all, and counts only what its own radios do.

// freight is the fabric as a link.Mover sees it.
type freight struct {
	*Fabric
	mover   link.Mover
	foreign []link.Consignment
}

// settle moves the step's messages.
func (f *freight) settle() {
	var all []*link.Consignment
	for i := range f.foreign {
		all = append(all, &f.foreign[i])
	}
	for _, r := range f.radios {
		for i := range r.consigned {
			all = append(all, &r.consigned[i].Consignment)
		}
	}
	if f.mover.Move(all, f); f.mover.Fateful {
		kernel.Each(len(f.radios), func(i int) { f.radios[i].landConsigned() })
	}
	for _, r := range f.radios {
		r.consigned = r.consigned[:0]
	}
	f.foreign = f.foreign[:0]
}

func (f *freight) Capacity(kind link.FrameKind) int32 {
	return int32(f.setting.Capacity(int(kind.Bytes)))
}

func (f *freight) Send(frame *link.Frame, trips []link.Trip) []link.Trip {
	bytes, tries := FrameSize(int(frame.Messages), int(frame.Bytes)), int32(1)
	onAir, retries, hearers := bytes+int64(f.setting.Overhead), f.setting.Retries, []int32{frame.To}
	if frame.Broadcast {
		retries, hearers = 0, f.region.Neighbours(frame.From)
	}
	for _, to := range hearers {
		trip := link.Trip{Lost: !f.net.Works(frame.From, to, 0)}
		if f.mover.Fateful {
			trip, tries = f.cross(frame, to, bytes, retries)
			trips = append(trips, trip)
		}
		if trip.Lost {
			continue
		}
		if f.charge(to, usage.Count{Received: 1, ReceivedBytes: onAir}); retries > 0 {
			f.charge(to, usage.Count{SentBytes: AckBytes})
			f.charge(frame.From, usage.Count{ReceivedBytes: AckBytes})
		}
	}
	f.charge(frame.From, usage.Count{Sent: int64(tries), SentBytes: int64(tries) * onAir})
	if int(frame.From) < f.region.Own {
		load := usage.Load{Transmissions: int64(tries), Bytes: int64(tries) * bytes}
		f.radios[0].counts[frame.Phase].load.All.Add(load)
		f.loads[frame.From].All.Add(load)
	}
	return trips
}

func (f *freight) cross(frame *link.Frame, to int32, bytes int64, retries int) (trip link.Trip, tries int32) {
	ids := f.region.IDs
	narrow := func(key draw.Key) draw.Key {
		return key.With(frame.FrameKind.Number()).With(int(frame.Hop)).With(int(ids[frame.From])).With(int(frame.Number))
	}
	loss, delay := narrow(f.draws.keys[0].link).With(int(ids[to])), narrow(f.draws.keys[0].jitter)
	if !frame.Broadcast { // which takes one time, whoever hears it
		delay = delay.With(int(ids[to]))
	}
	return f.net.Cross(frame.Ready, f.net.Hop(frame.From, to, bytes, 0), loss, delay, retries)
}

func (f *freight) charge(v int32, more usage.Count) {
	if f.setting.Metered && int(v) < f.region.Own {
		f.meter.Spent.All[v].Add(&more)
	}
}

// ExportFreight returns what the other parts must Import before they settle a step with frames.
func (f *Fabric) ExportFreight() (t Transfer) {
	for _, r := range f.radios {
		for _, c := range r.consigned {
			c.Legs = slices.Clone(c.Legs)
			for i, leg := range c.Legs {
				c.Legs[i].From, c.Legs[i].To = f.region.IDs[leg.From], f.region.IDs[leg.To]
			}
			t.Freight = append(t.Freight, c.Consignment)
		}
	}
	return t
}

func (f *Fabric) importFreight(all []link.Consignment) error {
	for _, c := range all {
		// The region has every component with an own vertex, and no other's messages can share a frame.
		if _, near := f.find(c.Sender); !near {
			continue
		}
		fits := f.setting.Frame > 0 && c.Phase < MaxPhases && c.Copies >= 0 && int(c.Copies) <= f.region.Len()
		for i := 0; fits && i < len(c.Legs); i++ {
			leg := &c.Legs[i]
			from, hasFrom := f.find(leg.From)
			to, hasTo := f.find(leg.To)
			leg.From, leg.To, leg.Link = from, to, route.Link(&f.region.Graph, from, to)
			fits = hasFrom && hasTo && leg.Link >= 0 && leg.First >= 0 && leg.First < leg.End && leg.End <= c.Copies
		}
		if !fits {
			return errors.New("a transfer has a consignment that does not fit the network")
		}
		f.freight.foreign = append(f.freight.foreign,
			link.Consignment{FrameKind: c.FrameKind, Sender: c.Sender, Shared: c.Shared, Legs: c.Legs, Copies: c.Copies})
	}
	return nil
}
