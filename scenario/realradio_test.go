package scenario_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// treeCount counts by hand what the radios of a tree do, where the parent of v is (v-1)/3. Frames have 60 bytes,
// each try takes 31 more and a gap of 5, each frame is acknowledged, and a byte takes a unit of time.
type treeCount struct {
	sent, received      [treeSize]float64
	transmissions, time float64
}

const treeSize = 40

func treePath(from, to int) []int {
	switch {
	case from == to:
		return []int{from}
	case from > to:
		return append([]int{from}, treePath((from-1)/3, to)...)
	}
	return append(treePath(from, (to-1)/3), to)
}

// phase takes the messages that wait for each link, under any third key that keeps them apart.
func (c *treeCount) phase(waiting map[[3]int]int, values int) {
	var sent, held [treeSize]float64
	for at, messages := range waiting {
		frames := math.Ceil(float64(messages) / float64(48/(4+8*values)))
		bytes := frames*(12+31) + float64(messages*(4+8*values))
		sent[at[0]], c.received[at[0]] = sent[at[0]]+bytes, c.received[at[0]]+11*frames
		sent[at[1]], c.received[at[1]] = sent[at[1]]+11*frames, c.received[at[1]]+bytes
		held[at[0]], held[at[1]] = held[at[0]]+bytes+5*frames, held[at[1]]+11*frames
		c.transmissions += frames
	}
	round := held
	for v := range treeSize {
		if c.sent[v] += sent[v]; v > 0 {
			round[v], round[(v-1)/3] = round[v]+held[(v-1)/3], round[(v-1)/3]+held[v]
		}
	}
	c.time += slices.Max(round[:])
}

func (c *treeCount) exchange(radius, values int) {
	waiting := map[[3]int]int{}
	for pair := range treeSize * treeSize {
		path := treePath(pair/treeSize, pair%treeSize)
		for hop := 1; hop < len(path) && len(path) <= radius+1; hop++ {
			waiting[[3]int{path[hop-1], path[hop], hop}]++
		}
	}
	c.phase(waiting, values)
}

// busiest charges 2 for each byte sent, 3 for each received, and 0.5 for the rest of the time.
func (c *treeCount) busiest() (most float64) {
	for v := range treeSize {
		most = max(most, 2*c.sent[v]+3*c.received[v]+0.5*(c.time-c.sent[v]-c.received[v]))
	}
	return most
}

func TestFramesASharedChannelAndBatteriesAgreeWithACountOnATree(t *testing.T) {
	t.Parallel()
	var edges []network.Edge
	inward, outward := map[[3]int]int{}, map[[3]int]int{}
	for v := 1; v < treeSize; v++ {
		edges = append(edges, network.Edge{int32(v), int32(v-1) / 3})
		for below := v; below > 0; below = (below - 1) / 3 {
			inward[[3]int{below, (below - 1) / 3}]++
			outward[[3]int{(below - 1) / 3, below}]++
		}
	}
	tree, err := network.NewGraph(treeSize, edges)
	if err != nil {
		t.Fatal(err)
	}
	dir := folder(t.TempDir())
	dir.writeProblem(t, tree, nil)
	o := dir.run(t, `
graph: {path: g.mtx}
solver: {radius: 1, stop: fixed, max_iterations: 2}
network:
  {frame: 60, overhead: 31, gap: 5, retries: 1, bitrate: 8, latency: 0, channel: shared,
   energy: {send: 2, receive: 3, idle: 0.5, battery: 7}}`)

	var agents, sink treeCount
	agents.exchange(1, 1) // the readings
	agents.exchange(3, 2) // the subbands
	for range 2 {
		agents.exchange(1, 1)
		agents.exchange(4, 1)
	}
	sink.phase(inward, 1)
	sink.phase(outward, 1)
	run := o.Runs[0]
	for name, c := range map[string]struct {
		got  results.Number
		want float64
	}{
		"transmissions": {run.Traffic["total"].Transmissions, agents.transmissions}, "time": {run.Time, agents.time},
		"energy": {run.Busiest.Energy, agents.busiest()}, "lifetime": {o.Pooled[0].Lifetime.Mean, 7e6 / agents.busiest()},
		"the map's energy": {results.Number(slices.Max(o.vertices[0].Energy)), agents.busiest()},
		"the sink's time":  {run.Sink.Time, sink.time}, "the sink's energy": {run.Sink.BusiestEnergy, sink.busiest()},
		"the sink's transmissions": {run.Sink.Transmissions, sink.transmissions},
	} {
		if !(math.Abs(float64(c.got)-c.want) <= 1e-9*c.want) {
			t.Errorf("%s is %v, want %v", name, c.got, c.want)
		}
	}
	requireText(t, o.summary(t), "The lifetime on 7.00 J is", "any idle slot or collision")
}

// A gap takes the time of the bytes that it stands for, and none of their energy.
func TestAGapHoldsTheChannelAndCostsNoSending(t *testing.T) {
	t.Parallel()
	for _, links := range []string{"channel: shared", "channel: separate", "frame: 127, delivery: broadcast", "retries: 2, link_loss: 0.1"} {
		runWith := func(spacing string) *results.Run {
			return folder(t.TempDir()).run(t, fmt.Sprintf(`
trials: 3
graph: {kind: rgg, vertices: 60}
solver: {radius: 1, stop: fixed, max_iterations: 3}
network: {bitrate: 16, latency: 0, %s, %s}`, links, spacing)).Runs[0]
		}
		gapped, padded, bare := runWith("overhead: 5, gap: 13"), runWith("overhead: 31"), runWith("overhead: 5")
		for name, pair := range map[string][2]results.Number{
			"time": {gapped.Time, padded.Time}, "the sink's time": {gapped.Sink.Time, padded.Sink.Time},
			"energy": {gapped.Busiest.Energy, bare.Busiest.Energy}, "the sink's energy": {gapped.Sink.Energy, bare.Sink.Energy},
		} {
			if !(math.Abs(float64(pair[0]/pair[1])-1) < 1e-12) {
				t.Errorf("%s: %s is %v, want %v", links, name, pair[0], pair[1])
			}
		}
	}
}

// The direct link from a to c takes ten tries, and the way through b two. From c it is perfect.
const triangle = "from,to,pdr\na,b,1\nb,a,1\nb,c,1\nc,b,1\na,c,0.1\nc,a,1\n"

func TestRoutesWithTheLeastTriesGoRoundBadLinksAndFaults(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "l.csv", triangle)
	o := dir.run(t, `
trials: 64
graph: {path: l.csv, quality: pdr}
solver: {radius: 1, stop: fixed, max_iterations: 30}
network: {retries: 100}
sweep: {network: [{routing: adaptive}, {routing: least-tries}, {routing: least-tries, cut: [[a, b]]}]}`)
	// These are for a message between each two vertices. With the cut, a sends two by way of c, and b one.
	for i, want := range []float64{5 + 10, 5 + 2, 10 + 11 + 2 + 3} {
		if v := o.Runs[i].Traffic["v"]; math.Abs(float64(6*v.Transmissions/v.Messages)/want-1) > 0.05 {
			t.Errorf("%s has %+v, want %v transmissions for 6 messages", o.Runs[i].Params, v, want)
		}
	}
	// The sink is a. Its reading's way to c is the bad one.
	if byHops, byTries := o.Runs[0].Sink.Transmissions, o.Runs[1].Sink.Transmissions; math.Abs(float64(byHops)-13) > 1e-3 || byTries != 5 {
		t.Errorf("a sink takes %v and %v transmissions", byHops, byTries)
	}
}

func TestALongFrameIsLostMoreOften(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	// Neighbours' subbands take 32 bytes, and their readings 24.
	o := dir.run(t, `
trials: 20
graph: {kind: ring, vertices: 200}
bank: {synthesis: bezout}
network: {link_loss: 0.3}
sweep: {network: [{}, {frame: 127}, {loss_bytes: 48}]}`)
	for i, want := range [][2]float64{{0.7, 0.7}, {0.7, math.Pow(0.7, 32.0/24)}, {math.Sqrt(0.7), math.Pow(0.7, 32.0/48)}} {
		for j, phase := range []string{"analysis", "gather"} {
			if got := o.Runs[i].Traffic[phase]; math.Abs(float64(got.Delivered/got.Messages)-want[j]) > 0.02 {
				t.Errorf("%s has %+v in %s, want a share of %.3f delivered", o.Runs[i].Params, got, phase, want[j])
			}
		}
	}
}

// The figures are expected values from an independent computation, for all vertices within four hops.
func TestTheTriesOnTheGrenobleTestbed(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	needGrenoble(t)
	o := runFile(t, "../configs/testbed.yaml", scenario.RunOptions{}, "repeats=1", "network=null", "network.retries=100",
		"solver={stop: fixed, max_iterations: 40}",
		"sweep={graph.min_quality: [0, 0.1, 0.5, 0.9], network.routing: [adaptive, least-tries]}")
	for i, want := range []float64{20, 3.54, 4.3, 3.46, 2.9, 2.80, 2.6, 2.57} {
		run := o.Runs[i]
		tries := float64(run.Traffic["v"].Transmissions / run.Traffic["v"].Messages)
		agrees := math.Abs(tries/want-1) < 0.015
		if i == 0 { // some of its links need more tries than network.retries allows
			agrees = tries > 0.75*want && tries < want
		}
		if run.Graph.Edges != []int{184, 166, 147, 120}[i/2] || !agrees {
			t.Errorf("%s has %d edges and %v tries, want %v", run.Params, run.Graph.Edges, tries, want)
		}
	}
}

func TestTheQualitiesAreStoredAndMapped(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "l.csv", triangle+"c,d,0.5\nd,c,0.25\n")
	dir.write(t, "x.csv", "sensor,value\na,1\nc,2\nd,3\n")
	path := dir.write(t, "s.yaml", "graph: {path: l.csv, quality: pdr}\nsignal: {path: x.csv, unmatched: drop}\nsolver: {max_iterations: 2}")
	runFile(t, path, scenario.RunOptions{Out: dir.path("out")})
	if edges := dir.read(t, "out/runs/1/edges.csv"); fmt.Sprint(strings.Fields(edges)[1:]) != "[1,2,0.1,1 2,3,0.5,0.25]" {
		t.Error(edges)
	}
	requireText(t, dir.read(t, "out/report.html"), `id="map-1-links"`)
}

func TestAStudyOfSizeSaysWhereTheAgentsBeatASink(t *testing.T) {
	t.Parallel()
	// On a ring an agent's cost does not depend on the size, and the sink's is in proportion to it.
	dir := folder(t.TempDir())
	o := runFile(t, dir.write(t, "s.yaml", `
graph: {kind: ring}
solver: {kind: chebyshev}
network: {bitrate: 1000, latency: 0}
sweep: {graph.vertices: [640, 10, 40, 160]}`), scenario.RunOptions{Out: dir.path("out")})
	requireText(t, o.Findings[0], "at the busiest radio from N = 160 on", "In time they beat it from N = 160 on")
	requireText(t, dir.read(t, "out/report.html"), `id="size-energy"`, `id="size-time"`)
}

func TestRadiosAndLinksThatDoNotFitAreRefused(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "l.csv", triangle)
	for yaml, want := range map[string]string{
		"graph: {path: l.csv}\nnetwork: {channel: shared}":        "s.yaml:2: a shared channel needs network.bitrate",
		"graph: {path: l.csv}\nnetwork: {routing: least-tries}":   "s.yaml:2: least-tries needs graph.quality",
		"graph: {path: l.csv, quality: pdr, add_edges: [[a, b]]}": "s.yaml:1: an added edge has no graph.quality",
		"graph: {path: l.csv}\nnetwork: {frame: 127}\n" +
			"solver: {kind: async}": "s.yaml:2: a frame holds the messages of one phase",
		"graph: {path: l.csv}\nnetwork: {frame: 32}\nfaults: {repair: parity, crash: [{vertices: [a]}]}\nbank: {levels: 3}": "is too short",
	} {
		if _, err := scenario.Load(dir.write(t, "s.yaml", yaml), scenario.LoadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", yaml, err)
		}
	}
}

func TestInspectSaysWhatItLeavesOut(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "l.csv", triangle)
	inspection, err := loadFile(t, dir.write(t, "s.yaml", "graph: {path: l.csv, quality: pdr}\nnetwork: {frame: 127}")).Inspect(t.Context(), 0)
	var text strings.Builder
	if err != nil || scenario.WriteInspection(&text, inspection) != nil {
		t.Fatal(err)
	}
	requireText(t, text.String(), "leave out graph.quality and network.frame")
}
