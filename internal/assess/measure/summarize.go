package measure

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Summary turns the trials of a point into its run. It keeps none of them but the first.
type Summary struct {
	Plan *plan.Plan
	Sink *results.Sink

	trials    int
	first     *Measurement
	figures   figure.Reduction
	prices    []priceTally // by accuracy
	risk      risk
	tolerance figure.Tally
	// These give the mean cycle. A mean of the trials' own lifetimes would count the cheap trials too often.
	cycleEnergy, cycleTime figure.Tally
	// run has, so far, the fields that count or rank the trials' rulings.
	run   results.Run
	worst method.Status
}

// Add takes in a trial whose ruling is final.
func (s *Summary) Add(m *Measurement) {
	s.trials, s.first = s.trials+1, cmp.Or(s.first, m)
	// A trial that does not end at a solution without shots has not recovered, however near it came.
	if verdict := m.verdict(); m.Faults.RecoveryTime.Finite() && verdict != results.VerdictMet && verdict != results.VerdictFixed {
		m.Faults.RecoveryTime = results.Number(math.Inf(1))
	}
	s.figures.Add(&m.Figures)
	s.addPrices(m.prices)
	s.cycleEnergy.Add(results.Number(m.cycle.energy))
	s.cycleTime.Add(results.Number(m.cycle.time))
	s.risk.own.add(m.risk.own)
	s.risk.near.add(m.risk.near)
	s.run.Patience, s.run.Requests = max(s.run.Patience, m.patience.Iterations), max(s.run.Requests, m.patience.Repeats)
	s.addVerdict(m)
}

// Run returns the run, once all its trials have been added.
func (s *Summary) Run() *results.Run {
	p, first := s.Plan, s.first
	recipe, memory := p.Recipe, first.memory
	run := new(s.run)
	run.Graph, run.Geographic, run.Trials = p.World.Size(), p.World.Geographic, s.trials
	run.RandomGraph, run.Problem, run.Design = p.RandomGraph(), p.Problem, p.Design
	run.Method, run.OwnMethod, run.Radius, run.Filters = recipe.Name, recipe.Own, recipe.Radius, recipe.Filters
	run.Delta, run.Figures, run.ToAccuracy = figure.Missing, s.figures.By((*figure.Tally).Mean), s.meanPrices()
	run.Memory = results.Memory{Mean: results.Number(memory.Total) / results.Number(p.World.Len()), Largest: results.Number(memory.Largest)}
	run.Bitrate, run.Deadline, run.Clocked = p.Network.Bitrate, p.Network.Deadline, p.Clocked()
	run.SharedChannel, run.MeasuredLinks = p.Conditions.SharedChannel, p.Conditions.Measured
	run.Battery, run.Interval = p.Network.Energy.Battery, p.Network.Energy.Interval
	run.Lifetime, run.LifetimeTime = cycle{s.cycleEnergy.Mean(), s.cycleTime.Mean()}.lifetime(run.Battery)
	run.Accuracy, run.AffectedLevel, run.Tolerance = p.Accuracy, p.AffectedLevel(0), first.tolerance
	if recipe.Problem != nil {
		run.Levels = p.Bank.Levels
	}
	if run.Clocked {
		run.Period = p.NominalPeriod()
	}
	run.Answer, run.AllowsErasure = first.answer, !recipe.Own && p.AllowsErasure()
	run.BusiestRow = first.busiestRadio + 1
	run.Setup, run.Sink = new(first.setup), s.Sink
	if recipe.Radius != nil {
		run.Delta = p.Delta(*recipe.Radius, 0)
		run.Damping, run.Rule = method.Damping(recipe.Iteration.Rule), method.Departure(recipe.Iteration.Rule)
	}
	if s.trials > 1 {
		run.Spread = new(s.figures.By((*figure.Tally).Deviation))
	}
	run.SNR.EstimatedGain = figure.Missing
	if run.Stein = s.stein(); run.Stein != nil {
		run.SNR.EstimatedGain = results.Number(-10 * math.Log10(float64(run.Stein.Risk)))
	}
	if run.Spread != nil {
		run.Spread.SNR.EstimatedGain = figure.Missing
	}
	s.giveVerdict(run)
	run.StruckBy, run.IdleFaults = struckBy(p, run), idleFaults(p, run)
	return run
}

func (s *Summary) addVerdict(m *Measurement) {
	run := &s.run
	if run.Statuses == nil {
		run.Statuses, run.Verdicts = map[string]int{}, map[results.Verdict]int{}
	}
	s.worst = max(s.worst, m.status)
	run.Statuses[m.status.String()]++
	run.Verdicts[m.verdict()]++
	run.DetourNeeded = max(run.DetourNeeded, m.Ruling.DetourNeeded)
	countCause(run, m.verdict(), m.Ruling.Cause)
	s.tolerance.Add(results.Number(m.Ruling.Tolerance))
}

func (s *Summary) giveVerdict(run *results.Run) {
	run.Status, run.RelativeTolerance = s.worst.String(), results.Number(s.tolerance.Mean())
	run.Verdict = slices.MaxFunc(slices.Collect(maps.Keys(run.Verdicts)), results.Verdict.Compare)
	run.WrongTrials = run.Verdicts[results.VerdictWrong]
	run.WrongAnswer, run.MetTolerance = run.WrongTrials > 0, run.Verdict.Met()
}

func countCause(run *results.Run, verdict results.Verdict, cause results.Cause) {
	if cause == "" {
		return
	}
	if run.Causes == nil {
		run.Causes = map[results.Verdict]map[results.Cause]int{}
	}
	if run.Causes[verdict] == nil {
		run.Causes[verdict] = map[results.Cause]int{}
	}
	run.Causes[verdict][cause]++
}

// verdict adds to the ruling what it cannot see. Shots are part of the solution that it compares with,
// and an error may be too small to spoil a value.
func (m *Measurement) verdict() results.Verdict {
	switch ruled, noneSpoiled := m.Ruling.Verdict, m.Headline.Spoiled == 0; {
	case ruled == results.VerdictMet && m.Faults.ShotsUndone < m.Faults.Shots:
		return results.VerdictShotsLeft
	case ruled == results.VerdictWrong && noneSpoiled && m.Faults.Lacking > 0:
		return results.VerdictValuesMissing
	case ruled == results.VerdictWrong && noneSpoiled:
		return results.VerdictSlightlyOff
	default:
		return ruled
	}
}

func struckBy(p *plan.Plan, run *results.Run) (faults []results.Fault) {
	add := func(fault results.Fault, struck bool) {
		if struck {
			faults = append(faults, fault)
		}
	}
	add(results.FaultCrash, run.Faults.Dead+run.Faults.Returned > run.Faults.MissingReadings)
	add(results.FaultShot, run.Faults.Shots > 0)
	add(results.FaultCut, p.CutsLinks())
	add(results.FaultLoss, p.Conditions.Lossy() && figure.Dropped.In(run) > 0)
	add(results.FaultDelay, figure.Late.In(run) > 0)
	add(results.FaultGap, run.Faults.MissingReadings > 0)
	return faults
}

// idleFaults adds, to those known beforehand, the chances that never came up.
func idleFaults(p *plan.Plan, run *results.Run) (keys []string) {
	for _, idle := range p.IdleFaults() {
		keys = append(keys, idle.Key)
	}
	if run.Traffic["total"].Dropped > 0 {
		return keys
	}
	if p.Network.Loss > 0 {
		keys = append(keys, "network.loss")
	}
	if p.Network.LinkLoss > 0 && p.Network.Retries == 0 { // retries hide a loss, which has struck all the same
		keys = append(keys, "network.link_loss")
	}
	return keys
}
