package plan

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/algorithm1"
	"github.com/sdnsim/sdnsim/agent/async"
	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/internal/run/engine"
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
	r = newRecipe(p, p.Solver.Kind)
	r.Problem = &localsolve.Problem{Radius: *p.Solver.Radius}
	if p.Has("bank.matrices") {
		r.Problem.Matrices, err = l.Matrices(p, w)
	} else {
		err = l.usePolynomials(p, r, accuracy)
	}
	if err != nil {
		return nil, err
	}
	if r.Build == nil {
		useAlgorithm1(p, w, r)
	}
	if p.Faults.Repair == "parity" {
		r.widestBall = widestBall(w.Graph, r.Problem.Bandwidth())
		if err := r.Build(Tuning{}).Check(); err != nil {
			return nil, p.At("faults.repair").Errorf("%w", err)
		}
	}
	return r, nil
}

// cascade returns the bank up to its synthesis.
func (r *Recipe) cascade(p *spec.Point, t Tuning) cascade.Bank {
	links, operators := linksOf(p, t), operatorsOf(p, p.Bank.Levels, t)
	calibrated := inSigmas(p.Subband.Highpass) || inSigmas(p.Subband.Lowpass)
	return cascade.Bank{
		Links: links, Pair: r.Problem.Pair, Gram: r.Problem.Gram, Matrices: r.Problem.Matrices, Scaled: p.Bank.Scaling == "degree",
		Highpass: operators[:p.Bank.Levels], Lowpass: operators[p.Bank.Levels],
		Parity: p.Faults.Repair == "parity" && !t.Linear, WidestBall: r.widestBall,
		SharesGains: calibrated && links.Discover && r.Iteration != nil,
	}
}

// useAlgorithm1 makes the synthesis the paper's iteration, in step or not.
func useAlgorithm1(p *spec.Point, w *world.World, r *Recipe) {
	it := &Iteration{Fixed: p.Solver.Stop == "fixed", Final: p.Solver.Stop == "final", Rule: RuleOf(p.Solver)}
	r.Iteration, r.Radius, r.Async = it, &r.Problem.Radius, p.MethodKind() == spec.Async
	r.Reliable = r.Reliable || r.Async
	// Agents hold D^½x, so heavy or light weights change the unit of their steps.
	unit := 1.0
	if p.Bank.Scaling == "degree" {
		unit = nearestPower(math.Sqrt(w.MeanWeight()))
	}
	r.Build = func(t Tuning) method.Method {
		tolerances := floats.ScaleTo(make([]float64, len(t.Tolerances)), unit, t.Tolerances)
		if !r.Async || t.Linear { // a calibration comes before deployment, and is in step
			return &algorithm1.Method{
				Bank: r.cascade(p, t), Problem: *r.Problem, Rule: it.Rule, Fixed: it.Fixed, Final: it.Final,
				Tolerances: tolerances, Patience: t.Patience.Iterations, Limit: t.Limit, Reuse: t.Reuse,
			}
		}
		m := &async.Method{
			Bank: r.cascade(p, t), Problem: *r.Problem, Rule: it.Rule, Fixed: it.Fixed,
			Sends: max(t.Patience.Iterations, 1), Questions: max(t.Patience.Repeats, 1), Limit: t.Limit, Reuse: t.Reuse,
		}
		if m.Bank.Links.Reliable = true; t.Trial != nil {
			m.Tolerance, m.Clocks = tolerances[0], t.Trial.Clocks
			m.Failing = t.Input.Faults.At(method.AtSynthesis).Vertices(engine.Crash)
		}
		return m
	}
}

func widestBall(g *network.Graph, radius int) (size int) {
	walker := network.NewWalker(g)
	for v := range int32(g.Len()) {
		ball, _ := walker.Walk(radius, v)
		size = max(size, len(ball))
	}
	return size
}

// usePolynomials gives a recipe its filters, and its synthesis if that is a polynomial too.
func (l *Planner) usePolynomials(p *spec.Point, r *Recipe, accuracy float64) error {
	d, err := l.design(p)
	if err != nil {
		return err
	}
	r.Problem.Pair, r.Problem.Gram = d.analysis.Pair, d.analysis.Gram
	r.Analysis, r.Decays = d.analysis, p.Bank.Levels == 1
	r.Filters = results.Filters{Lowpass: d.analysis.Low, Highpass: d.analysis.High}
	switch {
	case p.Bank.Synthesis == "bezout":
		r.Name, r.Decays = "bezout", false
		r.Filters.SynthesisLowpass, r.Filters.SynthesisHighpass = d.synthesis.Low, d.synthesis.High
		r.Build = func(t Tuning) method.Method { return &cascade.Bezout{Bank: r.cascade(p, t), Synthesis: d.synthesis} }
	case p.Solver.Kind == "chebyshev":
		inverse, err := d.inverse(accuracy)
		if err != nil {
			return p.At("solver.tolerance").Errorf("%w", err)
		}
		r.Accuracy, r.Steps = accuracy, inverse.Degree()
		r.Build = func(t Tuning) method.Method { return &cascade.Chebyshev{Bank: r.cascade(p, t), Inverse: inverse} }
	}
	return nil
}

// Algorithm1 returns the paper's solver for the plan's bank at a radius, without recovery or repair.
func (p *Plan) Algorithm1(radius int) *algorithm1.Method {
	m := &algorithm1.Method{Bank: p.Recipe.cascade(p.Point, Tuning{Faultless: true}), Problem: *p.Recipe.Problem, Rule: RuleOf(p.Solver)}
	m.Problem.Radius, m.Bank.Parity, m.Bank.Links.SpikeLevel = radius, false, 0
	m.Fixed, m.Final = p.Solver.Stop == "fixed", p.Solver.Stop == "final"
	return m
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
