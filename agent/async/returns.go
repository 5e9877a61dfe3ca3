package async

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
)

// An agent that has been away says so, and its peers repeat what it has missed.
//
// With erasure that is not enough. The agent may have been the only relay between two others, however far
// away, who have then missed each other's messages. So the news spreads from watcher to watched over the
// whole network. Only agents that know of a death or a return in their own ball repeat anything, since
// the routes of all others lie within that.

type returns struct {
	// announcements counts the firings at which the agent has yet to send the news.
	announcements int
	// latest is the tick of the last return that it knows of. unheeded is true until it has repeated all since then.
	latest   int32
	unheeded bool
}

func (k *agent) comeBack(t *method.Turn) {
	k.setup.failing = false
	k.setup.askAgain()
	if k.watch == nil {
		k.repeat(&k.returns.announcements)
		return
	}
	for slot := range k.watch.peers {
		k.watch.peers[slot].silence = 0
	}
	k.raiseStanding(k.watch.peers[0].standing + 2)
	k.spread(t, t.Round)
}

func (k *agent) welcome(t *method.Turn, letter sensor.Letter) {
	if k.watch != nil {
		k.spread(t, int32(letter.Values[0]))
		return
	}
	k.setup.askAgain()
	k.repeat(&k.iterate.total.Left)
	if int(letter.From) < len(k.iterate.proposed) {
		k.repeat(&k.iterate.proposed[letter.From].Left)
	}
}

// spread passes on at once the news of a return, unless the agent has had it.
func (k *agent) spread(t *method.Turn, tick int32) {
	if tick > k.returns.latest {
		k.returns = returns{announcements: k.method.Sends, latest: tick, unheeded: true}
		k.announceReturn(t)
		k.refreshIfNear()
	}
}

func (k *agent) announceReturn(t *method.Turn) {
	if !k.repeats(&k.returns.announcements) {
		return
	}
	for slot := int32(1); int(slot) < t.Radio.Within(t.Radius); slot++ {
		if k.watch == nil {
			t.Radio.Send(sensor.Single(method.PhaseRejoin), slot, 0)
		} else if k.watch.peers[slot].watched {
			t.Radio.Send(sensor.Single(method.PhaseRejoin, float64(k.returns.latest)), slot, 0)
		}
	}
}

// refreshIfNear repeats all that a peer could have missed: no fault comes before the end of the analysis.
func (k *agent) refreshIfNear() {
	peers := k.watch.peers
	if !k.returns.unheeded || !slices.ContainsFunc(peers, func(p peer) bool { return p.standing > 0 }) {
		return
	}
	k.returns.unheeded = false
	for slot := range peers {
		if p := &peers[slot]; slot == 0 && p.standing > 0 || p.watched && p.standing.dead() {
			k.repeat(&p.notices)
		}
	}
	k.repeatAll(k.setup.analysis + 1)
}

// repeatAll has the agent's messages of the setup sent again, from some exchange on, and then all its values.
func (k *agent) repeatAll(from int) {
	for i := from; i < k.setup.entered; i++ {
		k.oweAll(&k.setup.exchanges[i], k.method.Sends)
	}
	k.repeat(&k.iterate.total.Left)
	for slot := range k.iterate.proposed {
		k.iterate.proposed[slot] = sensor.Unsent()
	}
	k.keeper.Refresh(0)
}
