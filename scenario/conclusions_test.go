package scenario_test

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Each of these scenarios once drew a conclusion that measured a convention of the simulator.

func TestWhatEachScenarioConcludes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name string
		set  []string
		// first is in the first finding, told is in any, and untold in none.
		first        string
		told, untold []string
	}{
		{name: "cheapest-hidden", first: "cheapest way to come within 1e-7 of the solution is chebyshev, on 5 of 5 graphs: 10.7k"},
		{name: "enough-accuracy", first: "is a tie among chebyshev (", untold: []string{"r = 2"}},
		{
			name: "enough-accuracy", set: []string{"accuracy=1e-2"},
			first: "within 0.01 of the solution is a tie among chebyshev (", told: []string{": 8,"},
		},
		{name: "tie", first: "highest SNR is a tie among garrote, hard and soft"},
		{name: "tie", set: []string{"sweep.subband.highpass.kind=[hard, soft, garrote]"}, first: "is a tie among garrote, hard and soft"},
		{name: "sink-tie", told: []string{"as many transmissions (32 against 32), and its busiest radio more energy"}},
		{name: "clocks-unequal", first: "no rivals for time", told: []string{"network.clocks.period"}, untold: []string{"fastest"}},
		{name: "snr-diverged", told: []string{"n = 2 diverged"}, untold: []string{"SNR"}},
		{name: "reach-diverged", first: "With r = 2, shots leave 43%", told: []string{"as far as 13 hops"}, untold: []string{"18 hops"}},
		{name: "wrong-but-converges", first: "solver.max_iterations", untold: []string{"wrong answer", "route"}},
		{name: "half-a-vertex", first: "98.8% of the vertices intact, 1% spoiled and 0.25% blank"},
		{name: "stop-no-contest", first: "is a tie among stop = final and stop = local"},
		{
			name: "stop-no-contest", set: []string{"sweep={solver: [{stop: local}, {stop: final}]}"},
			first: "is a tie among stop = final and stop = local",
		},
		{
			name: "breaking-iterations",
			told: []string{"4 of the 6 trials with crash fraction = 0.3 ran out", "solver.max_iterations"}, untold: []string{"gives way"},
		},
		{
			name:  "breaking-90",
			first: "5.8% to 95.2% of the vertices intact. The least is with crash fraction = 0.9, where 38.6% are spoiled and 55.6% blank",
		},
		{name: "trial-denominator", told: []string{"6 of the 64 trials ended on a wrong answer"}},
		{
			name: "spike-false-alarms", first: "84% of the vertices intact",
			told: []string{"undid 100% of the shots, and changed good values by false alarms: 14 in"},
		},
		{name: "parity-at-a-hub", told: []string{"undid 100% of the shots, with no false alarm"}},
		{name: "despite-failed-agents", first: "Failed agents (dead) and lossy links (lossy) leave 100%"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			o := findingsCase(t, c.name, c.set...)
			requireText(t, o.Findings[0], c.first)
			requireText(t, o.findings(), c.told...)
			refuseText(t, o.findings(), c.untold...)
		})
	}
}

func TestARivalThatWasWrongOnOneGraphIsNotTheCheapest(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := findingsCase(t, "cheapest-on-one-graph")
	requireText(t, o.findings(), "The cheapest way to come within 1e-8 of the solution is r = 2")
	if c := o.Contests[0]; c.Winner != 2 || !(o.Pooled[0].Transmissions.Mean < o.Pooled[1].Transmissions.Mean) {
		t.Errorf("got %+v, at %+v", c, o.Pooled[1].ToAccuracy)
	}
}

func TestWithOnePeriodChebyshevIsTheSlowest(t *testing.T) {
	t.Parallel()
	o := findingsCase(t, "clocks-unequal", "network.clocks.period=10")
	requireText(t, o.Findings[0], "The fastest way")
	for _, pool := range o.Pooled[:3] {
		if chebyshev := o.Pooled[3].ToAccuracy.Time; !(pool.ToAccuracy.Time.High < chebyshev.Low) {
			t.Errorf("%s takes %+v, and Chebyshev %+v", encode(t, pool.Params), pool.ToAccuracy.Time, chebyshev)
		}
	}
}

func TestSlowAgentsThatAreConnectedGetThereInTheEnd(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	findingsCase(t, "wrong-but-converges", "solver.max_iterations=1200").require(t, "converged/met")
}

func TestALimitOnDetoursIsNamedWhereItDecides(t *testing.T) {
	t.Parallel()
	needMinnesota(t)
	effort.Long(t)
	o := findingsCase(t, "detour-limit", "network.max_detour=64")
	needed := o.Runs[0].DetourNeeded
	requireText(t, o.Findings[0], fmt.Sprint("raise network.max_detour to ", needed))
	for _, set := range [][]string{nil, {fmt.Sprint("network.max_detour=", needed)}} {
		if run := findingsCase(t, "detour-limit", set...).Runs[0]; run.WrongAnswer || run.SolutionError > 1e-6 {
			t.Errorf("with %v it is %q, and %g off", set, run.Verdict, run.SolutionError)
		}
	}
}

func TestNoSettingVanishesFromAStudyOfFailure(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := findingsCase(t, "breaking-dropped")
	least, most := results.Number(1), results.Number(0)
	for _, pool := range o.Pooled {
		least, most = min(least, pool.Intact.Mean), max(most, pool.Intact.Mean)
	}
	requireText(t, o.Findings[0], fmt.Sprintf("Failed agents leave %.1f%% to %.0f%% of the vertices intact", 100*least, 100*most))
}

func TestTrialsOnOneGraphAreOnePieceOfEvidence(t *testing.T) {
	t.Parallel()
	// All trials on these three graphs meet the tolerance, but three graphs cannot rule out that half of all others fail.
	if met := findingsCase(t, "interval-degree").Pooled[0].TrialsMet; met.Mean != 1 || !(met.Low < 0.5) {
		t.Errorf("got %+v", met)
	}
}

func TestEachRowHasItsOwnUnitOfTime(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	if err := scenario.WriteResults(&out, findingsCase(t, "despite-failed-agents").Results); err != nil {
		t.Fatal(err)
	}
	requireText(t, out.String(), " 538 ms ", " 62 ")
	refuseText(t, out.String(), "62.0 s")
}

func TestRetriesThatCannotHelpGetANote(t *testing.T) {
	t.Parallel()
	const path = "testdata/findings/retries-ignored.yaml"
	requireText(t, fmt.Sprint(loadFile(t, path).Notes()), "network.retries", "network.link_loss")
	refuseText(t, fmt.Sprint(loadFile(t, path, "network.link_loss=0.01").Notes()), "network.retries")
}

func inspectCase(t *testing.T, name string, set ...string) (*results.Inspection, string) {
	t.Helper()
	var text strings.Builder
	inspection, err := loadFile(t, "testdata/findings/"+name+".yaml", set...).Inspect(t.Context(), 0)
	if err = errors.Join(err, scenario.WriteInspection(&text, inspection)); err != nil {
		t.Fatal(err)
	}
	return inspection, text.String()
}

func TestInspectForecastsWhatARunReports(t *testing.T) {
	t.Parallel()
	for _, set := range []string{"network.delivery=broadcast", "network.delivery=multicast", "solver.damping=0.7", "bank.scaling=none"} {
		// At this accuracy no agent has yet fallen asleep, but for those in small components.
		settings := []string{set, "accuracy=1e-3", "solver.tolerance=1e-12", "solver.max_iterations=300", "sweep.solver.radius=[0, 1, 2]"}
		inspection, _ := inspectCase(t, "inspect-broadcast", settings...)
		for radius, pool := range findingsCase(t, "inspect-broadcast", settings...).Pooled {
			got, want := inspection.ToAccuracy[radius], pool.ToAccuracy
			if got.Iterations != want.Iterations.Mean || !(math.Abs(float64(got.Transmissions/want.Transmissions.Mean)-1) < 0.002) {
				t.Errorf("%s, r = %d: the forecast is %+v, and the run has %+v", set, radius, got, want)
			}
		}
	}
}

func TestInspectPromisesNoConvergenceThatDampingSpoils(t *testing.T) {
	t.Parallel()
	inspection, text := inspectCase(t, "inspect-async-damping")
	requireText(t, text, "At r = 0 with a damping of 1.5 the iteration diverges",
		"At r = 1, 2, 3 and 4 with a damping of 1.5 convergence is certain")
	verdict := findingsCase(t, "inspect-async-damping").Runs[0].Verdict
	if verdict != results.VerdictDiverged || inspection.Radii[0].AsyncRate < 1 {
		t.Errorf("the run is %q, and its async rate %v", verdict, inspection.Radii[0].AsyncRate)
	}
}

// storedCase runs one, and returns its folder of results.
func storedCase(t *testing.T, name string, set ...string) folder {
	t.Helper()
	out := folder(t.TempDir())
	runFile(t, "testdata/findings/"+name+".yaml", scenario.RunOptions{Out: string(out)}, set...)
	return out
}

func TestAxesCanBeRead(t *testing.T) {
	t.Parallel()
	huge := storedCase(t, "axis-1e28T").read(t, "figures/convergence.svg")
	requireText(t, huge, ">1e40<")
	refuseText(t, huge, "T<")
	flat := storedCase(t, "flat-axis").read(t, "figures/sensor-1-1.svg")
	requireText(t, flat, ">19<", ">22<")
}

func TestTheAnimationWritesGreekLetters(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	// A font without them draws the same box for each.
	caption := func(name string) string {
		out := storedCase(t, "gif-caption", fmt.Sprintf("sweep={case: [{name: %s}, {name: other}]}", name))
		if err := scenario.Redraw(t.Context(), string(out), scenario.ReportOptions{Maps: []int{1, 2}, Animation: true}); err != nil {
			t.Fatal(err)
		}
		return out.read(t, "figures/replay.gif")
	}
	if caption("η") == caption("σ") {
		t.Error("η and σ look the same")
	}
}

func TestAStudyOfFailureLeadsWithTheShares(t *testing.T) {
	t.Parallel()
	out := storedCase(t, "breaking-90", "repeats=3")
	page := out.read(t, "report.html")
	if first := strings.Index(page, "<figure"); !strings.Contains(page[first:first+100], `id="intact"`) {
		t.Errorf("the first figure is %s", page[first:first+100])
	}
	rows, err := csv.NewReader(strings.NewReader(out.read(t, "pooled.csv"))).ReadAll()
	var stored results.Results
	if err = errors.Join(err, json.Unmarshal([]byte(out.read(t, "results.json")), &stored)); err != nil || len(rows) != 4 {
		t.Fatal(len(rows), err)
	}
	for i, pool := range stored.Pooled {
		for column, want := range map[string]results.Number{
			"intact": pool.Intact.Mean, "intact_low": pool.Intact.Low, "blank_worst": pool.Blank.Worst,
			"to_accuracy_transmissions_median": pool.ToAccuracy.Transmissions.Median,
		} {
			if got, _ := strconv.ParseFloat(rows[i+1][slices.Index(rows[0], column)], 64); got != float64(want) {
				t.Errorf("row %d has %v for %s, and not %v", i+1, got, column, want)
			}
		}
	}
}
