package plan

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/agent/rivals"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func (l *Planner) bankRecipe(p *spec.Point, w *world.World, accuracy float64) (*Recipe, error) {
	r := newRecipe(p, p.Bank.Kind)
	switch p.Bank.Kind {
	case "pyramid":
		r.Build = func(t Tuning) method.Method {
			return &rivals.Pyramid{Links: linksOf(p, t), Operators: operatorsOf(p, p.Bank.Levels, t)}
		}
	case "graphbior", "osgfb":
		channels := rivals.GraphBior()
		if p.Bank.Kind == "osgfb" {
			channels = rivals.OSGFB()
		}
		r.Build = func(t Tuning) method.Method {
			operators := operatorsOf(p, 1, t)
			return &rivals.Bipartite{Links: linksOf(p, t), Channels: channels, Highpass: operators[0], Lowpass: operators[1]}
		}
	case "prt":
		return r, usePRT(p, w, r)
	default:
		return l.nsgfbRecipe(p, w, accuracy)
	}
	return r, nil
}

func usePRT(p *spec.Point, w *world.World, r *Recipe) error {
	const mostExchanges = 100_000
	maxDegree := 0.0
	for v := range int32(w.Len()) {
		maxDegree = max(maxDegree, w.Strength(v))
	}
	terms, sweeps := rivals.PRTEffort(maxDegree, p.Solver.Tolerance)
	if !(terms+sweeps <= mostExchanges) {
		return p.At("bank.kind").Errorf("with a degree of %g, prt would take more than %d exchanges; remove hubs, or scale the weights down",
			maxDegree, mostExchanges)
	}
	r.Build = func(t Tuning) method.Method {
		return &rivals.PRT{
			Links: linksOf(p, t), MaxDegree: cmp.Or(maxDegree, 1), Terms: int(terms), Sweeps: int(sweeps), Highpass: operatorsOf(p, 1, t)[0],
		}
	}
	return nil
}

// newRecipe returns what all banks' recipes share.
func newRecipe(p *spec.Point, name string) *Recipe {
	links, operators := linksOf(p, Tuning{}), operatorsOf(p, 1, Tuning{})
	return &Recipe{
		Name: name, Reliable: links.Reliable, Erasure: links.Discover, Processes: operators[0].MaxChange()+operators[1].MaxChange() > 0,
	}
}

func linksOf(p *spec.Point, t Tuning) method.Links {
	c := conditions(p)
	links := method.Links{Repeats: t.Patience.Repeats, Certain: !c.Lossy() && c.Deadline == 0}
	if !t.Faultless {
		links.Discover = p.Faults.Recovery == "erasure"
		links.Reliable = links.Discover || p.Solver.Updates == "totals"
	}
	if !t.Linear {
		links.SpikeLevel = p.Faults.SpikeLevel
	}
	return links
}

// operatorsOf returns each level's high-pass operator, and then the low-pass one.
func operatorsOf(p *spec.Point, levels int, t Tuning) []bank.Operator {
	operators := make([]bank.Operator, levels+1)
	if t.Linear {
		return operators
	}
	decay := *p.Subband.LevelDecay
	if p.Subband.Highpass.Sigmas > 0 {
		decay = 1 // the gains say how the noise falls
	}
	for level := range levels {
		operators[level] = operator(p, p.Subband.Highpass).Scaled(math.Pow(decay, float64(level)))
	}
	operators[levels] = operator(p, p.Subband.Lowpass)
	return operators
}

func operator(p *spec.Point, o config.Operator) bank.Operator {
	rule := map[string]bank.Rule{"hard": bank.Hard, "soft": bank.Soft, "garrote": bank.Garrote, "quantize": bank.Quantize}[o.Kind]
	return bank.Operator{Rule: rule, Level: o.Level + o.NoiseMultiple*p.Noise.Level + o.Sigmas*p.NoiseDeviation()}
}
