package fabric

// laneLoad is a Load for each trial. What most trials share is added only once, and
// taken away from the others.
type laneLoad struct {
	all  Load
	each []Load
}

func (t *laneLoad) add(lanes Lanes, width int, more Load) {
	if lanes == AllLanes(width) {
		t.all.add(more)
	} else {
		t.addToSome(lanes, width, more)
	}
}

func (t *laneLoad) addToSome(lanes Lanes, width int, more Load) {
	if lanes.most(width) {
		t.all.add(more)
		lanes, more = AllLanes(width)&^lanes, more.negated()
	}
	for lane := range lanes.All() {
		t.byTrial(width)[lane].add(more)
	}
}

func (t *laneLoad) byTrial(width int) []Load {
	if t.each == nil {
		t.each = make([]Load, width)
	}
	return t.each
}

func (t *laneLoad) of(lane int) Load {
	load := t.all
	if t.each != nil {
		load.add(t.each[lane])
	}
	return load
}

// counts is one radio's share of a phase's traffic.
type counts struct {
	load    laneLoad
	dropped byLane
	late    int64 // only a batch of one trial has any
}

// byLane is a count for each trial, kept like a laneLoad.
type byLane struct {
	all  int64
	each [MaxWidth]int64
}

func (c *byLane) add(lanes Lanes, width int) {
	step := int64(1)
	if lanes.most(width) {
		c.all++
		lanes, step = AllLanes(width)&^lanes, -1
	}
	for lane := range lanes.All() {
		c.each[lane] += step
	}
}

func (c *counts) of(lane int) Traffic {
	return Traffic{Load: c.load.of(lane), Dropped: c.dropped.all + c.dropped.each[lane], Late: c.late}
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

func (r *Radio) book(account *counts, lanes Lanes, more Load) {
	f := r.fabric
	account.load.add(lanes, f.setting.Width, more)
	f.loads[r.vertex].add(lanes, f.setting.Width, more)
}

func (r *Radio) count(h Header, messages, transmissions int64) {
	if r.fabric.setting.Frame > 0 { // they are counted as they are sent
		transmissions = 0
	}
	if messages > 0 && h.Lanes != 0 {
		r.sent |= h.Lanes
		r.book(r.account, h.Lanes, Load{Messages: messages, Transmissions: transmissions, Bytes: transmissions * h.size()})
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
		r.delivered.add(h.Lanes&hearing, f.setting.Width)
	}
	r.bookDelivered(phase)
}

// bookDelivered moves what countInbox has gathered to a phase and the open vertex.
func (r *Radio) bookDelivered(phase Phase) {
	width, gathered := r.fabric.setting.Width, &r.delivered
	r.countDelivered(Header{Lanes: AllLanes(width), Phase: phase}, gathered.all)
	gathered.all = 0
	for lane, count := range gathered.each[:width] {
		if count != 0 {
			r.counts[phase].load.byTrial(width)[lane].Delivered += count
			r.fabric.loads[r.vertex].byTrial(width)[lane].Delivered += count
			gathered.each[lane] = 0
		}
	}
}

func (r *Radio) countDelivered(h Header, messages int64) {
	if messages > 0 {
		r.book(&r.counts[h.Phase], h.Lanes, Load{Delivered: messages})
	}
}
