package measure

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// sink computes the cost of doing all the work at one vertex. The readings come to it in one
// phase, and the outputs go back in another. With retries the figures are expected values.
func sink(p *plan.Plan) *results.Sink {
	c, centre := p.Conditions, p.World.Centre()
	lossLeft := math.Pow(c.LinkLoss, float64(1+c.Retries))
	tries, ack := 1.0, 0.0
	if c.Retries > 0 {
		tries, ack = 0, fabric.AckBytes
		for retry := range c.Retries + 1 {
			tries += math.Pow(c.LinkLoss, float64(retry))
		}
	}
	// handling returns the bytes of a radio that passes on and takes in so many messages.
	const size = fabric.HeaderBytes + 8
	handling := func(passed, taken float64) (sent, received float64) {
		return passed*tries*size + taken*ack, taken*size + passed*ack
	}
	energy := func(messages float64) results.Number {
		sent, received := handling(messages, messages)
		return results.Number(p.Rates().Send*sent + p.Rates().Receive*received)
	}
	airtime := func(passed, taken float64) float64 {
		sent, received := handling(passed, taken)
		return 8 * (sent + received) / cmp.Or(c.Bitrate, math.Inf(1))
	}

	// The neighbour at the head of the largest branch both takes in and passes on, and so may
	// be busier than the sink.
	others, branch := float64(centre.Vertices-1), float64(centre.LargestBranch)
	relayed := max(branch-1, 0)
	journey := float64(centre.Farthest) * c.Latency * tries
	inward := max(journey, airtime(0, others), airtime(branch, relayed))
	outward := max(journey, airtime(others, 0), airtime(relayed, branch))
	s := &results.Sink{
		Row: int(centre.Vertex) + 1, Vertices: centre.Vertices,
		Transmissions: results.Number(2 * float64(centre.TotalHops) * tries), Radio: results.Number(others * (1 + tries)),
		Energy: energy(others), BusiestEnergy: max(energy(others), energy(branch+relayed)),
		Time: results.Number(inward + outward),
	}
	if c.Burst == 0 && c.Deadline == 0 {
		meanHops := float64(centre.TotalHops) / max(others, 1)
		oneWay := (1 - c.Loss) * math.Pow(1-lossLeft, meanHops)
		s.Delivered = results.Number(oneWay * oneWay)
	}
	return s
}
