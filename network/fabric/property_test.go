package fabric_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// twins is a fabric, and a reference for each of its trials. Both get the same random sends.
type twins struct {
	random     *rand.Rand
	graph      *network.Graph
	setting    fabric.Setting
	real       *fabric.Fabric
	references []*reference
	addressees map[int32][][]fabric.Lanes // of the vertices that have narrowed theirs
}

func drawSetting(random *rand.Rand) fabric.Setting {
	s := fabric.Setting{
		Conditions: fabric.Conditions{
			Loss: pick(random, 0, 0, 0.2), LinkLoss: pick(random, 0, 0, 0.2), Burst: pick(random, 0, 0, 0, 3.0),
			Latency: pick(random, 1, 0.5), Jitter: pick(random, 0, 0, 0.7), Deadline: pick(random, 0, 0, 0, 1.0),
			FixedRoutes: random.IntN(3) == 0, HopLimit: pick(random, 6, 7, 30), Retries: pick(random, 0, 0, 1, 3),
		},
		Seed: random.Int64(), Trials: []int{random.IntN(9)}, Ball: 3, ScatterRadius: 3, Metered: true,
	}
	if s.Deadline == 0 && random.IntN(5) == 0 {
		s.Tick, s.TicksInPhase = 0.5, 3
	}
	s.Overhead, s.LossBytes, s.Measured = pick(random, 0, 31), pick(random, 0, 24, 40), random.IntN(4) == 0
	s.LeastTries = s.Measured && !s.FixedRoutes && random.IntN(2) == 0
	if s.Tick == 0 {
		s.Frame = pick(random, 0, 0, 0, 24, 50, 127)
	}
	delivery := random.IntN(4)
	s.Multicast, s.Broadcast = delivery == 0, delivery == 1
	if s.Shareable() {
		s.Trials = random.Perm(9)[:pick(random, 1, 1, 2, 5)]
	}
	return s
}

func TestTheFabricAgreesWithThePlainReference(t *testing.T) {
	for seed := range uint64(effort.Of(500, 10_000)) {
		w := &twins{random: rand.New(rand.NewPCG(seed, 20)), addressees: map[int32][][]fabric.Lanes{}}
		w.graph = dense.RandomGraph(w.random, 14)
		w.setting = drawSetting(w.random)
		region, qualities := fabric.NewRegion(w.graph, [][]int32{lists.Indices(int32(w.graph.Len()))}, 0, 0), map[network.Edge]float64{}
		for v := range int32(w.graph.Len()) {
			for _, neighbour := range w.graph.Neighbours(v) {
				qualities[network.Edge{v, neighbour}] = 1 - 0.9*w.random.Float64()*w.random.Float64()
				region.Qualities = append(region.Qualities, qualities[network.Edge{v, neighbour}])
			}
		}
		w.real = fabric.New(region, 2)
		if err := w.real.Reset(w.setting); err != nil {
			t.Fatal(err)
		}
		for lane, trial := range w.setting.Trials {
			r := newReference(w.graph, qualities, w.setting, trial)
			for _, edge := range w.graph.Edges() {
				if w.setting.Seed%3 == 0 && w.random.IntN(6) == 0 {
					w.real.Cut(lane, edge)
					r.cuts = append(r.cuts, edge)
				}
			}
			w.references = append(w.references, r)
		}
		if difference := w.run(); difference != "" {
			t.Fatalf("seed %d, %+v: %s", seed, w.setting, difference)
		}
	}
}

// run plays some steps, and returns the first difference.
func (w *twins) run() string {
	const steps = 10
	for number := range int32(steps) {
		step := fabric.Step{
			Phase: method.PhaseV, Exchange: number / 4, Round: number % 4,
			Radius: pick(w.random, 1, 2, 3), Lanes: fabric.AllLanes(w.setting.Width()),
		}
		if step.Routine = w.setting.Seed%3 == 0 || step.Round > 0; number%2 == 1 {
			step.Phase = method.PhaseU
		}
		if number == steps-1 {
			step.Phase = method.PhaseClose
		}
		if difference := w.step(step); difference != "" {
			return fmt.Sprintf("in step %d, %s", number, difference)
		}
	}
	for lane, r := range w.references {
		for _, l := range r.underWay {
			r.traffic[l.phase].InFlight++
		}
		if got := w.real.Traffic(lane); got != r.traffic {
			return fmt.Sprintf("the traffic is %v, want %v", got, r.traffic)
		}
		for v := range int32(w.graph.Len()) {
			if load, radio := w.real.Load(v, lane), w.real.Usage(v, lane); load != r.loads[v] || radio != r.radios[v] {
				return fmt.Sprintf("vertex %d has %+v and %+v, want %+v and %+v", v, load, radio, r.loads[v], r.radios[v])
			}
		}
	}
	return ""
}

func (w *twins) step(step fabric.Step) string {
	var want, got []string
	for lane, r := range w.references {
		for _, l := range r.advance(step) {
			want = append(want, fmt.Sprint(lane, l.to, l.about, l.phase, l.value))
		}
	}
	w.strike(step)
	for v := range int32(w.graph.Len()) {
		radio := pick(w.random, w.real.Radios()...)
		got = append(got, w.read(v, radio)...)
		if step.Exchange+step.Round == 0 && w.setting.Seed%5 < 2 {
			w.narrow(v, radio)
		}
		if step.Phase != method.PhaseClose && !w.real.Dead(v) {
			w.send(v, radio, step)
		}
		radio.Close()
	}
	activity := w.real.Settle()

	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		return fmt.Sprintf("%q arrived, want %q", got, want)
	}
	for lane, r := range w.references {
		if r.settle(); activity.Longest[lane] != r.longest {
			return fmt.Sprintf("the longest journey is %v, want %v", activity.Longest[lane], r.longest)
		}
	}
	return ""
}

// strike begins a step of the real fabric, with any returns and crashes in both.
func (w *twins) strike(step fabric.Step) {
	v, alone := w.random.Int32N(int32(w.graph.Len())), w.setting.Width() == 1
	if r := w.references[0]; alone && r.dead[v] {
		w.real.Revive(v)
		r.dead[v], r.blocking[v] = false, false
	}
	for lane, r := range w.references {
		if w.setting.Seed%2 == 0 && w.random.IntN(3) == 0 {
			v, relays := w.random.Int32N(int32(w.graph.Len())), w.random.IntN(2) == 0
			w.real.Crash(lane, v, relays)
			r.dead[v], r.blocking[v] = true, r.blocking[v] || !relays
		}
	}
	w.real.Advance(step)
}

// read lists what a vertex finds in its inbox.
func (w *twins) read(v int32, radio *fabric.Radio) (letters []string) {
	inbox := radio.Open(v)
	ids := radio.IDs(w.setting.Ball)
	for slot, row := range inbox.Index {
		for lane := range inbox.Headers[row].Lanes.All() {
			if slot > 0 {
				letters = append(letters, fmt.Sprint(lane, v, ids[slot], inbox.Headers[row].Phase, inbox.At(slot, w.setting.Width())[lane]))
			}
		}
	}
	for _, p := range inbox.Parcels {
		letters = append(letters, fmt.Sprint(p.Lane, v, p.About, p.Phase, p.Values[0]))
	}
	// A slot may hold values in a trial in which the agent was dead when they were sent.
	return slices.DeleteFunc(letters, func(l string) bool {
		return w.setting.Width() > 1 && w.wasDead(v, int(l[0]-'0'))
	})
}

func (w *twins) wasDead(v int32, lane int) bool { return w.references[lane].deadBefore[v] }

// narrow leaves a few slots out of a vertex's addressees, in a few trials.
func (w *twins) narrow(v int32, radio *fabric.Radio) {
	for radius := range w.setting.Ball + 1 {
		addressed := slices.Repeat([]fabric.Lanes{fabric.AllLanes(w.setting.Width())}, radio.Within(radius))
		for slot := 1; slot < len(addressed); slot++ {
			addressed[slot] &^= 1 << w.random.IntN(12)
		}
		w.addressees[v] = append(w.addressees[v], addressed)
	}
	radio.Narrow(w.addressees[v])
}

func (w *twins) send(v int32, radio *fabric.Radio, step fabric.Step) {
	ball := slices.Clone(radio.IDs(step.Radius))
	lanes := w.real.Alive(v) & pick(w.random, step.Lanes, step.Lanes, fabric.Lanes(w.random.Uint64()))
	if lanes == 0 {
		return
	}
	var to []int32 // nil is the whole ball
	receivers := ball
	if w.random.IntN(4) == 0 {
		to, receivers = []int32{0}, []int32{v}
		for slot := 1; slot < len(ball); slot += 2 {
			to, receivers = append(to, int32(slot)), append(receivers, ball[slot])
		}
	}

	header, width := fabric.NewHeader(lanes, step.Phase, 1), w.setting.Width()
	values, shared := radio.Outbox(), step.Phase == method.PhaseV
	if shared {
		values = make([]float64, width)
	}
	for i := range values {
		values[i] = w.random.Float64()
	}
	if shared {
		radio.Broadcast(fabric.Message{Header: header, Values: values}, to)
	} else {
		radio.Scatter(header, to)
	}
	for lane := range lanes.All() {
		var letters []letter
		for i, receiver := range receivers[1:] {
			if addressees := w.addressees[v]; to == nil && addressees != nil && !addressees[step.Radius][i+1].Has(lane) {
				continue
			}
			letters = append(letters, letter{from: v, to: receiver, about: v, phase: step.Phase, value: values[((i+1)*width+lane)%len(values)]})
		}
		w.references[lane].send(letters, shared)
		if len(ball) > 1 && w.random.IntN(5) == 0 {
			w.sendParcels(ball, radio, lane)
		}
	}
}

// sendParcels sends one about a peer, and announces another to that peer's ball.
func (w *twins) sendParcels(ball []int32, radio *fabric.Radio, lane int) {
	r, to, about := w.references[lane], 1+w.random.IntN(len(ball)-1), 1+w.random.IntN(len(ball)-1)
	l := letter{from: ball[0], to: ball[to], about: ball[about], phase: method.PhaseProxyU, value: w.random.Float64()}
	message := func() fabric.Message {
		return fabric.Message{Header: fabric.NewHeader(1<<lane, l.phase, 1), Values: []float64{l.value}}
	}
	radio.Send(message(), int32(to), int32(about))
	r.send([]letter{l}, false)

	l.phase = method.PhaseProxyV
	radius := w.random.IntN(1 + r.setting.Ball)
	radio.Announce(message(), int32(about), radius)
	var letters []letter
	round, _ := network.NewWalker(w.graph).Walk(radius, l.about)
	for _, l.to = range round[1:] {
		if l.to != l.from {
			letters = append(letters, l)
		}
	}
	r.send(letters, true)
}
