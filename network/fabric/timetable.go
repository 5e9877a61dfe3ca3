package fabric

// keptMessage is shared by all that get the same values, so its To and its Slot mean nothing.
type keptMessage struct {
	Parcel
	// sole is true if it has one receiver, who may then give its memory back.
	sole bool
}

// delivery is one receiver's copy of a message that is under way, or held.
type delivery struct {
	message *keptMessage
	// to is the receiver's number in the region, and slot the parcel's Slot, or -1 if that is not known.
	to, slot int32
}

// departures is the deliveries that one radio has sent in a step. Most that follow each other are due together.
type departures struct {
	deliveries []delivery
	runs       []run
	// spare has memory for more messages.
	spare []*keptMessage
}

// run is the deliveries up to an end, which are due in one step.
type run struct{ end, due int32 }

func (d *departures) keep(message Parcel, sole bool) *keptMessage {
	if len(d.spare) == 0 {
		block := make([]keptMessage, 64)
		for i := range block {
			d.spare = append(d.spare, &block[i])
		}
	}
	kept := d.spare[len(d.spare)-1]
	*kept, d.spare = keptMessage{message, sole}, d.spare[:len(d.spare)-1]
	return kept
}

// schedule gives a step to the deliveries that have been added since it was last called.
func (d *departures) schedule(due int32) {
	if len(d.runs) == 0 || d.runs[len(d.runs)-1].due != due {
		d.runs = append(d.runs, run{due: due})
	}
	d.runs[len(d.runs)-1].end = int32(len(d.deliveries))
}

// timetable has all the deliveries that are under way.
type timetable struct {
	byStep map[int32][]delivery
	count  int
	spare  [][]delivery
}

// enter takes over some departures.
func (t *timetable) enter(d *departures) {
	start := int32(0)
	for _, run := range d.runs {
		list := t.byStep[run.due]
		if last := len(t.spare) - 1; list == nil && last >= 0 {
			list, t.spare = t.spare[last], t.spare[:last]
		}
		t.byStep[run.due], start = append(list, d.deliveries[start:run.end]...), run.end
	}
	t.count += len(d.deliveries)
	d.deliveries, d.runs = d.deliveries[:0], d.runs[:0]
}

// take removes and returns those of a step. They are valid until the next enter.
func (t *timetable) take(step int) []delivery {
	list, found := t.byStep[int32(step)]
	if found {
		delete(t.byStep, int32(step))
		t.count, t.spare = t.count-len(list), append(t.spare, list[:0])
	}
	return list
}
