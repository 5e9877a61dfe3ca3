package present

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func denoising(r *results.Results) Table {
	snr := func(name string, of func(results.SNR) results.Number, worth func(*results.Run) bool) column {
		return column{name, func(run *results.Run) string {
			if run.Spread == nil || !of(run.SNR).Finite() {
				return format("%.2f", of(run.SNR))
			}
			return format("%.2f", of(run.SNR)) + " ± " + format("%.2f", of(run.Spread.SNR))
		}, worth}
	}
	t := perRun(r, "Signal-to-noise ratio in dB",
		snr("input ℓ²", func(s results.SNR) results.Number { return s.InputL2 }, nil),
		snr("survivors ℓ²", func(s results.SNR) results.Number { return s.SurvivorL2 }, hasDead),
		snr("output ℓ²", func(s results.SNR) results.Number { return s.OutputL2 }, nil),
		snr("input ℓ∞", func(s results.SNR) results.Number { return s.InputLinf }, nil),
		snr("output ℓ∞", func(s results.SNR) results.Number { return s.OutputLinf }, nil),
	)
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.Spread != nil }) {
		t.Title += ", ± one standard deviation"
	}
	if slices.ContainsFunc(r.Runs, hasDead) {
		t.Notes = []string{"The output's SNR counts a vertex without a value as 0. The survivors' leaves those out."}
	}
	return t
}

// Gain returns the change in a run's ℓ² SNR.
func Gain(run *results.Run) results.Number { return run.SNR.OutputL2 - run.SNR.InputL2 }

func findDenoising(r *results.Results) string {
	runs := RunsWith(r, func(run *results.Run) bool { return Gain(run).Finite() })
	switch len(runs) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("Filtering took the SNR from %.1f to %.1f dB%s.", runs[0].SNR.InputL2, runs[0].SNR.OutputL2, named(r, runs[0]))
	}
	best := slices.MaxFunc(runs, byFigure(Gain))
	return fmt.Sprintf("Filtering changed the SNR by %s dB, and gained most in run %d%s.", span(runs, Gain, showAs("%+.1f")), slices.Index(r.Runs, best)+1, named(r, best))
}

func isEstimated(run *results.Run) bool             { return run.SNR.EstimatedGain.Finite() }
func estimatedGain(run *results.Run) results.Number { return run.SNR.EstimatedGain }

func estimates(r *results.Results) Table {
	t := perRun(r, "Gain in dB, by Stein's estimate",
		column{name: "estimated", cell: func(run *results.Run) string { return format("%+.2f", estimatedGain(run)) }},
		column{"true", func(run *results.Run) string { return format("%+.2f", Gain(run)) }, hasSNR},
	)
	for _, number := range r.Recommended {
		t.Notes = append(t.Notes, fmt.Sprintf("The best is run %d: %s.", number, Describe(r.Runs[number-1].Params, r.Sweep)))
	}
	var harmful []string
	for i, run := range r.Runs {
		if doesHarm(run) {
			harmful = append(harmful, fmt.Sprint(i+1))
		}
	}
	if harmful != nil {
		t.Notes = append(t.Notes, nameRuns(harmful)+": warning: denoising does harm here, and the readings are better as they are; lower the threshold.")
	}
	t.Notes = append(t.Notes, "The estimate is only as good as signal.noise_sd.")
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return hasSNR(run) && run.Trials > 1 }) {
		t.Notes = append(t.Notes, "It is for all trials together. The true gain is a mean of decibels, and so is higher if the trials differ much.")
	}
	return t
}

// doesHarm allows for the rounding of a run that changes nothing.
func doesHarm(run *results.Run) bool { return estimatedGain(run) < -0.005 }

func findEstimate(r *results.Results) string {
	runs := RunsWith(r, isEstimated)
	if len(runs) == 0 {
		return ""
	}
	best := slices.MaxFunc(runs, byFigure(estimatedGain))
	if len(r.Recommended) > 0 {
		best = r.Runs[r.Recommended[0]-1]
	}
	switch harmful := RunsWith(r, doesHarm); {
	case len(harmful) == len(runs):
		return fmt.Sprintf("By Stein's estimate denoising does harm here: it changes the SNR by %s dB.", span(runs, estimatedGain, showAs("%+.1f")))
	case len(runs) == 1:
		return fmt.Sprintf("By Stein's estimate denoising gains %.1f dB%s.", estimatedGain(best), named(r, best))
	}
	return fmt.Sprintf("By Stein's estimate run %d%s is the best, with a gain of %.1f dB.", slices.Index(r.Runs, best)+1, named(r, best), estimatedGain(best))
}

// caveat returns what a reader must know of the paper's rivals, if any of them ran.
func caveat(r *results.Results) string {
	ran := func(methods ...string) bool {
		return slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return !run.OwnMethod && slices.Contains(methods, run.Method) })
	}
	if !ran("graphbior", "osgfb", "prt") {
		return ""
	}
	return "The settings of graphBior, OSGFB and PRT were found by matching the paper's Table III, and OSGFB's filters are a stand-in " +
		"with one fitted gain; so their agreement with it is no independent confirmation."
}
