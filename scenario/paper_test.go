package scenario_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The reference values were computed independently, with SciPy.
func TestMinnesotaGivesTheReferenceValues(t *testing.T) {
	t.Parallel()
	needMinnesota(t)
	dir := folder(t.TempDir())
	var signal strings.Builder
	for i := 1; i <= 2642; i++ {
		fmt.Fprintln(&signal, math.Sin(float64(i)))
	}
	dir.write(t, "x.csv", signal.String())
	o := dir.run(t, minnesota+`
signal: {path: x.csv}
bank: {scaling: none}
solver: {stop: fixed, max_iterations: 3}
sweep: {bank.order: [1, 2], solver.radius: [0, 1, 2, 3]}`)
	for i, want := range [][5]results.Number{
		{0, 17468, 28328, 4.673895614e-01, 4.996363888e-02},
		{6608, 55048, 169380, 2.397755726e-01, 4.424783145e-03},
		{17468, 119000, 546386, 4.517818272e-02, 2.439518805e-05},
		{33344, 211708, 1292976, 1.819652602e-02, 3.141614743e-06},
		{0, 55048, 162772, 1.388781280e+00, 1.316770698e+00},
		{6608, 119000, 524666, 7.275075368e-01, 1.385875039e-01},
		{17468, 211708, 1245348, 4.071870459e-01, 1.531233672e-02},
		{33344, 334016, 2458590, 1.702222474e-01, 1.727727305e-03},
	} {
		run := o.Runs[i]
		u, v := run.Traffic["u"], run.Traffic["v"]
		if u.Messages != 3*want[0] || v.Messages != 3*want[1] || u.Transmissions+v.Transmissions != 3*want[2] ||
			math.Abs(float64(run.Error[0]/want[3]-1)) > 1e-8 || math.Abs(float64(run.Error[2]/want[4]-1)) > 1e-8 {
			t.Errorf("run %d: got %+v, %+v and %v, want %v", i+1, u, v, run.Error, want)
		}
	}
}

func TestMinnesotaHasThePapersConstants(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	i, err := loadFile(t, "../configs/paper/table1.yaml").Inspect(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintf("%d %d %d %.4f %.9f %.9f", i.Graph.Edges, i.Graph.Components, i.Graph.Dimension, i.Graph.Density,
		i.Bank.Kappa, i.Others[0].Bank.Kappa)
	if want := "3304 1 2 2.1378 2.000000000 8.000000000"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDivergenceIsAResultAndTheSweepGoesOn(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	needMinnesota(t)
	o := folder(t.TempDir()).run(t, minnesota+"bank: {order: 2}\nsweep: {solver.radius: [0, 2]}")
	if o.Runs[0].Status != "diverged" || o.Runs[1].Status != "converged" {
		t.Errorf("got %s and %s", o.Runs[0].Status, o.Runs[1].Status)
	}
}

func runPaper(t *testing.T, name string, set ...string) outcome {
	t.Helper()
	slow(t)
	return runFile(t, "../configs/paper/"+name+".yaml", scenario.RunOptions{}, set...)
}

func TestTableI(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	cells, misses := 0, []string(nil)
	for _, row := range runPaper(t, "table1").Published {
		for i, difference := range row.Difference {
			if cells++; !(math.Abs(float64(difference)) <= 0.15*float64(row.Published[i])+0.00015) {
				misses = append(misses, row.Label+", m="+row.At[i])
			}
		}
	}
	// That cell looks like a misprint: its neighbours put it near 1.9.
	if cells != 84 || !slices.Equal(misses, []string{"n=2, r=0, m=4"}) {
		t.Errorf("of %d cells, these miss: %q", cells, misses)
	}
}

func TestTableIIShowsThePapersTrends(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := runPaper(t, "table2", "trials=8", "solver.max_iterations=8")
	for i, run := range o.Runs {
		switch radius := *run.Radius; {
		case (i == 6) != (run.Status == "diverged"):
			t.Errorf("run %d has status %s; only Jacobi at order 2 should diverge", i+1, run.Status)
		case radius > 0 && (run.Error[0] >= o.Runs[i-1].Error[0] || run.Error[2] >= run.Error[0]/5):
			t.Errorf("run %d should beat the smaller radius, and converge quickly: %v", i+1, run.Error)
		case i >= 6 && run.Error[0] <= o.Runs[i-6].Error[0]:
			t.Errorf("run %d should be slower than order 1", i+1)
		}
	}
}

// checkDenoising compares the 24 NSGFB cells of a table with measured ones.
func checkDenoising(t *testing.T, rows []results.Comparison, allowed float64) {
	t.Helper()
	cells := 0
	for _, row := range rows {
		for i := 0; i < len(row.At) && strings.HasPrefix(row.Label, "NSGFB"); i++ {
			if cells++; !(math.Abs(float64(row.Difference[i])) <= allowed) {
				t.Errorf("%s at η = %s is off by %.2f dB", row.Label, row.At[i], row.Difference[i])
			}
		}
	}
	if cells != 24 {
		t.Errorf("compared %d cells", cells)
	}
}

func TestTableIII(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	rows := runPaper(t, "table3").Published
	checkDenoising(t, rows, 0.15)
	for label, allowed := range map[string]results.Number{"graphBior": 0.8, "OSGFB": 1.1, "PRT": 0.3} {
		gaps := rows[slices.IndexFunc(rows, func(c results.Comparison) bool { return c.Label == label })].Difference
		if !(max(slices.Max(gaps), -slices.Min(gaps)) <= allowed) {
			t.Errorf("%s is off by %.2f dB", label, gaps)
		}
	}
}

func TestTableIV(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	checkDenoising(t, runPaper(t, "table4").Published, 1.2)
}

func TestTableV(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	checkDenoising(t, runPaper(t, "table5").Published, 3)
}

func TestFourLevelsBeatTableIII(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	rows := runPaper(t, "table3", "bank={synthesis: least-squares, order: 1, levels: 4}").Published
	row := rows[slices.IndexFunc(rows, func(c results.Comparison) bool { return c.Label == "NSGFB-L1" })]
	if !(slices.Min(row.Difference) >= 0.4) {
		t.Errorf("the gains are %.2f dB", row.Difference)
	}
}

func TestTheSNRStaysAsTheNetworkGrows(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := runPaper(t, "size", "sweep.graph.vertices=[1024, 4096, 16384]")
	for _, run := range o.Runs {
		if math.Abs(float64(run.SNR.OutputL2-o.Runs[1].SNR.OutputL2)) > 1 {
			t.Errorf("%d vertices give %.2f dB, and 4,096 give %.2f", run.Graph.Vertices, run.SNR.OutputL2, o.Runs[1].SNR.OutputL2)
		}
	}
}

func TestChebyshevNeedsAThirtiethOfTheTransmissions(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	o := folder(t.TempDir()).run(t, minnesota+`
bank: {order: 2}
solver: {tolerance: 1e-6}
sweep: {solver: [{kind: chebyshev}, {radius: 1}, {radius: 2}, {radius: 3}, {radius: 4}]}`)
	byCost := func(a, b *results.Run) int { return cmp.Compare(transmissions(a), transmissions(b)) }
	chebyshev, local := o.Runs[0], slices.MinFunc(o.Runs[1:], byCost)
	ratio := local.Traffic["total"].Transmissions / chebyshev.Traffic["total"].Transmissions
	if !(chebyshev.FinalError() <= 1e-6) || ratio < 30 {
		t.Errorf("Chebyshev has error %g, and Algorithm 1 takes %.1f times its transmissions", chebyshev.FinalError(), ratio)
	}
}
