package scenario

import (
	"cmp"
	"fmt"
	"math"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// plan is one point of the sweep, ready to run.
type plan struct {
	*spec.Point
	world    *world
	source   *source
	analysis *bank.Analysis
	protocol agent.Protocol
	faults   faultPlan

	conditions      fabric.Conditions
	trials, repeats int
	// impatient is true if agents may well give up on a message that could arrive.
	impatient bool
}

// design is a bank with the filters derived from it.
type design struct {
	analysis  *bank.Analysis
	synthesis bank.Pair
	inverses  map[float64]bank.Series // by tolerance
}

func (s *Scenario) plan(point *spec.Point) (*plan, error) {
	p := &plan{Point: point}
	n := &p.Network
	p.conditions = fabric.Conditions{
		Loss: n.Loss, LinkLoss: n.LinkLoss, Latency: n.Latency, Jitter: n.Jitter, Deadline: n.Deadline, Multicast: n.Delivery == "multicast",
	}
	err := s.chooseProtocol(p)
	if err != nil {
		return nil, err
	}
	if p.world, err = s.worldOf(point); err != nil {
		return nil, err
	}
	if p.source, err = s.sourceOf(point, p.world); err != nil {
		return nil, err
	}
	columns := len(p.source.columns)
	if p.trials = cmp.Or(p.Trials, columns, 1); columns > 1 && p.trials != columns {
		return nil, p.At("trials").Errorf("trials is %d, but the signal's file has %d columns, each a trial; remove trials, or choose signal.columns", p.trials, columns)
	}
	if p.Signal.Kind == "file" && p.Noise.Kind == "none" && p.processes() {
		s.note("errors are measured against the signal's file; if it holds measured values, use signal.kind: readings")
	}
	if p.source.gaps && !p.protocol.Erasure {
		s.note("without faults.recovery: erasure, the neighbours of a missing reading take it for 0, as in the paper")
	}
	if warning := p.toleranceWarning(); warning != "" {
		s.note(warning)
	}
	return p, p.planFaults()
}

func (s *Scenario) designOf(p *spec.Point) (d *design, err error) {
	b, key := &p.Bank, keyOf(p.Bank)
	if d, known := s.banks[key]; known {
		return d, nil
	}
	d = &design{inverses: map[float64]bank.Series{}}
	if p.Has("bank.lowpass") {
		d.analysis, err = bank.New(b.Lowpass, b.Highpass)
	} else {
		d.analysis, err = bank.Spline(b.Order)
	}
	if err == nil && b.Synthesis == "bezout" {
		d.synthesis, err = d.analysis.Bezout(b.Lift, b.Free)
	}
	if err != nil {
		return nil, p.At("bank.lowpass").Errorf("%w", err)
	}
	if !d.analysis.SeparatesConstant() {
		s.note(fmt.Sprintf("%s: warning: the bank does not pass and block the normalized constant: P₀(0) = %.6g and P₁(0) = %.6g, not 1 and 0",
			p.At("bank.lowpass"), d.analysis.Low.At(0), d.analysis.High.At(0)))
	}
	s.banks[key] = d
	return d, nil
}

func (s *Scenario) chooseProtocol(p *plan) error {
	d, err := s.designOf(p.Point)
	if err != nil {
		return err
	}
	solver, erasure := &p.Solver, p.Faults.Recovery == "erasure"
	p.analysis = d.analysis
	p.protocol = agent.Protocol{
		Problem: localsolve.Problem{Pair: d.analysis.Pair, Gram: d.analysis.Gram, Radius: solver.Radius},
		Scaled:  p.Bank.Scaling == "degree", Lowpass: p.operator(p.Subband.Lowpass),
		Tolerance: cmp.Or(solver.Tolerance, defaultTolerance), Fixed: solver.Stop == "fixed", Final: solver.Stop == "final", Damping: solver.Damping,
		Totals: solver.Updates == "totals" || erasure, Erasure: erasure,
	}
	for level := range p.Bank.Levels {
		p.protocol.Highpass = append(p.protocol.Highpass, p.operator(p.Subband.Highpass).Scaled(math.Pow(p.Subband.LevelDecay, float64(level))))
	}
	switch {
	case p.Bank.Synthesis == "bezout":
		p.protocol.Method, p.protocol.Synthesis = agent.Bezout, d.synthesis
	case solver.Kind == "chebyshev":
		tolerance := p.protocol.Tolerance
		if d.inverses[tolerance] == nil {
			// The polynomial bounds the error in ℓ². The margin is for the largest
			// error at a vertex, which is the one reported.
			if d.inverses[tolerance], err = d.analysis.Inverse(tolerance / 4); err != nil {
				return p.At("solver.tolerance").Errorf("%w", err)
			}
		}
		p.protocol.Method, p.protocol.Inverse = agent.Chebyshev, d.inverses[tolerance]
	}
	p.choosePatience()
	return nil
}

func (p *plan) operator(o spec.Operator) bank.Operator {
	rule := map[string]bank.Rule{"hard": bank.Hard, "soft": bank.Soft, "quantize": bank.Quantize}[o.Kind]
	return bank.Operator{Rule: rule, Level: o.Level + o.NoiseMultiple*p.Noise.Level}
}

// choosePatience sets how long agents keep trying. Like the timeouts of a real
// network, it follows from the quality of the links and not from who has died:
// all tries of a message over the longest route should fail once in 10¹².
func (p *plan) choosePatience() {
	const failure, mostTries = 1e-12, 200
	c, hops := &p.conditions, float64(p.protocol.Reach())
	arrives := (1 - c.Loss) * math.Pow(1-c.LinkLoss, hops)
	lateSteps := 0.0
	if c.Deadline > 0 {
		lateSteps = math.Floor(hops * (c.Latency + c.Jitter) / c.Deadline)
	}
	tries := func(success, delay float64) int {
		needed := math.Ceil(math.Log(failure) / math.Log1p(-max(success, 1e-9)))
		needed = max(needed, 1) + math.Ceil(delay)
		given := cmp.Or(p.Solver.Patience, int(min(needed, mostTries)))
		p.impatient = p.impatient || float64(given) < needed
		return given
	}
	// An iteration is two steps, and a repeat needs a request and its answer.
	p.protocol.Patience = tries(arrives, lateSteps/2)
	p.repeats = tries(arrives*arrives, lateSteps)
}

// processes reports whether any subband operator changes anything.
func (p *plan) processes() bool {
	return p.protocol.Lowpass.MaxChange() > 0 || p.protocol.Highpass[0].MaxChange() > 0
}

// hasTruth reports whether there is a clean signal to measure errors against.
func (p *plan) hasTruth() bool { return p.Signal.Kind != "readings" }

// shareable reports whether trials can travel in the same messages. They cannot
// if a message's fate, or who is alive to send it, may differ between them.
func (p *plan) shareable() bool {
	return p.conditions.Ideal() && !p.protocol.Totals && !p.source.gaps &&
		len(p.Faults.Crash) == 0 && len(p.Network.Cut) == 0 && p.Network.CutFraction == 0
}
