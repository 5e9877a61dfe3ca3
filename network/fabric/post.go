package fabric

// This file keeps messages that are under way, until the step in which they are due.

// Kept is a message, which all its receivers share.
type Kept[M any] struct {
	Message M
	// sole is true if it has one receiver, who may then give its memory back.
	sole bool
}

// copyOf is one receiver's copy of a message.
type copyOf[M any] struct {
	*Kept[M]
	// To is the receiver. Slot is that of the message's subject in its ball, or -1 if that is not known.
	To, Slot int32
}

// Departures is the deliveries that one radio has sent in a step. Most that follow each other are due together.
type Departures[M any] struct {
	deliveries []copyOf[M]
	runs       []run
	// spare has memory for more messages.
	spare []*Kept[M]
}

// run is the deliveries up to an end, which are due in one step.
type run struct{ end, due int32 }

// Keep stores a message. sole says that it will have one delivery.
func (d *Departures[M]) Keep(message M, sole bool) *Kept[M] {
	if len(d.spare) == 0 {
		block := make([]Kept[M], 64)
		for i := range block {
			d.spare = append(d.spare, &block[i])
		}
	}
	kept := d.spare[len(d.spare)-1]
	*kept, d.spare = Kept[M]{message, sole}, d.spare[:len(d.spare)-1]
	return kept
}

// Release says that a receiver has read its copy.
func (d *Departures[M]) Release(kept *Kept[M]) {
	if kept.sole {
		d.spare = append(d.spare, kept)
	}
}

// Add adds a delivery, which needs a Schedule.
func (d *Departures[M]) Add(kept *Kept[M], to, slot int32) {
	d.deliveries = append(d.deliveries, copyOf[M]{kept, to, slot})
}

// Schedule gives a step to the deliveries that have been added since it was last called.
func (d *Departures[M]) Schedule(due int32) {
	if len(d.runs) == 0 || d.runs[len(d.runs)-1].due != due {
		d.runs = append(d.runs, run{due: due})
	}
	d.runs[len(d.runs)-1].end = int32(len(d.deliveries))
}

// Timetable has all the deliveries that are under way.
type Timetable[M any] struct {
	ByStep map[int32][]copyOf[M]
	Count  int
	spare  [][]copyOf[M]
}

// Reset empties it.
func (t *Timetable[M]) Reset() { *t = Timetable[M]{ByStep: map[int32][]copyOf[M]{}, spare: t.spare} }

// Enter takes over some departures.
func (t *Timetable[M]) Enter(d *Departures[M]) {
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

// Take removes and returns those of a step. They are valid until the next Enter.
func (t *Timetable[M]) Take(step int) []copyOf[M] {
	list, found := t.ByStep[int32(step)]
	if found {
		delete(t.ByStep, int32(step))
		t.Count, t.spare = t.Count-len(list), append(t.spare, list[:0])
	}
	return list
}
