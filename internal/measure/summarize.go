package measure

import (
	"cmp"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Summarize turns the trials of a point into its run.
func Summarize(p *plan.Plan, trials []*Measurement) *results.Run {
	recipe, memory := p.Recipe, trials[0].memory
	run := &results.Run{
		Graph: p.World.Size(), Geographic: p.World.Geographic, Trials: len(trials),
		Method: recipe.Name, OwnMethod: recipe.Own, Radius: recipe.Radius,
		Filters: recipe.Filters, Delta: Missing, Figures: reduce(trials, mean),
		Memory: results.Memory{Mean: results.Number(memory.Total) / results.Number(p.World.Len()), Largest: results.Number(memory.Largest)},
	}
	run.BusiestRow = trials[0].busiestRadio + 1
	run.Setup, run.Sink = new(trials[0].setup), sink(p)
	if recipe.Radius != nil {
		run.Delta = p.Delta(*recipe.Radius, 0)
	}
	if len(trials) > 1 {
		run.Spread = new(reduce(trials, deviation))
	}
	run.SNR.EstimatedGain = estimatedGain(trials)
	if run.Spread != nil {
		run.Spread.SNR.EstimatedGain = Missing
	}
	addVerdicts(run, trials)
	return run
}

func addVerdicts(run *results.Run, trials []*Measurement) {
	run.Statuses = map[string]int{}
	run.MetTolerance = true
	worst := method.Completed
	for _, m := range trials {
		worst = max(worst, m.status)
		run.Statuses[m.status.String()]++
		run.MetTolerance = run.MetTolerance && m.met && !m.wrong
		run.RadiusNeeded = max(run.RadiusNeeded, m.radiusNeeded)
		run.RelativeTolerance += results.Number(m.tolerance) / results.Number(len(trials))
		if m.wrong {
			run.WrongTrials++
			run.WrongCause = cmp.Or(run.WrongCause, m.cause)
		}
	}
	run.Status = worst.String()
	run.WrongAnswer = run.WrongTrials > 0
}
