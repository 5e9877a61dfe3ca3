package plan

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// bankName is the value of method.name that picks no algorithm of the user's.
const bankName = "bank"

// ownRecipe is an algorithm that the user's program has supplied.
func (l *Planner) ownRecipe(p *spec.Point, w *world.World) (*Recipe, error) {
	algorithm, err := l.findAlgorithm(p)
	if err = cmp.Or(err, p.CheckForOwnMethod()); err != nil {
		return nil, err
	}
	fixed := p.Solver.Stop == "fixed"
	r := &Recipe{Name: algorithm.Name, Own: true, Async: p.Solver.Kind == "async", Iteration: &Iteration{Fixed: fixed, Rule: method.PaperRule}}
	r.Build = func(t Tuning) method.Method {
		m := &rounds.Method{Algorithm: algorithm, Limit: t.Limit, Fixed: fixed}
		if t.Trial != nil {
			m.Tolerance, m.Trial = t.Tolerances[0], ownTrial(p, w, t, algorithm)
		}
		return m
	}
	if err := r.Build(Tuning{}).Check(); err != nil {
		return nil, p.At("method.name").Errorf("%w", err)
	}

	solve := func(signal []float64, alive []bool) []float64 {
		return r.Build(Tuning{}).Solve(&method.Problem{Graph: w.Graph, Reading: signal, Alive: alive})
	}
	if algorithm.Solution == nil && algorithm.SurvivorSolution == nil {
		return r, nil
	}
	if got := len(solve(make([]float64, w.Len()), slices.Repeat([]bool{true}, w.Len()))); got != w.Len() {
		return nil, p.At("method.name").Errorf("the Solution of %s has %d values for %d vertices", algorithm.Name, got, w.Len())
	}
	if !algorithm.Denoises {
		r.Target = func(clean []float64, alive []bool) []float64 { return finite(solve(clean, alive)) }
	}
	return r, nil
}

// crossing returns at least twice the diameter of a graph, and at most four times.
func crossing(g *network.Graph) int {
	component, count := g.Components()
	roots := make([]int32, count)
	for v, c := range component {
		roots[c] = int32(v)
	}
	_, shells := network.NewWalker(g).Walk(g.Len(), roots...)
	return 4 * (len(shells) - 1)
}

// finite puts 0 where a vertex is meant to end without a value.
func finite(values []float64) []float64 {
	values = slices.Clone(values)
	for v, value := range values {
		if !results.Number(value).Finite() {
			values[v] = 0
		}
	}
	return values
}

func ownTrial(p *spec.Point, w *world.World, t Tuning, algorithm rounds.Algorithm) *rounds.Trial {
	trial := &rounds.Trial{
		Key: draw.New(*p.Seed, draw.Node, t.Trial.Index), Unit: t.Trial.Unit, Clocks: t.Trial.Clocks,
		Problem: method.Problem{Graph: w.Graph, Reading: t.Input.Reading, Alive: t.Input.Alive()},
	}
	n, hops := &p.Network, max(algorithm.Radius, 1)
	if t.Input.Faults.BreakLinks() {
		hops = max(hops, t.Trial.longestRoute)
	}
	journey := float64(hops*(1+n.Retries)) * (*n.Latency + n.Jitter)
	if t.Trial.Clocks.Tick > 0 {
		trial.Lag = int(min((journey+t.Trial.Clocks.Slowest(w.Len()))/t.Trial.Clocks.Nominal, 1e9)) + 1
	} else if n.Deadline > 0 {
		trial.Lag = int(min(journey/n.Deadline, 1e9))
	}
	return trial
}

// findAlgorithm returns the point's algorithm, with its parameters filled in.
func (l *Planner) findAlgorithm(p *spec.Point) (a rounds.Algorithm, err error) {
	names := []string{bankName}
	for _, supplied := range l.Algorithms {
		names = append(names, supplied.Name)
	}
	i := 0
	if p.Method.Name != "" {
		i = slices.Index(names[1:], p.Method.Name)
	}
	if i < 0 {
		return a, p.At("method.name").Errorf("there is no method %q, only %q; a Go program supplies its own in LoadOptions.Algorithms",
			p.Method.Name, names)
	}
	a = l.Algorithms[i]
	params := map[string]float64{}
	maps.Copy(params, a.Params)
	for _, name := range slices.Sorted(maps.Keys(p.Method.Params)) {
		if _, known := params[name]; !known {
			return a, p.At("method.params."+name).Errorf("%s has no parameter %q, only %q", a.Name, name, slices.Sorted(maps.Keys(a.Params)))
		}
		params[name] = p.Method.Params[name]
	}
	a.Params = params
	return a, nil
}
