// Package recovery is how Algorithm 1 does without the dead, whatever its timing.
//
// Every agent keeps the readings of B(k, σ) that it heard in the analysis. So a dead vertex within
// KeeperRadius of a survivor is kept: its nearest survivor, its keeper, has its reading, and can work
// its subbands out again. Any other dead vertex is lost, and has neither a row nor a column in the problem.
//
// The agents do not solve for the output, but for the correction c to the readings. Its subbands are
// what the operators and any shots have changed. Whatever an agent fails to hear then counts as "no
// change", which is nearly right, and not as a signal of 0, which is far off.
//
//	keeper.go     says who keeps whom
//	peers.go      decides what stands of all that keepers have said, which table.go holds
//	restore.go    works a dead vertex's subbands out again
//	proposals.go  takes steps 2 to 4 for it
//	problem.go    is the local problem without the lost
//
// How deaths are found, and when each of these is done, is up to the method.
package recovery

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// LostRadius returns how far from the survivors a lost vertex can be, and still enter the row of a kept one.
func LostRadius(p *localsolve.Problem) int { return p.KeeperRadius() + p.Bandwidth() }

// Horizon returns the radius beyond which a death changes neither an agent's duties nor its local problem.
func Horizon(p *localsolve.Problem) int { return max(2*LostRadius(p), p.GatherRadius()) }

// Pair is one trial's low-pass and high-pass values.
type Pair = [2]float64

// Witness says what an agent has heard from its peers themselves, in each trial.
type Witness interface {
	Suspects(slot int32, lane int) bool
	// LastHeard returns the round of a suspect's last total, which may be Never. For a peer that is
	// known to be alive it returns Still.
	LastHeard(slot int32, lane int) int32
	// Total returns the last total that the agent took for a peer's.
	Total(slot int32, lane int) float64
	Subbands(slot int32, lane int) (subbands Pair, heard bool)
}

// These come before and after every round.
const (
	Never int32 = math.MinInt32
	Still int32 = math.MaxInt32
)

// Settings are those that all agents share.
type Settings struct {
	Problem *localsolve.Problem
	Levels  int
	Rule    method.Rule
	// Sends is how often each new value is sent, and Tries how often a reading is asked for.
	Sends, Tries int
	// Incessant has a keeper send its totals at every turn, new or not.
	Incessant bool
}

// Keeper is an agent's part in recovery, for all the trials of a batch.
type Keeper struct {
	Settings
	witness Witness
	cascade *cascade.Cascade
	ids     []int32 // by slot
	// totals and subbands hold what keepers have said. unreviewed holds the trials in which a local problem may not yet reflect that.
	totals, subbands table
	unreviewed       fabric.Lanes
	trials           []trial
	// involved holds the trials in which the agent has had a dead vertex near enough to concern it.
	involved fabric.Lanes
	// band is the index of this level's high-pass band in Machine.Bands.
	band int
	// coarser has the last level's correction on B(k, KeeperRadius), by slot and trial. It is empty at the coarsest.
	coarser []float64
	// restored lists the subbands that the agent restored at the coarser levels.
	restored []method.Repair
	// Sent counts its messages of the phase Restore in the first trial.
	Sent int
}

// trial is a Keeper's state in one trial.
type trial struct {
	proposals []proposal
	readings  []reading
	deadPeers []deadPeer
	wards     []ward
	// overhang is how far beyond r the farthest dead peer is.
	overhang int
	// missed is true once a peer may have missed the subbands that a dead vertex sent itself.
	missed bool
}

// deadPeer is a kept dead vertex that the agent proposes for: one of B(k, r), or a farther one
// that has no nearer survivor.
type deadPeer struct {
	place        sensor.Place
	slot, keeper int32
	proposal     sensor.Outgoing
}

// ward is a dead vertex in the agent's charge, since the agent is its nearest survivor, and of
// several the one with the lowest ID. Whoever proposes for it can work that out from its own ball.
//
// While suspicions differ, a vertex may have two keepers or none. That only delays it: keepers
// send totals, so whoever ends as the keeper goes on from its own view, and replaces the others'.
type ward struct {
	slot  int32
	hops  int
	scale float64 // between its reading and what is filtered
	// All that the agent does for a lost ward is to say that it is lost.
	lost bool

	correction sensor.Averaged
	total      sensor.Outgoing
	moving     bool
	restoring
}

// Start begins the coarsest level of a batch. It keeps only memory from the last one.
func (k *Keeper) Start(t *method.Turn, s Settings, w Witness, c *cascade.Cascade, width int) {
	*k = Keeper{
		Settings: s, witness: w, cascade: c, ids: append(k.ids[:0], t.Radio.IDs(s.Problem.UpdateRadius())...),
		totals: k.totals, subbands: k.subbands,
		trials: kernel.Resize(k.trials, width), coarser: k.coarser[:0], band: s.Levels - 1,
	}
	k.empty(t)
}

// Descend begins a finer level. view has the last level's correction, by slot and trial.
func (k *Keeper) Descend(t *method.Turn, view []float64) {
	k.restored = k.Restored()
	k.involved, k.band = 0, k.band-1
	k.coarser = append(k.coarser[:0], view[:t.Radio.Within(k.Problem.KeeperRadius())*len(k.trials)]...)
	k.empty(t)
}

func (k *Keeper) empty(t *method.Turn) {
	k.totals.reset(len(k.ids), len(k.trials))
	k.subbands.reset(t.Radio.Within(k.Problem.GatherRadius()), len(k.trials))
	for lane, old := range k.trials {
		k.trials[lane] = trial{
			proposals: old.proposals[:0], readings: old.readings[:0], deadPeers: old.deadPeers[:0], wards: old.wards[:0],
		}
	}
}

// Involved returns the trials in which the keeper may have anything to do.
func (k *Keeper) Involved() fabric.Lanes { return k.involved }

// Regroup finds the agent's dead peers and wards anew, in the trials of a graph. It reports those in
// which its local problem has changed.
func (k *Keeper) Regroup(t *method.Turn, g sensor.Graph) (changed fabric.Lanes) {
	near := &search{Graph: g, witness: k.witness, walker: network.NewWalker(&g.Graph)}
	k.unreviewed |= g.Lanes
	for near.lane = range g.Lanes.All() {
		state := &k.trials[near.lane]
		before := state.overhang
		if k.appoint(t, near, state); state.overhang != before {
			changed |= 1 << near.lane
		}
	}
	return changed
}

func (k *Keeper) appoint(t *method.Turn, near *search, state *trial) {
	deadPeers, wards := slices.Clone(state.deadPeers), slices.Clone(state.wards)
	state.deadPeers, state.wards, state.overhang = state.deadPeers[:0], state.wards[:0], 0
	radius, keeperRadius, lostRadius := k.Problem.Radius, k.Problem.KeeperRadius(), LostRadius(k.Problem)
	for hops := 1; hops <= max(radius, lostRadius); hops++ {
		for place := sensor.Place(near.Shells.Within(hops - 1)); int(place) < near.Shells.Within(hops); place++ {
			if near.alive(place) {
				continue
			}
			k.involved |= 1 << near.lane
			keeper, distance := near.nearestAlive(place, min(hops, lostRadius))
			kept := distance <= keeperRadius
			if kept && (hops <= radius || hops == distance) {
				state.deadPeers = append(state.deadPeers, newDeadPeer(deadPeers, place, near.Slot(place), keeper))
				state.overhang = max(0, hops-radius)
			}
			if keeper == 0 {
				state.wards = append(state.wards, k.takeCharge(t, wards, near, place, hops))
			}
		}
	}
}

// newDeadPeer returns a dead peer. A keeper that is new has had no proposal yet.
func newDeadPeer(before []deadPeer, place sensor.Place, slot, keeper int32) deadPeer {
	a := deadPeer{place, slot, keeper, sensor.Unsent()}
	if i := slices.IndexFunc(before, func(old deadPeer) bool { return old.slot == slot && old.keeper == keeper }); i >= 0 {
		a.proposal = before[i].proposal
	}
	return a
}

// takeCharge returns a ward. One that is new goes on from the agent's view of it.
func (k *Keeper) takeCharge(t *method.Turn, before []ward, near *search, place sensor.Place, hops int) (w ward) {
	slot := near.Slot(place)
	if i := slices.IndexFunc(before, func(old ward) bool { return old.slot == slot && old.hops == hops }); i >= 0 {
		w = before[i]
	} else {
		w = ward{slot: slot, hops: hops, lost: hops > k.Problem.KeeperRadius()}
		w.correction = sensor.Averaged{X: k.Total(slot, near.lane), Past: method.NewHistory(k.Rule, 1)}
		w.total = sensor.Outgoing{Sent: w.correction.X, Left: k.Sends}
	}
	if !w.lost {
		w.scale = k.cascade.ScaleOf(near.Ball, place)
		k.planRestoring(t, &w, near, place)
	}
	return w
}

// Refresh makes the keeper send again whatever a peer may have missed, after an absence or a break in its route.
func (k *Keeper) Refresh(lane int) {
	state := &k.trials[lane]
	state.missed = true
	for i := range state.deadPeers {
		state.deadPeers[i].proposal = sensor.Unsent()
	}
	for i := range state.wards {
		w := &state.wards[i]
		w.total.Left, w.restoring = k.Sends, restoring{terms: w.terms}
	}
	for i := range state.readings {
		r := &state.readings[i]
		r.tries, r.came = k.Tries, false
	}
}

// Unfinished reports whether the keeper has more to do in a trial, even if nothing comes.
func (k *Keeper) Unfinished(lane int) bool {
	state := &k.trials[lane]
	return k.Restoring(lane) || slices.ContainsFunc(state.deadPeers, func(a deadPeer) bool { return a.proposal.Left > 0 }) ||
		slices.ContainsFunc(state.wards, func(w ward) bool { return w.moving || w.total.Left > 0 })
}

// search looks for survivors in an agent's ball, in one trial.
type search struct {
	sensor.Graph
	witness Witness
	walker  *network.Walker
	lane    int
}

// nobody is the slot of a keeper that does not exist.
const nobody = -1

func (s *search) alive(place sensor.Place) bool { return !s.witness.Suspects(s.Slot(place), s.lane) }

// nearestAlive returns the slot of the survivor that is nearest to a place, and its distance. If none is
// within a limit, it returns nobody and a greater distance.
func (s *search) nearestAlive(from sensor.Place, limit int) (slot int32, distance int) {
	// Most searches end at once, so each hop is tried before the next is walked.
	for ; distance <= limit; distance++ {
		nearest := sensor.Place(nobody)
		places, _ := s.walker.Walk(distance, int32(from))
		for _, v := range places {
			if place := sensor.Place(v); s.alive(place) && (nearest == nobody || s.IDs[place] < s.IDs[nearest]) {
				nearest = place
			}
		}
		if nearest != nobody {
			return s.Slot(nearest), distance
		}
	}
	return nobody, distance
}
