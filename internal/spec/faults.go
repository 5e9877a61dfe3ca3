package spec

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// Iterative reports whether the synthesis is Algorithm 1.
func (p *Point) Iterative() bool {
	return p.Bank.Kind == "nsgfb" && p.Bank.Synthesis != "bezout" && p.Solver.Kind == "local"
}

func (p *Point) faultRules() []rule {
	n, erasure := &p.Network, p.Faults.Recovery == "erasure"
	lossy := n.Loss > 0 || n.LinkLoss > 0 || n.Deadline > 0
	rules := []rule{
		{
			erasure && p.Solver.Updates == "increments" && lossy, "solver.updates",
			"erasure recovery over links that lose or delay messages needs solver.updates: totals, or a lost message would pass for a death",
		},
		{
			erasure && p.Iterative() && *p.Solver.Radius == 0, "faults.recovery",
			"erasure recovery needs solver.radius of 1 or more: at radius 0 no agent solves for a neighbour",
		},
	}
	worst := max(n.Loss, n.LinkLoss)
	rules = append(rules, rule{
		n.Burst > 0 && worst < 1 && worst > n.Burst/(n.Burst+1), "network.burst",
		fmt.Sprintf("a link that is down for %g of the time has longer runs of losses; network.burst must be at least %.4g", worst, worst/(1-worst)),
	})
	for i, c := range p.Faults.Crash {
		key := fmt.Sprintf("faults.crash.%d", i)
		rules = append(slices.Concat(rules, selectionRules(c.Selection, key), p.returnRules(c, key+".until")),
			rule{c.At > 0 && p.Bank.Kind == "nsgfb" && p.Bank.Synthesis == "bezout", key + ".at", "Bezout synthesis has no iterations; crash at start or at synthesis"},
			rule{p.Iterative() && int(c.At) > p.Solver.MaxIterations, key + ".at", "this crash comes after solver.max_iterations, so it would never happen"},
			rule{
				erasure && !p.Iterative() && c.At != config.Start, key,
				"Bezout and Chebyshev synthesis use fixed filters, like the other kinds of bank, and cannot drop a dead agent's rows; " +
					"with them erasure recovery handles only crashes at start",
			})
	}
	for i, s := range p.Faults.Shot {
		key, size := fmt.Sprintf("faults.shot.%d", i), len(s.Amplitude)
		rules = append(append(rules, selectionRules(s.Selection, key)...),
			rule{size < 1 || size > 2 || !slices.IsSorted(s.Amplitude), key + ".amplitude", "an amplitude is one number, or [low, high] in that order"})
	}
	return append(rules, rule{
		p.Faults.Repair == "parity" && lossy && p.Solver.Updates != "totals", "faults.repair",
		"parity repair over links that lose or delay messages needs solver.updates: totals, or a lost value would pass for a shot",
	})
}

func (p *Point) returnRules(c config.Crash, key string) []rule {
	if c.Until == 0 {
		return nil
	}
	return []rule{
		{c.At == config.Start, key, "an agent dead at the start cannot return, since the others' subbands lack its reading; crash at synthesis or at an iteration"},
		{c.Until <= int(c.At), key, "until must come after at"},
		{!p.Iterative(), key, "only Algorithm 1 can take an agent back: a fixed sequence of exchanges has gone on without it"},
		{c.Until > p.Solver.MaxIterations, key, "this return comes after solver.max_iterations, so it would never happen"},
	}
}

func selectionRules(s config.Selection, key string) []rule {
	ways := slices.DeleteFunc([]bool{s.Vertices != nil, s.Fraction != nil, s.Region != nil}, func(given bool) bool { return !given })
	return []rule{
		{len(ways) != 1, key, key + " needs exactly one of vertices, fraction and region"},
		{s.Region != nil && s.Region.Center == "", key + ".region", key + ".region needs a center"},
	}
}
