package plan

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Batches sorts trials into those that can travel in the same messages, at most width in each,
// and returns their indices in the list. That changes no result.
func (p *Plan) Batches(trials []*Trial, variant Variant, width int) (batches [][]int) {
	type kind struct {
		sharing  string
		patience Patience
	}
	traits := p.Recipe.Build(Tuning{Faultless: variant == Clean}).Traits()
	batchOf := map[kind]int{}
	for i, t := range trials {
		sharing, shares := engine.SharingKey(traits, p.linksIn(variant), t.Input(variant))
		key := kind{sharing, p.patienceIn(t, variant)}
		if at, known := batchOf[key]; known && shares && len(batches[at]) < width {
			batches[at] = append(batches[at], i)
			continue
		}
		if shares {
			batchOf[key] = len(batches)
		}
		batches = append(batches, []int{i})
	}
	return batches
}

// reroutes reports whether agents may have to search for routes.
func (p *Plan) reroutes() bool {
	blocks := slices.ContainsFunc(p.Faults.Crash, func(c config.Crash) bool { return !*c.Relays })
	return blocks || len(p.Network.Cut) > 0 || p.Network.CutFraction > 0
}
