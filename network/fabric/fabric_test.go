package fabric

import (
	"math"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/network"
)

// The fabric treats all phases alike.
const phaseU, phaseV, phaseRequest, phaseProxyU, phaseProxyV Phase = 5, 6, 8, 11, 12

// crash is the death of an agent.
type crash struct {
	vertex int32
	relays bool
}

// rig is a fabric on a ring, whose traffic has closed forms.
type rig struct {
	*Fabric
	round int32
}

func newRig(t *testing.T, n int, s Setting) *rig {
	t.Helper()
	ring, err := network.Circulant(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	all := make([]int32, n)
	for v := range all {
		all[v] = int32(v)
	}
	r := &rig{Fabric: New(NewRegion(ring, [][]int32{all}, 0, 0), 1)}
	s.Trials, s.HopLimit = []int{0}, max(s.HopLimit, s.Ball)
	if err := r.Reset(s); err != nil {
		t.Fatal(err)
	}
	return r
}

// step lets each live vertex that sends accepts broadcast its number. It returns
// the values that each vertex heard, in slots and then in parcels.
func (r *rig) step(sends func(v int32) bool, crashes ...crash) (heard [][]float64, activity Activity) {
	r.round++
	for _, c := range crashes {
		r.Crash(0, c.vertex, c.relays)
	}
	r.Advance(Step{Phase: phaseV, Round: r.round, Radius: r.wiring.Ball, Lanes: 1, Routine: true})
	radio := r.Radios()[0]
	heard = make([][]float64, r.region.Own)
	for v := range int32(r.region.Own) {
		inbox := radio.Open(v)
		for slot, row := range inbox.Index {
			if slot > 0 && row != 0 {
				heard[v] = append(heard[v], inbox.At(slot, 1)[0])
			}
		}
		for _, parcel := range inbox.Parcels {
			heard[v] = append(heard[v], parcel.Values[0])
		}
		if !r.Dead(v) && sends(v) {
			radio.Broadcast(Message{NewHeader(1, phaseV, 1), []float64{float64(v)}}, nil)
		}
		radio.Close()
	}
	return heard, r.Settle()
}

func everyone(int32) bool { return true }
func nobody(int32) bool   { return false }
func first(v int32) bool  { return v == 0 }

func TestUnicastCountsHopsAndMulticastCountsEdges(t *testing.T) {
	for multicast, links := range map[bool]int64{false: 2 * (1 + 2 + 3), true: 2 * 3} {
		r := newRig(t, 20, Setting{Ball: 3, Conditions: Conditions{Multicast: multicast, Latency: 2}})
		_, activity := r.step(everyone)
		heard, _ := r.step(nobody)
		each := Load{Messages: 6, Delivered: 6, Transmissions: links, Bytes: links * 24}
		total := Traffic{Load: Load{20 * 6, 20 * 6, 20 * links, 20 * links * 24}}
		if r.Load(5, 0) != each || r.Traffic(0)[phaseV] != total || activity.Longest[0] != 6 {
			t.Errorf("multicast %v: got %+v, %+v and time %v", multicast, r.Load(5, 0), r.Traffic(0)[phaseV], activity.Longest)
		}
		if want := []float64{4, 6, 3, 7, 2, 8}; !slices.Equal(heard[5], want) {
			t.Errorf("vertex 5 heard %v, want %v", heard[5], want)
		}
	}
}

func TestAMessageCostsTheBytesInItsHeader(t *testing.T) {
	// Vertex 0 sends to two neighbours, and to two more through them. In frames, each first hop carries two messages.
	for name, c := range map[string]struct {
		Conditions
		bytes int64
	}{
		"by plan":    {Conditions{}, 6 * (16 + 2)},
		"hop by hop": {Conditions{Jitter: 1}, 6 * (16 + 2)},
		"in frames":  {Conditions{Frame: 24}, 2*(12+2*(4+2)) + 2*(12+4+2)},
	} {
		r := newRig(t, 9, Setting{Ball: 2, Metered: true, Conditions: c.Conditions})
		r.Advance(Step{Phase: phaseV, Radius: 2, Lanes: 1})
		radio, onAir := r.Radios()[0], int64(0)
		radio.Open(0)
		radio.Broadcast(Message{Header{Lanes: 1, Phase: phaseV, Parts: 1, Bytes: 2}, []float64{1}}, nil)
		radio.Close()
		r.Settle()
		for v := range int32(9) {
			onAir += r.Usage(v, 0).SentBytes
		}
		if got := r.Traffic(0)[phaseV].Bytes; got != c.bytes || onAir != c.bytes {
			t.Errorf("%s: %d bytes were counted and %d metered, want %d", name, got, onAir, c.bytes)
		}
	}
}

func TestLossHasItsRate(t *testing.T) {
	for name, c := range map[string]struct {
		Conditions
		arrives float64
	}{
		"end to end": {Conditions{Loss: 0.3}, 0.7},
		"by link":    {Conditions{LinkLoss: 0.2}, (0.8 + 0.64 + 0.512) / 3},
		"on a tree":  {Conditions{LinkLoss: 0.2, Multicast: true}, (0.8 + 0.64 + 0.512) / 3},
		"total":      {Conditions{Loss: 1}, 0},
	} {
		r := newRig(t, 20_000, Setting{Ball: 3, Conditions: c.Conditions})
		r.step(everyone)
		r.step(nobody)
		got := r.Traffic(0)[phaseV]
		share := float64(got.Delivered) / float64(got.Messages)
		if math.Abs(share-c.arrives) > 0.008 || got.Delivered+got.Dropped != got.Messages {
			t.Errorf("%s: %v arrived, want %v: %+v", name, share, c.arrives, got)
		}
	}
}

func TestMulticastLosesAWholeBranch(t *testing.T) {
	r := newRig(t, 500, Setting{Ball: 2, Conditions: Conditions{LinkLoss: 0.5, Multicast: true}})
	r.step(everyone)
	heard, _ := r.step(nobody)
	far := 0
	for v := range 498 {
		if slices.Contains(heard[v+2], float64(v)) {
			if far++; !slices.Contains(heard[v+1], float64(v)) {
				t.Fatalf("the message of %d got past a link that lost it", v)
			}
		}
	}
	if far == 0 {
		t.Error("no message went two hops")
	}
}

func TestALateMessageArrivesLate(t *testing.T) {
	r := newRig(t, 20, Setting{Ball: 5, Conditions: Conditions{Latency: 1, Deadline: 2}})
	r.step(first)
	for step, want := range [][]int{{1, 2}, {3, 4}, {5}} {
		heard, _ := r.step(nobody)
		for v := 1; v <= 6; v++ {
			if got := len(heard[v]) == 1; got != slices.Contains(want, v) {
				t.Errorf("%d steps late, vertex %d heard %v", step, v, heard[v])
			}
		}
		if got := r.Traffic(0)[phaseV]; got.Late != 6 || got.Delivered+got.InFlight != 10 || got.InFlight != int64([]int{6, 2, 0}[step]) {
			t.Errorf("%d steps late: %+v", step, got)
		}
	}
}

func TestRoutesGoRoundWhatIsBroken(t *testing.T) {
	// Vertex 0 of a ring of 10 sends to 1, 2, 8 and 9.
	for name, c := range map[string]struct {
		crashes        []crash
		cuts           []network.Edge
		limit          int
		dropped, links int64
	}{
		"a dead relay":    {[]crash{{1, true}}, nil, 20, 1, 1 + 2 + 1 + 2},
		"a dead end":      {[]crash{{1, false}}, nil, 20, 1, 8 + 1 + 2},
		"past the limit":  {[]crash{{1, false}}, nil, 7, 2, 1 + 2},
		"a cut":           {nil, []network.Edge{{1, 0}}, 20, 0, 9 + 8 + 1 + 2},
		"a split network": {[]crash{{5, false}}, []network.Edge{{0, 1}}, 20, 2, 1 + 2},
	} {
		r := newRig(t, 10, Setting{Ball: 2, Conditions: Conditions{HopLimit: c.limit}})
		for _, cut := range c.cuts {
			r.Cut(0, cut)
		}
		r.step(first, c.crashes...)
		r.step(nobody)
		if got := r.Traffic(0)[phaseV]; got.Dropped != c.dropped || got.Transmissions != c.links || got.Delivered != 4-c.dropped {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestMalformedRegionsAndTransfersAreRefused(t *testing.T) {
	ring, _ := network.Circulant(12, 1)
	parts := ring.Partition(2)
	for name, spoil := range map[string]func(*Region){
		"own count": func(r *Region) { r.Own = 99 }, "offsets": func(r *Region) { r.Start[1] = 500 },
		"neighbour": func(r *Region) { r.Adjacent[0] = 99 }, "one-way edge": func(r *Region) { r.Adjacent[0] = 0 },
		"owner": func(r *Region) { r.Owners[0] = 1 }, "degrees": func(r *Region) { r.Degrees = nil },
	} {
		region := NewRegion(ring, parts, 0, 2)
		if err := region.Check(); err != nil {
			t.Fatal(err)
		}
		if spoil(region); region.Check() == nil {
			t.Errorf("a region with a bad %s was accepted", name)
		}
	}
	f := New(NewRegion(ring, parts, 0, 2), 1)
	if err := f.Reset(Setting{Trials: []int{0}, Ball: 2}); err != nil {
		t.Fatal(err)
	}
	for name, spoil := range map[string]func(*Transfer){
		"": func(*Transfer) {}, "pair": func(t *Transfer) { t.Pairs[0] = 99 }, "row": func(t *Transfer) { t.Rows[0] = -1 },
		"size": func(t *Transfer) { t.Values = nil }, "header": func(t *Transfer) { t.Headers[0].Parts = 2 },
		"parcel": func(t *Transfer) { t.Parcels = []Parcel{{To: parts[1][0]}} },
	} {
		transfer := Transfer{Pairs: []int32{0}, Rows: []int32{0}, Headers: []Header{NewHeader(1, phaseV, 1)}, Values: []float64{1}}
		if spoil(&transfer); (f.Import(1, transfer) == nil) != (name == "") {
			t.Errorf("the transfer with a bad %q was judged wrongly", name)
		}
	}
}

func TestBurstsHaveTheirRateAndLength(t *testing.T) {
	const n, steps = 60, 3000
	for _, c := range []Conditions{
		{LinkLoss: 0.05, Burst: 4}, {LinkLoss: 0.3, Burst: 1}, {Loss: 0.4, Burst: 12}, {LinkLoss: 0.2, Burst: 3, Broadcast: true},
	} {
		r := newRig(t, n, Setting{Conditions: c, Ball: 1})
		r.step(everyone)
		var losses, runs float64
		wasLost := make([]bool, n)
		for range steps {
			heard, _ := r.step(everyone)
			for v := range n {
				lost := !slices.Contains(heard[v], float64((v+1)%n))
				if lost {
					losses++
				}
				if lost && !wasLost[v] {
					runs++
				}
				wasLost[v] = lost
			}
		}
		// There are over 2,000 runs, so either figure is good to about 3%.
		if rate, length := losses/(n*steps), losses/runs; math.Abs(rate/(c.Loss+c.LinkLoss)-1) > 0.08 || math.Abs(length/c.Burst-1) > 0.08 {
			t.Errorf("%+v gives the rate %.4f and the length %.2f", c, rate, length)
		}
	}
}

func TestAFixedRouteEndsWhereItIsBroken(t *testing.T) {
	r := newRig(t, 8, Setting{Conditions: Conditions{FixedRoutes: true, HopLimit: 8}, Ball: 3, Metered: true})
	r.step(first, crash{vertex: 2})
	heard, _ := r.step(nobody)
	// Three copies go left, in 6 hops. Of the three that go right, two end on the link 1–2.
	if got := r.Traffic(0)[phaseV]; got.Transmissions != 6+5 || got.Dropped != 2 || heard[3] != nil || heard[1] == nil {
		t.Errorf("got %+v, and %v", got, heard)
	}
	if relay, dead := r.Usage(1, 0), r.Usage(2, 0); relay.Sent != 2 || relay.Received != 3 || dead != (Usage{}) {
		t.Errorf("the relay has %+v, and the dead agent %+v", relay, dead)
	}
	r.Revive(2)
	r.step(first)
	if heard, _ := r.step(nobody); heard[2] == nil || heard[3] == nil {
		t.Errorf("after the return, they heard %v", heard)
	}
}
