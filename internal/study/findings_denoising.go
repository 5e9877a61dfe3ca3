package study

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (s *Study) findDenoisers() []Claim {
	return slices.Concat(s.findBest(results.GoalRisk), s.findBest(results.GoalSNR))
}

// knownGain returns the true gain where there is one, and otherwise Stein's estimate, with the name of its column.
func (s *Study) knownGain() (*figure.Figure, string) {
	if s.Any(Denoises) {
		return s.ComparedGain, s.gainColumn()
	}
	return figure.EstimatedGain, estimateColumn
}

// harms reports whether a row's gain was shown to be below 0.
func (s *Study) harms(row *Row) bool {
	gain, name := s.knownGain()
	losses := row.values(func(run *results.Run) results.Number { return -gain.In(run) })
	return row.trusted() && s.column(name) != nil && s.column(name).value(row) < 0 && exceeds(losses, decibelResolution)
}

func (s *Study) findHarm() []Claim {
	_, name := s.knownGain()
	return s.quote(FigureClaim{Topic: Harm}, name, lists.Keep(s.sorted, s.harms), s.sorted)
}

// findGain is for a study with no best denoiser. It says nothing of filters that only put the readings together again,
// and leaves it to findHarm if all do harm.
func (s *Study) findGain() []Claim {
	const leastShown = 0.05 // dB
	gain, name := s.knownGain()
	rows := lists.Keep(s.sorted, (*Row).trusted)
	news := func(row *Row) bool {
		return math.Abs(float64(row.Describe(gain.In).Mean)) >= leastShown && !s.harms(row)
	}
	if len(s.findDenoisers()) > 0 || !slices.ContainsFunc(rows, news) {
		return nil
	}
	return s.quoteTrusted(Gain, name)
}
