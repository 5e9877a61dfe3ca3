package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/internal/draw"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// faultPlan is the faults of a point, with their labels looked up.
type faultPlan struct {
	crashes, shots []selection
	cuts           []network.Edge
}

// selection is fixed vertices, or a fraction drawn in each trial.
type selection struct {
	vertices []int32
	fraction float64
}

func (s selection) pick(n int, key draw.Key) []int32 {
	if s.fraction == 0 {
		return s.vertices
	}
	return choose(n, s.fraction, key)
}

// choose picks a fraction of n things, rounded to the nearest number. With one
// key, a larger fraction picks all that a smaller one does.
func choose(n int, fraction float64, key draw.Key) []int32 {
	order := kernel.Indices(n)
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(key.With(int(a)), key.With(int(b))) })
	return order[:int(math.Round(fraction*float64(n)))]
}

func (p *plan) planFaults() (err error) {
	f := &p.faults
	f.crashes, f.shots = make([]selection, len(p.Faults.Crash)), make([]selection, len(p.Faults.Shot))
	for i, crash := range p.Faults.Crash {
		key := fmt.Sprintf("faults.crash.%d", i)
		if f.crashes[i], err = p.lookUp(key, crash.Selection); err != nil {
			return err
		}
		if degree := p.protocol.Inverse.Degree(); p.protocol.Method == agent.Chebyshev && int(crash.At) > degree {
			return p.At(key+".at").Errorf("this crash would never happen: the Chebyshev solver takes %d iterations", degree)
		}
	}
	for i, shot := range p.Faults.Shot {
		if f.shots[i], err = p.lookUp(fmt.Sprintf("faults.shot.%d", i), shot.Selection); err != nil {
			return err
		}
	}
	f.cuts, err = p.world.pairs(p.Point, "network.cut", p.Network.Cut)
	for i, cut := range f.cuts {
		if !slices.Contains(p.world.Neighbours(cut[0]), cut[1]) {
			return p.At(fmt.Sprintf("network.cut.%d", i)).Errorf("network.cut: there is no link between %q and %q", p.Network.Cut[i][0], p.Network.Cut[i][1])
		}
	}
	return err
}

func (p *plan) lookUp(key string, s spec.Selection) (selection, error) {
	switch {
	case s.Fraction != nil:
		return selection{fraction: *s.Fraction}, nil
	case s.Region != nil:
		centre, err := p.world.vertex(p.Point, key+".region.center", s.Region.Center)
		ball, _ := network.NewWalker(p.world.Graph).Walk(s.Region.Hops, centre)
		return selection{vertices: ball}, err
	}
	vertices := make([]int32, len(s.Vertices))
	for i, label := range s.Vertices {
		var err error
		if vertices[i], err = p.world.vertex(p.Point, fmt.Sprintf("%s.vertices.%d", key, i), label); err != nil {
			return selection{}, err
		}
	}
	slices.Sort(vertices)
	return selection{vertices: slices.Compact(vertices)}, nil
}

// stage is what the agents are given and suffer in one run of a trial.
type stage struct {
	engine.Input
	crashes map[int][]fabric.Crash
	cuts    []network.Edge
}

// breaksLinks reports whether any route may be broken.
func (s *stage) breaksLinks() bool {
	for _, crashes := range s.crashes {
		if slices.ContainsFunc(crashes, func(c fabric.Crash) bool { return !c.Relays }) {
			return true
		}
	}
	return len(s.cuts) > 0
}

// trial is one trial, with its noise and faults drawn.
type trial struct {
	index int
	// baseline lacks the faults that have a place: crashes, shots and cuts.
	faulty, baseline stage
	// struck says which of those hit a vertex. A missing reading is part of the
	// data, and so of the baseline too.
	struck  map[int32]string
	missing []int32
}

func (t *trial) deadAtStart() map[int32]bool {
	gone := map[int32]bool{}
	for _, crash := range t.faulty.crashes[engine.AtStart] {
		gone[crash.Vertex] = true
	}
	return gone
}

// erased lists the agents that died after the start.
func (t *trial) erased(run *engine.Trial) (erased []int32) {
	gone := t.deadAtStart()
	for v, state := range run.States {
		if state >= engine.Adopted && !gone[int32(v)] {
			erased = append(erased, int32(v))
		}
	}
	return erased
}

func (t *trial) diesInMidRun() bool {
	for at := range t.faulty.crashes {
		if at > 0 {
			return true
		}
	}
	return false
}

// survivingGraph returns the graph on which the agents filter.
func (p *plan) survivingGraph(t *trial) *network.Graph {
	gone := t.deadAtStart()
	if !p.protocol.Erasure || len(gone) == 0 {
		return p.world.Graph
	}
	return p.world.Filter(func(v, w int32) bool { return !gone[v] && !gone[w] })
}

func (p *plan) drawTrial(index int) *trial {
	n := p.world.Len()
	t := &trial{index: index, struck: map[int32]string{}}
	signal := p.source.signal(p.Seed, index, n)
	t.baseline.crashes = map[int][]fabric.Crash{}
	for v, value := range signal {
		if math.IsNaN(value) {
			signal[v], t.missing = 0, append(t.missing, int32(v))
			t.baseline.crashes[engine.AtStart] = append(t.baseline.crashes[engine.AtStart], fabric.Crash{Vertex: int32(v), Relays: true})
		}
	}
	if t.baseline.Reading = slices.Clone(signal); p.hasTruth() {
		t.baseline.Clean = signal
	}
	addNoise(t.baseline.Reading, p.Noise, p.Seed, index)
	for _, v := range t.missing {
		t.baseline.Reading[v] = 0
	}
	t.faulty.Input = t.baseline.Input
	t.faulty.crashes = map[int][]fabric.Crash{engine.AtStart: slices.Clone(t.baseline.crashes[engine.AtStart])}
	p.drawCuts(t)
	p.drawShots(t)
	for i, crash := range p.Faults.Crash {
		for _, v := range p.faults.crashes[i].pick(n, draw.New(p.Seed, draw.Crash, index).With(i)) {
			at := int(crash.At) // the moments have the engine's numbers
			t.faulty.crashes[at], t.struck[v] = append(t.faulty.crashes[at], fabric.Crash{Vertex: v, Relays: crash.Relays}), "crash"
		}
	}
	return t
}

func (p *plan) drawCuts(t *trial) {
	t.faulty.cuts = slices.Clone(p.faults.cuts)
	if p.Network.CutFraction > 0 {
		edges := p.world.Edges()
		for _, i := range choose(len(edges), p.Network.CutFraction, draw.New(p.Seed, draw.Cut, t.index)) {
			t.faulty.cuts = append(t.faulty.cuts, edges[i])
		}
	}
	for _, cut := range t.faulty.cuts {
		t.struck[cut[0]], t.struck[cut[1]] = "cut", "cut"
	}
}

func (p *plan) drawShots(t *trial) {
	if len(p.Faults.Shot) == 0 {
		return
	}
	in := &t.faulty.Input
	in.Reading, in.LowShots, in.HighShots = slices.Clone(in.Reading), map[int32]float64{}, map[int32]float64{}
	for i, shot := range p.Faults.Shot {
		for _, v := range p.faults.shots[i].pick(p.world.Len(), draw.New(p.Seed, draw.Shot, t.index).With(i)) {
			switch t.struck[v] = "shot"; shot.Target {
			case "lowpass":
				in.LowShots[v] += shot.Amplitude
			case "highpass":
				in.HighShots[v] += shot.Amplitude
			default:
				in.Reading[v] += shot.Amplitude
			}
		}
	}
}
