package fabric

import "github.com/sdnsim/sdnsim/internal/base/draw"

func (c *Conditions) hasRandomLinks() bool { return c.LinkLoss > 0 || c.Jitter > 0 }

// isDown reports whether a link loses every message in this step, in the trial being followed.
func (r *Radio) isDown(v, w int32) bool {
	f := r.fabric
	return !f.faults.works(v, w, r.sending.lane) || f.draws.links.active && f.draws.links.down(f.region.IDs[v], f.region.IDs[w])
}

// cross tries a link until a copy gets through or the retries are spent. The keys are those
// of the first try's loss and delay.
func (f *Fabric) cross(before float64, down bool, link, jitter draw.Key, retries int) (t trip, tries int32) {
	c := &f.setting.Conditions
	t.time = before
	for loss, delay := link, jitter; ; loss, delay = link.With(int(tries)), jitter.With(int(tries)) {
		tries++
		t.time = t.time + c.Latency + c.Jitter*delay.Uniform()
		t.lost = down || !f.draws.links.active && loss.Uniform() < c.LinkLoss
		if !t.lost || int(tries) > retries {
			return t, tries
		}
	}
}
