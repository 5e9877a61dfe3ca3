package plan

import (
	"fmt"
	"maps"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/internal/world"
)

// bankName is the value of method.name that picks no algorithm of the user's.
const bankName = "bank"

// ownRecipe is an algorithm that the user's program has supplied.
func (l *Planner) ownRecipe(p *spec.Point, w *world.World) (*Recipe, error) {
	algorithm, err := l.findAlgorithm(p)
	if err != nil {
		return nil, err
	}
	if err := refuseBankKeys(p, algorithm.Name); err != nil {
		return nil, err
	}
	fixed := p.Solver.Stop == "fixed"
	r := &Recipe{Name: algorithm.Name, Own: true, Iteration: &Iteration{Fixed: fixed, Damping: 1}}
	r.Build = func(t Tuning) method.Method {
		m := &rounds.Method{Algorithm: algorithm, MaxRounds: t.MaxIterations, Fixed: fixed}
		if t.Tolerances != nil {
			m.Tolerance = t.Tolerances[0]
		}
		return m
	}
	if err := r.Build(Tuning{}).Check(); err != nil {
		return nil, p.At("method.name").Errorf("%w", err)
	}
	if algorithm.Solution == nil {
		return r, nil
	}
	solve := func(signal []float64) []float64 {
		return algorithm.Solution(w.Graph, slices.Clone(signal), algorithm.Params)
	}
	if got := len(solve(make([]float64, w.Len()))); got != w.Len() {
		return nil, p.At("method.name").Errorf("the Solution of %s has %d values for %d vertices", algorithm.Name, got, w.Len())
	}
	if !algorithm.Denoises {
		r.Target = solve
	}
	return r, nil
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
		return a, p.At("method.name").Errorf("there is no method %q, only %q; a Go program supplies its own in LoadOptions.Algorithms", p.Method.Name, names)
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

// refuseBankKeys refuses the faults and recoveries that only a filter bank has.
func refuseBankKeys(p *spec.Point, name string) error {
	asked := map[string]bool{
		"faults.recovery":    p.Faults.Recovery != "none",
		"solver.updates":     p.Solver.Updates != "increments",
		"faults.repair":      p.Faults.Repair != "none",
		"faults.spike_level": p.Faults.SpikeLevel > 0,
		"solver.stop":        p.Solver.Stop == "final",
	}
	for i, shot := range p.Faults.Shot {
		asked[fmt.Sprintf("faults.shot.%d.target", i)] = shot.Target != "input"
	}
	for _, key := range slices.Sorted(maps.Keys(asked)) {
		if asked[key] {
			return p.At(key).Errorf("this value of %s is for the filter bank, and the method is %s", key, name)
		}
	}
	return nil
}
