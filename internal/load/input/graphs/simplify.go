package graphs

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
	"github.com/sdnsim/sdnsim/network"
)

// Weights within these limits have roots and products that a float64 holds.
const leastWeight, mostWeight = 1e-100, 1e100

// pair sums up the links between two vertices. Direction 0 is from the smaller.
type pair struct {
	rows    [2]int
	quality [2]float64
	weight  float64
	// lightest and heaviest are links of the pair.
	lightest, heaviest *link
}

// ends returns those of an edge, the smaller first, and 1 if that turns it round.
func ends(e network.Edge) (network.Edge, int) {
	if e[0] > e[1] {
		return network.Edge{e[1], e[0]}, 1
	}
	return e, 0
}

// pairs sums up the links, if any key or note needs more than their ends.
func (b *builder) pairs() map[network.Edge]*pair {
	pairs := map[network.Edge]*pair{}
	for i := 0; i < len(b.links) && (b.readsWeights() || b.measured() || b.bothWays || b.isMatrix); i++ {
		l := &b.links[i]
		key, way := ends(l.Edge)
		p := cmp.Or(pairs[key], &pair{lightest: l, heaviest: l})
		p.rows[way], p.quality[way], p.weight, pairs[key] = p.rows[way]+1, p.quality[way]+l.quality, p.weight+l.weight, p
		if l.weight < p.lightest.weight {
			p.lightest = l
		} else if l.weight > p.heaviest.weight {
			p.heaviest = l
		}
	}
	return pairs
}

// simplify drops loops, merges the links of each pair, and leaves out the pairs that the keys do.
func (b *builder) simplify(labels *input.Labels) (*Graph, error) {
	all := len(b.links)
	b.links = slices.DeleteFunc(b.links, func(l link) bool { return l.Edge[0] == l.Edge[1] })
	b.count(all-len(b.links), "dropped self-loops")
	pairs := b.pairs()
	if err := cmp.Or(b.checkQualities(), b.doubtWeights(labels.Len(), len(pairs))); err != nil {
		return nil, err
	}
	b.leaveOut(pairs)
	edges := lists.Map(b.links, func(l link) network.Edge { return l.Edge })
	simple, err := network.NewGraph(labels.Len(), edges)
	if err != nil {
		return nil, b.Errorf(0, "%w", err)
	}
	g := &Graph{Graph: simple, Labels: labels, Account: b.account}
	g.Account.Edges = lists.Map(edges[:min(len(edges), account.Examples)], func(e network.Edge) [2]string {
		return [2]string{labels.Name(e[0]), labels.Name(e[1])}
	})
	if b.measured() {
		b.measure(g, pairs)
	}
	b.noteChanges(g, pairs)
	if b.keys.Weights == "file" {
		err = b.weigh(g, pairs)
	}
	return g, err
}

func (b *builder) checkQualities() error {
	l, found := lists.Find(b.links, func(l link) bool { return b.measured() && !(l.quality >= 0 && l.quality <= 1) })
	if found {
		return b.Errorf(int(l.line), "the quality %g is not a share from 0 to 1; write a percentage with its %% sign", l.quality)
	}
	return nil
}

// doubtWeights asks about weights that no key reads, if they may say that some links are no edges.
func (b *builder) doubtWeights(vertices, pairs int) error {
	if b.limitsWeights() || b.measured() || len(b.links) == 0 {
		return nil
	}
	weights := func() []float64 {
		return slices.Sorted(slices.Values(lists.Map(b.links, func(l link) float64 { return l.weight })))
	}
	limit := func(key string, value float64, meaning string) input.Answer {
		return b.Answer(key, container.Spell(value), meaning)
	}
	if b.isMatrix && vertices > 3 && pairs == vertices*(vertices-1)/2 {
		if sorted := weights(); sorted[0] != sorted[len(sorted)-1] {
			median := sorted[(len(sorted)-1)/2]
			return input.Ask(b.At(0), nil, "this matrix joins every pair, so its entries may be distances or strengths",
				limit("max_weight", median, "or any other limit: pairs that are at most so far apart are joined"),
				limit("min_weight", median, "or any other limit: pairs that are at least so strong are joined"),
				limit("min_weight", sorted[0], "every pair is joined"))
		}
	}
	zero, found := lists.Find(b.links, func(l link) bool { return l.weight == 0 })
	if !found || b.keys.Weights == "file" {
		return nil
	}
	sorted, shown := weights(), []input.Row(nil)
	if b.table != nil {
		shown = b.table.FirstRows(input.Row{Line: int(zero.line)})
	}
	if least, positive := lists.Find(sorted, func(weight float64) bool { return weight > 0 }); positive && sorted[0] == 0 {
		belowAnyMean := math.Pow10(int(math.Floor(math.Log10(least / float64(len(sorted))))))
		return input.Ask(b.At(int(zero.line)), shown, "this link has a weight or a quality of 0, so it may be no edge",
			limit("min_weight", belowAnyMean, "links that are 0 in all their rows are no edges"),
			limit("min_weight", 0, "they are edges like any other"))
	}
	return nil
}

// leaveOut removes the pairs whose mean weight is beyond the limits, or whose quality is too low in a direction.
// It turns their sums of qualities into means.
func (b *builder) leaveOut(pairs map[network.Edge]*pair) {
	// The margin keeps a mean that equals a limit but for rounding.
	below := func(value, limit float64) bool { return value < limit-1e-12*math.Abs(limit) }
	least, most := *cmp.Or(b.keys.MinWeight, new(math.Inf(-1))), *cmp.Or(b.keys.MaxWeight, new(math.Inf(1)))
	directed, outside, poor := b.bothWays, 0, 0
	for _, p := range pairs {
		directed = directed || min(p.rows[0], p.rows[1]) > 0
	}
	for key, p := range pairs {
		mean := p.weight / float64(p.rows[0]+p.rows[1])
		there, back := p.quality[0]/float64(max(p.rows[0], 1)), p.quality[1]/float64(max(p.rows[1], 1))
		if p.quality = [2]float64{there, back}; !directed {
			p.quality = [2]float64{there + back, there + back}
		}
		switch worse := min(p.quality[0], p.quality[1]); {
		case below(mean, least) || below(-mean, -most) || b.keys.Weights == "file" && p.lightest.weight == 0 && mean == 0:
			outside++
		case b.measured() && (worse == 0 || below(worse, b.keys.MinQuality)):
			poor++
		default:
			continue
		}
		delete(pairs, key)
	}
	b.count(outside, "left out pairs for their weight")
	b.count(poor, "left out pairs whose quality is 0 or below graph.min_quality in a direction")
	if b.measured() && !directed {
		b.done = append(b.done, "took each quality for both directions, since no pair has rows both ways")
	}
	if outside+poor > 0 {
		b.links = lists.Keep(b.links, func(l link) bool { key, _ := ends(l.Edge); return pairs[key] != nil })
	}
}

// measure gives each link of the graph its quality.
func (b *builder) measure(g *Graph, pairs map[network.Edge]*pair) {
	g.Qualities = make([]float64, len(g.Adjacent))
	fewest, most := math.MaxInt, 0
	for key, p := range pairs {
		for way, rows := range p.rows {
			g.Qualities[route.Link(g.Graph, key[way], key[1-way])] = p.quality[way]
			fewest, most = min(fewest, cmp.Or(rows, fewest)), max(most, rows)
		}
	}
	if most > 0 && most/2 > fewest {
		g.Account.Remark = fmt.Sprintf("links have from %d to %d rows; if the log omits the tries that nobody heard, "+
			"those with few rows are worse than they seem", fewest, most)
	}
}

// weigh checks that the links of each pair have one weight, and gives it to their edge.
func (b *builder) weigh(g *Graph, pairs map[network.Edge]*pair) error {
	for _, l := range b.links {
		key, _ := ends(l.Edge)
		edge := func() string {
			return text.Excerpt(g.Labels.Name(l.Edge[0])) + "–" + text.Excerpt(g.Labels.Name(l.Edge[1]))
		}
		switch heaviest := pairs[key].heaviest; {
		case !(l.weight >= leastWeight && l.weight <= mostWeight) && l.weight != 0:
			return b.Errorf(int(l.line), "the weight %g of the edge %s is negative, or not between %g and %g",
				l.weight, edge(), leastWeight, mostWeight)
		case heaviest.weight-l.weight > 1e-9*l.weight:
			return b.Errorf(int(l.line), "the edge %s has the weight %g here, but %g on line %d; make the weights symmetric",
				edge(), l.weight, heaviest.weight, heaviest.line)
		}
	}
	g.Weigh(func(v, w int32) float64 { return pairs[network.Edge{v, w}].heaviest.weight })
	return nil
}

func (b *builder) noteChanges(g *Graph, pairs map[network.Edge]*pair) {
	merged, oneWay := len(b.links)-g.EdgeCount(), 0
	for _, p := range pairs {
		if b.bothWays && min(p.rows[0], p.rows[1]) == 0 {
			oneWay++
		} else if b.bothWays {
			merged--
		}
	}
	if b.count(oneWay, "dropped the direction of links that go one way"); !b.measured() {
		b.count(merged, "merged repeated or reversed edges")
	}
	weighted := slices.ContainsFunc(b.links, func(l link) bool { return l.weight != 1 })
	switch {
	case weighted && !b.readsWeights() && !b.measured():
		b.done = append(b.done, "ignored the edges' weights")
	case !weighted && b.readsWeights():
		b.done = append(b.done, "every edge weighs 1")
	}
	if b.done != nil {
		b.Note("%s", strings.Join(b.done, "; "))
	}
}
