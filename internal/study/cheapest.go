package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/keys"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The first releases compared runs seed by seed, by what they spent until they stopped. The fields
// cheapest and recommended keep that meaning. No finding rests on them.

// A run must be within the finest tolerance of its rivals, as far as that lies between these.
const finestBar, coarsestBar = 1e-13, 1e-3

func (s *Study) listCheapest() {
	s.Cheapest = nil
	alike := lists.Keep(s.Keys, func(key string) bool { return key != "case" && keys.RoleOf(key) != keys.Solver })
	for _, rivals := range lists.Groups(s.Rows, func(row *Row) string {
		return fmt.Sprint(row.First().Problem, row.First().Design, valuesOf(row.Params, alike))
	}) {
		if len(rivals) < 2 || !slices.ContainsFunc(rivals, func(row *Row) bool { return isLocal(row) || row.First().Clocked }) {
			continue
		}
		for _, runs := range runsBySeed(rivals) {
			c := results.Cheapest{Among: runs}
			if run := s.cheapest(runs); run > 0 {
				c.Run = &run
			}
			if run := s.cheapest(lists.Keep(runs, func(run int) bool { return s.Runs[run-1].Radius != nil })); run > 0 {
				c.LocalRun, c.Radius = &run, s.Runs[run-1].Radius
			}
			s.Cheapest = append(s.Cheapest, c)
		}
	}
	slices.SortFunc(s.Cheapest, func(a, b results.Cheapest) int { return a.Among[0] - b.Among[0] })
}

// cheapest picks among the runs that met the tolerance, and are as accurate as any was asked to be. If
// none is, the most accurate sets the bar.
func (s *Study) cheapest(runs []int) int {
	met := lists.Keep(runs, func(number int) bool { return s.Runs[number-1].MetTolerance })
	asked, best := results.Number(coarsestBar), results.Number(math.Inf(1))
	for _, number := range met {
		run := s.Runs[number-1]
		asked, best = min(asked, cmp.Or(run.RelativeTolerance, asked)), min(best, run.SolutionError)
	}
	bar := max(asked, best, finestBar)
	return s.least(lists.Keep(met, func(number int) bool { return s.Runs[number-1].SolutionError <= bar }), figure.Transmissions.In)
}

func (s *Study) listRecommended() {
	s.Recommended = nil
	for _, rivals := range lists.Groups(s.Rows, problemOf) {
		if rivals = lists.Keep(rivals, func(row *Row) bool { return Estimates(row.First()) }); len(rivals) < 2 {
			continue
		}
		for _, runs := range runsBySeed(rivals) {
			if run := s.least(runs, riskOf); run > 0 {
				s.Recommended = append(s.Recommended, run)
			}
		}
	}
	slices.Sort(s.Recommended)
}

// least returns the first run with the least of a figure, of those whose answers are not wrong, or 0.
func (s *Study) least(runs []int, of func(*results.Run) results.Number) (best int) {
	for _, number := range runs {
		if run := s.Runs[number-1]; of(run).Finite() && !run.WrongAnswer && (best == 0 || of(run) < of(s.Runs[best-1])) {
			best = number
		}
	}
	return best
}
