package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
)

// tree is each vertex's parent. Its paths are unique, so they can be counted by hand.
type tree []int

func randomTree(random *rand.Rand, n int) tree {
	parents := make(tree, n)
	for v := 1; v < n; v++ {
		parents[v] = random.IntN(v)
	}
	return parents
}

func (parents tree) graph(t *testing.T) *network.Graph {
	t.Helper()
	var edges []network.Edge
	for v, parent := range parents {
		edges = append(edges, network.Edge{int32(v), int32(parent)})
	}
	g, err := network.NewGraph(len(parents), edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func (parents tree) path(from, to int) []int {
	switch {
	case from == to:
		return []int{from}
	case from > to:
		return append([]int{from}, parents.path(parents[from], to)...)
	}
	return append(parents.path(from, parents[to]), to)
}

// radioCount is what each radio does, counted from the definitions.
type radioCount struct {
	sent, received []int64
	energy         []float64
}

func (c *radioCount) transmit(from int, hearers []int, values int) {
	bytes := float64(16 + 8*values)
	c.sent[from]++
	c.energy[from] += 1.67 * bytes
	for _, v := range hearers {
		c.received[v]++
		c.energy[v] += 1.8 * bytes
	}
}

// exchange lets every vertex send to all within a radius.
func (c *radioCount) exchange(parents tree, g *network.Graph, delivery string, radius, values int) {
	for from := range parents {
		used := map[[2]int]bool{}
		for to := range parents {
			path := parents.path(from, to)
			for hop := 1; hop < len(path) && len(path) <= radius+1; hop++ {
				link, hearers := [2]int{path[hop-1], path[hop]}, []int{path[hop]}
				if delivery == "broadcast" {
					link[1], hearers = -1, nil
					for _, w := range g.Neighbours(int32(link[0])) {
						hearers = append(hearers, int(w))
					}
				}
				if delivery == "unicast" || !used[link] {
					c.transmit(link[0], hearers, values)
				}
				used[link] = true
			}
		}
	}
}

func TestRadiosOnTreesAgainstACountByHand(t *testing.T) {
	t.Parallel()
	const iterations = 3
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(13, 13))
	for _, parents := range []tree{randomTree(random, 40), randomTree(random, 25), make(tree, effort.Of(20, 260))} {
		n, g := len(parents), parents.graph(t)
		dir.writeProblem(t, g, randomSignal(random, n))
		for _, delivery := range []string{"unicast", "multicast", "broadcast"} {
			want := radioCount{make([]int64, n), make([]int64, n), make([]float64, n)}
			want.exchange(parents, g, delivery, 1, 1)
			want.exchange(parents, g, delivery, 3, 2)
			for range iterations {
				want.exchange(parents, g, "unicast", 1, 1)
				want.exchange(parents, g, delivery, 4, 1)
			}
			// Jitter changes no count, but makes the fabric follow each copy.
			for _, jitter := range []int{0, 1} {
				o := dir.run(t, fromFiles+fmt.Sprintf("solver: {radius: 1, stop: fixed, max_iterations: %d}\nnetwork: {delivery: %s, jitter: %d}",
					iterations, delivery, jitter))
				got, run := o.vertices[0], o.Runs[0]
				if !slices.Equal(got.RadioSent, want.sent) || !slices.Equal(got.RadioReceived, want.received) ||
					distance(got.Energy, want.energy) > 1e-3 {
					t.Fatalf("%s with jitter %d: got %v and %v, want %v and %v", delivery, jitter, got.RadioSent,
						got.RadioReceived, want.sent, want.received)
				}
				if int64(run.Busiest.RadioSent) != slices.Max(want.sent) || int64(run.Busiest.RadioReceived) != slices.Max(want.received) ||
					run.EnergySoFar[iterations-1] != run.Busiest.Energy || run.TransmissionsSoFar[iterations-1] != run.Traffic["total"].Transmissions {
					t.Errorf("%s: the busiest is %+v, after %v", delivery, run.Busiest, run.EnergySoFar)
				}
			}
		}
	}
}

func TestTheCostSoFarIsThatOfAShorterRun(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t,
		"trials: 3\ngraph: {vertices: 150}\nsolver: {radius: 1, tolerance: 1e-3}\nsweep: {solver.max_iterations: [2, 4, 30]}")
	for i, iterations := range []int{2, 4} {
		short, long := o.Runs[i], o.Runs[2]
		if long.EnergySoFar[iterations-1] != short.Busiest.Energy ||
			long.TransmissionsSoFar[iterations-1] != short.Traffic["total"].Transmissions {
			t.Errorf("after %d iterations: %v and %v, but %+v", iterations, long.TransmissionsSoFar, long.EnergySoFar, short.Busiest)
		}
	}
}

func TestTheSinkAndTheSetupHaveClosedFormsOnAGridAndARing(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	// From the middle of 7 × 7, the distances along each axis sum to 7 × 12.
	sink := dir.run(t, "graph: {kind: grid, vertices: 49}\nnetwork: {latency: 0.5}").Runs[0].Sink
	if sink.Row != 25 || sink.Transmissions != 2*2*7*12 || sink.Radio != 2*48 || sink.Time != 6 ||
		math.Abs(float64(sink.Energy)-48*24*3.47) > 1e-9 {
		t.Errorf("got %+v", sink)
	}
	// A vertex greets 2 neighbours, and sends its 2 IDs 1 to 4 hops each way.
	setup := dir.run(t, "graph: {kind: ring, vertices: 20}\nsolver: {radius: 1}").Runs[0].Setup
	if setup.Messages != 20*(2+8) || setup.Transmissions != 20*(2+20) || setup.Bytes != 20*(2*16+20*24) {
		t.Errorf("got %+v", setup)
	}
}
