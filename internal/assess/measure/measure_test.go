package measure

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/judge"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestContraction(t *testing.T) {
	for name, c := range map[string]struct {
		changes []float64
		want    float64
	}{
		"the first change is the signal, and is left out": {[]float64{100, 1, 0.5, 0.25}, 0.5},
		"so is rounding":            {[]float64{1, 1e-4, 1e-8, 1e-16, 1e-16}, 1e-4},
		"two changes give no ratio": {[]float64{1, 0.1}, math.NaN()},
	} {
		if got := float64(contraction(c.changes)); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAccuracyOfFourVerticesByHand(t *testing.T) {
	p := plantest.Plan(t, "graph: {kind: ring, vertices: 4}")
	trial := &plan.Trial{Faulty: engine.Input{Clean: []float64{3, 4, 0, 10}, Reading: []float64{4, 3, 0, 10}}}
	outcome := &engine.Trial{
		Output: []float64{3.3, 4.4, 0, 0}, Error: []float64{10}, HeldError: []float64{0.4},
		States: []engine.State{engine.Alive, engine.Adopted, engine.Undetermined, engine.Dead},
	}
	run, m := Run{Evidence: judge.Evidence{Plan: p, Trial: trial, Outcome: outcome}}, new(Measurement)
	run.measureAccuracy(m)
	expect(t, pairs{
		"vertices without a value":         {m.Headline.WithoutValue, 2},
		"the error of those with one":      {m.Headline.Error, 0.04},
		"their SNR, from 5 over 0.5":       {m.Headline.OutputL2, 20},
		"their gain, from 2 over 0.25":     {m.Headline.Gain, results.Number(10 * math.Log10(8))},
		"the survivor's error":             {m.SurvivorError, 0.03},
		"the keeper's error":               {m.Faults.RecoveredError, 0.04},
		"the error with the dead as 0":     {m.FinalError(), 1},
		"their SNR in ℓ∞, from 4 over 0.4": {m.Headline.OutputLinf, 20},
	})
}

func TestARunHasItsWorstTrialsVerdict(t *testing.T) {
	trial := func(verdict results.Verdict, shots, undone results.Number) *Measurement {
		m := &Measurement{Ruling: &judge.Ruling{Verdict: verdict}}
		m.Faults.Shots, m.Faults.ShotsUndone, m.Headline.Spoiled = shots, undone, shots-undone
		return m
	}
	lacking := trial(results.VerdictWrong, 0, 0)
	lacking.Faults.Lacking = 1
	for want, trials := range map[results.Verdict][]*Measurement{
		results.VerdictMet:       {trial(results.VerdictMet, 0, 0), trial(results.VerdictMet, 3, 3)},
		results.VerdictShotsLeft: {trial(results.VerdictMet, 0, 0), trial(results.VerdictMet, 3, 2)},
		results.VerdictWrong:     {trial(results.VerdictWrong, 3, 2), trial(results.VerdictDiverged, 0, 0)},
		// An answer that spoils no value is not wrong.
		results.VerdictSlightlyOff: {trial(results.VerdictWrong, 0, 0)}, results.VerdictValuesMissing: {lacking},
	} {
		var run results.Run
		if addVerdicts(&run, trials); run.Verdict != want || run.MetTolerance != want.Met() {
			t.Errorf("got %q and %v, want %q", run.Verdict, run.MetTolerance, want)
		}
	}
}

// expect fails the test for each figure that is not the second number.
func expect(t *testing.T, figures map[string][2]results.Number) {
	t.Helper()
	for name, figure := range figures {
		got, want := float64(figure[0]), float64(figure[1])
		if !(math.Abs(got-want) <= 1e-12*max(1, math.Abs(want))) && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

type pairs = map[string][2]results.Number

// ring returns a run on a ring of eight that reads 10 everywhere, and has ended with just that.
func ring(t *testing.T, yaml string) *Run {
	p := plantest.Plan(t, "graph: {kind: ring, vertices: 8}\n"+yaml)
	tens := func() []float64 { return slices.Repeat([]float64{10}, 8) }
	trial := p.Trial(0)
	trial.Faulty.Clean, trial.Faulty.Reading, trial.Baseline.Reading = tens(), tens(), tens()
	trial.Unit, trial.Tolerance, trial.AffectedLevel = 10, 1e-8, 0.25
	outcome := func() *engine.Trial {
		return &engine.Trial{
			Status: method.Converged, Output: tens(), States: make([]engine.State, 8), Bands: [][]float64{make([]float64, 8), tens()},
			Change: []float64{10, 0},
		}
	}
	return &Run{Evidence: judge.Evidence{Plan: p, Trial: trial, Outcome: outcome()}, Baseline: outcome()}
}

func TestWhatADeathDidToEachVertex(t *testing.T) {
	r := ring(t, "faults: {crash: [{vertices: [1]}]}")
	o := r.Outcome
	o.States[0], o.States[4] = engine.Dead, engine.Undetermined
	o.Output[0], o.Output[1], o.Output[7], o.Output[2], o.Output[3] = 0, 11, 8, 10.5, 10.25
	o.Bands[1][0], o.Bands[0][1] = 0, 2
	m := r.Measure(t.Context())
	scale, rate := r.Plan.World.Bounds(r.Plan.Recipe.Analysis, 0).Decay()
	expect(t, pairs{
		"intact, with one at just the level": {m.Headline.Intact, 3.0 / 8},
		"spoiled":                            {m.Headline.Spoiled, 3.0 / 8},
		"blank":                              {m.Headline.Blank, 2.0 / 8},
		"dead":                               {m.Faults.Dead, 1},
		"undetermined":                       {m.Faults.Undetermined, 1},
		"affected":                           {m.Faults.Affected, 4},
		"how far":                            {m.Faults.AffectedRadius, 2},
		"the larger change one hop away":     {m.ErrorByDistance[1], 2},
		"the distances":                      {results.Number(len(m.ErrorByDistance)), 5},
		"the bound where subbands changed":   {m.DecayBound[1], results.Number(12 * scale)},
		"and three hops further":             {m.DecayBound[4], results.Number(12 * scale * math.Exp(-3*rate))},
		"the distance from the solution":     {m.SolutionError, 0.2},
	})

	table := r.Vertices(false)
	if !math.IsNaN(table.Output[0]) || !math.IsNaN(table.Output[4]) || !math.IsNaN(table.Lowpass[0]) ||
		table.Input[0] != 10 || table.Highpass[1] != 2 || table.Lowpass[1] != 10 || table.States[4] != "undetermined" || len(table.Edges) != 8 {
		t.Errorf("the table is %+v", table)
	}
}

func TestTheReachOfAFaultThatChangedLittle(t *testing.T) {
	r := ring(t, "faults: {crash: [{vertices: [1], at: 2, until: 4}]}")
	m := r.Measure(t.Context())
	expect(t, pairs{"with nothing changed": {m.Faults.AffectedRadius, figure.Missing}, "returned": {m.Faults.Returned, 1}})
	r.Outcome.Output[0] = 0
	if m = r.Measure(t.Context()); m.Faults.AffectedRadius != 0 || m.DecayBound != nil {
		t.Errorf("with only its own value changed: %v, %v", m.Faults.AffectedRadius, m.DecayBound)
	}
}

func TestEachRepairIsJudgedByTheShots(t *testing.T) {
	r := ring(t, "faults: {repair: parity, spike_level: 1, crash: [{vertices: [8]}]}")
	in := &r.Trial.Faulty
	for kind, shots := range map[engine.FaultKind]map[int32]float64{
		engine.LowShot: {0: 5, 1: 5, 7: 5}, engine.HighShot: {0: 3, 2: -3}, engine.ReadingShot: {3: 4},
	} {
		for v, amplitude := range shots {
			in.Faults = in.Faults.With(engine.Fault{Kind: kind, Vertex: v, Amplitude: amplitude})
		}
	}
	in.Reading[3] = 14
	for v := range int32(4) {
		r.Trial.Struck[v] = "shot"
	}
	r.Outcome.Repairs = []method.Repair{
		{Vertex: 0, Kind: method.Subtracted, Band: 0, Value: 3 + 0.9e-7},
		{Vertex: 0, Kind: method.Subtracted, Band: 1, Value: 5 + 1.1e-7},
		{Vertex: 1, Kind: method.Suspected}, {Vertex: 1, Kind: method.Suspected},
		{Vertex: 2, Kind: method.Subtracted, Band: 0, Value: -3},
		{Vertex: 3, Kind: method.Replaced, Value: 9},
		{Vertex: 4, Kind: method.Replaced, Value: 9},
		{Vertex: 5, Kind: method.Subtracted, Band: 1, Value: 1},
	}
	var f results.Faults
	r.countRepairs(&f)
	expect(t, pairs{
		"shots, without that of the dead": {f.Shots, 5}, "undone": {f.ShotsUndone, 3}, "false alarms": {f.FalseAlarms, 2},
		"suspect vertices": {f.Suspect, 1}, "replaced": {f.Replaced, 2},
	})
	if got, want := r.marks(), []string{wrongSize, suspect, undone, undone, falseAlarm, falseAlarm, "", ""}; !slices.Equal(got, want) {
		t.Errorf("the marks are %q", got)
	}
	var table results.Vertices
	r.AddReplacements(&table)
	if len(table.Replacements) != 2 || table.Replacements[0] != (results.Replacement{Vertex: 3, Reading: 14, Median: 9}) {
		t.Errorf("the replacements are %v", table.Replacements)
	}

	r.Plan.Signal.Kind, f = "readings", results.Faults{}
	if r.countRepairs(&f); f.FalseAlarms.Finite() || r.marks()[4] != replaced {
		t.Errorf("real readings may hold spikes, but there are %v false alarms", f.FalseAlarms)
	}
}

// approaching returns a run that was at some distances from the solution, and spent 100 transmissions on each.
func approaching(t *testing.T, yaml string, distances ...float64) *Run {
	r := ring(t, yaml)
	o := r.Outcome
	for i, distance := range distances {
		o.Approach, o.Error = append(o.Approach, engine.Gap{Distance: distance}), append(o.Error, distance)
		o.Spent = append(o.Spent, engine.Spent{Transmissions: int64(100 * (i + 1)), Energy: float64(i + 1)})
	}
	o.Output[0] += distances[len(distances)-1]
	o.Iterations, o.Traffic[method.PhaseV].Transmissions, r.Baseline = len(distances), int64(100*len(distances)+50), nil
	return r
}

func TestAnAccuracyCostsWhatItTookToStayWithinIt(t *testing.T) {
	// The solution's size is 10, so these are ten times the accuracies.
	first := approaching(t, "accuracy: 0.05", 5, 0.05, 2, 1, 0.5, 0.02, 0.005).Measure(t.Context())
	lacking := approaching(t, "accuracy: 0.05", 0.05, 0.05, 0.05)
	lacking.Outcome.Approach[1].Lacking = 1
	second := lacking.Measure(t.Context())
	means := summaryOf(nil, first, second).meanPrices()
	expect(t, pairs{
		"0.1 was reached, lost and reached again": {first.prices[0].Iterations, 4},
		"its transmissions":                       {first.prices[0].Transmissions, 400},
		"the scenario's own accuracy":             {first.prices[1].Iterations, 5},
		"0.01":                                    {first.prices[2].Energy, 6},
		"one that was not reached costs all":      {first.prices[4].Transmissions, 750},
		"a value that was lacking for a while":    {second.prices[0].Iterations, 3},
		"the mean of two trials":                  {means[0].Transmissions, (400 + 300) / 2},
		"that of one that only the first reached": {means[3].Transmissions, (700 + 350) / 2},
		"how many reached it":                     {results.Number(means[3].Reached), 1},
		"the accuracies that any reached":         {results.Number(len(means)), 4},
		"the finest that is priced":               {results.Number(math.Log10(first.prices[len(first.prices)-1].Accuracy)), -12},
		"the curve of transmissions":              {first.TransmissionsSoFar[6], 700},
	})
}

func TestAMethodWithNoApproachPaysAllAtOnce(t *testing.T) {
	r := approaching(t, "bank: {synthesis: bezout}", 0.05)
	r.Outcome.Approach = nil
	if m := r.Measure(t.Context()); m.prices[1].Reached != 1 || m.prices[1].Transmissions != 150 || m.prices[2].Reached != 0 {
		t.Errorf("got %+v", m.prices[:3])
	}
}

func TestASurpriseIsPricedAgainIfTheAgentsCameNear(t *testing.T) {
	r := approaching(t, "", 5, 5, 0.5)
	m := r.Measure(t.Context())
	if m.Needs(plan.Repeated) {
		t.Error("it needs a repeat with no surprise")
	}
	if m.Ruling.Surprised = true; !m.Needs(plan.Repeated) {
		t.Error("it needs no repeat")
	}
	if m.Consider(r.Plan, plan.Repeated, approaching(t, "", 5, 0.5, 0.5).Outcome); m.prices[0].Iterations != 2 {
		t.Errorf("got %+v", m.prices[0])
	}
	if m.SolutionError = 0.11; m.Needs(plan.Repeated) {
		t.Error("it needs a repeat, with no accuracy reached")
	}
}

func TestARunHasTheMeansOfItsTrials(t *testing.T) {
	const yaml = "network: {loss: 0.1, link_loss: 0.1}\nsolver: {radius: 1, damping: 0.5}"
	short, long := approaching(t, yaml, 1, 0), approaching(t, yaml, 1, 1, 1, 0)
	long.Trial.Tolerance, long.Outcome.Memory, short.Outcome.Memory = 3e-8, engine.Memory{}, engine.Memory{Total: 80, Largest: 16}
	short.Outcome.Traffic[method.PhaseRequest].Messages, short.Outcome.Traffic[method.PhaseV].Messages = 4, 10
	run := summaryOf(short.Plan, short.Measure(t.Context()), long.Measure(t.Context())).Run()
	expect(t, pairs{
		"iterations":                          {run.Iterations, 3},
		"their spread":                        {run.Spread.Iterations, math.Sqrt2},
		"the relative tolerance":              {1e9 * run.RelativeTolerance, 2},
		"all messages":                        {run.Traffic["total"].Messages, 7},
		"those of a phase that one trial has": {run.Traffic["request"].Messages, 2},
		"those of recovery":                   {run.RecoveryTraffic.Messages, 2},
		"the memory of a vertex":              {run.Memory.Mean, 10},
		"the damping":                         {results.Number(run.Damping), 0.5},
		"the busiest row counts from 1":       {results.Number(run.BusiestRow), 1},
	})
	if _, listed := run.Traffic["resend"]; listed || run.StruckBy != nil || len(run.IdleFaults) != 2 || run.Statuses["converged"] != 2 {
		t.Errorf("with nothing lost: %v, %v, %v, %v", run.Traffic, run.StruckBy, run.IdleFaults, run.Statuses)
	}

	long.Outcome.Traffic[method.PhaseV].Dropped, long.Outcome.Traffic[method.PhaseV].Late = 1, 1
	run = summaryOf(long.Plan, long.Measure(t.Context())).Run()
	if !slices.Equal(run.StruckBy, []results.Fault{results.FaultLoss, results.FaultDelay}) || run.IdleFaults != nil || run.Spread != nil {
		t.Errorf("with a message lost: %v, %v, %v", run.StruckBy, run.IdleFaults, run.Spread)
	}
}

func TestAGapInTheReadingsIsNoCrash(t *testing.T) {
	p := ring(t, "").Plan
	for faults, want := range map[results.Faults][]results.Fault{
		{Dead: 2, MissingReadings: 2}:              {results.FaultGap},
		{Dead: 2, Returned: 1, MissingReadings: 2}: {results.FaultCrash, results.FaultGap},
		{Shots: 0.5}: {results.FaultShot},
	} {
		if got := struckBy(p, &results.Run{Figures: results.Figures{Faults: faults}}); !slices.Equal(got, want) {
			t.Errorf("%+v: got %v", faults, got)
		}
	}
}

func TestOnlyCausesThatWereShownAreCounted(t *testing.T) {
	spoiled := results.Figures{Headline: results.Headline{Spoiled: 0.5}}
	wrong := func(shown results.Cause) *Measurement {
		return &Measurement{Ruling: &judge.Ruling{Verdict: results.VerdictWrong, Cause: shown}, Figures: spoiled}
	}
	var run results.Run
	addVerdicts(&run, []*Measurement{wrong(""), wrong(results.CauseDead), wrong(results.CauseDead)})
	if !maps.Equal(run.Causes[results.VerdictWrong], map[results.Cause]int{results.CauseDead: 2}) || run.WrongTrials != 3 || !run.WrongAnswer {
		t.Errorf("got %v in %d wrong trials", run.Causes, run.WrongTrials)
	}
}

func TestTheTimeToRecoverRunsFromTheLastFault(t *testing.T) {
	// The affected level is 0.25. The looks are at the times 10, 20, 30 and so on.
	measured := func(lastFault *float64, distances ...float64) *Measurement {
		r := approaching(t, "", distances...)
		for i := range r.Outcome.Spent {
			r.Outcome.Spent[i].Time = float64(10 * (i + 1))
		}
		r.Outcome.LastFault = lastFault
		return r.Measure(t.Context())
	}
	spared, quick, never := measured(nil, 0), measured(new(12.0), 0, 1, 0.25, 0), measured(new(12.0), 0, 0.3)
	mean := func(trials ...*Measurement) results.Number {
		return summaryOf(nil, trials...).figures.By((*figure.Tally).Mean).Faults.RecoveryTime
	}
	expect(t, pairs{
		"with no fault":                      {spared.Faults.RecoveryTime, figure.Missing},
		"until it stays within the level":    {quick.Faults.RecoveryTime, 18},
		"for a fault that changed nothing":   {measured(new(12.0), 0, 0).Faults.RecoveryTime, 0},
		"the mean is over the trials struck": {mean(spared, quick), 18},
	})
	if got := mean(quick, never); got.Finite() {
		t.Errorf("a trial that never recovered is left out of the mean %v", got)
	}
}

func summaryOf(p *plan.Plan, trials ...*Measurement) *Summary {
	s := &Summary{Plan: p}
	for _, m := range trials {
		s.Add(m)
	}
	return s
}

func addVerdicts(run *results.Run, trials []*Measurement) {
	s := summaryOf(nil, trials...)
	*run = s.run
	s.giveVerdict(run)
}
