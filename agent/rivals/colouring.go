package rivals

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// This file colours a graph by messages. A vertex waits for its neighbours of
// lower ID, takes the least colour that none of them has, and announces it. That takes
// as many steps as the longest path on which the IDs rise.

// The steps have exchange numbers of their own, counting down from firstExchange. In the
// step of lastCall, agents stop waiting for neighbours that are dead or were not heard.
const lastCall, firstExchange = -100, -101

var colouring = method.Exchange{Phase: method.PhaseColouring, Name: "colouring", Radius: 1, Values: 1}

// playColouring is the schedule.
func playColouring(s *sensor.Schedule, links method.Links) {
	step := s.StepOf(method.PhaseColouring, firstExchange)
	later := method.SkipIdle
	if links.Reliable && links.Repeats > 1 {
		later = method.NoOptions // agents repeat themselves, whether anything has come or not
	}
	untilQuiet := func(first int32) {
		opening := step
		opening.Exchange = first
		for echo := s.Take(opening, method.NoOptions); echo.Sent != 0 || echo.Late; echo = s.Take(step, later) {
			step.Exchange--
		}
	}
	untilQuiet(firstExchange)
	untilQuiet(lastCall)
}

// noColour is the colour of a vertex that has announced none.
const noColour = -1

// painter is one vertex's part in the colouring.
type painter struct {
	// Colours is by slot: the agent's own, and then its neighbours'.
	Colours []int
	awaited []bool
	repeats int // the announcements still to make
}

// Take takes a turn of the colouring, as a sensor's Stages.Begin.
func (p *painter) Take(t *method.Turn, s *sensor.Sensor, links method.Links) {
	if p.Colours == nil {
		ids := t.Radio.IDs(1)
		p.Colours = slices.Repeat([]int{noColour}, len(ids))
		for slot, id := range ids {
			p.awaited = append(p.awaited, id < ids[0] && s.Near(int32(slot), 1).Has(0))
		}
	} else {
		p.listen(t, s)
	}
	if p.Colours[0] == noColour && (t.Exchange == lastCall || !slices.Contains(p.awaited, true)) {
		p.Colours[0], p.repeats = leastFree(p.Colours[1:]), 1
		if links.Reliable {
			p.repeats = max(links.Repeats, 1)
		}
	}
	if p.repeats > 0 {
		p.repeats--
		header := fabric.NewHeader(t.Lanes, method.PhaseColouring, 1)
		t.Radio.Broadcast(fabric.Message{Header: header, Values: slices.Repeat([]float64{float64(p.Colours[0])}, s.Width)}, nil)
	}
}

func (p *painter) listen(t *method.Turn, s *sensor.Sensor) {
	note := func(slot int, colour float64) {
		if s.Near(int32(slot), 1).Has(0) {
			p.Colours[slot], p.awaited[slot] = int(colour), false
		}
	}
	heard := t.Inbox.Rows
	for slot, row := range heard.Index {
		if row != 0 {
			note(slot, heard.At(slot, 1)[0])
		}
	}
	for _, parcel := range t.Inbox.Parcels {
		if parcel.Phase == method.PhaseColouring && parcel.Slot > 0 {
			note(int(parcel.Slot), parcel.Values[0])
		}
	}
}

func leastFree(taken []int) (colour int) {
	for slices.Contains(taken, colour) {
		colour++
	}
	return colour
}

// colourCentrally returns the colours of a whole graph.
func colourCentrally(g *network.Graph) []int {
	colours := make([]int, g.Len())
	for v := range int32(g.Len()) {
		var taken []int
		for _, w := range g.Neighbours(v) {
			if w < v {
				taken = append(taken, colours[w])
			}
		}
		colours[v] = leastFree(taken)
	}
	return colours
}
