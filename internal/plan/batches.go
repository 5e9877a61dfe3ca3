package plan

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Batches sorts trials into those that can travel in the same messages, and returns their
// indices in the list. That changes no result.
func (p *Plan) Batches(trials []*Trial, variant Variant) (batches [][]int) {
	traits := p.Recipe.Build(Tuning{Faultless: variant.faultless()}).Traits()
	batchOf := map[string]int{}
	for i, t := range trials {
		company, shares := p.company(t, variant, traits)
		if at, known := batchOf[company]; known && shares {
			batches[at] = append(batches[at], i)
			continue
		}
		if shares {
			batchOf[company] = len(batches)
		}
		batches = append(batches, []int{i})
	}
	return batches
}

// company returns what trials must have in common to share messages, or false if the
// trial needs routes or a clock of its own.
func (p *Plan) company(t *Trial, variant Variant, traits method.Traits) (_ string, shares bool) {
	in, faultless := t.input(variant), variant.faultless()
	switch {
	case !traits.Lanes || !faultless && !p.Conditions.Shareable() || in.BreaksLinks() || len(in.Returns) > 0:
		return "", false
	case traits.Masks && (faultless || !p.Recipe.Erasure):
		return "", true
	case !traits.Masks && (!faultless && p.Conditions.Lossy() || in.LastCrash() > method.AtStart):
		return "", false
	}
	return fmt.Sprint(in.DeadAt(method.AtStart), p.probeTolerance(t.Index)), true
}

// reroutes reports whether agents may have to search for routes.
func (p *Plan) reroutes() bool {
	blocks := slices.ContainsFunc(p.Faults.Crash, func(c config.Crash) bool { return !*c.Relays })
	return blocks || len(p.Network.Cut) > 0 || p.Network.CutFraction > 0
}
