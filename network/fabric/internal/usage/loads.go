package usage

import "math/bits"

// Load is the traffic of one agent, or of one phase, in one trial; see fabric.Load.
type Load struct{ Messages, Delivered, Transmissions, Bytes int64 }

// Add adds more.
func (l *Load) Add(more Load) {
	l.Messages += more.Messages
	l.Delivered += more.Delivered
	l.Transmissions += more.Transmissions
	l.Bytes += more.Bytes
}

// Loads is a Load for each trial. What most trials share is added only once, and taken away from the others.
type Loads struct {
	All  Load
	each []Load
}

// Add adds to the loads of some of so many trials.
func (t *Loads) Add(lanes uint64, width int, more Load) {
	if lanes == 1<<width-1 {
		t.All.Add(more)
	} else {
		t.addToSome(lanes, width, more)
	}
}

func (t *Loads) addToSome(lanes uint64, width int, more Load) {
	if others, most := complement(lanes, width); most {
		t.All.Add(more)
		lanes, more = others, Load{-more.Messages, -more.Delivered, -more.Transmissions, -more.Bytes}
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		t.ByTrial(width)[bits.TrailingZeros64(lanes)].Add(more)
	}
}

// ByTrial returns what each trial adds to All.
func (t *Loads) ByTrial(width int) []Load {
	if t.each == nil {
		t.each = make([]Load, width)
	}
	return t.each
}

// Of returns the load of one trial.
func (t *Loads) Of(lane int) Load {
	load := t.All
	if t.each != nil {
		load.Add(t.each[lane])
	}
	return load
}

// Tally is a count for each trial, kept like Loads.
type Tally struct {
	All  int64
	Each [64]int64
	// Uneven has the trials whose Each may not be 0.
	Uneven uint64
}

// Add counts one in some of so many trials.
func (c *Tally) Add(lanes uint64, width int) {
	step := int64(1)
	if others, most := complement(lanes, width); most {
		c.All++
		lanes, step = others, -1
	}
	for c.Uneven |= lanes; lanes != 0; lanes &= lanes - 1 {
		c.Each[bits.TrailingZeros64(lanes)] += step
	}
}

// complement returns the others of so many trials, and whether they are the fewer.
func complement(lanes uint64, width int) (others uint64, fewer bool) {
	return (1<<width - 1) &^ lanes, 2*bits.OnesCount64(lanes) > width
}
