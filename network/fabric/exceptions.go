package fabric

import "github.com/sdnsim/sdnsim/network/fabric/internal/link"

// exceptions is the trials in which a sender's regular message has other routes than the
// usual, or fewer receivers. Its copies are followed once, and the outcome serves every
// later message of the kind.
type exceptions struct {
	radius int
	onTree bool
	lanes  Lanes
	// These are by slot: the trials in which no copy is sent, and in which none gets there.
	unsent, lost []Lanes
	costs        []exceptionalCost // by trial
}

type exceptionalCost struct {
	messages, transmissions int64
	longest                 float64 // the journey of any copy that gets there
}

var noExceptions exceptions

// exceptionsTo returns those of the open vertex's message in this step.
func (r *Radio) exceptionsTo(onTree bool) *exceptions {
	f := r.fabric
	if f.broken() == 0 && r.addressed() == nil {
		return &noExceptions
	}
	known := r.knownRoutes()
	for _, e := range known.exceptions {
		if e.radius == f.step.Radius && e.onTree == onTree {
			return e
		}
	}
	e := r.findExceptions(onTree)
	known.exceptions = append(known.exceptions, e)
	return e
}

func (r *Radio) findExceptions(onTree bool) *exceptions {
	f := r.fabric
	peers := r.peers(f.step.Radius)
	e := &exceptions{radius: f.step.Radius, onTree: onTree, lanes: Lanes(f.net.BrokenAmong(peers)) | r.narrowed()}
	if e.lanes == 0 {
		return e
	}
	e.unsent, e.lost, e.costs = make([]Lanes, len(peers)), make([]Lanes, len(peers)), make([]exceptionalCost, f.setting.Width)
	for slot, addressed := range r.addressed() {
		e.unsent[slot] = ^addressed
	}
	for lane := range e.lanes.All() {
		slots, transmissions := r.followToAddressees(lane, onTree)
		cost := exceptionalCost{messages: int64(len(slots)), transmissions: transmissions}
		for i, t := range r.follower.Trips {
			if t.Lost {
				e.lost[slots[i]] |= 1 << lane
			} else if t.Time > cost.longest {
				cost.longest = t.Time
			}
		}
		e.costs[lane] = cost
	}
	return e
}

// followToAddressees follows a message in one trial, and returns the slots that it was for.
func (r *Radio) followToAddressees(lane int, onTree bool) (slots []int32, transmissions int64) {
	slots = r.addresseesIn(lane)[1:]
	return slots, r.follower.Follow(link.Message{Routes: r.ballRoutes(lane), Lane: lane, OnTree: onTree}, slots)
}

// pass returns those of the trials in which the copy for a slot gets there.
func (e *exceptions) pass(r *Radio, slot int32, lanes Lanes) Lanes {
	lanes &^= e.unsent[slot]
	if lost := lanes & e.lost[slot]; lost != 0 {
		r.drop(lost)
	}
	return lanes &^ e.lost[slot]
}

// count books a message in its exceptional trials, once the radio knows where it arrived.
func (e *exceptions) count(r *Radio, h Header) {
	for lane := range (h.Lanes & e.lanes).All() {
		cost := &e.costs[lane]
		r.count(Header{1 << lane, h.Phase, h.Parts}, cost.messages, cost.transmissions)
		if cost.longest <= r.journeys.longest[lane] {
			continue
		}
		// This may be the step's longest journey, unless it ended at the dead or was lost there.
		slots, _ := r.followToAddressees(lane, e.onTree)
		for i, t := range r.follower.Trips {
			r.noteJourney(r.arrived[slots[i]]&(1<<lane), t.Time)
		}
	}
}
