package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func TestValuesAndYAMLInMemoryGiveTheResultsOfFiles(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(9, 9))
	g := dense.RandomGraph(random, 40)
	signal := randomSignal(random, g.Len())
	signal[3] = math.NaN()
	dir.writeProblem(t, g, signal)
	const settings = `
seed: 0
subband: {highpass: {level: 0.25}}
faults: {recovery: erasure, crash: [{fraction: 0.1}, {vertices: [5], at: start, relays: false}]}
sweep: {solver.radius: [1, 2]}`
	want := dir.run(t, "graph: {path: g.mtx}\nsignal: {path: x.csv}"+settings)

	gonum := simple.NewDirectedGraph()
	for v := range g.Len() {
		gonum.AddNode(simple.Node(v + 1))
	}
	for _, e := range g.Edges() {
		gonum.SetEdge(simple.Edge{F: simple.Node(e[1] + 1), T: simple.Node(e[0] + 1)})
	}
	values := config.Config{
		Seed:    new(int64(0)),
		Subband: config.Subband{Highpass: config.Operator{Level: 0.25}},
		Faults: config.Faults{Recovery: "erasure", Crash: []config.Crash{
			{Selection: config.Selection{Fraction: new(0.1)}},
			{Selection: config.Selection{Vertices: []config.Label{"5"}}, At: config.Start, Relays: new(false)},
		}},
		Sweep: []config.Axis{config.Over("solver.radius", 1, 2)},
	}
	for i, data := range []*scenario.Data{{Graph: g}, {Gonum: gonum}} {
		data.Signals = [][]float64{signal}
		for j, load := range []func() (*scenario.Scenario, error){
			func() (*scenario.Scenario, error) { return scenario.New(values, scenario.LoadOptions{Data: data}) },
			func() (*scenario.Scenario, error) {
				return scenario.Parse("s", []byte(settings), scenario.LoadOptions{Data: data})
			},
		} {
			out := dir.path(fmt.Sprint("out", i, j))
			got := runLoaded(t, must(t)(load()), scenario.RunOptions{Out: out})
			again := runFile(t, out+"/scenario.yaml", scenario.RunOptions{})
			if encode(t, got.Results) != encode(t, want.Results) || encode(t, again.Results) != encode(t, want.Results) ||
				fmt.Sprint(got.vertices[1].Output) != fmt.Sprint(want.vertices[1].Output) {
				t.Errorf("data %d by loader %d gives other results", i, j)
			}
		}
	}
}

func TestValuesMeetTheChecksOfAFile(t *testing.T) {
	t.Parallel()
	ring, _ := network.Circulant(4, 1)
	for want, c := range map[string]struct {
		config.Config
		scenario.Data
	}{
		"solver.radius must be a whole number, at least 0": {config.Config{Solver: config.Solver{Radius: new(-1)}}, scenario.Data{Graph: ring}},
		"network.loss must be a number": {
			config.Config{Network: config.Network{Loss: math.NaN()}}, scenario.Data{Graph: ring},
		},
		"the key graph is missing":               {},
		"Signals[0] has 3 values for 4 vertices": {Data: scenario.Data{Graph: ring, Signals: [][]float64{{1, 2, 3}}}},
		"Signals[0][3] is +Inf":                  {Data: scenario.Data{Graph: ring, Signals: [][]float64{{1, 2, 3, math.Inf(1)}}}},
		"would go unused": {
			config.Config{Signal: config.Signal{Kind: "blocks"}}, scenario.Data{Graph: ring, Signals: [][]float64{{1, 2, 3, 4}}},
		},
		"empty or malformed": {Data: scenario.Data{Graph: new(network.Graph)}},
	} {
		_, err := scenario.New(c.Config, scenario.LoadOptions{Data: &c.Data})
		if !scenario.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// script is a node whose round is a function.
type script struct {
	rounds.Vertex
	value float64
	round func(*script, []rounds.Message, rounds.Sender)
}

func (s *script) Round(arrived []rounds.Message, send rounds.Sender) { s.round(s, arrived, send) }
func (s *script) Value() float64                                     { return s.value }

func scripted(round func(*script, []rounds.Message, rounds.Sender)) scenario.LoadOptions {
	return scenario.LoadOptions{Algorithms: []rounds.Algorithm{{
		Name: "mine", Radius: 2, Values: 3, New: func(v rounds.Vertex) rounds.Node { return &script{Vertex: v, round: round} },
	}}}
}

func TestAnOwnMethodGetsLateMessagesCrashesAndCounts(t *testing.T) {
	t.Parallel()
	// Each node sends its ID to all once, and also to its farthest peer. It sums what it hears.
	options := scripted(func(s *script, arrived []rounds.Message, send rounds.Sender) {
		if s.value == 0 {
			s.value = 0.5
			send.Broadcast(0, 0, float64(s.ID))
			send.Send(len(s.Peers)-1, 0, 0, float64(s.ID))
		}
		for _, m := range arrived {
			if len(m.Values) == 3 && m.Values[2] == float64(s.Peers[m.From].ID) && m.Round == 1 {
				s.value += float64(s.Peers[m.From].Hops)
			}
		}
	})
	s := must(t)(scenario.Parse("s",
		[]byte("graph: {kind: ring, vertices: 20}\nnetwork: {deadline: 1}\nfaults: {crash: [{vertices: [10]}]}"), options))
	o := runLoaded(t, s, scenario.RunOptions{})
	output, run := o.vertices[0].Output, o.Runs[0]
	if want := []float64{8.5, 8.5, 6.5, 7.5}; !slices.Equal(output[5:9], want) || !math.IsNaN(output[9]) {
		t.Errorf("the nodes hold %v, want %v from the sixth", output, want)
	}
	broadcast, direct := run.Traffic["broadcast"], run.Traffic["direct"]
	if broadcast.Messages != 19*4 || broadcast.Dropped != 4 || broadcast.Late != 19*2-2 ||
		direct.Bytes != 19*2*(16+3*8) || run.Status != "converged" {
		t.Errorf("%s, with %+v and %+v", run.Status, broadcast, direct)
	}
}

func TestMisuseOfAnOwnMethodIsAnError(t *testing.T) {
	t.Parallel()
	const ring = "graph: {kind: ring, vertices: 9}\n"
	quiet := scripted(func(*script, []rounds.Message, rounds.Sender) {})
	for want, yaml := range map[string]string{
		`s:2: there is no method "other"`: "method: {name: other}", `s:2: mine has no parameter "x"`: "method: {params: {x: 1}}",
		"s:2: erasure recovery is for the filter bank": "faults: {recovery: erasure}",
	} {
		if _, err := scenario.Parse("s", []byte(ring+yaml), quiet); !scenario.IsBadInput(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := must(t)(scenario.Parse("s", []byte(ring), quiet)).Run(t.Context(),
		scenario.RunOptions{Cluster: scenario.Cluster{Workers: []string{"127.0.0.1:1"}}})
	requireText(t, fmt.Sprint(err), "which workers do not have")
	for want, misuse := range map[string]func(rounds.Sender){
		"Algorithm.Values allows 3": func(s rounds.Sender) { s.Broadcast(1, 2, 3, 4) },
		"sent to peer 4":            func(s rounds.Sender) { s.Send(4) },
		"broadcast twice":           func(s rounds.Sender) { s.Broadcast(); s.Broadcast() },
		": oops":                    func(rounds.Sender) { panic("oops") },
	} {
		options := scripted(func(_ *script, _ []rounds.Message, send rounds.Sender) { misuse(send) })
		_, err := must(t)(scenario.Parse("s", []byte(ring), options)).Run(t.Context(), scenario.RunOptions{})
		requireText(t, fmt.Sprint(err), want)
	}
}
