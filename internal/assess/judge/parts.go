package judge

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/network"
)

// Agents that cannot reach each other take each other for dead. So where faults split the survivors, each
// part keeps its own dead and solves its own problem, and is judged by that.

// survivors sorts the living into those that can reach each other at the end. A run that blew up may
// have ended before some crashes, so alive says who they are.
func (r *Evidence) survivors(in *engine.Input, alive []bool) (parts [][]int32) {
	_, relays := in.After(math.MaxInt)
	for v := range relays {
		relays[v] = relays[v] || alive[v]
	}
	component, count := r.Plan.World.Filter(in.Works(relays)).Components()
	parts = make([][]int32, count)
	for v, lives := range alive {
		if lives {
			parts[component[v]] = append(parts[component[v]], int32(v))
		}
	}
	return slices.DeleteFunc(parts, func(part []int32) bool { return part == nil })
}

// Splits counts how many more parts the survivors form than the graph had. A component in which all have
// died makes up for no split elsewhere.
func (r *Evidence) Splits() (splits int) {
	if !r.Trial.Faulty.Faults.BreakLinks() {
		return 0
	}
	component, count := r.Plan.World.Components()
	inhabited := make([]bool, count)
	for _, part := range r.survivors(&r.Trial.Faulty, r.alive()) {
		if inhabited[component[part[0]]] {
			splits++
		}
		inhabited[component[part[0]]] = true
	}
	return splits
}

// parts returns the parts of the survivors in a problem, or nil if nobody has died since the start. It supposes that the keepers restore
// the subbands of all who were dead or out of their reach at the synthesis.
func (r *Evidence) parts(in *engine.Input, g *network.Graph, alive []bool) (parts []method.Part) {
	if began, _ := in.After(method.AtStart); slices.Equal(began, alive) {
		return nil
	}
	sent, relayed := in.After(method.AtSynthesis)
	reach, _ := r.Plan.World.Filter(in.Works(relayed)).Components()
	nearest := nearestSurvivors(g, alive, r.Plan.Recipe.Problem.KeeperRadius())

	parts = []method.Part{} // and not nil, even if all have died
	walker := network.NewWalker(g)
	for _, survivors := range r.survivors(in, alive) {
		part := method.Part{Survivors: survivors}
		kept, _ := walker.Walk(r.Plan.Recipe.Problem.KeeperRadius(), survivors...)
		for _, v := range kept[len(survivors):] {
			_, shown := slices.BinarySearch(survivors, nearest[v])
			part.Wards = append(part.Wards, method.Ward{Vertex: v, Restored: !sent[v] || reach[v] != reach[survivors[0]], Shown: shown})
		}
		parts = append(parts, part)
	}
	return parts
}

// nearestSurvivors returns the nearest survivor of each vertex within a radius of any, and of several the lowest.
func nearestSurvivors(g *network.Graph, alive []bool, radius int) []int32 {
	nearest := slices.Repeat([]int32{math.MaxInt32}, g.Len())
	for v, lives := range alive {
		if lives {
			nearest[v] = int32(v)
		}
	}
	for range radius {
		nearer := slices.Clone(nearest)
		for v := range int32(g.Len()) {
			for _, w := range g.Neighbours(v) {
				if nearer[v] == math.MaxInt32 {
					nearest[v] = min(nearest[v], nearer[w])
				}
			}
		}
	}
	return nearest
}

// noteRestored marks the wards whose subbands of a band their keepers did restore. A message that races
// a death or a return can decide that, and either outcome is right.
func noteRestored(parts []method.Part, restored []method.Repair, band int) {
	for _, part := range parts {
		wards := map[int32]bool{}
		for _, keeper := range part.Survivors {
			first, _ := slices.BinarySearchFunc(restored, keeper, func(r method.Repair, v int32) int { return cmp.Compare(r.Vertex, v) })
			for i := first; i < len(restored) && restored[i].Vertex == keeper; i++ {
				wards[restored[i].About] = wards[restored[i].About] || restored[i].Band == band
			}
		}
		for i, a := range part.Wards {
			part.Wards[i].Restored = wards[a.Vertex]
		}
	}
}
