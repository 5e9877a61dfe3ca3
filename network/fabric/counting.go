package fabric

// tally is a Load for each trial. What most trials share is added only once, and
// taken away from the others.
type tally struct {
	all  Load
	each []Load
}

func (t *tally) add(lanes Lanes, width int, more Load) {
	if lanes.most(width) {
		t.all.add(more)
		lanes, more = AllLanes(width)&^lanes, more.negated()
	}
	for lane := range lanes.All() {
		t.byTrial(width)[lane].add(more)
	}
}

func (t *tally) byTrial(width int) []Load {
	if t.each == nil {
		t.each = make([]Load, width)
	}
	return t.each
}

func (t *tally) of(lane int) Load {
	load := t.all
	if t.each != nil {
		load.add(t.each[lane])
	}
	return load
}

// counts is one radio's share of a phase's traffic.
type counts struct {
	tally
	dropped byLane
	late    int64 // only a batch of one trial has any
}

// byLane is a count for each trial, kept like a tally.
type byLane struct {
	all  int64
	each [MaxWidth]int64
}

func (c *byLane) add(lanes Lanes, width int) { c.addTimes(lanes, width, 1) }

func (c *byLane) addTimes(lanes Lanes, width int, times int64) {
	if lanes.most(width) {
		c.all += times
		lanes, times = AllLanes(width)&^lanes, -times
	}
	for lane := range lanes.All() {
		c.each[lane] += times
	}
}

// lastSent is what the open turn's last message came to in each of its trials.
type lastSent struct {
	Load
	phase   Phase
	dropped int64
}

// Relabel counts the turn's only message under another phase in some of its trials. The
// message must have fared alike in all.
func (r *Radio) Relabel(lanes Lanes, phase Phase) {
	width, sent := r.fabric.setting.Width, r.turn
	sent.Delivered = sent.Messages - sent.dropped
	r.counts[phase].add(lanes, width, sent.Load)
	r.counts[phase].dropped.addTimes(lanes, width, sent.dropped)
	r.counts[sent.phase].add(lanes, width, sent.negated())
	r.counts[sent.phase].dropped.addTimes(lanes, width, -sent.dropped)
}

func (r *Radio) book(h Header, more Load) {
	f := r.fabric
	r.counts[h.Phase].add(h.Lanes, f.setting.Width, more)
	f.loads[r.vertex].add(h.Lanes, f.setting.Width, more)
}

func (r *Radio) count(h Header, messages, transmissions int64) {
	if messages > 0 {
		r.sent |= h.Lanes
		r.turn.Load, r.turn.phase = Load{Messages: messages, Transmissions: transmissions, Bytes: transmissions * h.size()}, h.Phase
		r.book(h, r.turn.Load)
	}
}

// mix tells whether all the messages of a step had the same header.
type mix struct {
	Header
	varied bool
}

func (m *mix) add(h Header) {
	if m.Lanes == 0 {
		m.Header = h
	} else if h.Lanes != 0 && h != m.Header {
		m.varied = true
	}
}

// countInbox counts the messages in the open vertex's slots as delivered.
func (r *Radio) countInbox() {
	f, rows := r.fabric, r.inbox.Index[1:]
	// In some trials the agent may have been dead when they were sent.
	hearing := ^f.dead[r.vertex] | f.newlyDead[r.vertex]
	if !f.arrived.varied && f.arrivals[0] == nil {
		count := int64(0)
		for _, row := range rows {
			count += int64(min(row, 1))
		}
		r.countDelivered(Header{Lanes: f.arrived.Lanes & hearing, Phase: f.arrived.Phase}, count)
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
			r.counts[phase].byTrial(width)[lane].Delivered += count
			r.fabric.loads[r.vertex].byTrial(width)[lane].Delivered += count
			gathered.each[lane] = 0
		}
	}
}

func (r *Radio) countDelivered(h Header, messages int64) {
	if messages > 0 {
		r.book(h, Load{Delivered: messages})
	}
}
