package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// mostFindings is the number that lead the output.
const mostFindings = 5

// find makes the claims. The study's answer comes first, unless bad news voids it.
func (s *Study) find() {
	warnings := slices.Concat(s.findUnfinished(), s.findIdleFaults(), s.findShortDeadline())
	failures := slices.Concat(s.findWrong(), s.findMissed())
	shares, cutOff := s.findShares()
	shares = slices.Concat(shares, s.findRepairs(), s.findRecovery())
	answers := slices.Concat(s.findAgreement(), s.findDenoising(), s.findCrossovers(), s.findCosts(), s.findGain(), s.findReach())

	var lead []claim.Claim
	switch {
	case shares != nil && s.AboutFaults():
		lead = shares
	case answers != nil:
		lead, answers = answers[:1], slices.Concat(answers[1:], shares)
	default:
		answers = slices.Concat(s.findPlainCost(), shares)
	}
	opening := slices.Concat(lead, failures)
	if cutOff && s.AboutFaults() {
		opening = slices.Concat(failures, lead)
	} else if excess := len(warnings) + len(opening) - mostFindings; excess > 0 { // bad news is never left out
		kept := len(lead) - excess
		opening = slices.Concat(lead[:kept], failures, lead[kept:])
	}
	if !s.Any(Timed) {
		answers = append(answers, s.findSink(figure.Transmissions)...)
	}
	s.Claims = slices.Concat(warnings, opening, s.findFittedRivals(), s.findHarm(), s.findWithheld(), answers, s.findCaveats())

	s.Findings, s.Further = []string{}, nil
	for i, c := range s.Claims {
		if s.noteRowsOf(c); i < mostFindings {
			s.Findings = append(s.Findings, c.Sentences())
		} else {
			s.Further = append(s.Further, c.Sentences())
		}
	}
}

// noteRowsOf adds to Named the row that best shows a claim.
func (s *Study) noteRowsOf(c claim.Claim) {
	var rows []int
	switch c := c.(type) {
	case claim.Shares:
		rows = c.Worst.Numbers
	case claim.Best:
		rows = c.Leaders.Numbers
	case claim.Wrong:
		rows = lists.Keep(c.Numbers, func(number int) bool { return s.Rows[number-1].Verdict == results.VerdictWrong })
	}
	if len(rows) > 0 && !slices.ContainsFunc(s.Named, func(row *Row) bool { return slices.Contains(rows, row.Number) }) {
		s.Named = append(s.Named, s.Rows[rows[0]-1])
	}
}

// about makes a claim about the rows that have a property, if there are any.
func (s *Study) about(has func(*Row) bool, claimOf func(cited claim.Rows, rows []*Row) claim.Claim) []claim.Claim {
	rows := lists.Keep(s.sorted, has)
	if len(rows) == 0 {
		return nil
	}
	return []claim.Claim{claimOf(s.cite(rows, s.sorted), rows)}
}

// meanOf returns the mean of a figure, as a function of a row.
func meanOf(f *figure.Figure) func(*Row) results.Number {
	return func(row *Row) results.Number { return row.Describe(f.In).Mean }
}

// span returns the range of a figure, over the rows that have it.
func span(rows []*Row, of func(*Row) results.Number) claim.Span {
	rows = lists.Keep(rows, func(row *Row) bool { return of(row).Finite() })
	if len(rows) == 0 {
		return claim.Span{Low: figure.Missing, High: figure.Missing}
	}
	return claim.Span{Low: of(slices.MinFunc(rows, by(of))), High: of(slices.MaxFunc(rows, by(of)))}
}

func by(of func(*Row) results.Number) func(a, b *Row) int {
	return func(a, b *Row) int { return cmp.Compare(of(a), of(b)) }
}

func (s *Study) findUnfinished() []claim.Claim {
	if s.Complete {
		return nil
	}
	return []claim.Claim{claim.Unfinished{Runs: len(s.Runs)}}
}

func (s *Study) findIdleFaults() []claim.Claim {
	var keys []string
	for _, run := range s.Runs {
		keys = append(keys, lists.Without(run.IdleFaults, keys...)...)
	}
	slices.Sort(keys)
	idle := func(row *Row) bool { return row.any(func(run *results.Run) bool { return len(run.IdleFaults) > 0 }) }
	return s.about(idle, func(cited claim.Rows, _ []*Row) claim.Claim { return claim.IdleFaults{Rows: cited, Keys: keys} })
}

func (s *Study) findShortDeadline() []claim.Claim {
	airtime := meanOf(figure.Airtime)
	overloaded := func(row *Row) bool { return row.First().Deadline > 0 && float64(airtime(row)) > row.First().Deadline }
	return s.about(overloaded, func(cited claim.Rows, rows []*Row) claim.Claim {
		return claim.ShortDeadline{Rows: cited, Airtime: span(rows, airtime)}
	})
}

// findAgreement keeps each field apart. The SNR of the input is no result.
func (s *Study) findAgreement() (claims []claim.Claim) {
	rows := lists.Keep(s.Published, func(row results.Comparison) bool { return !strings.HasPrefix(row.Field, "snr.input") })
	for _, alike := range lists.Groups(rows, func(row results.Comparison) string { return row.Field }) {
		var gaps []float64
		for _, row := range alike {
			for _, difference := range lists.Keep(row.Difference, results.Number.Finite) {
				gaps = append(gaps, math.Abs(float64(difference)))
			}
		}
		if slices.Sort(gaps); gaps != nil {
			claims = append(claims, claim.Agreement{Field: alike[0].Field, Values: len(gaps), Median: gaps[len(gaps)/2], Largest: slices.Max(gaps)})
		}
	}
	return claims
}

func (s *Study) findFittedRivals() []claim.Claim {
	if s.Any(func(run *results.Run) bool {
		return !run.OwnMethod && slices.Contains([]string{"graphbior", "osgfb", "prt"}, run.Method)
	}) {
		return []claim.Claim{claim.FittedRivals}
	}
	return nil
}

func (s *Study) findCaveats() (claims []claim.Claim) {
	switch {
	case s.Seeds() > 1:
	case s.Any(func(run *results.Run) bool { return run.RandomGraph }):
		claims = append(claims, claim.OneRandomGraph)
	case len(s.Published) == 0 && slices.ContainsFunc(s.Contests, func(c results.Contest) bool { return c.Winner > 0 }):
		claims = append(claims, claim.OneGraph)
	}
	if s.Any(func(run *results.Run) bool { return Timed(run) && !TakesTurns(run) }) {
		claims = append(claims, claim.NoInterference)
	}
	if s.Any(TakesTurns) {
		claims = append(claims, claim.IdealTurns)
	}
	return claims
}
