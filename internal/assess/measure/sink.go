package measure

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Sink computes the cost of doing all the work at one vertex, by the rules of the fabric. The readings come
// to it in one phase, and the outputs go back in another. On lossy links the figures are expected values.
func Sink(p *plan.Plan) *results.Sink {
	c, centre, rates := &p.Conditions, p.World.Centre(), p.Rates()
	inwardRoutes, outwardRoutes := sinkRoutes(p)
	inward, outward := haul(p, inwardRoutes, true), haul(p, outwardRoutes, false)
	time := inward.duration(p.World.Graph, c) + outward.duration(p.World.Graph, c)
	energy := func(v int32) results.Number {
		sent, received := inward.sent[v]+outward.sent[v], inward.received[v]+outward.received[v]
		return results.Number(rates.Send*sent + rates.Receive*received + p.Network.Energy.Idle*time)
	}
	s := &results.Sink{
		Row: int(centre.Vertex) + 1, Vertices: len(centre.Members), Time: results.Number(time), Energy: energy(centre.Vertex),
		Transmissions: results.Number(inward.transmissions + outward.transmissions), Radio: results.Number(inward.atSink + outward.atSink),
	}
	for _, v := range centre.Members {
		s.BusiestEnergy = max(s.BusiestEnergy, energy(v))
	}
	if c.Burst == 0 && c.Deadline == 0 { // a geometric mean, which is never above the share
		overHops := math.Exp((inward.logArrives + outward.logArrives) / float64(max(s.Vertices-1, 1)))
		s.Delivered = results.Number((1 - c.Loss) * (1 - c.Loss) * overHops)
	}
	return s
}

// haulage is the cost of one of a sink's phases.
type haulage struct {
	// sent and received have each radio's bytes, and the other two its tries.
	sent, received, triesSent, triesReceived []float64
	// atSink counts the transmissions that the sink's own radio sends or receives.
	transmissions, atSink float64
	longestJourney        float64
	// logArrives sums, over the values, the logarithm of the chance that each gets through.
	logArrives float64
}

// sinkRoutes returns the trees of its two phases, each with the sink at its root. Only qualities make them differ.
func sinkRoutes(p *plan.Plan) (inward, outward *route.Tree) {
	centre, links, finder := p.World.Centre(), p.Links(), new(route.Finder)
	outward = finder.Search(links, centre.Vertex, centre.Members, math.MaxInt)
	if links.Qualities == nil {
		return outward, outward
	}
	links.Qualities = route.Reversed(links.Graph, links.Qualities)
	return finder.Search(links, centre.Vertex, centre.Members, math.MaxInt), outward
}

// haul takes a value from each vertex to the sink, or else back. A relay waits for all that it is to pass on.
func haul(p *plan.Plan, tree *route.Tree, inward bool) *haulage {
	w := p.World
	zeros := func() []float64 { return make([]float64, w.Len()) }
	h := &haulage{sent: zeros(), received: zeros(), triesSent: zeros(), triesReceived: zeros()}
	// These are by node: the values that cross the link to its parent, and the longest journey below it.
	values, journeys := slices.Repeat([]int{1}, len(tree.Parent)), make([]float64, len(tree.Parent))
	for node := len(tree.Parent) - 1; node > 0; node-- {
		parent := tree.Parent[node]
		from, to, quality := tree.Vertex[parent], tree.Vertex[node], 1.0
		if inward {
			from, to = to, from
		}
		if w.Qualities != nil {
			quality = w.Qualities[route.Link(w.Graph, from, to)]
		}
		frames, transmissions, slowest := h.cross(&p.Conditions, from, to, quality, values[node])
		if parent == 0 && inward {
			h.atSink += frames
		} else if parent == 0 {
			h.atSink += transmissions
		}
		values[parent] += values[node]
		journeys[parent] = max(journeys[parent], journeys[node]+slowest*p.Conditions.Latency)
	}
	h.longestJourney = journeys[0]
	return h
}

// cross takes some values over a link. It also returns the expected tries of the longest frame.
func (h *haulage) cross(c *fabric.Conditions, from, to int32, quality float64, values int) (frames, transmissions, slowest float64) {
	capacity, ack := c.Capacity(fabric.ValueBytes), float64(min(c.Retries, 1)*fabric.AckBytes)
	// All frames but the last are full.
	for _, alike := range []struct{ frames, values int }{{values / capacity, capacity}, {min(values%capacity, 1), values % capacity}} {
		if alike.frames == 0 {
			continue
		}
		count, bytes := float64(alike.frames), fabric.FrameSize(alike.values, fabric.ValueBytes)
		loss, onAir, tries := c.HopLoss(quality, bytes), float64(bytes)+float64(c.Overhead), 0.0
		for retry := range c.Retries + 1 {
			tries += math.Pow(loss, float64(retry))
		}
		h.sent[from], h.received[from] = h.sent[from]+count*tries*onAir, h.received[from]+count*ack
		h.sent[to], h.received[to] = h.sent[to]+count*ack, h.received[to]+count*onAir
		h.triesSent[from], h.triesReceived[to] = h.triesSent[from]+count*tries, h.triesReceived[to]+count
		h.logArrives += count * float64(alike.values) * math.Log1p(-math.Pow(loss, float64(1+c.Retries)))
		frames, transmissions, slowest = frames+count, transmissions+count*tries, max(slowest, tries)
	}
	h.transmissions += transmissions
	return frames, transmissions, slowest
}

// duration is the longer of the longest journey and the airtime.
func (h *haulage) duration(g *network.Graph, c *fabric.Conditions) float64 {
	longest := h.longestJourney
	for v := range int32(g.Len()) {
		tries, bytes := h.triesSent[v]+h.triesReceived[v], h.sent[v]+h.received[v]
		if c.SharedChannel {
			tries, bytes = h.triesSent[v], h.sent[v]
			for _, w := range g.Neighbours(v) {
				tries, bytes = tries+h.triesSent[w], bytes+h.sent[w]
			}
		}
		longest = max(longest, c.Airtime(tries, bytes))
	}
	return longest
}
