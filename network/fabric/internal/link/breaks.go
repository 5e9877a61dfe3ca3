package link

import "github.com/sdnsim/sdnsim/network"

// Breaks is the links that carry nothing, because they are cut or end at an agent that does not relay.
// A set of trials has a bit for each.
type Breaks struct {
	// Broken has the trials in which any link is. The tables are empty until there are some.
	Broken   uint64
	vertices int
	// blocking has the trials in which a vertex does not relay, and cutAt those in which a link of its is cut.
	blocking, cutAt []uint64
	cuts            map[network.Edge]uint64
}

// NoBreaks returns the breaks of an intact network of so many vertices.
func NoBreaks(vertices int) Breaks { return Breaks{vertices: vertices} }

func (b *Breaks) breakIn(lanes uint64) {
	if b.cuts == nil {
		b.blocking, b.cutAt, b.cuts = make([]uint64, b.vertices), make([]uint64, b.vertices), map[network.Edge]uint64{}
	}
	b.Broken |= lanes
}

// Cut breaks the link between v and w in some trials.
func (b *Breaks) Cut(v, w int32, lanes uint64) {
	b.breakIn(lanes)
	b.cuts[network.Edge{min(v, w), max(v, w)}] |= lanes
	b.cutAt[v] |= lanes
	b.cutAt[w] |= lanes
}

// Block breaks all of v's links in some trials.
func (b *Breaks) Block(v int32, lanes uint64) {
	b.breakIn(lanes)
	b.blocking[v] |= lanes
}

// Unblock undoes Block, and returns the trials in which that changes anything.
func (b *Breaks) Unblock(v int32) (lanes uint64) {
	if b.Broken != 0 {
		lanes, b.blocking[v] = b.blocking[v], 0
	}
	return lanes
}

// Works reports whether the link between v and w carries messages in a trial.
func (b *Breaks) Works(v, w int32, lane int) bool {
	trial := uint64(1) << lane
	if b.Broken&trial == 0 {
		return true
	}
	isCut := b.cutAt[v]&b.cutAt[w]&trial != 0 && b.cuts[network.Edge{min(v, w), max(v, w)}]&trial != 0
	return !isCut && (b.blocking[v]|b.blocking[w])&trial == 0
}

// BrokenAmong returns the trials in which a link of any of the vertices may be broken.
func (b *Breaks) BrokenAmong(vertices []int32) (lanes uint64) {
	for i := 0; i < len(vertices) && lanes != b.Broken; i++ {
		lanes |= b.blocking[vertices[i]] | b.cutAt[vertices[i]]
	}
	return lanes
}
