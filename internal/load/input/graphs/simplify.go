package graphs

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
)

// Weights within these limits have roots and products that a float64 holds.
const leastWeight, mostWeight = 1e-100, 1e100

// tally sums up the links from one vertex to another.
type tally struct {
	rows            int32
	heaviest        *link
	weight, quality float64
}

// tallies has one for each entry of a graph's Adjacent.
type tallies struct {
	*network.Graph
	all []tally
}

// from returns the tally of the links from v to w.
func (t tallies) from(v, w int32) *tally {
	i, _ := slices.BinarySearch(t.Neighbours(v), w)
	return &t.all[int(t.Start[v])+i]
}

// of returns the tallies of an edge, from its first end and from its second.
func (t tallies) of(e network.Edge) (there, back *tally) {
	return t.from(e[0], e[1]), t.from(e[1], e[0])
}

// tally sums up the links, if any key or note needs more than their ends. It also counts the pairs that have them both ways.
func (b *builder) tally(g *network.Graph) (t tallies, mutual int) {
	if !b.readsWeights() && !b.measured() && !b.bothWays {
		return t, 0
	}
	t = tallies{g, make([]tally, len(g.Adjacent))}
	for i, l := range b.links {
		if b.line = int(l.line); b.measured() && !(l.quality >= 0 && l.quality <= 1) {
			b.fail("the quality %g is not a share from 0 to 1; write a percentage with its %% sign", l.quality)
		}
		there, back := t.of(l.Edge)
		if there.rows+back.rows == 0 || l.weight > there.heaviest.weight {
			there.heaviest, back.heaviest = &b.links[i], &b.links[i]
		}
		if there.rows == 0 && back.rows > 0 {
			mutual++
		}
		there.rows, there.weight, there.quality = there.rows+1, there.weight+l.weight, there.quality+l.quality
	}
	return t, mutual
}

// simplify drops loops, merges the links of each pair, and leaves out the pairs that the keys do.
func (b *builder) simplify(g *Graph) error {
	all := len(b.links)
	b.links = slices.DeleteFunc(b.links, func(l link) bool { return l.Edge[0] == l.Edge[1] })
	b.count(all-len(b.links), "dropped self-loops")
	edges := lists.Map(b.links, func(l link) network.Edge { return l.Edge })
	whole, err := network.NewGraph(g.Labels.Len(), edges)
	if err != nil {
		return b.Errorf(0, "%w", err)
	}
	g.Graph, b.fault = whole, b.doubtWeights(whole)
	sums, mutual := b.tally(whole)
	directed := b.bothWays || mutual > 0
	if b.readsWeights() || b.measured() {
		edges = lists.Keep(edges, func(e network.Edge) bool { return b.keeps(sums, e, directed) })
		g.Graph, _ = network.NewGraph(g.Labels.Len(), edges) // these are some of the same
	}
	g.Account.Edges = lists.Map(edges[:min(len(edges), text.AccountExamples)], func(e network.Edge) [2]string {
		return [2]string{g.Labels.Name(e[0]), g.Labels.Name(e[1])}
	})
	if b.noteChanges(whole.EdgeCount(), g.EdgeCount(), mutual); b.measured() {
		measure(g, sums, directed)
	}
	if b.keys.Weights == "file" {
		b.weigh(g, sums)
	}
	return b.fault
}

// doubtWeights asks about weights that no key reads, if they may say that some links are no edges.
func (b *builder) doubtWeights(g *network.Graph) error {
	limit := func(key string, value float64, meaning string) input.Answer {
		return b.Answer(key, text.Exact(value), meaning)
	}
	complete := b.isMatrix && g.Len() > 3 && g.EdgeCount() == g.Len()*(g.Len()-1)/2
	zero, hasZero := lists.Find(b.links, func(l link) bool { return l.weight == 0 })
	if b.limitsWeights() || b.measured() || !complete && (!hasZero || b.keys.Weights == "file") {
		return nil
	}
	sorted := slices.Sorted(slices.Values(lists.Map(b.links, func(l link) float64 { return l.weight })))
	if median := sorted[(len(sorted)-1)/2]; complete && sorted[0] != sorted[len(sorted)-1] {
		return input.Ask(b.At(0), nil, "this matrix joins every pair, so its entries may be distances or strengths",
			limit("max_weight", median, "or any other limit: pairs that are at most so far apart are joined"),
			limit("min_weight", median, "or any other limit: pairs that are at least so strong are joined"),
			limit("min_weight", sorted[0], "every pair is joined"))
	}
	var shown []input.Row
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

// quality returns the mean of an edge's rows from its first end. Unless the file is directed, those from the other count too.
func (t tallies) quality(e network.Edge, directed bool) float64 {
	there, back := t.of(e)
	if there.rows == 0 && !directed {
		there = back
	}
	return there.quality / float64(max(there.rows, 1))
}

// keeps reports whether an edge's mean weight is within the limits, and its quality high enough in both directions.
func (b *builder) keeps(sums tallies, e network.Edge, directed bool) bool {
	// The margin keeps a mean that equals a limit but for rounding.
	below := func(value, limit float64) bool { return value < limit-1e-12*math.Abs(limit) }
	there, back := sums.of(e)
	mean := (there.weight + back.weight) / float64(there.rows+back.rows)
	if least, most := b.keys.MinWeight, b.keys.MaxWeight; least != nil && below(mean, *least) || most != nil && below(-mean, -*most) {
		return false
	}
	worse := min(sums.quality(e, directed), sums.quality(network.Edge{e[1], e[0]}, directed))
	if b.measured() && (worse == 0 || below(worse, b.keys.MinQuality)) {
		return false
	}
	return b.keys.Weights != "file" || mean != 0 || there.heaviest.weight != 0
}

// measure gives each link of the graph its quality.
func measure(g *Graph, sums tallies, directed bool) {
	fewest, most := int32(math.MaxInt32), int32(0)
	g.Qualities = make([]float64, 0, len(g.Adjacent))
	for v := range int32(g.Len()) {
		for _, w := range g.Neighbours(v) {
			rows := sums.from(v, w).rows
			g.Qualities = append(g.Qualities, sums.quality(network.Edge{v, w}, directed))
			fewest, most = min(fewest, cmp.Or(rows, fewest)), max(most, rows)
		}
	}
	if most/2 > fewest {
		g.Account.Remark = fmt.Sprintf("links have from %d to %d rows; if the log omits the tries that nobody heard, "+
			"those with few rows are worse than they seem", fewest, most)
	}
}

// weigh checks that the links of each edge have one weight, and gives it to the edge.
func (b *builder) weigh(g *Graph, sums tallies) {
	name := func(e network.Edge) string {
		return fmt.Sprintf("%.60q–%.60q", g.Labels.Name(e[0]), g.Labels.Name(e[1]))
	}
	for _, l := range b.links {
		_, kept := slices.BinarySearch(g.Neighbours(l.Edge[0]), l.Edge[1])
		b.line = int(l.line)
		switch heaviest := sums.from(l.Edge[0], l.Edge[1]).heaviest; {
		case !kept:
		case !(l.weight >= leastWeight && l.weight <= mostWeight) && l.weight != 0:
			b.fail("the weight %g of the edge %s is negative, or not between %g and %g", l.weight, name(l.Edge), leastWeight, mostWeight)
		case heaviest.weight-l.weight > 1e-9*l.weight:
			b.fail("the edge %s has the weight %g here, but %g on line %d; make the weights symmetric",
				name(l.Edge), l.weight, heaviest.weight, heaviest.line)
		}
	}
	g.Weigh(func(v, w int32) float64 { return sums.from(v, w).heaviest.weight })
}

// noteChanges says how the links came to be so many pairs, and those so many edges.
func (b *builder) noteChanges(pairs, edges, mutual int) {
	merged := len(b.links) - pairs
	if b.bothWays {
		b.count(pairs-mutual, "dropped the direction of links that go one way")
		merged -= mutual
	}
	b.count(pairs-edges, "left out pairs for their weight, or their quality in a direction")
	weighted := slices.ContainsFunc(b.links, func(l link) bool { return l.weight != 1 })
	switch {
	case b.measured() && mutual == 0 && !b.bothWays:
		b.done = append(b.done, "took each quality for both directions, since no pair has rows both ways")
	case b.measured():
	case weighted && !b.readsWeights():
		b.done = append(b.done, "ignored the edges' weights")
	case !weighted && b.readsWeights():
		b.done = append(b.done, "every edge weighs 1")
	}
	if !b.measured() {
		b.count(merged, "merged repeated or reversed edges")
	}
	if b.done != nil {
		b.Note("%s", strings.Join(b.done, "; "))
	}
}
