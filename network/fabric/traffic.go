package fabric

// Load is the traffic of one agent, or of one phase, in one trial.
type Load struct {
	// Messages counts the messages sent, one for each receiver, and Delivered
	// those received.
	Messages, Delivered int64
	// Transmissions counts the links that the messages sent have crossed, and
	// Bytes what they carried over them.
	Transmissions, Bytes int64
}

func (l *Load) add(more Load) {
	l.Messages += more.Messages
	l.Delivered += more.Delivered
	l.Transmissions += more.Transmissions
	l.Bytes += more.Bytes
}

// Traffic accounts for the messages of one phase in one trial. Over a whole
// network, Messages = Delivered + Dropped + InFlight.
type Traffic struct {
	Load
	Dropped, InFlight int64
	// Late counts the messages that missed their step, whatever became of them.
	Late int64
}

// Add adds more to t.
func (t *Traffic) Add(more Traffic) {
	t.add(more.Load)
	t.Dropped += more.Dropped
	t.InFlight += more.InFlight
	t.Late += more.Late
}

// tally is a Load for each trial. What most trials share is added only once, and
// taken away from the others.
type tally struct {
	all  Load
	each []Load
}

func (t *tally) add(lanes Lanes, width int, more Load) {
	if lanes.most(width) {
		t.all.add(more)
		lanes, more = AllLanes(width)&^lanes, Load{-more.Messages, -more.Delivered, -more.Transmissions, -more.Bytes}
	}
	if lanes != 0 && t.each == nil {
		t.each = make([]Load, width)
	}
	for lane := range lanes.All() {
		t.each[lane].add(more)
	}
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
	dropped, late int64 // only batches of one trial have any
}

func (r *Radio) book(h Header, more Load) {
	f := r.fabric
	r.counts[h.Phase].add(h.Lanes, f.setting.Width, more)
	f.loads[r.vertex].add(h.Lanes, f.setting.Width, more)
}

func (r *Radio) count(h Header, messages, transmissions int64) {
	if messages > 0 {
		r.sent |= h.Lanes
		r.book(h, Load{Messages: messages, Transmissions: transmissions, Bytes: transmissions * h.size()})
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
func (r *Radio) countInbox(slots []int32) {
	f := r.fabric
	header, run := f.arrived.Header, int64(0)
	if !f.arrived.varied {
		for _, row := range slots {
			run += int64(min(row, 1))
		}
		slots = nil
	}
	for _, row := range slots {
		if row == 0 {
			continue
		}
		if f.headers[row] != header {
			r.countDelivered(header, run)
			header, run = f.headers[row], 0
		}
		run++
	}
	r.countDelivered(header, run)
}

func (r *Radio) countDelivered(h Header, messages int64) {
	if messages > 0 {
		r.book(h, Load{Delivered: messages})
	}
}

func (r *Radio) noteJourney(lanes Lanes, time float64) {
	width := r.fabric.setting.Width
	if lanes == AllLanes(width) {
		r.longestOfAll = max(r.longestOfAll, time)
	} else if time > r.longestOfAll {
		for lane := range width {
			if lanes.Has(lane) {
				r.longest[lane] = max(r.longest[lane], time)
			}
		}
	}
}

// Traffic is AllTraffic for the named phases.
func (f *Fabric) Traffic(lane int) [Phases]Traffic {
	all := f.AllTraffic(lane)
	return [Phases]Traffic(all[:Phases])
}

// AllTraffic returns one trial's traffic by phase. Call it after a Close step,
// which lets the agents receive the last messages.
func (f *Fabric) AllTraffic(lane int) (traffic [MaxPhases]Traffic) {
	for _, r := range f.radios {
		for phase := range r.counts {
			c := &r.counts[phase]
			traffic[phase].Add(Traffic{Load: c.of(lane), Dropped: c.dropped, Late: c.late})
		}
	}
	inFlight := func(parcels []Parcel) {
		for _, p := range parcels {
			traffic[p.Phase].InFlight++
		}
	}
	for _, parcels := range f.late {
		inFlight(parcels)
	}
	for _, parcels := range f.parcels[f.clock&1] {
		inFlight(parcels)
	}
	return traffic
}

// Load returns the traffic of own vertex v in one trial.
func (f *Fabric) Load(v int32, lane int) Load { return f.loads[v].of(lane) }

// Transmissions returns those of one trial so far.
func (f *Fabric) Transmissions(lane int) (count int64) {
	for _, r := range f.radios {
		for phase := range r.counts {
			count += r.counts[phase].of(lane).Transmissions
		}
	}
	return count
}
