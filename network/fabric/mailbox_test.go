package fabric

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// Held mail is opened only now and then. It must be the same mail, at the same cost, as where every vertex
// is opened in every step. That in turn is held to the plain reference.
func TestHeldMailIsTheSameMail(t *testing.T) {
	const n, steps = 20, 30
	play := func(s Setting) (got []string, skipped int) {
		r, random := newRig(t, n, s), rand.New(rand.NewPCG(1, 2))
		radio := r.Radios()[0]
		for round := range int32(steps) {
			if round == 12 {
				r.Crash(0, 7, s.Latency == 1)
			}
			r.Advance(Step{Phase: phaseV, Round: round, Radius: s.Ball, Lanes: 1})
			for v := range int32(n) {
				acts, slot := random.IntN(6) == 0 && round < 20 && !r.Dead(v), 1+random.Int32N(6)
				if s.CanWait != 0 && !acts && !r.HasMail(v) && round != 12 {
					skipped++
					continue
				}
				got = append(got, letters(radio, radio.Open(v), round)...)
				if value := []float64{float64(100*round + v)}; acts {
					radio.Broadcast(Message{NewHeader(1, phaseV, 1), value}, nil)
					radio.Send(Message{NewHeader(1, phaseU, 1), value}, slot, 0)
					radio.Send(Message{NewHeader(1, phaseRequest, 1), value}, 1, 0)
					radio.Announce(Message{NewHeader(1, phaseProxyV, 1), value}, 2, s.Ball)
				}
				radio.Close()
			}
			r.Settle()
		}
		for v := range int32(n) {
			got = append(got, fmt.Sprint(v, r.Load(v, 0), r.Usage(v, 0)))
		}
		return append(slices.Sorted(slices.Values(got)), fmt.Sprint(r.Traffic(0))), skipped
	}
	for _, c := range []Conditions{
		{Latency: 1}, {Latency: 2, Loss: 0.2}, {Latency: 1, Multicast: true}, {Latency: 1, Broadcast: true, Loss: 0.2, Burst: 3},
		{Latency: 0.5, Jitter: 1, LinkLoss: 0.2, Retries: 1},
	} {
		c.Tick, c.HopLimit = 1, 4
		want, _ := play(Setting{Conditions: c, Ball: 3, Metered: true})
		got, skipped := play(Setting{Conditions: c, Ball: 3, Metered: true, CanWait: 1<<phaseU | 1<<phaseV | 1<<phaseProxyV})
		if !slices.Equal(got, want) || skipped < n*steps/3 {
			t.Errorf("%+v: %d turns were skipped, and it differs in %q", c, skipped, lists.Without(got, want...))
		}
	}
}

// letters describes an inbox. A request cannot wait, so the round in which it is read belongs to it.
func letters(r *Radio, in *Inbox, round int32) (all []string) {
	describe := func(slot int32, phase Phase, value float64) {
		letter := fmt.Sprint(r.vertex, slot, phase, value)
		if phase == phaseRequest {
			letter += fmt.Sprint(" in ", round)
		}
		all = append(all, letter)
	}
	for slot, row := range in.Index {
		if slot > 0 && row != 0 {
			describe(int32(slot), in.Headers[row].Phase, in.At(slot, 1)[0])
		}
	}
	for _, p := range in.Parcels {
		describe(p.Slot, p.Phase, p.Values[0])
	}
	return all
}

func TestParcelsComeInOneOrderWhoeverPostedFirst(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var parcels []Parcel
	for from := range int32(300) {
		parcels = append(parcels, Parcel{
			From: from, About: random.Int32N(3) << 29, Lane: uint8(63 * random.IntN(2)),
			Exchange: random.Int32N(2), Round: random.Int32N(2), Phase: Phase(random.IntN(2)),
		})
	}
	want := slices.SortedFunc(slices.Values(parcels), func(a, b Parcel) int {
		return cmp.Or(cmp.Compare(a.About, b.About), cmp.Compare(a.Lane, b.Lane), cmp.Compare(a.Exchange, b.Exchange),
			cmp.Compare(a.Round, b.Round), cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.From, b.From))
	})
	random.Shuffle(len(parcels), func(i, j int) { parcels[i], parcels[j] = parcels[j], parcels[i] })
	copies := lists.Map(parcels, func(p Parcel) letter { return letter{Kept: &Kept{Message: p}} })
	got := lists.Map(new(sorter).Sort(copies), func(d letter) Parcel { return d.Message })
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

// Notices, parcels in the mailbox and late ones must all fall into one order. The balls have over 64 slots.
func TestNoticesAndMailComeInOneOrder(t *testing.T) {
	const n, radius = 90, 40
	inOrder := func(a, b Parcel) int {
		return cmp.Or(cmp.Compare(a.About, b.About), cmp.Compare(a.Round, b.Round), cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.From, b.From))
	}
	for _, deadline := range []float64{0, 30} {
		r := newRig(t, n, Setting{Ball: radius, Conditions: Conditions{Latency: 1, Deadline: deadline, HopLimit: n}})
		radio, random, read := r.Radios()[0], rand.New(rand.NewPCG(5, 6)), int64(0)
		for round := range int32(4) {
			r.Advance(Step{Phase: phaseV, Round: round, Radius: radius, Lanes: 1})
			for _, v := range random.Perm(n) {
				parcels, ids := radio.Open(int32(v)).Parcels, radio.IDs(radius)
				misplaced := func(p Parcel) bool { return p.To != int32(v) || ids[p.Slot] != p.About }
				if read += int64(len(parcels)); !slices.IsSortedFunc(parcels, inOrder) || slices.ContainsFunc(parcels, misplaced) {
					t.Fatalf("deadline %v: vertex %d got %v", deadline, v, parcels)
				}
				radio.Announce(Message{NewHeader(1, phaseProxyV, 1), []float64{1}}, 1+random.Int32N(4), radius)
				if round == 1 {
					radio.Send(Message{NewHeader(1, phaseProxyU, 1), []float64{1}}, 1, 1+random.Int32N(4))
				}
				radio.Close()
			}
			r.Settle()
		}
		// Each announcement is for a ball, less its centre and the sender.
		traffic := r.Traffic(0)
		if unread := traffic[phaseProxyV].InFlight; read+unread != 4*n*(2*radius-1)+n || unread < n*(2*radius-1) {
			t.Errorf("deadline %v: %d were read, and %d are under way", deadline, read, unread)
		}
	}
}

func TestAnAnnouncementIsMailForThoseItReaches(t *testing.T) {
	r := newRig(t, 90, Setting{Ball: 40})
	radio := r.Radios()[0]
	r.Crash(0, 7, true)
	r.Advance(Step{Phase: phaseV, Radius: 1, Lanes: 1})
	radio.Open(5)
	radio.Announce(Message{NewHeader(1, phaseProxyV, 1), []float64{1}}, int32(slices.Index(radio.IDs(1), 6)), 2)
	radio.Close()
	for _, want := range [][]int32{{4, 8}, nil} {
		r.Settle()
		r.Advance(Step{Lanes: 1})
		if got := slices.DeleteFunc(lists.Indices(int32(90)), func(v int32) bool { return !r.HasMail(v) }); !slices.Equal(got, want) {
			t.Errorf("%v have mail, want %v", got, want)
		}
	}
}
