package link

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/network"
)

// Net is all the links of a region, as they are in one step.
type Net struct {
	*network.Graph
	// IDs are the vertices' numbers in the whole network. Draws use those, so that all parts agree.
	IDs []int32
	// Qualities is nil if all links are alike; see fabric.Region.
	Qualities []float64
	Chance    Chance
	Model
	Breaks
}

// Chance is the probability of losing one try on a link of full quality.
type Chance struct {
	Loss float64
	// Bytes, if not 0, is the length at which Loss holds. A longer try is lost more often.
	Bytes int64
}

// Of returns the chance that one try of so many bytes fails, on a link with a quality.
func (c Chance) Of(quality float64, bytes int64) float64 {
	loss := c.Loss
	if quality != 1 {
		loss = 1 - quality*(1-loss)
	}
	if c.Bytes == 0 || bytes == c.Bytes {
		return loss
	}
	return 1 - math.Pow(1-loss, float64(bytes)/float64(c.Bytes))
}

// Lossy reports whether chance can take a try on any link.
func (n *Net) Lossy() bool { return n.Chance.Loss > 0 || n.Qualities != nil }

// LossOn returns the chance of losing one try from v to its neighbour w.
func (n *Net) LossOn(v, w int32, bytes int64) float64 {
	quality := 1.0
	if n.Qualities != nil {
		quality = n.Qualities[route.Link(n.Graph, v, w)]
	}
	return n.Chance.Of(quality, bytes)
}

// IsDown reports whether a link loses everything from v to w in this step of a trial.
func (n *Net) IsDown(v, w int32, lane int) bool {
	if !n.Works(v, w, lane) {
		return true
	}
	bursts := n.Bursts
	if bursts.Active && n.Qualities != nil {
		bursts = bursts.At(n.LossOn(v, w, 0))
	}
	return bursts.Active && bursts.Down(n.IDs[v], n.IDs[w])
}

// Hop describes the link from v to w for so many bytes, in a trial.
func (n *Net) Hop(v, w int32, bytes int64, lane int) Hop {
	return Hop{Down: n.IsDown(v, w, lane), Loss: n.LossOn(v, w, bytes)}
}
