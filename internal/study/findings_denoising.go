package study

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func estimatedGain(row *Row) results.Number { return row.EstimatedGain.Mean }

func (s *Study) findDenoising() []claim.Claim {
	if len(s.Published) > 0 { // whose tables have every figure
		return nil
	}
	return slices.Concat(s.findBest(results.GoalRisk), s.findEstimate(), s.findBest(results.GoalSNR),
		s.findBest(results.GoalSNRLinf, results.GoalSNR))
}

// findGain is for a study with no contest in denoising. It says nothing of filters that only put the
// readings together again, and leaves it to findHarm if all do harm.
func (s *Study) findGain() []claim.Claim {
	trusted := lists.Keep(s.sorted, (*Row).trusted)
	rows := lists.Keep(trusted, func(row *Row) bool { return row.Gain.Mean.Finite() })
	const leastShown = 0.05 // dB
	news := func(row *Row) bool { return math.Abs(float64(row.Gain.Mean)) >= leastShown && !row.loses(figure.Gain) }
	if len(s.Published) > 0 || s.leadersFor(results.GoalSNR) != nil || !slices.ContainsFunc(rows, news) {
		return nil
	}
	return []claim.Claim{claim.Gain{
		Rows: s.cite(rows, trusted), Gain: span(rows, meanOf(figure.Gain)), Input: meanOf(figure.InputSNR)(rows[0]), Output: rows[0].SNR,
		Partial: span(rows, meanOf(figure.WithoutValue)).High > 0, Failures: len(trusted) < len(s.Rows),
	}}
}

// loses reports whether a gain was shown to be below 0.
func (r *Row) loses(gain *figure.Figure) bool {
	losses := r.values(func(run *results.Run) results.Number { return -gain.In(run) })
	return r.trusted() && exceeds(losses, decibelResolution)
}

// findEstimate gives that of the best, where there is a contest.
func (s *Study) findEstimate() []claim.Claim {
	leaders := s.leadersFor(results.GoalRisk)
	wanted := func(row *Row) bool {
		return row.trusted() && row.risk().Mean.Finite() && (leaders == nil || slices.Contains(leaders, row))
	}
	return s.about(wanted, func(cited claim.Rows, rows []*Row) claim.Claim {
		return claim.Estimate{Rows: cited, Gain: rows[0].EstimatedGain, Gains: span(rows, estimatedGain), Impossible: rows[0].risk().High <= 0}
	})
}

// findHarm goes by the true gain where there is one, and otherwise by the estimate.
func (s *Study) findHarm() []claim.Claim {
	harms := func(row *Row) bool { return row.loses(figure.Gain) }
	seemsToHarm := func(row *Row) bool { return !row.any(Denoises) && row.loses(figure.EstimatedGain) }
	return slices.Concat(
		s.about(harms, func(cited claim.Rows, rows []*Row) claim.Claim {
			return claim.Harm{Rows: cited, Gain: span(rows, meanOf(figure.Gain))}
		}),
		s.about(seemsToHarm, func(cited claim.Rows, rows []*Row) claim.Claim {
			return claim.Harm{Rows: cited, Gain: span(rows, estimatedGain), Estimated: true}
		}))
}

func (s *Study) findWithheld() (claims []claim.Claim) {
	reasonOf := func(run *results.Run) string { return cmp.Or(run.Stein, new(results.Stein)).Withheld }
	reasons := map[string]bool{}
	for _, run := range s.Runs {
		reasons[reasonOf(run)] = true
	}
	for _, reason := range lists.Without(slices.Sorted(maps.Keys(reasons)), "") {
		withheld := func(row *Row) bool { return row.any(func(run *results.Run) bool { return reasonOf(run) == reason }) }
		claims = append(claims, s.about(withheld, func(cited claim.Rows, _ []*Row) claim.Claim {
			return claim.Withheld{Rows: cited, Reason: reason}
		})...)
	}
	return claims
}
