package fabric

// Narrow says who the open vertex's messages to a whole ball are for, until the next Reset.
// For each radius, addressees has the trials in which each slot within it is to get them. The
// caller must not change it, and must not have sent such a message in a round above 0.
func (r *Radio) Narrow(addressees [][]Lanes) {
	known := r.knownRoutes()
	known.addressees, known.plans, known.charts = addressees, nil, nil
}

// addressed returns the open vertex's addressees in this step, or nil for the whole ball.
func (r *Radio) addressed() []Lanes {
	known := r.fabric.faults.routing[r.vertex]
	if known == nil || known.addressees == nil {
		return nil
	}
	return known.addressees[min(r.fabric.step.Radius, len(known.addressees)-1)]
}

// narrowed returns the trials in which that is less than the whole ball.
func (r *Radio) narrowed() (lanes Lanes) {
	for _, addressed := range r.addressed() {
		lanes |= ^addressed
	}
	return lanes & AllLanes(r.fabric.setting.Width())
}

// addresseesIn lists its slots in one trial, beginning with 0.
func (r *Radio) addresseesIn(lane int) []int32 {
	addressed := r.addressed()
	if addressed == nil {
		return r.scratch.Sequence(r.Within(r.fabric.step.Radius))
	}
	r.addressees = append(r.addressees[:0], 0)
	for slot := 1; slot < len(addressed); slot++ {
		if addressed[slot].Has(lane) {
			r.addressees = append(r.addressees, int32(slot))
		}
	}
	return r.addressees
}
