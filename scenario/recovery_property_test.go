package scenario_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
)

var recoveries = flag.Int("recoveries", effort.Of(60, 600), "how many random scenarios with erasure to hold against a dense solution")

// rareSeeds draw races that only one scenario in thousands has.
var rareSeeds = []int{1855, 2286, 2298, 4795}

// The moments that have names, and one after all faults.
const atStart, atSynthesis, atTheEnd = -1, 0, 1000

// outage is a crash of some vertices, which lasts for good if until is 0.
type outage struct {
	vertices  []int
	at, until int
	relays    bool
}

func (o outage) String() string {
	labels := lists.Map(o.vertices, func(v int) string { return fmt.Sprint(v + 1) })
	at := map[int]string{atStart: "start", atSynthesis: "synthesis"}[o.at]
	if at == "" {
		at = fmt.Sprint(o.at)
	}
	if o.until > 0 {
		at += fmt.Sprint(", until: ", o.until)
	}
	return fmt.Sprintf("{vertices: [%s], at: %s, relays: %t}", strings.Join(labels, ", "), at, o.relays)
}

// mishap is a random scenario with erasure, and all that its dense solution needs.
type mishap struct {
	dense.Recovery
	whole   *network.Graph
	outages []outage
	async   bool
	yaml    string
}

func drawMishap(random *rand.Rand) *mishap {
	const n = 30
	m := &mishap{whole: dense.RandomGraph(random, n), async: random.IntN(3) == 0}
	if random.IntN(3) == 0 {
		m.whole, _ = network.Grid(3, n/3)
	}
	m.Recovery = dense.Recovery{
		Order: 1 + random.IntN(2), Radius: 1 + random.IntN(2), Levels: 1, Scaled: random.IntN(2) == 0, Reading: randomSignal(random, n),
		High: dense.Hard(0.3), HighShots: map[int]float64{},
	}
	if random.IntN(8) == 0 { // where a reading can be heard, and yet be too far off to be kept
		m.Order, m.Radius = 3, 1
	}
	kind := "async"
	links := pick(random, "", "", "loss: 0.1, ", "jitter: 3, ", "link_loss: 0.2, retries: 3, ", "delivery: broadcast, ",
		"link_loss: 0.02, burst: 3, ")
	links += "clocks: {" + pick(random, "", "spread: 0.3", "period: 2", "spread: 0.3, slow_fraction: 0.1, slow_factor: 5") + "}"
	if !m.async {
		m.Levels, kind = 1+random.IntN(2), "local"
		links = pick(random, "", "", "", "loss: 0.2", "link_loss: 0.03, burst: 2", "jitter: 1, deadline: 4", "delivery: broadcast", "frame: 100")
	}
	lowpass, defences := "", pick(random, "", "", "repair: parity, ", "shot: [{vertices: [4, 17], target: highpass, amplitude: 2}], ")
	if random.IntN(4) == 0 {
		lowpass, m.Low = ", lowpass: {kind: hard, level: 0.2}", dense.Hard(0.2)
	}
	if strings.HasPrefix(defences, "shot") {
		m.HighShots = map[int]float64{3: 2, 16: 2}
	}

	victims := random.Perm(n)
	for range 1 + random.IntN(3) {
		size := 1 + random.IntN(7)
		o := outage{vertices: victims[:size], at: pick(random, atStart, atSynthesis, atSynthesis, 1, 3, 25), relays: random.IntN(2) == 0}
		if victims = victims[size:]; o.at != atStart && random.IntN(4) == 0 {
			o.until = o.at + pick(random, 1, 2, 30)
		}
		m.outages = append(m.outages, o)
	}
	m.yaml = fmt.Sprintf(`graph: {path: g.mtx}
signal: {path: x.csv}
bank: {order: %d, levels: %d, scaling: %s}
subband: {level_decay: 1, highpass: {kind: hard, level: 0.3}%s}
solver: {kind: %s, radius: %d, damping: %v, max_iterations: 20000}
network: {%s}
faults: {recovery: erasure, %scrash: [%s]}
`, m.Order, m.Levels, map[bool]string{true: "degree", false: "none"}[m.Scaled], lowpass, kind, m.Radius, 1-0.4*float64(m.Order/3), links,
		defences, strings.Join(lists.Map(m.outages, outage.String), ", "))
	return m
}

// partsAt numbers the parts that the living form at a moment, by gonum's connected components.
func (m *mishap) partsAt(moment int) []int {
	part, links := make([]int, m.whole.Len()), simple.NewUndirectedGraph()
	for v := range part {
		links.AddNode(simple.Node(v))
	}
	for _, e := range m.whole.Edges() {
		links.SetEdge(simple.Edge{F: simple.Node(e[0]), T: simple.Node(e[1])})
	}
	for _, o := range m.outages {
		for i := 0; i < len(o.vertices) && o.at <= moment && (o.until == 0 || moment < o.until); i++ {
			if part[o.vertices[i]] = dense.Dead; !o.relays {
				links.RemoveNode(int64(o.vertices[i]))
			}
		}
	}
	for _, component := range topo.ConnectedComponents(links) {
		lowest := int(slices.MinFunc(component, func(a, b graph.Node) int { return int(a.ID() - b.ID()) }).ID())
		for _, node := range component {
			if part[node.ID()] != dense.Dead {
				part[node.ID()] = lowest
			}
		}
	}
	return part
}

// solve returns the dense solution, and by how much each value may differ from it. Whether a keeper hears its
// ward's own subbands is a race if either comes back, and on their own clocks if a death parts them.
func (m *mishap) solve() (want, slack []float64) {
	began, sent := m.partsAt(atStart), m.partsAt(atSynthesis)
	m.Graph = m.whole.Filter(func(v, w int32) bool { return began[v] != dense.Dead && began[w] != dense.Dead })
	m.Part = m.partsAt(atTheEnd)
	heard := func(part, v int) bool { return sent[v] != dense.Dead && sent[v] == sent[slices.Index(m.Part, part)] }
	m.Heard = heard
	want, slack = m.Solve(), make([]float64, len(m.Part))

	returns := slices.ContainsFunc(m.outages, func(o outage) bool { return o.until > 0 })
	for racing := range m.Part {
		if sent[racing] == dense.Dead && m.Part[racing] == dense.Dead || !returns && !m.async {
			continue
		}
		m.Heard = func(part, v int) bool {
			return heard(part, v) != (v == racing && (returns || !heard(part, v)))
		}
		for v, other := range m.Solve() {
			slack[v] += math.Abs(other - want[v])
		}
	}
	return want, slack
}

// splits counts the parts beyond the first in each component of the graph.
func (m *mishap) splits() int {
	components, parts := map[int]bool{}, map[int]bool{}
	for v, component := range (&mishap{whole: m.whole}).partsAt(atStart) {
		if m.Part[v] != dense.Dead {
			components[component], parts[m.Part[v]] = true, true
		}
	}
	return len(parts) - len(components)
}

func TestRecoveryEndsAtTheDenseSolution(t *testing.T) {
	t.Parallel()
	dir, seen := folder(t.TempDir()), map[string]int{}
	seeds := slices.Clone(rareSeeds)
	for seed := range *recoveries {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		m := drawMishap(rand.New(rand.NewPCG(41, uint64(seed))))
		dir.writeProblem(t, m.whole, m.Reading)
		o := dir.run(t, m.yaml)
		want, slack := m.solve()
		run, got := o.Runs[0], o.vertices[0]
		if !run.MetTolerance || int(run.Faults.Parts) != m.splits() {
			t.Errorf("seed %d: %q, off by %g, with %v more parts, want %d\n%s",
				seed, run.Verdict, run.SolutionError, run.Faults.Parts, m.splits(), m.yaml)
			continue
		}
		for v, value := range got.Output {
			if math.IsNaN(value) != math.IsNaN(want[v]) || math.Abs(value-want[v]) > 1e-6+slack[v] {
				t.Errorf("seed %d: vertex %d (%s) is %v, want %v\n%s", seed, v+1, got.States[v], value, want[v], m.yaml)
				break
			}
			if slack[v] < 1e-9 && math.Abs(value-m.Reading[v]) > 0.01 {
				seen[got.States[v]+", and denoised"]++
			}
		}
		seen["split"] += int(run.Faults.Parts)
		seen["blank"] += int(run.Headline.WithoutValue)
		seen["returned"] += int(run.Faults.Returned)
		seen["restoring"] += int(run.Traffic["restore"].Messages)
	}
	for _, kind := range []string{"alive, and denoised", "adopted, and denoised", "split", "blank", "returned", "restoring"} {
		if seen[kind] == 0 {
			t.Errorf("no scenario had the case %q", kind)
		}
	}
}
