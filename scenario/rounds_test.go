package scenario_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
)

func runOwn(t *testing.T, algorithm rounds.Algorithm, yaml string, readings ...float64) outcome {
	t.Helper()
	options := scenario.LoadOptions{Algorithms: []rounds.Algorithm{algorithm}, Data: &scenario.Data{Signals: [][]float64{readings}}}
	return runLoaded(t, must(t)(scenario.Parse("s.yaml", []byte(yaml), options)), scenario.RunOptions{})
}

// flooder passes on the largest reading that it knows, whenever that changes.
type flooder struct {
	rounds.Vertex
	largest float64
}

func (f *flooder) Value() float64 { return f.largest }

func (f *flooder) Round(arrived []rounds.Message, send rounds.Sender) {
	before := f.largest
	for _, m := range arrived {
		f.largest = max(f.largest, m.Values[0])
	}
	if f.largest > before || f.RoundNumber() == 1 {
		send.Broadcast(f.largest)
	}
}

func largestAlive(g *network.Graph, readings []float64, alive []bool, _ map[string]float64) []float64 {
	largest := math.Inf(-1)
	for v, reading := range readings {
		if alive[v] {
			largest = max(largest, reading)
		}
	}
	return slices.Repeat([]float64{largest}, g.Len())
}

var flooding = rounds.Algorithm{
	Name:             "flooding",
	New:              func(v rounds.Vertex) rounds.Node { return &flooder{v, v.Reading} },
	SurvivorSolution: largestAlive,
}

const ringOfSix = "graph: {kind: ring, vertices: 6}\n"

func TestARunWaitsForTheMessagesUnderWay(t *testing.T) {
	t.Parallel()
	run := runOwn(t, flooding, ringOfSix+"network: {latency: 5, deadline: 1}", 1, 2, 3, 4, 5, 6).Runs[0]
	if total := run.Traffic["total"]; !run.MetTolerance || total.Delivered != total.Messages {
		t.Errorf("the verdict is %q, with the traffic %+v", run.Verdict, total)
	}
}

// elector floods, and names no leader until the flood must have crossed the ring.
type elector struct{ flooder }

func (e *elector) Done() bool { return e.RoundNumber() >= 20 }

func (e *elector) Value() float64 {
	if !e.Done() {
		return math.NaN()
	}
	return e.largest
}

func TestSurvivorsElectTheBestLivingNodeAndSayWhenTheyAreDone(t *testing.T) {
	t.Parallel()
	election := flooding
	election.New = func(v rounds.Vertex) rounds.Node { return &elector{flooder{v, v.Reading}} }
	o := runOwn(t, election, ringOfSix+"faults: {crash: [{vertices: [6], at: start}]}", 1, 2, 3, 4, 5, 6)
	if run := o.Runs[0]; !run.MetTolerance || run.Iterations != 20 || o.vertices[0].Output[0] != 5 {
		t.Errorf("after %v rounds the verdict is %q, and the outputs are %v", run.Iterations, run.Verdict, o.vertices[0].Output)
	}
}

func TestLossIsNotBlamedForWhatAlsoGoesWrongWithoutIt(t *testing.T) {
	t.Parallel()
	biased := flooding
	biased.New = func(v rounds.Vertex) rounds.Node { return &flooder{v, v.Reading + 1} }
	o := runOwn(t, biased, ringOfSix+"sweep: {network.loss: [0, 0.1]}\nsolver: {max_iterations: 30}", 1, 2, 3, 4, 5, 6)
	if lossy := o.Runs[1]; lossy.Traffic["total"].Dropped == 0 || lossy.WrongAnswer || lossy.MetTolerance {
		t.Errorf("the verdict is %q with loss, and %q without", lossy.Verdict, o.Runs[0].Verdict)
	}
}

func TestANodesRandomNumbersFollowTheSeedAndTheVertex(t *testing.T) {
	t.Parallel()
	dice := rounds.Algorithm{Name: "dice", New: func(v rounds.Vertex) rounds.Node { return &script{value: v.Rand.Float64(), round: silent} }}
	const yaml = ringOfSix + "sweep: {network.loss: [0, 0.1], seed: [1, 2]}"
	v := runOwn(t, dice, yaml, 0, 0, 0, 0, 0, 0).vertices
	if !slices.Equal(v[0].Output, v[2].Output) || v[0].Output[0] == v[1].Output[0] || v[0].Output[0] == v[0].Output[1] {
		t.Errorf("the draws are %v, %v for another seed, and %v with loss", v[0].Output, v[1].Output, v[2].Output)
	}
}

func silent(*script, []rounds.Message, rounds.Sender) {}

func TestAPanicNamesTheVertexTheRoundAndTheLine(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "g.txt", "north south\n")
	options := scripted(func(s *script, _ []rounds.Message, send rounds.Sender) {
		if s.ID == 1 && s.RoundNumber() == 2 {
			panic("no such thing")
		}
		send.Broadcast()
	})
	_, err := must(t)(scenario.Load(dir.write(t, "s.yaml", "graph: {path: g.txt}"), options)).Run(t.Context(), scenario.RunOptions{})
	if err == nil {
		t.Fatal("the run succeeded")
	}
	requireText(t, err.Error(), "south", "round 2", "trial 1", "rounds_test.go:", "no such thing")
}

func TestSweepingAKeyThatAnOwnMethodIgnoresIsWarnedOf(t *testing.T) {
	t.Parallel()
	s := must(t)(scenario.Parse("s.yaml", []byte(ringOfSix+"sweep: {solver.radius: [1, 2]}"),
		scenario.LoadOptions{Algorithms: []rounds.Algorithm{flooding}}))
	requireText(t, strings.Join(s.Notes(), "\n"), "solver.radius, which the method ignores")
}

// creeper moves a share of the way to its goal in each round, and tells its neighbours.
type creeper struct{ x, goal, step float64 }

func (c *creeper) Value() float64 { return c.x }

func (c *creeper) Round(_ []rounds.Message, send rounds.Sender) {
	c.x += c.step * (c.goal - c.x)
	send.Broadcast(c.x)
}

func TestAnAlgorithmOfOnesOwnIsPricedAndRankedBesideThoseWithItsAnswer(t *testing.T) {
	t.Parallel()
	creeping := rounds.Algorithm{
		Name: "creeping", Params: map[string]float64{"step": 0.5, "scale": 1},
		New: func(v rounds.Vertex) rounds.Node { return &creeper{0, v.Params["scale"] * v.Reading, v.Params["step"]} },
		Solution: func(_ *network.Graph, readings []float64, params map[string]float64) []float64 {
			return lists.Map(readings, func(reading float64) float64 { return params["scale"] * reading })
		},
	}
	// With no operator the bank returns the readings, as the first two do.
	o := runOwn(t, creeping, ringOfSix+`accuracy: 0.01
sweep:
  method: [{params: {step: 0.5}}, {params: {step: 0.75}}, {name: bank}, {params: {scale: 2}}]`, 1, 2, 3, 4, 5, 6)
	if c := o.Contests[0]; !slices.Equal(c.Among, []int{1, 2, 3}) || c.Winner != 2 || c.Accuracy != 0.01 {
		t.Errorf("the contest is %+v", c)
	}
	// To come within 0.01 takes 7 halvings or 4 quarterings, and each round has 12 transmissions.
	requireText(t, o.summary(t), "the cheapest is step = 0.75, with 48 transmissions", " 84 1.75 ")
}
