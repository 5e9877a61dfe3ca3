package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var signed = words.As("%+.1f")

// findHarm goes by the true gain where there is one, and otherwise by the estimate.
func (s *Study) findHarm() {
	// A run that changes nothing has a gain of 0 but for rounding.
	const harmful = -0.005
	harms := func(run *results.Run) bool {
		return Denoises(run) && run.Headline.Gain < harmful && run.Verdict.Compare(results.VerdictDiverged) < 0
	}
	if subject, rows := s.some(harms); rows != nil {
		s.say("%s did harm: the SNR changed by %s dB.", subject, s.spanOfRuns(harms, Gain, words.As("%+.2f")))
	}
	seemsToHarm := func(run *results.Run) bool {
		return !Denoises(run) && !run.WrongAnswer && run.SNR.EstimatedGain < harmful
	}
	if subject, rows := s.some(seemsToHarm); rows != nil {
		estimate := func(f *results.Figures) results.Number { return f.SNR.EstimatedGain }
		s.say("%s did harm by Stein's estimate, which is %s dB; lower the threshold.", subject, s.spanOfRuns(seemsToHarm, estimate, words.As("%+.2f")))
	}
}

func (s *Study) findWithheld() {
	withheld := filter(s.Runs, func(run *results.Run) bool { return run.Stein != nil && run.Stein.Withheld != "" })
	for _, alike := range Groups(withheld, func(run *results.Run) string { return run.Stein.Withheld }) {
		subject := "There is"
		if len(alike) < len(s.Runs) {
			subject, _ = s.some(func(run *results.Run) bool { return slices.Contains(alike, run) })
			subject += " got"
		}
		s.say("%s no estimate of the gain, because %s.", subject, alike[0].Stein.Withheld)
	}
}

func (s *Study) findLeastRisk() {
	rows := s.RowsWith(func(run *results.Run) bool { return Estimates(run) && !run.WrongAnswer })
	if len(rows) == 0 {
		return
	}
	before := len(s.Findings)
	s.sayOfContests(results.GoalRisk, func(c results.Contest, winner *Row) string {
		return fmt.Sprintf("the best by Stein's estimate is %s. %s", s.winner(c), estimatedGain(winner))
	})
	switch {
	case len(s.Findings) > before:
	case len(rows) == 1:
		s.say("%s", estimatedGain(rows[0]))
	default:
		s.say("Stein's estimate of the gain is %s dB. The runs face different problems, so none is the best.",
			span(rows, func(row *Row) results.Number { return row.EstimatedGain.Mean }, signed))
	}
	s.Findings[len(s.Findings)-1] += " That is only as good as signal.noise_sd."
}

func estimatedGain(row *Row) string {
	switch gain := row.EstimatedGain; {
	case row.risk().High <= 0:
		return "The estimated error is below 0, beyond chance: the true noise is most likely smaller than was given."
	case gain.Low.Finite() && !gain.High.Finite():
		return fmt.Sprintf("The estimated gain is very uncertain: %s dB or more (95%% interval).", signed(gain.Low))
	case gain.Low.Finite():
		return fmt.Sprintf("The estimated gain is %s dB (95%% interval %s).", signed(gain.Mean), words.Bounds(gain, signed))
	default:
		return fmt.Sprintf("The estimated gain is %s dB.", signed(gain.Mean))
	}
}

func (s *Study) findDenoising() {
	rows := filter(s.Rows, func(row *Row) bool { return row.Gain.Mean.Finite() && row.Verdict.Compare(results.VerdictDiverged) < 0 })
	before := len(s.Findings)
	if len(s.Published) == 0 { // whose tables have every figure
		s.sayOfContests(results.GoalSNR, s.bestDenoiser)
	}
	switch {
	case len(rows) == 0 || len(s.Findings) > before:
	case len(s.Rows) == 1:
		over := ""
		if rows[0].WithoutValue.Mean > 0 {
			over = ", over the vertices that have a value"
		}
		s.say("Filtering took the SNR from %.1f to %s dB%s.", mean(InputSNR)(rows[0]), words.Absolute(rows[0].SNR, words.As("%.1f")), over)
	default:
		s.say("Filtering changed the SNR by %s dB.", span(rows, mean(Gain), signed))
	}
}

func (s *Study) bestDenoiser(c results.Contest, winner *Row) string {
	sentence := fmt.Sprintf("the highest SNR came from %s: a gain of %s dB for %s transmissions.",
		s.winner(c), words.Absolute(winner.Gain, signed), words.Rounded(winner.Transmissions.Mean))
	if len(s.ContestsFor(results.GoalSNR)) > 1 {
		return sentence
	}

	// A rival is worth its cost if it gains clearly more than any cheaper one.
	const clearly = 0.5 // dB
	rivals := filter(s.Among(c), func(row *Row) bool { return row.WrongAnswer.Mean == 0 && row.Gain.Mean > 0 })
	slices.SortStableFunc(rivals, func(a, b *Row) int { return cmp.Or(by(mean(Transmissions))(a, b), by(mean(Gain))(b, a)) })
	var bargains []string
	best := results.Number(0)
	for _, row := range rivals {
		if row.Gain.Mean > best+clearly && row.Transmissions.Mean < 0.9*winner.Transmissions.Mean {
			best = row.Gain.Mean
			bargains = append(bargains, fmt.Sprintf("%s gains %.1f dB for %s", words.Label(row.Params, s.Varying(rivals)), best, words.Rounded(row.Transmissions.Mean)))
		}
	}
	if bargains != nil {
		sentence += " For less, " + strings.Join(bargains[:min(len(bargains), 3)], "; ") + "."
	}
	if worst, held := s.contestAmong(results.GoalSNRLinf, c.Among); held && worst.Winner != c.Winner {
		sentence += " The largest error was least with " + s.winner(worst) + "."
	}
	return sentence
}
