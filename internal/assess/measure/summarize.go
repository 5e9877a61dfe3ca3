package measure

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/judge"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Summarize turns the trials of a point into its run.
func Summarize(p *plan.Plan, trials []*Measurement) *results.Run {
	recipe, memory := p.Recipe, trials[0].memory
	run := &results.Run{
		Graph: p.World.Size(), Geographic: p.World.Geographic, Trials: len(trials),
		RandomGraph: p.RandomGraph(), Problem: p.Problem, Design: p.Design,
		Method: recipe.Name, OwnMethod: recipe.Own, Radius: recipe.Radius,
		Filters: recipe.Filters, Delta: figure.Missing, Figures: reduce(trials, figure.Mean), ToAccuracy: meanPrices(trials),
		Memory: results.Memory{Mean: results.Number(memory.Total) / results.Number(p.World.Len()), Largest: results.Number(memory.Largest)},
	}
	run.Bitrate, run.Deadline, run.Clocked = p.Network.Bitrate, p.Network.Deadline, p.Clocked()
	run.SharedChannel, run.MeasuredLinks = p.Conditions.SharedChannel, p.Conditions.Measured
	run.Accuracy, run.AffectedLevel = p.Accuracy, p.AffectedLevel(0)
	if recipe.Protocol != nil {
		run.Levels = p.Bank.Levels
	}
	if run.Clocked {
		run.Period = p.NominalPeriod()
	}
	run.BusiestRow = trials[0].busiestRadio + 1
	run.Setup, run.Sink = new(trials[0].setup), sink(p)
	if recipe.Radius != nil {
		run.Delta = p.Delta(*recipe.Radius, 0)
		run.Damping, run.Rule = step3.Damping(recipe.Iteration.Rule), step3.Departure(recipe.Iteration.Rule)
	}
	if len(trials) > 1 {
		run.Spread = new(reduce(trials, figure.Deviation))
	}
	run.SNR.EstimatedGain = figure.Missing
	if run.Stein = stein(p, trials); run.Stein != nil {
		run.SNR.EstimatedGain = results.Number(-10 * math.Log10(float64(run.Stein.Risk)))
	}
	if run.Spread != nil {
		run.Spread.SNR.EstimatedGain = figure.Missing
	}
	addVerdicts(run, trials)
	run.StruckBy, run.IdleFaults = struckBy(p, run), idleFaults(p, run)
	return run
}

func reduce(trials []*Measurement, statistic figure.Statistic) results.Figures {
	figures := make([]*results.Figures, len(trials))
	for i, m := range trials {
		figures[i] = &m.Figures
	}
	return figure.Reduce(figures, statistic)
}

func addVerdicts(run *results.Run, trials []*Measurement) {
	run.Statuses, run.Verdicts = map[string]int{}, map[results.Verdict]int{}
	worst := method.Completed
	for _, m := range trials {
		worst = max(worst, m.status)
		run.Statuses[m.status.String()]++
		run.Verdicts[m.verdict()]++
		run.RadiusNeeded = max(run.RadiusNeeded, m.Ruling.RadiusNeeded)
		run.DetourNeeded = max(run.DetourNeeded, m.Ruling.DetourNeeded)
		countCause(run, m.Ruling)
		run.RelativeTolerance += results.Number(m.Ruling.Tolerance) / results.Number(len(trials))
		if m.verdict() == results.VerdictWrong {
			run.WrongCause = cmp.Or(run.WrongCause, m.Ruling.Cause)
		}
	}
	run.Status = worst.String()
	run.Verdict = slices.MaxFunc(slices.Collect(maps.Keys(run.Verdicts)), results.Verdict.Compare)
	run.WrongTrials = run.Verdicts[results.VerdictWrong]
	run.WrongAnswer, run.MetTolerance = run.WrongTrials > 0, run.Verdict.Met()
}

func countCause(run *results.Run, ruling *judge.Ruling) {
	if ruling.Shown == "" {
		return
	}
	if run.Causes == nil {
		run.Causes = map[results.Verdict]map[results.Cause]int{}
	}
	if run.Causes[ruling.Verdict] == nil {
		run.Causes[ruling.Verdict] = map[results.Cause]int{}
	}
	run.Causes[ruling.Verdict][ruling.Shown]++
}

// verdict adds to the ruling what it cannot see: shots are part of the solution that it
// compares with.
func (m *Measurement) verdict() results.Verdict {
	if m.Ruling.Verdict == results.VerdictMet && m.Faults.ShotsUndone < m.Faults.Shots {
		return results.VerdictShotsLeft
	}
	return m.Ruling.Verdict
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
