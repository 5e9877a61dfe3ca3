package spec

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// lossy reports whether links lose or delay messages.
func (p *Point) lossy() bool {
	return p.Network.Loss > 0 || p.Network.LinkLoss > 0 || p.MeasuredLinks() || p.Network.Deadline > 0
}

// faultRules checks each fault by itself. combinations.go has what goes with what.
func (p *Point) faultRules() []rule {
	n := &p.Network
	worst := max(n.Loss, n.LinkLoss)
	rules := []rule{{
		n.Burst > 0 && worst < 1 && worst > n.Burst/(n.Burst+1), "network.burst",
		fmt.Sprintf("a link that is down for %g of the time has longer runs of losses; network.burst must be at least %.4g",
			worst, worst/(1-worst)),
	}, {
		n.Channel == "shared" && n.Bitrate == 0, "network.channel", "a shared channel needs network.bitrate, since otherwise radios take no time",
	}, {
		n.Gap > 0 && n.Bitrate == 0, "network.gap", "a gap needs network.bitrate, since otherwise radios take no time",
	}, {
		n.Energy.Interval > 0 && n.Energy.Battery == 0, "network.energy.interval", "this only enters the lifetime, which needs energy.battery",
	}, {
		n.Energy.Sleep != nil && n.Energy.Interval == 0, "network.energy.sleep", "radios sleep between trials, and that needs energy.interval",
	}, {
		n.Routing == "least-tries" && !p.MeasuredLinks(), "network.routing",
		"least-tries needs graph.quality; where all links are alike, adaptive routes have the fewest tries",
	}, {
		p.MeasuredLinks() && p.Graph.AddEdges != nil, "graph.add_edges", "an added edge has no graph.quality; give it a row in the file",
	}}
	limited := p.Solver.MaxIterations > 0 && (p.MethodKind() == Local || p.MethodKind() == Async)
	for i, c := range p.Faults.Crash {
		key, returns := fmt.Sprintf("faults.crash.%d", i), c.Until > 0
		rules = append(append(rules, selectionRules(c.Selection, key)...),
			rule{limited && int(c.At) > p.Solver.MaxIterations, key + ".at",
				"this crash comes after solver.max_iterations, so it would never happen"},
			rule{
				returns && c.At == config.Start, key + ".until",
				"an agent dead at the start cannot return, since the others' subbands lack its reading; crash at synthesis or at an iteration",
			},
			rule{returns && c.Until <= int(c.At), key + ".until", "until must come after at"},
			rule{limited && c.Until > p.Solver.MaxIterations, key + ".until",
				"this return comes after solver.max_iterations, so it would never happen"})
	}
	for i, s := range p.Faults.Shot {
		key, size := fmt.Sprintf("faults.shot.%d", i), len(s.Amplitude)
		rules = append(append(rules, selectionRules(s.Selection, key)...),
			rule{
				size < 1 || size > 2 || !slices.IsSorted(s.Amplitude), key + ".amplitude", "an amplitude is one number, or [low, high] in that order",
			})
	}
	return rules
}

func selectionRules(s config.Selection, key string) []rule {
	ways := slices.DeleteFunc([]bool{s.Vertices != nil, s.Fraction != nil, s.Region != nil}, func(given bool) bool { return !given })
	return []rule{
		{len(ways) != 1, key, key + " needs exactly one of vertices, fraction and region"},
		{s.Pick == "degree" && s.Fraction == nil, key + ".pick", "pick says how a fraction is chosen, and there is no fraction"},
	}
}

// MeasuredLinks reports whether each link has a quality of its own.
func (p *Point) MeasuredLinks() bool { return p.Graph.Quality != "" || p.Graph.MinQuality > 0 }
