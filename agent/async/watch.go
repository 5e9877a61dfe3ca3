package async

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
)

// Silence also means "finished", so agents must ask who is there.
//
//  1. An agent watches its neighbours, and the neighbours of each watched peer that it takes for dead.
//     So every dead vertex in its graph has a watcher on its side of any gap. Those dead at the start
//     are no part of that graph, and it looks no further behind them.
//  2. At each firing it asks those that it takes for alive, and has not heard for two periods. A live
//     agent answers at once, and not on its timer, so a slow one is never suspected.
//  3. After some questions and a round trip with no answer, it takes the peer for dead.
//  4. It gives notice of that to the ball of the dead peer. Its own ball would not do: agents on the far
//     side of a cluster of the dead would never hear. On lossy links every watcher repeats the notice,
//     even one that has learnt of the death from it, since the first may die before it has done so.
//
// A peer can still be suspected falsely, behind a long detour. That does no lasting harm. Whoever hears
// a suspect asks it, and the question says what is thought of it. It then gives notice that it is alive.

// standing is what is known of a vertex. It is odd while that is taken for dead. Any watcher may make it
// odd, but only the vertex itself raises it beyond that. So the higher of two is always the later news,
// and notices may come in any order. This is SWIM's incarnation number (Das, Gupta and Motivala, 2002).
type standing int32

func (s standing) dead() bool { return s%2 == 1 }

const (
	// trustedFirings is how many may pass, after a peer was heard, before it is asked.
	trustedFirings = 2
	// roundTripMargin is how many of its longest round trips a peer is given for an answer.
	roundTripMargin = 2
	// mostFalseAlarms is how often a watcher gives up on a peer that others say is alive. Then its own
	// route must be at fault, and to go on would keep the network from rest for ever.
	mostFalseAlarms = 3
)

// watch is an agent's state in finding the dead. It may be nil, and then nobody is suspected.
type watch struct {
	peers []peer // by slot, with the agent itself in 0
	// lastFiring is the tick of the one before this.
	lastFiring int32
	// news is true from a change of standing until the agent has acted on it. cleared is true if one ended a suspicion.
	news, cleared bool
	sent          method.Watch
}

type peer struct {
	standing standing
	// told is the last standing whose notice the agent has set out to repeat, and notices how many are left.
	told    standing
	notices int
	// watched is true by rule 1. doubted is true if the agent asks the peer for a reason of its own.
	watched, doubted bool
	// silence counts the firings since it was heard.
	silence int
	// givenUp counts the times that the agent has given up on it, since it last had an answer.
	givenUp int
	// allowance is the ticks that an answer may take, and deadline the tick by which one is due.
	allowance, deadline int32
}

// firstAllowance is a round trip over so many hops each way.
func (m *Method) firstAllowance(hops int) int32 {
	return 2 * (m.Clocks.Ticks(float64(hops)*m.Clocks.Hop) + 1)
}

func (k *agent) beginWatch(t *method.Turn) {
	k.watch = &watch{peers: make([]peer, t.Radio.Within(t.Radius))}
	for slot := 1; slot < len(k.watch.peers); slot++ {
		// A neighbour has its own link, but the way to any other may go round the dead.
		if k.watch.peers[slot].allowance = k.method.firstAllowance(2 * t.Radius); slot < t.Radio.Within(1) {
			k.watch.peers[slot] = peer{watched: true, allowance: k.method.firstAllowance(1)}
		}
	}
}

func (w *watch) suspects(slot int32) bool { return w != nil && w.peers[slot].standing.dead() }
func (w *watch) hasNews() bool            { return w != nil && w.news }

func (w *watch) suspectsAny() bool {
	return slices.ContainsFunc(w.peers, func(p peer) bool { return p.standing.dead() })
}

func (w *watch) suspected() (slots []int32) {
	for slot := range int32(len(w.peers)) {
		if w.suspects(slot) {
			slots = append(slots, slot)
		}
	}
	return slots
}

// doubt has the agent ask a peer until it answers.
func (w *watch) doubt(slot int32) {
	if w != nil {
		w.peers[slot].doubted = true
	}
}

// hear notes a sign of life. One from a suspect may be its last, so it is only a reason to ask.
func (w *watch) hear(slot int32) {
	switch p := &w.peers[slot]; {
	case !p.standing.dead():
		p.silence, p.doubted = 0, false
	case !p.doubted:
		p.silence, p.doubted = trustedFirings, true
	}
}

func (w *watch) noteStanding(slot int32, s standing) {
	if p := &w.peers[slot]; s > p.standing {
		w.cleared = w.cleared || p.standing.dead() && !s.dead()
		p.standing, p.silence, p.doubted, p.notices, w.news = s, 0, false, 0, true
	}
}

// noteAnswer learns from the tick of the question, which the answer repeats, how long the way to a peer is.
// It had not come by the last firing. That is all that the agent knows, if it reads its mail only then.
func (w *watch) noteAnswer(letter sensor.Letter) {
	p := &w.peers[letter.From]
	p.givenUp, p.allowance = 0, max(p.allowance, roundTripMargin*(w.lastFiring-int32(letter.Values[0])))
}

// answer replies to a question, which holds the standing that the asker knows of, and its tick.
func (k *agent) answer(t *method.Turn, letter sensor.Letter) {
	own, thought := &k.watch.peers[0], standing(letter.Values[0])
	if thought > own.standing {
		k.raiseStanding(thought + 1)
	}
	t.Radio.Send(sensor.Single(method.PhaseAnswer, letter.Values[1]), letter.From, 0)
	k.watch.sent.Answers++
	if thought.dead() {
		t.Radio.Send(sensor.Single(method.PhaseNotice, float64(own.standing)), letter.From, 0)
		k.watch.sent.Notices++
		k.lastNews = t.Round
	}
}

func (k *agent) raiseStanding(s standing) {
	k.watch.peers[0].standing = s
	k.repeat(&k.watch.peers[0].notices)
}

// keepWatch is a firing's part in rules 2 to 4.
func (k *agent) keepWatch(t *method.Turn) {
	w := k.watch
	for slot := range int32(len(w.peers)) {
		if k.repeats(&w.peers[slot].notices) {
			k.giveNotice(t, slot)
		}
		if slot > 0 {
			k.ask(t, slot)
		}
	}
	w.lastFiring = t.Round
}

func (k *agent) ask(t *method.Turn, slot int32) {
	w, p := k.watch, &k.watch.peers[slot]
	if p.silence++; !p.doubted && (!p.watched || p.standing.dead()) {
		p.silence = min(p.silence, trustedFirings)
	}
	switch question := p.silence - trustedFirings; {
	case question <= 0:
		return
	case question == k.method.Questions:
		p.deadline = t.Round + p.allowance
	case question > k.method.Questions && t.Round >= p.deadline:
		k.giveUp(t, slot)
		return
	}
	t.Radio.Send(sensor.Single(method.PhaseQuestion, float64(p.standing), float64(t.Round)), slot, 0)
	w.sent.Questions++
}

// giveUp is rule 3. An agent that has only its own reason to ask keeps the outcome to itself.
func (k *agent) giveUp(t *method.Turn, slot int32) {
	p := &k.watch.peers[slot]
	if p.doubted = false; p.standing.dead() || p.givenUp == mostFalseAlarms {
		return
	}
	p.givenUp++
	if k.watch.noteStanding(slot, p.standing+1); p.watched {
		k.giveNotice(t, slot)
	}
}

func (k *agent) giveNotice(t *method.Turn, slot int32) {
	t.Radio.Announce(sensor.Single(method.PhaseNotice, float64(k.watch.peers[slot].standing)), slot, t.Radius)
	k.watch.sent.Notices++
	k.lastNews = t.Round
}

// reviewWatch applies rules 1 and 4 after any change of standing.
func (k *agent) reviewWatch(t *method.Turn) {
	w := k.watch
	if w.cleared { // it may have been a keeper meanwhile, and had the last word
		k.keeper.Refresh(0)
	}
	w.news, w.cleared = false, false
	watchedBefore := lists.Map(w.peers, func(p peer) bool { return p.watched })
	for slot := range w.peers {
		w.peers[slot].watched = false
	}
	diedLater := func(slot int32) bool { return w.suspects(slot) && k.setup.exchanges[degrees].has(slot) }
	for _, slot := range bordering(t.Radio.Ball(t.Radius), diedLater) {
		p := &w.peers[slot]
		if !watchedBefore[slot] && k.returns.latest > 0 { // the news of a return may have ended at the dead
			k.repeat(&k.returns.announcements)
		}
		if p.watched = true; p.standing.dead() && p.told != p.standing {
			p.told, p.notices = p.standing, k.method.Sends-1
			k.unfinished = k.unfinished || p.notices > 0
		}
	}
	k.refreshIfNear()
}

// bordering returns the slots that can be reached from a ball's centre by passing only through some.
func bordering(ball *network.Ball, passable func(slot int32) bool) []int32 {
	found, seen := []int32{0}, make([]bool, ball.Len())
	seen[0] = true
	for i := 0; i < len(found); i++ {
		if i > 0 && !passable(found[i]) {
			continue
		}
		for _, slot := range ball.Neighbours(found[i]) {
			if !seen[slot] {
				found, seen[slot] = append(found, slot), true
			}
		}
	}
	return found[1:]
}
