package fabric

import (
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// frameBytes is the part of HeaderBytes that the messages in a frame share.
const frameBytes = 12

// HopLoss returns the chance that one try of so many bytes fails, on a link with a quality.
func (c *Conditions) HopLoss(quality float64, bytes int64) float64 {
	return c.chance().Of(quality, bytes)
}

func (c *Conditions) chance() link.Chance {
	if c.Burst > 0 { // a link is then down for long and short alike
		return link.Chance{Loss: c.LinkLoss}
	}
	return link.Chance{Loss: c.LinkLoss, Bytes: int64(c.LossBytes)}
}

// Capacity returns how many messages travel together, if the values of each take so many bytes. It is at least 1.
func (c *Conditions) Capacity(bytes int) int {
	return max(1, (c.Frame-frameBytes)/(HeaderBytes-frameBytes+bytes))
}

// FrameSize returns the bytes of a frame with some messages, if the values of each take so many bytes.
func FrameSize(messages, bytes int) int64 {
	return int64(frameBytes + messages*(HeaderBytes-frameBytes+bytes))
}

// Airtime returns how long some tries, with so many bytes in all, hold the channel.
func (c *Conditions) Airtime(tries, bytes float64) float64 {
	if c.Bitrate == 0 {
		return 0
	}
	return 8*bytes/c.Bitrate + tries*c.Gap
}

// price returns what a radio is charged for one try of a lone message.
func (c *Conditions) price(h Header) usage.Price {
	return usage.Price{Count: 1, Bytes: h.size() + int64(c.Overhead)}
}

// resetLinks makes every link work.
func (f *Fabric) resetLinks() {
	r, s := f.region, &f.setting
	f.net = link.Net{Graph: &r.Graph, IDs: r.IDs, Chance: s.chance(), Breaks: link.NoBreaks(r.Len())}
	if f.net.Latency, f.net.Jitter = s.Latency, s.Jitter; s.Measured {
		f.net.Qualities = r.Qualities
	}
	for _, radio := range f.radios {
		radio.follower.Rules = link.Rules{Retries: s.Retries, Broadcast: s.Broadcast, FixedRoutes: s.FixedRoutes, Metered: f.meter.On}
	}
}
