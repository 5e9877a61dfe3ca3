package spec

import (
	"reflect"
	"strconv"

	"github.com/sdnsim/sdnsim/scenario/config"
)

const seedKey, repeatsKey = "seed", "repeats"

// withRepeats returns the sweep's axes. Repeats are one more, over the seed. It changes
// slowest, so that each graph is built once.
func (d *Document) withRepeats() (*Node, error) {
	for i, key := range d.sweep.keys {
		if key == repeatsKey || key == caseKey && setByAnyCase(d.sweep.items[i], []string{repeatsKey}) {
			return nil, d.sweep.items[i].place.Errorf("repeats holds for the whole sweep; set it at the top of the scenario")
		}
	}
	var top config.Config
	given := (&Node{}).put(seedKey, d.base.get(seedKey)).put(repeatsKey, d.base.get(repeatsKey))
	if err := decode(reflect.ValueOf(&top).Elem(), given, "", ""); err != nil || top.Repeats <= 1 {
		return d.sweep, err
	}

	place := d.base.get(repeatsKey).place
	if setByAnyCase(d.sweep.get(caseKey), []string{seedKey}) {
		return nil, place.Errorf("repeats and the cases both choose the seed; sweep the seed on its own, or remove repeats")
	}
	firsts := []int64{*top.Seed}
	if swept := d.sweep.get(seedKey); swept != nil {
		if err := decode(reflect.ValueOf(&firsts).Elem(), swept, "sweep.seed", ""); err != nil {
			return nil, err
		}
	}

	seeds, taken := &Node{kind: list, place: place}, map[int64]bool{}
	for _, first := range firsts {
		for i := int64(0); i < int64(top.Repeats) && len(taken) <= maxPoints; i++ {
			if seed := first + i; !taken[seed] {
				taken[seed] = true
				seeds.items = append(seeds.items, &Node{kind: scalar, place: place, text: strconv.FormatInt(seed, 10)})
			}
		}
	}
	others := d.sweep.without(seedKey)
	return &Node{kind: mapping, keys: append([]string{seedKey}, others.keys...), items: append([]*Node{seeds}, others.items...)}, nil
}
