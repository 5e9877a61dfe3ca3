package scenario

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// figures returns all that a scenario reports, with at most so many trials at a time.
func figures(s *Scenario, widest int) (string, error) {
	var vertices string
	r := &runner{Scenario: s, widest: widest}
	r.Finished = func(_ *results.Run, v *results.Vertices) { vertices += fmt.Sprint(*v) }
	all, err := r.run(context.Background())
	if err != nil {
		return "", err
	}
	encoded, err := json.Marshal(all)
	return string(encoded) + vertices, err
}

func compareWithSingly(t *testing.T, s *Scenario, set []string) {
	t.Helper()
	together, errTogether := figures(s, 0)
	singly, errSingly := figures(s, 1)
	if errTogether != nil || errSingly != nil || together != singly {
		t.Errorf("the figures differ for %q; errors: %v, %v", set, errTogether, errSingly)
	}
}

// largestBatch returns the most trials that share messages.
func largestBatch(t *testing.T, s *Scenario) (largest int) {
	t.Helper()
	p, err := s.planner.Plan(s.document.Points[0])
	if err != nil {
		t.Fatal(err)
	}
	var trials []*plan.Trial
	for i := range p.Trials {
		trials = append(trials, p.Trial(i))
	}
	for _, batch := range p.Batches(trials, plan.Faulty, len(trials)) {
		largest = max(largest, len(batch))
	}
	return largest
}

func TestEveryFigureIsTheSameForTrialsTogetherAndSingly(t *testing.T) {
	t.Parallel()
	// Each kind of fault, and whether the paper's bank can carry its trials together.
	faults := []struct {
		setting string
		shares  bool
	}{
		{"faults.crash=[{fraction: 0.15}]", true},
		{"faults.crash=[{fraction: 0.5}]", true},
		{"faults.crash=[{vertices: [3, 4], at: start}]", true},
		{"faults.crash=[{fraction: 0.15, at: start}]", true},
		{"faults.crash=[{fraction: 0.1, at: start, relays: false}, {fraction: 0.1, at: 2}]", true},
		{"faults.crash=[{fraction: 0.1, at: 1}, {fraction: 0.1, at: 4}]", true},
		{"faults.shot=[{fraction: 0.05, target: highpass, amplitude: [-3, 3]}, {fraction: 0.05, amplitude: 6}]", true},
		{"network.loss=0.15", true},
		{"network.link_loss=0.1", true},
		{"network.jitter=2", true},
		{"faults.crash=[{fraction: 0.1, relays: false}]", true},
		{"faults.crash=[{fraction: 0.1, until: 4}]", false},
		{"network.cut_fraction=0.1", true},
		{"network={jitter: 2, deadline: 3}", false},
		{"network={link_loss: 0.1, burst: 3}", false},
	}
	methods := []string{
		"solver.radius=1", "solver.radius=2", "solver.radius=0", "solver.kind=chebyshev", "bank.synthesis=bezout",
		"bank.kind=pyramid", "bank.kind=osgfb",
	}
	const yaml = "trials: 5\ngraph: {vertices: 25}\nnoise: {level: 0.2}\nsubband: {highpass: {kind: soft, level: 0.1}}\n" +
		"solver: {max_iterations: 12, tolerance: 1e-3}"
	scenarios := effort.Of(2, 8)
	if testing.Short() {
		scenarios = 3
	}
	for i, fault := range faults {
		t.Run(fault.setting, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(16, uint64(i)))
			pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
			ran, shared := 0, 0
			for attempt := 0; ran < scenarios; attempt++ {
				set := []string{
					pick("seed=1", faults[random.IntN(10)].setting), fault.setting, fmt.Sprint("seed=", random.IntN(1000)),
					pick(methods[:2+attempt%2*5]...), pick("graph.kind=rgg", "graph.kind=ring", "graph.kind=grid"), pick("bank.order=1", "bank.order=2"),
					pick("bank.levels=1", "bank.levels=2"), pick("solver.stop=local", "solver.stop=local", "solver.stop=fixed", "solver.stop=final"),
					pick("faults.recovery=none", "solver.updates=totals", "faults.recovery=erasure"), pick("solver.patience=null", "solver.patience=2"),
					pick("network.delivery=unicast", "network.delivery=multicast", "network.delivery=broadcast"),
					pick("faults.repair=none", "faults.repair=parity", "faults.spike_level=2", "signal.noise_sd=0.1"),
				}
				s, err := Parse("s.yaml", []byte(yaml), LoadOptions{Set: set})
				if IsBadInput(err) {
					continue // a combination that is refused
				} else if err != nil {
					t.Fatal(err)
				}
				ran++
				if largestBatch(t, s) == 5 {
					shared++
				}
				compareWithSingly(t, s, set)
			}
			if fault.shares != (shared > 0) {
				t.Errorf("trials ran together in %d of %d scenarios", shared, ran)
			}
		})
	}
}

func TestTrialsWhoseDetoursNeedAnotherPatienceAreTheSameTogetherAndSingly(t *testing.T) {
	t.Parallel()
	const yaml = "trials: 8\ngraph: {kind: grid, vertices: 16}\nsolver: {radius: 1, updates: totals}\n" +
		"network: {link_loss: 0.1, cut_fraction: 0.2}"
	s, err := Parse("s.yaml", []byte(yaml), LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if largest := largestBatch(t, s); largest == 1 || largest == 8 {
		t.Errorf("the largest batch has %d trials", largest)
	}
	compareWithSingly(t, s, nil)
}

func TestReadingsWithGapsAreTheSameTogetherAndSingly(t *testing.T) {
	t.Parallel()
	const hours = 6
	random, table := rand.New(rand.NewPCG(16, 0)), "id,a,b,c,d,e,f\n"
	for vertex := range 25 {
		table += fmt.Sprint(vertex + 1)
		for hour := range hours {
			table += ","
			if vertex%7 != hour%4 { // some hours have the same gaps
				table += fmt.Sprint(random.NormFloat64())
			}
		}
		table += "\n"
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "hours.csv"), []byte(table), 0o666); err != nil {
		t.Fatal(err)
	}
	const yaml = "graph: {kind: grid, vertices: 25}\nsignal: {kind: readings, path: hours.csv}\nsubband: {highpass: {kind: soft, level: 0.3}}"
	for _, set := range [][]string{
		{"bank.levels=1"}, {"bank.levels=3"}, {"bank.kind=pyramid"}, {"solver.kind=chebyshev"}, {"bank.synthesis=bezout"},
		{"graph.weights=gaussian"}, {"network.loss=0.1"},
	} {
		set = append(set, "faults.recovery=erasure")
		s, err := Parse(filepath.Join(dir, "s.yaml"), []byte(yaml), LoadOptions{Set: set})
		if err != nil {
			t.Fatal(err)
		}
		if largest := largestBatch(t, s); largest != hours {
			t.Errorf("with %q, %d hours ran together", set, largest)
		}
		compareWithSingly(t, s, set)
	}
}
