package sensor

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
)

// A shot in a reading leaves the subbands consistent, so only a prior can find it: the
// reading lies far from those round it.

// spikeRadius is the radius of the ball whose median a reading is compared with.
const spikeRadius = 2

// replaceSpikes takes the median in place of a reading that is too far from it. A
// reading that did not come has no vote.
func (s *Sensor) replaceSpikes(t *method.Turn) {
	heard := s.Received(t)
	for lane := range t.Lanes.All() {
		readings := t.Scratch.Sum[:0]
		for slot, row := range heard.Index {
			if s.Arrived(t, row).Has(lane) {
				readings = append(readings, heard.At(slot, s.Width)[lane])
			}
		}
		t.Scratch.Sum = readings
		slices.Sort(readings)
		median := (readings[(len(readings)-1)/2] + readings[len(readings)/2]) / 2
		if math.Abs(s.X[lane]-median) > s.links.SpikeLevel {
			s.X[lane] = median
			s.Note(method.Repair{Lane: lane, Kind: method.Replaced, Value: median})
		}
	}
}

// Note records a repair.
func (s *Sensor) Note(r method.Repair) { s.repairs = append(s.repairs, r) }

// Repairs returns the repairs that were noted.
func (s *Sensor) Repairs() []method.Repair { return s.repairs }
