package fabric

import (
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// plan says where the copies of a sender's message to its whole ball get to, and what they cost. Where no
// chance decides how far a copy gets, that is the same for every message until a link breaks or is mended,
// so no copy need be followed.
//
// In most trials every copy takes its route in the intact network, which the wiring holds. A plan therefore lists
// only the other trials, in which the copies were followed once. The plan that lists none serves all senders.
type plan struct {
	radius int
	onTree bool
	// altered holds the trials with other routes or fewer receivers.
	altered Lanes
	// These are by slot: the trials in which no copy is sent, and in which none gets there.
	unsent, lost []Lanes
	costs        []plannedCost // by trial
}

type plannedCost struct {
	messages, transmissions int64
	longest                 float64 // the journey of any copy that gets there
}

var intactPlan plan

// planFor returns the plan of the open vertex's message in this step.
func (r *Radio) planFor(onTree bool) *plan {
	f := r.fabric
	if f.broken() == 0 && r.addressed() == nil {
		return &intactPlan
	}
	known := r.knownRoutes()
	for _, p := range known.plans {
		if p.radius == f.step.Radius && p.onTree == onTree {
			return p
		}
	}
	p := r.makePlan(onTree)
	known.plans = append(known.plans, p)
	return p
}

func (r *Radio) makePlan(onTree bool) *plan {
	f := r.fabric
	peers := r.peers(f.step.Radius)
	p := &plan{radius: f.step.Radius, onTree: onTree, altered: Lanes(f.net.BrokenAmong(peers)) | r.narrowed()}
	if p.altered == 0 {
		return p
	}
	p.unsent, p.lost, p.costs = make([]Lanes, len(peers)), make([]Lanes, len(peers)), make([]plannedCost, f.setting.Width())
	for slot, addressed := range r.addressed() {
		p.unsent[slot] = ^addressed
	}
	for lane := range p.altered.All() {
		slots, transmissions := r.followToAddressees(lane, onTree)
		cost := plannedCost{messages: int64(len(slots)), transmissions: transmissions}
		for i, t := range r.follower.Trips {
			if t.Lost {
				p.lost[slots[i]] |= 1 << lane
			} else if t.Time > cost.longest {
				cost.longest = t.Time
			}
		}
		p.costs[lane] = cost
	}
	return p
}

// followToAddressees follows a message in one trial, and returns the slots that it was for.
func (r *Radio) followToAddressees(lane int, onTree bool) (slots []int32, transmissions int64) {
	slots, routes := r.addresseesIn(lane)[1:], r.ballRoutes(lane, r.Within(r.fabric.step.Radius))
	return slots, r.follower.Follow(link.Message{Routes: routes, Lane: lane, OnTree: onTree}, slots)
}

// sendByPlan points the inbox slot of the i-th receiver at row + i·stride, unless the copy is lost.
func (r *Radio) sendByPlan(h Header, row, stride int32) {
	f, v := r.fabric, r.vertex
	first, shells := f.wiring.First[v], f.wiring.ShellsOf(v, f.step.Radius)
	slots, target := f.wiring.Slots[f.clock&1], f.wiring.Target[first:][:shells.Within(f.step.Radius)]
	onTree := stride == 0 && f.setting.onTrees()
	r.planned = usage.Planned{Lanes: uint64(r.stored.Lanes), Bytes: r.stored.Bytes, OnTree: onTree}
	p := r.planFor(onTree)
	r.count(h.in(h.Lanes&^p.altered), int64(len(target)-1), f.transmissions(v, f.step.Radius, onTree))
	if f.faults.allArrive && p.altered == 0 {
		for _, slot := range target {
			slots[slot], row = row, row+stride
		}
		r.noteJourney(h.Lanes, f.setting.journeyTime(len(shells)-1, onTree))
		return
	}

	r.keepOwnCopy(h, row)
	r.address(h, f.region.IDs[v])
	r.sending.sole = false
	r.arrived = append(r.arrived[:0], h.Lanes)
	for hops := 1; hops < len(shells); hops++ {
		var reached Lanes
		time := f.setting.journeyTime(hops, onTree)
		due, waits := f.dueAfter(time)
		for i := shells[hops-1]; i < shells[hops]; i++ {
			to, arrived := f.wiring.Peer[first+i], h.Lanes
			if p.altered != 0 {
				arrived = p.pass(r, i, arrived)
			}
			if f.faults.dead[to] != 0 || f.setting.Loss > 0 {
				arrived = r.sift(arrived, to)
			}
			if p.altered != 0 {
				r.arrived = append(r.arrived[:i], arrived)
			}
			if reached |= arrived; waits && arrived != 0 {
				r.holdBack(due, to, f.slotAt(v, i, to), f.values[row:][:h.Parts])
			} else {
				r.point(target[i], row+i*stride, arrived, to)
			}
		}
		r.noteJourney(reached&^p.altered, time)
	}
	p.countAltered(r, h)
}

// pass returns the trials, among some, in which the copy for a slot gets there.
func (p *plan) pass(r *Radio, slot int32, lanes Lanes) Lanes {
	lanes &^= p.unsent[slot]
	if lost := lanes & p.lost[slot]; lost != 0 {
		r.drop(lost)
	}
	return lanes &^ p.lost[slot]
}

// countAltered books a message in the altered trials, once the radio knows where it arrived.
func (p *plan) countAltered(r *Radio, h Header) {
	for lane := range (h.Lanes & p.altered).All() {
		cost := &p.costs[lane]
		r.count(h.in(1<<lane), cost.messages, cost.transmissions)
		if cost.longest <= r.journeys.longest[lane] {
			continue
		}
		// This may be the step's longest journey, unless it ended at the dead or was lost there.
		slots, _ := r.followToAddressees(lane, p.onTree)
		for i, t := range r.follower.Trips {
			r.noteJourney(r.arrived[slots[i]]&(1<<lane), t.Time)
		}
	}
}

// journeyTime rounds as following the message would.
func (c *Conditions) journeyTime(hops int, onTree bool) (time float64) {
	if !onTree {
		return float64(hops) * c.Latency
	}
	for range hops {
		time += c.Latency
	}
	return time
}

// transmissions counts the transmissions of a message in the intact network from own vertex v.
func (f *Fabric) transmissions(v int32, radius int, onTree bool) int64 {
	switch {
	case !onTree:
		return int64(f.wiring.ShellsOf(v, radius).TotalHops(radius))
	case !f.setting.Broadcast || radius == 0:
		return int64(f.wiring.Within(v, radius) - 1)
	}
	return f.wiring.Forwarders(v, radius)
}

// itemize lists what each radio does for a message of the open vertex in the intact network.
func (r *Radio) itemize(onTree bool) {
	switch f := r.fabric; {
	case !onTree:
		r.usual.ItemizeUnicast(&r.pending, f.step.Radius)
	case f.setting.Broadcast:
		r.usual.ItemizeBroadcast(&r.pending, f.step.Radius, &f.region.Graph)
	default:
		r.usual.ItemizeMulticast(&r.pending, f.step.Radius)
	}
}
