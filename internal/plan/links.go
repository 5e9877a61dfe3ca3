package plan

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func conditions(point *spec.Point) fabric.Conditions {
	n := &point.Network
	c := fabric.Conditions{
		Loss: n.Loss, LinkLoss: n.LinkLoss, Latency: *n.Latency, Jitter: n.Jitter, Deadline: n.Deadline, Burst: n.Burst,
		Retries: n.Retries, Bitrate: n.Bitrate, SharedChannel: n.Channel == "shared",
		Multicast: n.Delivery == "multicast", Broadcast: n.Delivery == "broadcast", FixedRoutes: n.Routing == "fixed",
		Frame: n.Frame, Overhead: n.Overhead, LossBytes: n.LossBytes,
		Measured: point.Graph.Quality != "", LeastTries: n.Routing == "least-tries",
	}
	if c.Frame > 0 {
		c.LossBytes = cmp.Or(c.LossBytes, int(fabric.FrameSize(1, 1)))
	}
	return c
}

// Rates returns what a radio spends on a byte, in microjoules, beyond what it would at rest for as long.
func (p *Plan) Rates() fabric.Rates {
	e := &p.Network.Energy
	atRest := 8 * e.Idle / cmp.Or(p.Network.Bitrate, math.Inf(1))
	return fabric.Rates{Send: max(0, *e.Send-atRest), Receive: max(0, *e.Receive-atRest)}
}

// Links returns the intact network as its routes see it.
func (p *Plan) Links() *route.Topology {
	if p.Conditions.LeastTries {
		return &route.Topology{Graph: p.World.Graph, Qualities: p.World.Qualities}
	}
	return &route.Topology{Graph: p.World.Graph}
}

// fitLinks holds the method's messages against the links, and sets the patience that the worst route needs.
func (p *Plan) fitLinks() error {
	c, traits := &p.Conditions, p.Recipe.Build(Tuning{}).Traits()
	longest := fabric.FrameSize(1, max(traits.Parts, fabric.MaxParts))
	if c.Frame > 0 && int64(c.Frame) < longest {
		return p.At("network.frame").Errorf("a frame of %d bytes is too short, since a message of this method may need %d", c.Frame, longest)
	}
	longest = max(longest, int64(c.Frame))
	worst := uniformRoute(*c, traits.Reach, longest)
	if c.Measured {
		worst = p.worstRoute(traits.Reach+traits.Beyond, longest)
	}
	if c.LeastTries {
		c.HopLimit = worst.hops
	}
	p.Patience = choosePatience(*c, worst, p.Solver.Patience)
	return nil
}

// hardship is the worst of any route, in each respect.
type hardship struct {
	hops int
	// arrives is the chance of getting through, and hopLoss that of losing one try.
	arrives, hopLoss float64
}

func uniformRoute(c fabric.Conditions, hops int, bytes int64) hardship {
	loss := c.HopLoss(1, bytes)
	return hardship{hops, math.Pow(1-lossLeft(c, loss), float64(hops)), loss}
}

// worstRoute follows the routes of the intact network within a radius.
func (p *Plan) worstRoute(radius int, bytes int64) hardship {
	w, worst := p.World, hardship{arrives: 1}
	route.EachBall(w.Graph, p.Links(), radius, nil, func(tree *route.Tree) {
		arrives := []float64{1}
		for node := 1; node < len(tree.Parent); node++ {
			parent := tree.Parent[node]
			loss := p.Conditions.HopLoss(w.Qualities[route.Link(w.Graph, tree.Vertex[parent], tree.Vertex[node])], bytes)
			arrives = append(arrives, arrives[parent]*(1-lossLeft(p.Conditions, loss)))
			worst = hardship{max(worst.hops, int(tree.Hops[node])), min(worst.arrives, arrives[node]), max(worst.hopLoss, loss)}
		}
	})
	return worst
}
