package fabric

import (
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// Radio is the fabric as one agent sees it during its turn. It names other
// vertices by slot, their number in the agent's ball; slot 0 is the agent.
//
// Between Open and Close a radio belongs to one vertex and one goroutine.
// Different radios may be open at once.
type Radio struct {
	fabric *Fabric
	vertex int32
	inbox  Inbox
	walker *network.Walker
	cutter *network.Cutter

	counts     [MaxPhases]counts
	delivered  usage.Tally
	headerMix  headerMix
	sent       Lanes
	journeys   journeys
	split      split
	anyMissed  bool
	departures departures
	posted     []delivery // the parcels that arrive within the step
	announced  notices
	consigned  []consigned

	// These are of the open turn.
	planned usage.Planned
	usual   usualTree
	slots   []int32
	// stored is the header of the message being sent, and account where it is counted.
	stored  Header
	account *counts
	sifted  siftedInbox
	notices []letter
	sorter  sorter
	arrived []Lanes // by slot, of a message whose plan is altered

	pending                    usage.Pending
	finder                     route.Finder
	scratch                    kernel.Scratch
	sending                    sending
	follower                   link.Follower
	chosen, others, addressees []int32
}

func newRadio(f *Fabric) *Radio {
	r := f.region
	return &Radio{
		fabric: f, pending: usage.Pending{Lock: &f.meter.Lock}, follower: link.Follower{Net: &f.net},
		walker: network.NewWalker(&r.Graph), cutter: network.NewCutter(&r.Graph, r.IDs, r.Degrees).Weighted(r.WeightedDegrees),
	}
}

// Close ends the turn.
func (r *Radio) Close() {
	clear(r.slots)
	if r.fabric.meter.On {
		r.fabric.meter.Note(r.vertex, r.planned, r.chargePlanned)
	}
}

// Ball returns the agent's neighbourhood out to the given radius, but never
// beyond its reach. Its vertices are numbered by slot. It is valid until the
// next call: agents borrow their ball, so a million of them need not store it.
func (r *Radio) Ball(radius int) *network.Ball {
	radius = min(radius, r.fabric.wiring.Ball)
	return r.cutter.Cut(radius, r.peers(radius), r.fabric.wiring.ShellsOf(r.vertex, radius))
}

// IDs returns the vertex IDs of a Ball, without the work of cutting it out.
func (r *Radio) IDs(radius int) []int32 {
	f := r.fabric
	r.others = r.others[:0]
	for _, v := range r.peers(radius) {
		r.others = append(r.others, f.region.IDs[v])
	}
	return r.others
}

// Within returns the number of slots within the given number of hops.
func (r *Radio) Within(hops int) int { return int(r.fabric.wiring.Within(r.vertex, hops)) }
