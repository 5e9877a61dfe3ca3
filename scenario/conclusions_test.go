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
		// first is in the first finding, told is in the findings or the table, and untold in no finding.
		first        string
		told, untold []string
	}{
		{name: "cheapest-hidden", first: "The cheapest is chebyshev, with 10.7k", told: []string{"within 1e-7"}},
		{name: "enough-accuracy", told: []string{"The cheapest is chebyshev"}, untold: []string{"is r = 2"}},
		{name: "enough-accuracy", set: []string{"accuracy=1e-2"}, told: []string{"The cheapest is chebyshev", "with 8,", "within 0.01"}},
		{name: "tie", untold: []string{"best"}},
		{name: "sink-tie", told: []string{"more or fewer transmissions, 32 against 32. Its busiest radio spends more energy"}},
		{name: "clocks-unequal", told: []string{"no rivals for time", "network.clocks.period"}, untold: []string{"fastest"}},
		{name: "snr-diverged", told: []string{" 2 diverged "}, untold: []string{"best", "gain"}},
		{name: "reach-diverged", first: "With r = 2, the faults leave 43%", told: []string{"reach is 13 hops"}, untold: []string{"18 hops"}},
		{name: "wrong-but-converges", told: []string{"solver.max_iterations"}, untold: []string{"WRONG", "route"}},
		{name: "half-a-vertex", first: "98.8% of the vertices intact", told: []string{" 1% 0.25% "}},
		{name: "stop-no-contest", untold: []string{"cheapest"}},
		{name: "stop-no-contest", set: []string{"sweep={solver: [{stop: local}, {stop: final}]}"}, untold: []string{"cheapest"}},
		{name: "breaking-iterations", told: []string{"out of iterations 4/6", "solver.max_iterations"}},
		{name: "breaking-90", first: "5.8% to 95.2% of the vertices intact. The least is with crash fraction = 0.9."},
		{name: "trial-denominator", told: []string{`on some trials is "WRONG ANSWER"`, "WRONG ANSWER 1/16"}},
		{name: "spike-false-alarms", first: "84% of the vertices intact", told: []string{"shots undone false alarms", " 100% 14 "}},
		{name: "parity-at-a-hub", told: []string{"The share of shots undone is 100%"}},
		{name: "despite-failed-agents", first: "The faults leave 100%"},

		{name: "beat-not", first: "The agents do not clearly beat a sink at the busiest radio even at N = 80, with 31.5 mJ against 6.58 mJ."},
		{name: "default-shot", first: "99.67%", untold: []string{"hop"}},
		{name: "lost-no-loss", told: []string{"The cause shown is agents that were away. Try solver.updates: totals."}, untold: []string{"lost"}},
		{name: "mid-run-crash", told: []string{"slightly off 90% 0% 10%"}, untold: []string{"WRONG"}},
		{name: "refused-remedy", told: []string{"The cause shown is dead agents."}, untold: []string{"Try"}},
		{name: "self-tie", first: "The cheapest is chebyshev, with 3,120 transmissions.", untold: []string{"tie"}},
		{name: "sink-oracle", told: []string{"until the agents stop", "less energy, 16.8 mJ against 19.3 mJ", "leave out the synchronizer"}},
		{name: "snr-blank-wins", told: []string{"live gain dB"}, untold: []string{"best"}},
		{name: "unreachable-accuracy", told: []string{"tolerance stopped the agents short", " 3,540 "}, untold: []string{"sink"}},
		{name: "wrong-but-intact", told: []string{"slightly off 100% 0% 0%", `With r = 2, the verdict is "WRONG ANSWER"`}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			o := findingsCase(t, c.name, c.set...)
			requireText(t, o.Findings[0], c.first)
			requireText(t, o.summary(t), c.told...)
			refuseText(t, o.findings(), c.untold...)
		})
	}
}

func TestAShotThatNoThresholdSpreadsGetsANote(t *testing.T) {
	t.Parallel()
	requireText(t, fmt.Sprint(loadFile(t, "testdata/findings/default-shot.yaml").Notes()), "only returns its input", "another target")
}

func TestOnlyAgentsThatEndAtTheSolutionHaveRecovered(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"recovery-spoiled", "recovery-wrong"} {
		if o := findingsCase(t, name); o.Runs[0].Faults.RecoveryTime.Finite() || strings.Contains(o.summary(t), "recovery time") {
			t.Errorf("%s has %s", name, o.summary(t))
		}
	}
	requireText(t, findingsCase(t, "recovery-wrong", "faults.recovery=erasure").summary(t), "recovery time")
}

func TestFixedIterationsCostWhatTheyCost(t *testing.T) {
	t.Parallel()
	needMinnesota(t)
	o := findingsCase(t, "radius")
	requireText(t, o.summary(t), "with the costs of the fixed iterations", " 30.7k ", " 102k ", " 227k ", " 413k ")
	refuseText(t, o.summary(t), "–", "sink")
}

func TestALifetimeStandsBesideTheCostsThatDrainTheBattery(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needGrenoble(t)
	o := findingsCase(t, "grenoble-lifetime")
	requireText(t, o.summary(t), "The fastest is chebyshev,", "until the agents stop", "12.6 days 88.3%", "solver.patience")
	refuseText(t, o.findings(), "tie")
}

func TestARivalThatWasWrongOnOneGraphIsNotTheCheapest(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := findingsCase(t, "cheapest-on-one-graph")
	if c := o.Contests[0]; c.Winner != 2 || !(o.Pooled[0].Transmissions.Mean < o.Pooled[1].Transmissions.Mean) {
		t.Errorf("got %+v, at %+v", c, o.Pooled[1].ToAccuracy)
	}
}

func TestWithOnePeriodChebyshevIsTheSlowest(t *testing.T) {
	t.Parallel()
	o := findingsCase(t, "clocks-unequal", "network.clocks.period=10")
	requireText(t, o.Findings[0], "The fastest is r = ")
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
	requireText(t, o.findings()+o.table(t), "a higher network.max_detour", "detour needed", fmt.Sprint(" ", needed, " "))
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
	requireText(t, o.Findings[0], fmt.Sprintf("The faults leave %.1f%% to %.0f%% of the vertices intact", 100*least, 100*most))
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
