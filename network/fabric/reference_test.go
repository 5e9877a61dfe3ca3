package fabric_test

import (
	"maps"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// reference is the fabric written plainly: one trial, one struct for each message, and
// every hop walked. It shares only the keys of the random draws with the real one.
type reference struct {
	graph   *network.Graph
	setting fabric.Setting
	trial   int
	cuts    []network.Edge
	// qualities is by the ends of a link, in its direction.
	qualities map[network.Edge]float64
	// posted has this step's letters, with frames.
	posted []passenger

	step           fabric.Step
	clock          int
	dead, blocking map[int32]bool
	// deadBefore is dead as it was in the step before.
	deadBefore map[int32]bool
	underWay   []letter

	traffic [fabric.MaxPhases]fabric.Traffic
	loads   []fabric.Load
	radios  []fabric.Usage
	// longest is the longest journey in this step.
	longest float64
}

// letter is one message to one receiver.
type letter struct {
	from, to, about int32
	phase           fabric.Phase
	value           float64
	// due is the step at whose end it arrives.
	due int
}

const letterBytes = fabric.HeaderBytes + 8

func newReference(g *network.Graph, qualities map[network.Edge]float64, s fabric.Setting, trial int) *reference {
	return &reference{
		graph: g, qualities: qualities, setting: s, trial: trial, dead: map[int32]bool{}, blocking: map[int32]bool{},
		loads: make([]fabric.Load, g.Len()), radios: make([]fabric.Usage, g.Len()),
	}
}

// advance begins a step, and returns what arrived in the one before.
func (r *reference) advance(step fabric.Step) (arrived []letter) {
	r.underWay = slices.DeleteFunc(r.underWay, func(l letter) bool {
		if l.due == r.clock {
			r.traffic[l.phase].Delivered++
			r.loads[l.to].Delivered++
			arrived = append(arrived, l)
		}
		return l.due == r.clock
	})
	r.step, r.clock, r.longest, r.deadBefore = step, r.clock+1, 0, maps.Clone(r.dead)
	return arrived
}

// settle ends a step. A late letter is dropped if its receiver has died since.
func (r *reference) settle() {
	r.moveFrames()
	r.underWay = slices.DeleteFunc(r.underWay, func(l letter) bool {
		tooLate := l.due == r.clock && r.dead[l.to]
		if tooLate {
			r.traffic[l.phase].Dropped++
		}
		return tooLate
	})
}

// send takes letters that all have one sender and one subject. If shared, they are
// copies of one message.
func (r *reference) send(letters []letter, shared bool) {
	// crossed remembers what became of a shared copy on its way to each vertex.
	crossed, spoken, message := map[int32]hop{}, map[int32]bool{}, len(r.posted)
	for _, l := range letters {
		r.traffic[l.phase].Messages++
		r.loads[l.from].Messages++
		path := r.route(l.from, l.to)
		last := hop{lost: path == nil}
		if r.setting.Frame > 0 {
			r.posted = append(r.posted, passenger{l, last, path, message, shared && (r.setting.Multicast || r.setting.Broadcast)})
			continue
		}
		for i := 1; i < len(path) && !last.lost; i++ {
			if !shared || !r.setting.Multicast && !r.setting.Broadcast {
				last = r.crossAlone(l, path[i-1], path[i], i-1, last.time)
				continue
			}
			if _, done := crossed[path[i]]; !done {
				crossed[path[i]] = r.crossOnTree(l, path[i-1], path[i], last.time, spoken)
			}
			last = crossed[path[i]]
		}
		r.arrive(l, last)
	}
}

// hop is the state of a copy at the far end of a link.
type hop struct {
	lost bool
	time float64
}

func (r *reference) crossAlone(l letter, v, w int32, index int, before float64) hop {
	return r.try(alone(l), v, w, before, r.key(draw.LinkLoss, l).With(int(l.to)).With(index),
		r.key(draw.Jitter, l).With(int(l.to)).With(index))
}

// packet is what one transmission carries, and whose load it counts as.
type packet struct {
	phase fabric.Phase
	owner int32
	bytes int64
}

func alone(l letter) packet { return packet{l.phase, l.from, letterBytes} }

// try sends a copy from v to w until it is acknowledged, or the retries are spent.
func (r *reference) try(p packet, v, w int32, before float64, loss, delay draw.Key) hop {
	last := hop{lost: true, time: before}
	for retry := 0; retry <= r.setting.Retries && last.lost; retry++ {
		last = hop{r.loses(v, w, p.bytes, ofRetry(loss, retry)), r.after(last.time, ofRetry(delay, retry))}
		r.transmit(p, v)
	}
	if !last.lost {
		r.receive(p, w)
	}
	if !last.lost && r.setting.Retries > 0 {
		r.radios[w].SentBytes += fabric.AckBytes
		r.radios[v].ReceivedBytes += fabric.AckBytes
	}
	return last
}

func ofRetry(key draw.Key, retry int) draw.Key {
	if retry == 0 {
		return key
	}
	return key.With(retry)
}

func (r *reference) crossOnTree(l letter, v, w int32, before float64, spoken map[int32]bool) hop {
	if !r.setting.Broadcast {
		return r.try(alone(l), v, w, before, r.key(draw.LinkLoss, l).With(int(w)), r.key(draw.Jitter, l).With(int(w)))
	}

	misses := func(neighbour int32) bool {
		return r.loses(v, neighbour, letterBytes, r.key(draw.LinkLoss, l).With(int(neighbour)).With(int(v)))
	}
	if !spoken[v] {
		spoken[v] = true
		r.transmit(alone(l), v)
		for _, neighbour := range r.graph.Neighbours(v) {
			if !misses(neighbour) {
				r.receive(alone(l), neighbour)
			}
		}
	}
	return hop{misses(w), r.after(before, r.key(draw.Jitter, l).With(int(v)))}
}

func (r *reference) arrive(l letter, last hop) {
	s := r.setting
	lostAtTheEnd := r.key(draw.Loss, l).With(int(l.to)).Uniform() < s.Loss
	if s.Burst > 0 {
		lostAtTheEnd = r.inBurst(0, s.Loss, l.from, l.to)
	}
	if last.lost || lostAtTheEnd || r.dead[l.to] {
		r.traffic[l.phase].Dropped++
		return
	}
	r.longest, l.due = max(r.longest, last.time), r.clock
	if length := s.Deadline + s.Tick; length > 0 && last.time > length {
		l.due += int(math.Ceil(last.time/length)) - 1
	}
	if l.due > r.clock && s.Tick == 0 {
		r.traffic[l.phase].Late++
	}
	r.underWay = append(r.underWay, l)
}

func (r *reference) transmit(p packet, v int32) {
	for _, load := range []*fabric.Load{&r.traffic[p.phase].Load, &r.loads[p.owner]} {
		load.Transmissions++
		load.Bytes += p.bytes
	}
	r.radios[v].Sent++
	r.radios[v].SentBytes += p.bytes + int64(r.setting.Overhead)
}

func (r *reference) receive(p packet, v int32) {
	r.radios[v].Received++
	r.radios[v].ReceivedBytes += p.bytes + int64(r.setting.Overhead)
}

func (r *reference) after(before float64, jitter draw.Key) float64 {
	return before + r.setting.Latency + r.setting.Jitter*jitter.Uniform()
}

// loses reports whether the link from v to w loses the copy that has the key.
func (r *reference) loses(v, w int32, bytes int64, key draw.Key) bool {
	s := r.setting
	passes := 1 - s.LinkLoss
	if s.Measured {
		passes *= r.qualities[network.Edge{v, w}]
	}
	switch {
	case !r.works(v, w):
		return true
	case s.Burst > 0:
		return r.inBurst(1, 1-passes, v, w)
	case s.LossBytes > 0:
		passes = math.Pow(passes, float64(bytes)/float64(s.LossBytes))
	}
	return key.Uniform() < 1-passes
}

func (r *reference) works(v, w int32) bool {
	cuts := r.cuts
	return !r.blocking[v] && !r.blocking[w] && !slices.Contains(cuts, network.Edge{v, w}) && !slices.Contains(cuts, network.Edge{w, v})
}

// inBurst runs Gilbert's chain from the first step. Pairs of agents are kind 0, and links 1.
func (r *reference) inBurst(kind int, rate float64, v, w int32) bool {
	key := draw.New(r.setting.Seed, draw.Burst, r.trial).With(kind).With(int(min(v, w))).With(int(max(v, w)))
	down, length := key.With(0).Uniform() < rate, max(r.setting.Burst, rate/(1-rate))
	for step := 1; step <= r.clock/max(r.setting.TicksInPhase, 1) && rate > 0; step++ {
		chance := rate / (length * (1 - rate))
		if down {
			chance = 1 - 1/length
		}
		down = key.With(step).Uniform() < chance
	}
	return down
}

func (r *reference) key(purpose draw.Purpose, l letter) draw.Key {
	step := draw.New(r.setting.Seed, purpose, r.trial).With(int(r.step.Exchange)).With(int(r.step.Round))
	return step.With(int(l.phase)).With(int(l.from)).With(int(l.about))
}

// route returns the first shortest path within the hop limit, or nil.
func (r *reference) route(from, to int32) []int32 {
	if r.setting.LeastTries {
		return r.leastTries(from, to)
	}
	paths := map[int32][]int32{from: {from}}
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, w := range r.graph.Neighbours(v) {
			if paths[w] == nil && len(paths[v]) <= r.setting.HopLimit && (r.setting.FixedRoutes || r.works(v, w)) {
				paths[w], queue = append(slices.Clone(paths[v]), w), append(queue, w)
			}
		}
	}
	return paths[to]
}

// leastTries adds to the paths the cheapest link out of them, until none is left. Random qualities have no ties.
func (r *reference) leastTries(from, to int32) []int32 {
	paths, tries := map[int32][]int32{from: {from}}, map[int32]float64{from: 0}
	for {
		best, least := network.Edge{}, math.Inf(1)
		for link, quality := range r.qualities {
			v, w := link[0], link[1]
			open := paths[v] != nil && paths[w] == nil && len(paths[v]) <= r.setting.HopLimit && r.works(v, w)
			if open && tries[v]+1/quality < least {
				best, least = link, tries[v]+1/quality
			}
		}
		if math.IsInf(least, 1) {
			return paths[to]
		}
		paths[best[1]], tries[best[1]] = append(slices.Clone(paths[best[0]]), best[1]), least
	}
}
