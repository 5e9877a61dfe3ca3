package fabric

// Kept is a message, which all its receivers share.
type Kept struct {
	Message Parcel
	// sole is true if it has one receiver, who may then give its memory back.
	sole bool
}

// delivery is one receiver's copy of a parcel. All share the parcel, so its own To and Slot mean nothing.
type delivery struct {
	*Kept
	// To is the receiver. Slot numbers the message's subject in its ball, or -1 if that is not known.
	To, Slot int32
}

// departures is the deliveries that one radio has sent in a step. Most that follow each other are due together.
type departures struct {
	deliveries []delivery
	runs       []run
	// spare has memory for more messages.
	spare []*Kept
}

// run is the deliveries up to an end, which are due in one step.
type run struct{ end, due int32 }

// Keep stores a message. sole says that it will have one delivery.
func (d *departures) Keep(message Parcel, sole bool) *Kept {
	if len(d.spare) == 0 {
		block := make([]Kept, 64)
		for i := range block {
			d.spare = append(d.spare, &block[i])
		}
	}
	kept := d.spare[len(d.spare)-1]
	*kept, d.spare = Kept{message, sole}, d.spare[:len(d.spare)-1]
	return kept
}

// Release says that a receiver has read its copy.
func (d *departures) Release(kept *Kept) {
	if kept.sole {
		d.spare = append(d.spare, kept)
	}
}

// Add adds a delivery that is due in a step.
func (d *departures) Add(next delivery, due int32) {
	d.deliveries = append(d.deliveries, next)
	if len(d.runs) == 0 || d.runs[len(d.runs)-1].due != due {
		d.runs = append(d.runs, run{due: due})
	}
	d.runs[len(d.runs)-1].end = int32(len(d.deliveries))
}

// timetable has all the deliveries that are under way.
type timetable struct {
	ByStep map[int32][]delivery
	Count  int
	spare  [][]delivery
}

// Reset empties it.
func (t *timetable) Reset() { *t = timetable{ByStep: map[int32][]delivery{}, spare: t.spare} }

// Enter takes over some departures.
func (t *timetable) Enter(d *departures) {
	start := int32(0)
	for _, run := range d.runs {
		list := t.ByStep[run.due]
		if last := len(t.spare) - 1; list == nil && last >= 0 {
			list, t.spare = t.spare[last], t.spare[:last]
		}
		t.ByStep[run.due], start = append(list, d.deliveries[start:run.end]...), run.end
	}
	t.Count += len(d.deliveries)
	d.deliveries, d.runs = d.deliveries[:0], d.runs[:0]
}

// Take removes and returns the deliveries of a step. They are valid until the next Enter.
func (t *timetable) Take(step int) []delivery {
	list, found := t.ByStep[int32(step)]
	if found {
		delete(t.ByStep, int32(step))
		t.Count, t.spare = t.Count-len(list), append(t.spare, list[:0])
	}
	return list
}
