package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// upgrade works out what earlier releases did not store, from what they did.
func upgrade(r *results.Results) {
	numbers, swept := map[string]int{}, lists.Without(r.Sweep, "seed")
	numberOf := func(settings string) int {
		numbers[settings] = cmp.Or(numbers[settings], len(numbers)+1)
		return numbers[settings]
	}
	// Nothing says what a case changed, but other data or faults show in its first run.
	signatures := map[string]string{}

	for _, run := range r.Runs {
		if run.Rule == "" && run.Damping > 0 {
			run.Rule = method.Departure(method.Damped(run.Damping))
		}
		if run.Problem > 0 {
			continue
		}
		point := words.Describe(run.Params, swept)
		if slices.Contains(swept, "case") && signatures[point] == "" {
			lossy := figure.Dropped.In(run)+figure.Late.In(run) > 0
			signatures[point] = fmt.Sprint(run.Graph, run.SNR.InputL2, run.Faults.Dead, run.Faults.Shots, lossy)
		}
		problem, design := splitSettings(run.Params, swept)
		run.Problem, run.Design = numberOf(problem+signatures[point]), numberOf(design)
		run.Headline, run.Verdict = headlineOf(&run.Figures, run.Faults.Dead-run.Faults.Recovered+run.Faults.Undetermined > 0), verdictOf(run)
		run.Verdicts = map[results.Verdict]int{run.Verdict: cmp.Or(run.WrongTrials, run.Trials)}
		if run.Spread != nil {
			run.Spread.Headline = headlineOf(run.Spread, run.Headline.WithoutValue > 0)
		}
		if gain := run.SNR.EstimatedGain; gain.Finite() {
			run.Stein = &results.Stein{Risk: results.Number(math.Pow(10, -float64(gain)/10)), StandardError: figure.Missing}
		}
	}
}

// splitSettings sorts swept values by their roles. A case counts as a design.
func splitSettings(params map[string]json.RawMessage, swept []string) (problem, design string) {
	for _, setting := range words.Settings(params, swept) {
		switch role := spec.RoleOf(setting.Key); {
		case role == spec.RoleDesign, setting.Key == "case":
			design += setting.Key + setting.Value
		case role == spec.RoleProblem, role == "":
			problem += setting.Key + setting.Value
		}
	}
	return problem, design
}

// headlineOf leaves out the figures that counted a vertex without a value as 0.
func headlineOf(run *results.Figures, lacksValues bool) results.Headline {
	f, snr, missing := run.Faults, run.SNR, figure.Missing
	h := results.Headline{
		Intact: missing, Spoiled: missing, Blank: missing, GainLiving: missing, GainRecovered: missing,
		WithoutValue: f.Dead - f.Recovered + f.Undetermined, Error: run.FinalError(), Curve: run.Error,
		InputL2: snr.InputL2, OutputL2: snr.OutputL2, InputLinf: snr.InputLinf, OutputLinf: snr.OutputLinf,
	}
	if lacksValues {
		h.Error, h.Curve, h.OutputL2, h.OutputLinf = run.SurvivorError, nil, snr.SurvivorL2, missing
	}
	h.Gain = h.OutputL2 - h.InputL2
	return h
}

func verdictOf(run *results.Run) results.Verdict {
	switch {
	case run.WrongAnswer:
		return results.VerdictWrong
	case run.MetTolerance && run.Faults.ShotsUndone < run.Faults.Shots:
		return results.VerdictShotsLeft
	case run.MetTolerance:
		return results.VerdictMet
	case run.Status == "diverged":
		return results.VerdictDiverged
	case run.Status == "max_iterations":
		return results.VerdictOutOfIterations
	case run.Status == "completed":
		return results.VerdictFixed
	case run.Faults.Dead > 0 && run.SolutionError <= max(100*run.RelativeTolerance, 1e-6):
		return results.VerdictValuesMissing
	}
	return results.VerdictStoppedShort
}
