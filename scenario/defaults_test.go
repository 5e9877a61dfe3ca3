package scenario_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
)

const withAGap = "graph: {path: g.csv}\nsignal: {kind: readings, path: r.csv}\nsubband: {highpass: {level: 0.5}}\n"

func ringWithAGap(t *testing.T) folder {
	dir := folder(t.TempDir())
	dir.write(t, "g.csv", "from,to\na,b\nb,c\nc,d\nd,a\n")
	dir.write(t, "r.csv", "time,a,b,c,d\n1,20.1,20.2,NA,20.3\n2,20.1,20.2,20.4,20.3\n")
	return dir
}

func TestAGapIsFilteredRoundUnlessARecoveryIsNamed(t *testing.T) {
	t.Parallel()
	dir := ringWithAGap(t)
	for _, method := range []string{"solver.radius=2", "solver.kind=async", "solver.kind=chebyshev", "bank.kind=pyramid"} {
		o := dir.run(t, withAGap, method)
		output := o.vertices[0].Output
		if !o.Runs[0].MetTolerance || !math.IsNaN(output[2]) || !(distance([]float64{output[0], output[1], output[3]}, []float64{20.2, 20.2, 20.2}) < 0.11) {
			t.Errorf("with %s it is %q, and the output is %v", method, o.Runs[0].Verdict, output)
		}
	}
	if output := dir.run(t, withAGap, "faults.recovery=none").vertices[0].Output; !(output[1] < 16) {
		t.Errorf("with no recovery the gap was not taken for 0: %v", output)
	}
}

func TestAFolderWithGapsRepeatsItsRun(t *testing.T) {
	t.Parallel()
	dir := ringWithAGap(t)
	runFile(t, dir.write(t, "s.yaml", withAGap), scenario.RunOptions{Out: dir.path("a")})
	runFile(t, dir.path("a/scenario.yaml"), scenario.RunOptions{Out: dir.path("b")})
	requireSame(t, contents(t, dir.path("b")), contents(t, dir.path("a")))
}

func TestARefusalSaysThatGapsBroughtErasure(t *testing.T) {
	t.Parallel()
	path := ringWithAGap(t).write(t, "s.yaml", withAGap+"bank: {synthesis: bezout}\nfaults: {crash: [{vertices: [a]}]}")
	_, err := scenario.Load(path, scenario.LoadOptions{})
	if !scenario.IsBadInput(err) || !strings.Contains(fmt.Sprint(err), "the readings have gaps; with faults.recovery: none") {
		t.Errorf("got %v", err)
	}
	loadFile(t, path, "faults.recovery=none")
}
