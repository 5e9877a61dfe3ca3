package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// faults is the faults of a point, with their labels looked up.
type faults struct {
	crashes, shots []selection
	cuts           []network.Edge
}

// selection is fixed vertices, or a fraction or a region that is drawn in each trial.
type selection struct {
	vertices []int32
	fraction float64
	// byDegree takes the best-connected first, and draws only among equals.
	byDegree bool
	// hops, if not nil, is the radius of a region with a random centre.
	hops *int
}

func (s selection) random() bool { return s.fraction > 0 || s.hops != nil }

func (s selection) pick(g *network.Graph, key draw.Key) []int32 {
	switch {
	case s.hops != nil:
		ball, _ := network.NewWalker(g).Walk(*s.hops, int32(key.Uniform()*float64(g.Len())))
		return ball
	case s.fraction == 0:
		return s.vertices
	case !s.byDegree:
		return choose(g.Len(), s.fraction, key)
	}
	order := choose(g.Len(), 1, key)
	slices.SortStableFunc(order, func(v, w int32) int { return g.Degree(w) - g.Degree(v) })
	return order[:s.size(g.Len())]
}

// size returns how many of n things it picks at least.
func (s selection) size(n int) int {
	if s.hops != nil {
		return 1
	}
	return len(s.vertices) + int(math.Round(s.fraction*float64(n)))
}

// choose picks a fraction of n things, rounded to the nearest number. With one
// key, a larger fraction picks all that a smaller one does.
func choose(n int, fraction float64, key draw.Key) []int32 {
	count := selection{fraction: fraction}.size(n)
	// Only the lowest draws need sorting, and a limit well above the fraction nearly always has enough.
	order := slices.DeleteFunc(lists.Indices(int32(n)), func(i int32) bool { return key.With(int(i)).Uniform() > 1.5*fraction+20/float64(n) })
	if len(order) < count {
		order = lists.Indices(int32(n))
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(key.With(int(a)), key.With(int(b))) })
	return order[:count]
}

func lookUpFaults(p *spec.Point, w *world.World, r *Recipe) (f faults, err error) {
	f.crashes = make([]selection, len(p.Faults.Crash))
	for i, crash := range p.Faults.Crash {
		key := fmt.Sprintf("faults.crash.%d", i)
		if f.crashes[i], err = lookUp(p, w, key, crash.Selection); err != nil {
			return f, err
		}
		if r.Iteration == nil && int(crash.At) > r.Steps {
			return f, p.At(key+".at").Errorf("this crash would never happen: the %s method takes %d iterations", r.Name, r.Steps)
		}
	}
	f.shots = make([]selection, len(p.Faults.Shot))
	for i, shot := range p.Faults.Shot {
		if f.shots[i], err = lookUp(p, w, fmt.Sprintf("faults.shot.%d", i), shot.Selection); err != nil {
			return f, err
		}
	}
	f.cuts, err = w.Pairs(p, "network.cut", p.Network.Cut)
	for i, cut := range f.cuts {
		if !slices.Contains(w.Neighbours(cut[0]), cut[1]) {
			return f, p.At(fmt.Sprintf("network.cut.%d", i)).Errorf("network.cut: there is no link between %q and %q",
				p.Network.Cut[i][0], p.Network.Cut[i][1])
		}
	}
	return f, err
}

func lookUp(p *spec.Point, w *world.World, key string, s config.Selection) (selection, error) {
	switch {
	case s.Fraction != nil:
		return selection{fraction: *s.Fraction, byDegree: s.Pick == "degree"}, nil
	case s.Region != nil && s.Region.Center == "":
		return selection{hops: s.Region.Hops}, nil
	case s.Region != nil:
		centre, err := w.Vertex(p, key+".region.center", s.Region.Center)
		ball, _ := network.NewWalker(w.Graph).Walk(*s.Region.Hops, centre)
		return selection{vertices: ball}, err
	}
	vertices := make([]int32, len(s.Vertices))
	for i, label := range s.Vertices {
		var err error
		if vertices[i], err = w.Vertex(p, fmt.Sprintf("%s.vertices.%d", key, i), label); err != nil {
			return selection{}, err
		}
	}
	slices.Sort(vertices)
	return selection{vertices: slices.Compact(vertices)}, nil
}
