package fabric

import (
	"maps"
	"slices"

	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// Load is the traffic of one agent, or of one phase, in one trial.
type Load struct {
	// Messages counts the messages sent, one for each receiver, and Delivered
	// those received.
	Messages, Delivered int64
	// Transmissions counts the links that the messages sent have crossed, and
	// Bytes what they carried over them.
	Transmissions, Bytes int64
}

func (l *Load) add(more usage.Load) { (*usage.Load)(l).Add(more) }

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
	t.add(usage.Load(more.Load))
	t.Dropped += more.Dropped
	t.InFlight += more.InFlight
	t.Late += more.Late
}

// Traffic returns one trial's traffic by phase. Call it after a Close step,
// which lets the agents receive the last messages.
func (f *Fabric) Traffic(lane int) (traffic [MaxPhases]Traffic) {
	for _, r := range f.radios {
		for phase := range r.counts {
			traffic[phase].Add(r.counts[phase].of(lane))
		}
		r.split.settle(&traffic, lane)
	}
	underWay := func(p *Parcel, receivers int) {
		if int(p.Lane) == lane {
			traffic[p.Phase].InFlight += int64(receivers)
		}
	}
	for _, l := range slices.Concat(f.held...) {
		underWay(&l.Message, 1)
	}
	for _, d := range slices.Concat(slices.Collect(maps.Values(f.late.ByStep))...) {
		underWay(&d.Message, 1)
	}
	f.board.Each(underWay)
	return traffic
}

// Load returns the traffic of own vertex v in one trial.
func (f *Fabric) Load(v int32, lane int) Load { return Load(f.loads[v].Of(lane)) }

// TotalLoad returns the load of one trial so far, over all phases.
func (f *Fabric) TotalLoad(lane int) (total Load) {
	for _, r := range f.radios {
		for phase := range r.counts {
			total.add(r.counts[phase].load.Of(lane))
		}
		total.add(r.split.counts.load.Of(lane))
	}
	return total
}

// Survey computes what the own vertices would send so that all learn their balls: a
// greeting to each neighbour, and then the neighbours' 4-byte IDs, with any 8-byte weights,
// to the whole ball.
func (f *Fabric) Survey() (total Load) {
	perNeighbour := int64(4 + 8*min(len(f.region.WeightedDegrees), 1))
	for v := range int32(f.region.Own) {
		send := func(radius int, bytes int64) {
			transmissions := f.transmissions(v, radius, f.setting.onTrees())
			total.add(usage.Load{Messages: int64(f.wiring.Within(v, radius) - 1), Transmissions: transmissions, Bytes: transmissions * bytes})
		}
		send(min(1, f.wiring.Ball), HeaderBytes)
		send(f.wiring.Ball, HeaderBytes+perNeighbour*int64(f.region.Degrees[v]))
	}
	return total
}
