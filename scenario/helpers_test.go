package scenario_test

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"go.uber.org/goleak"

	_ "github.com/sdnsim/sdnsim/internal/testkit/seeded"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// No goroutine may outlive a run, in any test.
func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // thousands of small runs would spend a fifth of their time collecting
	goleak.VerifyTestMain(m)
}

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatal(...any)
}

// folder holds a test's files.
type folder string

func (f folder) path(name string) string { return filepath.Join(string(f), name) }

func (f folder) write(t tester, name, content string) string {
	t.Helper()
	if err := os.WriteFile(f.path(name), []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return f.path(name)
}

func (f folder) read(t tester, name string) string {
	t.Helper()
	content, err := os.ReadFile(f.path(name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// writeProblem writes g.mtx, and x.csv if there is a signal.
func (f folder) writeProblem(t tester, g *network.Graph, signal []float64) {
	t.Helper()
	var graph, values strings.Builder
	fmt.Fprintf(&graph, "%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %d %d\n", g.Len(), g.Len(), g.EdgeCount())
	for _, e := range g.Edges() {
		fmt.Fprintln(&graph, e[1]+1, e[0]+1)
	}
	for _, value := range signal {
		fmt.Fprintln(&values, value)
	}
	f.write(t, "g.mtx", graph.String())
	f.write(t, "x.csv", values.String())
}

// fromFiles is the scenario for writeProblem's files.
const fromFiles = "graph: {path: g.mtx}\nsignal: {path: x.csv}\nbank: {scaling: none}\n"

// denoising gives a scenario an operator. Without one the bank only returns its input, and recovery cannot fail.
const denoising = "subband: {highpass: {level: 0.3}}\n"

// outcome is the results of a scenario, and each run's first trial.
type outcome struct {
	*results.Results
	vertices []*results.Vertices
}

func (f folder) run(t tester, yaml string, set ...string) outcome {
	t.Helper()
	return runFile(t, f.write(t, "s.yaml", yaml), scenario.RunOptions{}, set...)
}

func loadFile(t tester, path string, set ...string) *scenario.Scenario {
	t.Helper()
	return must(t)(scenario.Load(path, scenario.LoadOptions{Set: set, DataDir: dataDir()}))
}

func runFile(t tester, path string, options scenario.RunOptions, set ...string) outcome {
	t.Helper()
	return runLoaded(t, loadFile(t, path, set...), options)
}

// must returns a function that ends the test if loading failed.
func must(t tester) func(*scenario.Scenario, error) *scenario.Scenario {
	return func(s *scenario.Scenario, err error) *scenario.Scenario {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
		return s
	}
}

func runLoaded(t tester, s *scenario.Scenario, options scenario.RunOptions) (o outcome) {
	t.Helper()
	options.Finished = func(_ *results.Run, v *results.Vertices) { o.vertices = append(o.vertices, v) }
	var err error
	if o.Results, err = s.Run(context.Background(), options); err != nil {
		t.Fatal(err)
	}
	return o
}

func encode[T any](t tester, value T) string {
	t.Helper()
	encoded, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(encoded)
}

func randomSignal(random *rand.Rand, n int) []float64 {
	signal := make([]float64, n)
	for i := range signal {
		signal[i] = 2*random.Float64() - 1
	}
	return signal
}

// distance returns ‖a − b‖∞, or NaN if either holds one.
func distance(a, b []float64) (largest float64) {
	for i := range a {
		largest = max(largest, math.Abs(a[i]-b[i]))
	}
	return largest
}

// dataDir is where the Minnesota files are, which the project may not include.
func dataDir() string {
	return cmp.Or(os.Getenv("SDNSIM_DATA"), filepath.Join("..", "..", "shared", "data"))
}

const minnesota = "graph: {path: minnesota.mtx, add_edges: [[349, 355]]}\n"

func needMinnesota(t *testing.T) {
	t.Helper()
	if _, err := os.Stat(filepath.Join(dataDir(), "minnesota-blocks.csv")); err != nil {
		t.Skip("the Minnesota files are third-party data; set SDNSIM_DATA to their folder")
	}
}

func needGrenoble(t *testing.T) {
	t.Helper()
	if _, err := os.Stat(filepath.Join(dataDir(), "grenoble.k7.gz")); err != nil {
		t.Skip("the Grenoble file is third-party data; set SDNSIM_DATA to its folder")
	}
}

func slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("this takes several seconds")
	}
}

// findings returns the sentences that lead the output.
func (o outcome) findings() string { return strings.Join(o.Findings, "\n") }

// summary returns the results as the command prints them, on one line.
func (o outcome) summary(t tester) string {
	t.Helper()
	var printed strings.Builder
	if err := scenario.WriteResults(&printed, o.Results); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(printed.String()), " ")
}

// table returns the results as the command prints them with --details.
func (o outcome) table(t tester) string {
	t.Helper()
	var table strings.Builder
	if err := scenario.WriteDetails(&table, o.Results); err != nil {
		t.Fatal(err)
	}
	return table.String()
}

func requireText(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
}
