package plan

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// design is a bank with the filters derived from it.
type design struct {
	analysis  *bank.Analysis
	synthesis bank.Pair
	inverses  map[float64]bank.Series // by tolerance
}

func (l *Planner) design(p *spec.Point) (d *design, err error) {
	b, key := &p.Bank, world.KeyOf(p.Bank)
	if d, known := l.designs[key]; known {
		return d, nil
	}
	d = &design{inverses: map[float64]bank.Series{}}
	if p.Has("bank.lowpass") {
		d.analysis, err = bank.New(b.Lowpass, b.Highpass)
	} else {
		d.analysis, err = bank.Spline(b.Order)
	}
	if err == nil && b.Synthesis == "bezout" {
		d.synthesis, err = d.analysis.Bezout(*b.Lift, b.Free)
	}
	if err != nil {
		return nil, p.At("bank.lowpass").Errorf("%w", err)
	}
	if !d.analysis.SeparatesConstant() {
		l.Note(fmt.Sprintf("%s: warning: the bank does not pass and block the normalized constant: P₀(0) = %.6g and P₁(0) = %.6g, not 1 and 0",
			p.At("bank.lowpass"), d.analysis.Low.At(0), d.analysis.High.At(0)))
	}
	if l.designs == nil {
		l.designs = map[string]*design{}
	}
	l.designs[key] = d
	return d, nil
}

// inverse returns a polynomial for H⁻¹. That bounds the error in ℓ², so it has a
// margin for the largest error at a vertex, which is the one reported.
func (d *design) inverse(tolerance float64) (_ bank.Series, err error) {
	if d.inverses[tolerance] == nil {
		d.inverses[tolerance], err = d.analysis.Inverse(tolerance / 4)
	}
	return d.inverses[tolerance], err
}

// nsgfbRecipe is the paper's bank, with the synthesis that the point asks for.
func (l *Planner) nsgfbRecipe(p *spec.Point, w *world.World, accuracy float64) (r *Recipe, err error) {
	protocol := protocolOf(p)
	r = newRecipe(p, p.Solver.Kind)
	if p.Has("bank.matrices") {
		protocol.Matrices, err = l.Matrices(p, w)
	} else {
		err = l.usePolynomials(p, r, &protocol, accuracy)
	}
	if err != nil {
		return nil, err
	}
	if protocol.Parity {
		protocol.WidestBall = widestBall(w.Graph, protocol.Bandwidth())
		if err := protocol.Build().Check(); err != nil {
			return nil, p.At("faults.repair").Errorf("%w", err)
		}
	}
	r.Protocol = &protocol
	if p.MethodKind() == spec.Async {
		protocol.Method, r.Async, r.Reliable = agent.Async, true, true
	}
	if protocol.Method == agent.Local || r.Async {
		r.Iteration = &Iteration{Fixed: protocol.Fixed, Final: protocol.Final, Rule: protocol.Rule}
		r.Radius = new(protocol.Radius)
		r.KeeperRadius = protocol.KeeperRadius()
	}
	// Agents hold D^½x, so heavy or light weights change the unit of their steps.
	unit := 1.0
	if protocol.Scaled {
		unit = nearestPower(math.Sqrt(w.MeanWeight()))
	}
	r.Build = func(t Tuning) method.Method {
		t.Tolerances = slices.Clone(t.Tolerances)
		floats.Scale(unit, t.Tolerances)
		return tuned(protocol, t).Build()
	}
	return r, nil
}

func widestBall(g *network.Graph, radius int) (size int) {
	walker := network.NewWalker(g)
	for v := range int32(g.Len()) {
		ball, _ := walker.Walk(radius, v)
		size = max(size, len(ball))
	}
	return size
}

func (l *Planner) usePolynomials(p *spec.Point, r *Recipe, protocol *agent.Protocol, accuracy float64) error {
	d, err := l.design(p)
	if err != nil {
		return err
	}
	protocol.Pair, protocol.Gram = d.analysis.Pair, d.analysis.Gram
	r.Analysis, r.Decays = d.analysis, p.Bank.Levels == 1
	r.Filters = results.Filters{Lowpass: protocol.Low, Highpass: protocol.High}
	switch {
	case p.Bank.Synthesis == "bezout":
		protocol.Method, protocol.Synthesis = agent.Bezout, d.synthesis
		r.Name, r.Decays = "bezout", false
		r.Filters.SynthesisLowpass, r.Filters.SynthesisHighpass = d.synthesis.Low, d.synthesis.High
	case p.Solver.Kind == "chebyshev":
		r.Accuracy = accuracy
		if protocol.Inverse, err = d.inverse(r.Accuracy); err != nil {
			return p.At("solver.tolerance").Errorf("%w", err)
		}
		protocol.Method = agent.Chebyshev
		r.Steps = protocol.Inverse.Degree()
	}
	return nil
}

func protocolOf(p *spec.Point) agent.Protocol {
	links, operators := linksOf(p, Tuning{}), operatorsOf(p, p.Bank.Levels, Tuning{})
	return agent.Protocol{
		Problem:  localsolve.Problem{Radius: *p.Solver.Radius},
		Scaled:   p.Bank.Scaling == "degree",
		Highpass: operators[:p.Bank.Levels], Lowpass: operators[p.Bank.Levels],
		Fixed: p.Solver.Stop == "fixed", Final: p.Solver.Stop == "final", Rule: RuleOf(p.Solver),
		Totals: links.Reliable, Erasure: links.Discover, Calibrated: inSigmas(p.Subband.Highpass) || inSigmas(p.Subband.Lowpass),
		Parity: p.Faults.Repair == "parity", SpikeLevel: links.SpikeLevel,
	}
}

func tuned(p agent.Protocol, t Tuning) *agent.Protocol {
	p.Tolerances, p.Limit = t.Tolerances, t.Limit
	p.Patience, p.Repeats = t.Patience.Iterations, t.Patience.Repeats
	p.Reuse = t.Reuse
	if t.Trial != nil {
		p.Clocks = t.Trial.Clocks
	}
	if t.Input != nil && p.Method == agent.Async {
		for _, crash := range t.Input.Crashes[method.AtSynthesis] {
			p.Failing = append(p.Failing, crash.Vertex)
		}
		slices.Sort(p.Failing)
	}
	if t.Faultless {
		p.Totals, p.Erasure = false, false
	}
	if t.Linear && p.Method == agent.Async { // a calibration comes before deployment, and is in step
		p.Method = agent.Local
	}
	if t.Linear {
		p.Highpass, p.Lowpass, p.Parity, p.SpikeLevel = make([]bank.Operator, p.Levels()), bank.Operator{}, false, 0
	}
	return &p
}

// Algorithm1 returns Algorithm 1 for the plan's bank at a radius, without recovery.
func (p *Plan) Algorithm1(radius int) *agent.Protocol {
	protocol := tuned(*p.Recipe.Protocol, Tuning{Faultless: true})
	protocol.Method, protocol.Radius, protocol.Parity, protocol.SpikeLevel = agent.Local, radius, false, 0
	return protocol
}

// Delta returns the bound of Theorem VII.2, or NaN if the filters are no polynomials.
func (p *Plan) Delta(radius, dimension int) results.Number {
	if p.Recipe.Analysis == nil {
		return results.Number(math.NaN())
	}
	return results.Number(p.World.Bounds(p.Recipe.Analysis, dimension).Contraction(radius))
}

// RuleOf returns the rule for step 3 that a scenario asks for.
func RuleOf(s config.Solver) method.Rule { return method.Damped(s.Damping) }
