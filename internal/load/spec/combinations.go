package spec

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// This file is the one place that says what combines with what. The refusals come from its
// table, and so does the table in the manual.

// MethodKind is a column of that table.
type MethodKind string

// The kinds of method.
const (
	Local     MethodKind = "Algorithm 1"
	Async     MethodKind = "async"
	Chebyshev MethodKind = "Chebyshev"
	Bezout    MethodKind = "Bezout"
	Pyramid   MethodKind = "pyramid"
	Bipartite MethodKind = "graphBior and OSGFB"
	PRT       MethodKind = "PRT"
	Own       MethodKind = "your own"
)

// MethodKinds lists them all.
var MethodKinds = []MethodKind{Local, Async, Chebyshev, Bezout, Pyramid, Bipartite, PRT, Own}

// MethodKind returns the kind of the point's filter bank.
func (p *Point) MethodKind() MethodKind {
	others := map[string]MethodKind{"pyramid": Pyramid, "graphbior": Bipartite, "osgfb": Bipartite, "prt": PRT}
	solvers := map[string]MethodKind{"local": Local, "async": Async, "chebyshev": Chebyshev}
	return cmp.Or(others[p.Bank.Kind], map[string]MethodKind{"bezout": Bezout}[p.Bank.Synthesis], solvers[p.Solver.Kind])
}

// Feature is a row of the table.
type Feature struct {
	Name string
	// Methods lists those that have it, and Reason says why the others do not.
	Methods []MethodKind
	Reason  string
	// askedBy returns the key with which a point asks for it, or "".
	askedBy func(*Point) string
}

func when(key string, asks func(*Point) bool) func(*Point) string {
	return func(p *Point) string {
		if asks(p) {
			return key
		}
		return ""
	}
}

// whenCrash is for a feature that any one crash can ask for, in a point that meets a condition.
func whenCrash(subkey string, asks func(*Point, config.Crash) bool) func(*Point) string {
	return func(p *Point) string {
		for i, crash := range p.Faults.Crash {
			if asks(p, crash) {
				return fmt.Sprintf("faults.crash.%d%s", i, subkey)
			}
		}
		return ""
	}
}

func allBut(kinds ...MethodKind) []MethodKind {
	return slices.DeleteFunc(slices.Clone(MethodKinds), func(kind MethodKind) bool { return slices.Contains(kinds, kind) })
}

func (p *Point) erasure() bool { return p.Faults.Recovery == "erasure" }
func (p *Point) parity() bool  { return p.Faults.Repair == "parity" }

func diesLater(p *Point, c config.Crash) bool { return p.erasure() && c.At != config.Start }

// Features is the table. The features without Methods are refused for all.
var Features = []Feature{
	{
		"a crash at an iteration", []MethodKind{Local, Async, Chebyshev, Own}, "this method has no iterations; crash at start or at synthesis",
		whenCrash(".at", func(_ *Point, c config.Crash) bool { return c.At > 0 }),
	},
	{
		"a return", []MethodKind{Local, Async, Own},
		"only Algorithm 1 can take an agent back: a fixed sequence of exchanges has gone on without it",
		whenCrash(".until", func(_ *Point, c config.Crash) bool { return c.Until > 0 }),
	},
	{
		"erasure, for gaps and crashes at the start", allBut(Own), "erasure recovery is for the filter bank",
		when("faults.recovery", (*Point).erasure),
	},
	{
		"erasure, for later crashes", []MethodKind{Local, Async, Pyramid, PRT},
		"this synthesis uses fixed filters, and cannot drop a dead agent's rows; with it erasure recovery handles only crashes at start",
		whenCrash("", diesLater),
	},
	{
		"a shot in a subband", allBut(Bipartite, PRT, Own), "in this method not every vertex has both subbands, so shots can hit only the input",
		when("faults.shot", func(p *Point) bool {
			return slices.ContainsFunc(p.Faults.Shot, func(s config.Shot) bool { return s.Target != "input" })
		}),
	},
	{
		"parity repair", []MethodKind{Local, Async, Chebyshev, Bezout},
		"parity repair needs the redundancy of bank.kind nsgfb; faults.spike_level works with any bank",
		when("faults.repair", (*Point).parity),
	},
	{
		"the test for spikes", allBut(Own), "the test for spikes is for the filter bank",
		when("faults.spike_level", func(p *Point) bool { return p.Faults.SpikeLevel > 0 }),
	},
	{
		"totals", allBut(Own), "solver.updates is for the filter bank; your own nodes choose what they send",
		when("solver.updates", func(p *Point) bool { return p.Solver.Updates == "totals" }),
	},
	{
		"the final stop", allBut(Async, Own),
		"solver.stop: final is for the filter bank, with a synchronizer; without one an agent cannot know that nothing more will come",
		when("solver.stop", func(p *Point) bool { return p.Solver.Stop == "final" }),
	},
	{
		"a deadline or a bitrate", allBut(Async),
		"network.deadline and network.bitrate set the length of a phase, and with solver.kind async there are no phases",
		when("solver.kind", func(p *Point) bool { return p.Network.Deadline+p.Network.Bitrate > 0 }),
	},
	{
		"frames", allBut(Async), "a frame holds the messages of one phase, and with solver.kind async there are no phases",
		when("network.frame", func(p *Point) bool { return p.Network.Frame > 0 }),
	},
	{
		"several levels of the paper's bank", allBut(Async),
		"each level begins when the last has ended, which no agent knows without a synchronizer",
		when("bank.levels", func(p *Point) bool { return p.Bank.Kind == "nsgfb" && p.Bank.Levels > 1 }),
	},
	{
		"a bank of matrices", allBut(Chebyshev, Bezout),
		"Bezout and Chebyshev synthesis need polynomial filters; with bank.matrices use least-squares and the local solver",
		when("bank.matrices", func(p *Point) bool { return p.Has("bank.matrices") }),
	},
	{
		"an operator on the low-pass band", allBut(PRT), "prt makes its prediction before any processing, so only subband.highpass applies",
		when("subband.lowpass", func(p *Point) bool { return p.Subband.Lowpass.Kind != "none" }),
	},
	{
		"erasure for later crashes at radius 0", nil,
		"erasure recovery needs solver.radius of 1 or more: at radius 0 no agent solves for a neighbour",
		when("faults.recovery", func(p *Point) bool {
			iterates := p.MethodKind() == Local || p.MethodKind() == Async
			return iterates && *p.Solver.Radius == 0 && whenCrash("", diesLater)(p) != ""
		}),
	},
	{
		"erasure or parity repair with increments, on links that lose or delay", nil,
		"erasure recovery and parity repair over links that lose or delay messages need solver.updates: totals, " +
			"or a lost message would pass for a death or a shot",
		when("solver.updates", func(p *Point) bool {
			return (p.erasure() || p.parity()) && p.lossy() && p.Solver.Updates == "increments"
		}),
	},
	{
		"parity repair with a bank of matrices", nil, "parity repair needs filters that commute, as polynomials do; bank.matrices need not",
		when("faults.repair", func(p *Point) bool { return p.parity() && p.Has("bank.matrices") }),
	},
}

func (p *Point) combinationRules(kind MethodKind) (rules []rule) {
	for _, f := range Features {
		key := f.askedBy(p)
		rules = append(rules, rule{key != "" && !slices.Contains(f.Methods, kind), key, f.Reason})
	}
	return rules
}

// CheckForOwnMethod refuses what a user's own algorithm cannot have.
func (p *Point) CheckForOwnMethod() error { return p.firstBroken(p.combinationRules(Own)) }

// AllowsErasure reports whether the point's filter bank could have faults.recovery: erasure, with nothing else changed.
func (p *Point) AllowsErasure() bool {
	changed := *p
	changed.Faults.Recovery = "erasure"
	return changed.firstBroken(changed.combinationRules(p.MethodKind())) == nil
}
