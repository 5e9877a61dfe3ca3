package scenario_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestRetriesAgainstTheirClosedForm(t *testing.T) {
	t.Parallel()
	// The pyramid's messages all take one hop.
	const loss, retries, messages = 0.3, 2, 2 * 4000
	o := folder(t.TempDir()).run(t, `
graph: {kind: ring, vertices: 4000}
bank: {kind: pyramid, levels: 1}
network: {link_loss: 0.3, retries: 2, energy: {send: 1, receive: 0}}
sweep: {network: [{}, {delivery: broadcast}, {burst: 4}]}`)
	left := math.Pow(loss, 1+retries)
	for i, want := range []struct{ tries, dropped float64 }{{(1 - left) / (1 - loss), left}, {0.5, loss}, {1 + retries*loss, loss}} {
		total := o.Runs[i].Traffic["total"]
		tries, dropped := float64(total.Transmissions)/messages, float64(total.Dropped)/messages
		if math.Abs(tries-want.tries) > 0.04 || math.Abs(dropped/want.dropped-1) > 0.2 {
			t.Errorf("run %d: %.3f tries a message, and %.4f dropped; want %+v", i+1, tries, dropped, want)
		}
		// Each message that arrives is acknowledged, unless it was a broadcast.
		acknowledged := float64(total.Delivered)
		if i == 1 {
			acknowledged = 0
		}
		if got := floats.Sum(o.vertices[i].Energy); got != float64(total.Bytes)+fabric.AckBytes*acknowledged {
			t.Errorf("run %d: the radios sent %v bytes", i+1, got)
		}
	}
}

func TestWithRetriesALittleLossDoesNotChangeTheCheapestRadius(t *testing.T) {
	t.Parallel()
	for retries, want := range map[int]int{0: 0, 3: 1} {
		o := findingsCase(t, "one-in-a-million-loss", fmt.Sprint("network.retries=", retries), "network.link_loss=0.01")
		if got := *o.winners(results.GoalRadius)[0].Radius; got != want {
			t.Errorf("with %d retries, r = %d is cheapest", retries, got)
		}
	}
}

// broom is a tree: a path 1–2–3, with the leaves 4 to 9 on 3.
const broom = "1 2\n2 3\n3 4\n3 5\n3 6\n3 7\n3 8\n3 9\n"

func TestAirtimeOnATreeAgainstACountByHand(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "g.txt", broom)
	const yaml = "graph: {path: g.txt}\nbank: {synthesis: bezout, order: 2}\nnetwork: {bitrate: 8}\nsweep: {network.latency: [1, 3000]}"
	o := dir.run(t, yaml)
	// Both phases go two hops. Vertex 3 sends to 8 and hears from 8, and it relays between each
	// two of its 7 neighbours: 42 messages, each taken in and passed on. A byte takes a unit of time.
	const handled, signalBytes, subbandBytes = 8 + 8 + 2*42, 24, 32
	if run := o.Runs[0]; run.Time != handled*(signalBytes+subbandBytes) || run.Airtime != handled*subbandBytes {
		t.Errorf("the time is %v, and the longest airtime %v", run.Time, run.Airtime)
	}
	if got := o.Runs[1].Time; got != 2*2*3000 {
		t.Errorf("where the journeys are longer, the time is %v", got)
	}
	// The sink is vertex 3, which takes in 8 readings and passes on 8 outputs.
	if sink := o.Runs[0].Sink; sink.Time != 2*8*signalBytes {
		t.Errorf("the sink is %+v", sink)
	}
	requireText(t, o.summary(t), "leave out the synchronizer, and interference")
	requireText(t, dir.run(t, yaml, "network={latency: 1, deadline: 5}").summary(t), "could not keep the deadline")
	requireText(t, dir.run(t, yaml, "network.bitrate=null").table(t), "journey time")
}

func TestASinkPaysForAcknowledgementsToo(t *testing.T) {
	t.Parallel()
	// On a path of four the sink is vertex 2, and vertex 3 relays for vertex 4.
	sink := folder(t.TempDir()).run(t, "graph: {kind: grid, rows: 1, columns: 4}\nnetwork: {bitrate: 8, latency: 0, retries: 1}").Runs[0].Sink
	if want := results.Number(2 * 3 * (24 + fabric.AckBytes)); sink.Time != want || sink.BusiestEnergy != sink.Energy {
		t.Errorf("got %+v, want a time of %v", sink, want)
	}
}

func TestInspectForetellsTheCheapestRadiusAndDamping(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	dir := folder(t.TempDir())
	path := dir.write(t, "s.yaml", "graph: {vertices: 400}\nsolver: {tolerance: 1e-9, max_iterations: 300}")
	inspection, err := loadFile(t, path).Inspect(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range inspection.Radii[:3] {
		for damping, want := range map[results.Number]results.Forecast{1: c.Undamped, c.BestDamping: c.Damped} {
			run := runFile(t, path, scenario.RunOptions{}, fmt.Sprintf("solver={radius: %d, damping: %v}", c.Radius, damping)).Runs[0]
			if !run.MetTolerance || math.Abs(float64(run.Iterations-want.Iterations)) > 2+0.15*float64(run.Iterations) {
				t.Errorf("r = %d, damped by %v, took %v iterations; the forecast is %+v", c.Radius, damping, run.Iterations, want)
			}
		}
	}
	var text strings.Builder
	if err := scenario.WriteInspection(&text, inspection); err != nil {
		t.Fatal(err)
	}
	requireText(t, text.String(), "computed", "it is r = 0 with a damping of 0.")
}

func TestTheRatesOnMinnesota(t *testing.T) {
	t.Parallel()
	needMinnesota(t)
	effort.Long(t)
	inspection, err := loadFile(t, folder(t.TempDir()).write(t, "s.yaml", minnesota+"sweep: {bank.order: [1, 2]}")).Inspect(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	// The norm, the rate, the best damping and the async rate, from SciPy.
	for c, want := range map[*results.Cost][]float64{
		&inspection.Radii[1]: {0.4373, 0.1758, 1.01, 0.2566}, &inspection.Radii[2]: {0.1052, 0.0354, 1.005, 0.0515},
		&inspection.Others[0].Radii[1]: {1.7175, 0.5672, 1.045, 1.1144}, &inspection.Others[0].Radii[2]: {1.0492, 0.2679, 1.01, 0.5846},
	} {
		for i, got := range []results.Number{c.Norm, c.Rate, c.BestDamping, c.AsyncRate} {
			if math.Abs(float64(got)/want[i]-1) > 0.01 {
				t.Errorf("got %+v, want %v", c, want)
			}
		}
	}
}
