package fabric

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// frameBytes is the part of HeaderBytes that the messages in a frame share.
const frameBytes = 12

// HopLoss returns the chance that one try of so many bytes fails, on a link with a quality.
func (c *Conditions) HopLoss(quality float64, bytes int64) float64 {
	loss := c.LinkLoss
	if quality != 1 {
		loss = 1 - quality*(1-loss)
	}
	// In a burst a link is down for long and short alike.
	if c.LossBytes == 0 || c.Burst > 0 || bytes == int64(c.LossBytes) {
		return loss
	}
	return 1 - math.Pow(1-loss, float64(bytes)/float64(c.LossBytes))
}

// Capacity returns how many messages with so many values travel together. It is at least 1.
func (c *Conditions) Capacity(parts int) int {
	return max(1, (c.Frame-frameBytes)/(HeaderBytes-frameBytes+8*parts))
}

// FrameSize returns the bytes of a frame with some messages of so many values.
func FrameSize(messages, parts int) int64 {
	return int64(frameBytes + messages*(HeaderBytes-frameBytes+8*parts))
}

// price returns what a radio is charged for one try of a lone message.
func (c *Conditions) price(h Header) usage.Price {
	return usage.Price{Count: 1, Bytes: h.size() + int64(c.Overhead)}
}

// lossOn is HopLoss from one of the region's vertices to its neighbour.
func (f *Fabric) lossOn(v, w int32, bytes int64) float64 {
	quality := 1.0
	if f.setting.Measured {
		quality = f.region.Qualities[route.Link(&f.region.Graph, v, w)]
	}
	return f.setting.HopLoss(quality, bytes)
}

// isDown reports whether a link loses everything from v to w in this step of a trial.
func (f *Fabric) isDown(v, w int32, lane int) bool {
	if !f.faults.works(v, w, lane) {
		return true
	}
	bursts := f.draws.links.Bursts
	if bursts.Active && f.setting.Measured {
		bursts = bursts.At(f.lossOn(v, w, 0))
	}
	return bursts.Active && bursts.Down(f.region.IDs[v], f.region.IDs[w])
}

// hop describes the link from v to w for so many bytes, in a trial.
func (f *Fabric) hop(v, w int32, bytes int64, lane int) link.Hop {
	return link.Hop{Down: f.isDown(v, w, lane), Loss: f.lossOn(v, w, bytes)}
}
