package fabric

import "github.com/sdnsim/sdnsim/network/fabric/internal/usage"

// counts is one radio's share of a phase's traffic.
type counts struct {
	load    usage.Loads
	dropped usage.Tally
	late    int64 // only a batch of one trial has any
}

func (c *counts) of(lane int) Traffic {
	return Traffic{Load: Load(c.load.Of(lane)), Dropped: c.dropped.All + c.dropped.Each[lane], Late: c.late}
}

// split counts what was sent in one phase under the header of another, which is
// therefore the phase in which its receivers count it.
type split struct {
	counts        counts
	phase, header Phase
}

// settle moves that traffic to its own phase.
func (s *split) settle(traffic *[MaxPhases]Traffic, lane int) {
	t := s.counts.of(lane)
	t.Delivered = t.Messages - t.Dropped
	traffic[s.phase].Add(t)
	traffic[s.header].Delivered -= t.Delivered
}

func (r *Radio) book(account *counts, lanes Lanes, more usage.Load) {
	if f := r.fabric; !f.setting.Uncounted {
		account.load.Add(uint64(lanes), f.setting.Width(), more)
		f.loads[r.vertex].Add(uint64(lanes), f.setting.Width(), more)
	}
}

func (r *Radio) count(h Header, messages, transmissions int64) {
	if r.fabric.setting.Frame > 0 { // they are counted as they are sent
		transmissions = 0
	}
	if messages > 0 && h.Lanes != 0 {
		r.sent |= h.Lanes
		r.book(r.account, h.Lanes, usage.Load{Messages: messages, Transmissions: transmissions, Bytes: transmissions * h.size()})
	}
}

// headerMix tells whether all the messages of a step had the same header.
type headerMix struct {
	header Header
	varied bool
}

func (m *headerMix) add(h Header) {
	if m.header.Lanes == 0 {
		m.header = h
	} else if h.Lanes != 0 && h != m.header {
		m.varied = true
	}
}

// countInbox counts the messages in the open vertex's slots as delivered.
func (r *Radio) countInbox() {
	f, rows := r.fabric, r.inbox.Index[1:]
	// In some trials the agent may have been dead when they were sent.
	hearing := ^f.faults.dead[r.vertex] | f.faults.newlyDead[r.vertex]
	if !f.arrived.varied && r.inbox.Lanes == f.arrived.header.Lanes {
		count := int64(0)
		for _, row := range rows {
			count += int64(min(row, 1))
		}
		r.countDelivered(Header{Lanes: f.arrived.header.Lanes & hearing, Phase: f.arrived.header.Phase}, count)
		return
	}
	var phase Phase
	for _, row := range rows {
		if row == 0 {
			continue
		}
		h := r.inbox.Headers[row]
		if h.Phase != phase {
			r.bookDelivered(phase)
			phase = h.Phase
		}
		r.delivered.Add(uint64(h.Lanes&hearing), f.setting.Width())
	}
	r.bookDelivered(phase)
}

// bookDelivered moves what countInbox has gathered to a phase and the open vertex.
func (r *Radio) bookDelivered(phase Phase) {
	width, gathered := r.fabric.setting.Width(), &r.delivered
	r.countDelivered(Header{Lanes: AllLanes(width), Phase: phase}, gathered.All)
	for lane := range Lanes(gathered.Uneven).All() {
		r.counts[phase].load.ByTrial(width)[lane].Delivered += gathered.Each[lane]
		r.fabric.loads[r.vertex].ByTrial(width)[lane].Delivered += gathered.Each[lane]
		gathered.Each[lane] = 0
	}
	gathered.All, gathered.Uneven = 0, 0
}

func (r *Radio) countDelivered(h Header, messages int64) {
	if messages > 0 {
		r.book(&r.counts[h.Phase], h.Lanes, usage.Load{Delivered: messages})
	}
}
