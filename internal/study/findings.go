package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// mostFindings is the number that lead the output.
const mostFindings = 3

// find makes the claims: the study's answers, the most important first, and then its bad news, of which the worst always has room.
func (s *Study) find() {
	var answers []Claim
	switch {
	case len(s.Published) > 0:
		answers = s.findAgreement()
	case s.AboutFaults:
		answers = slices.Concat(s.findIntact(), s.findHarm(), s.findShots(), s.findDenoisers(), s.findCosts(), s.findGain())
	default:
		answers = slices.Concat(s.findDenoisers(), s.findGain(), s.findHarm(), s.findCosts())
	}
	failures := slices.Concat(s.findFailure(), s.findShort())
	s.Claims = append(answers[:min(len(answers), mostFindings-min(len(failures), 1))], failures...)
	s.Claims = s.Claims[:min(len(s.Claims), mostFindings)]

	s.Findings = []string{}
	for _, c := range s.Claims {
		s.Findings = append(s.Findings, c.Sentences())
		for _, cell := range c.Cells() {
			s.rowOf(cell).Quoted, s.column(cell.Column).Rank = true, Needed
		}
		s.noteRowOf(c)
	}
}

func (s *Study) rowOf(cell Cell) *Row {
	if cell.Sink {
		return s.Rows[cell.Row-1].Sink
	}
	return s.Rows[cell.Row-1]
}

// noteRowOf adds to Named the row that best shows a claim.
func (s *Study) noteRowOf(c Claim) {
	var rows []int
	switch c := c.(type) {
	case FigureClaim:
		if c.Topic == Intact {
			rows = c.Extreme.Numbers
		}
	case BestClaim:
		rows = c.Outcomes[0].Leaders.Numbers
	case FailureClaim:
		rows = c.Numbers
	}
	if len(rows) > 0 && !slices.ContainsFunc(s.Named, func(row *Row) bool { return slices.Contains(rows, row.Number) }) {
		s.Named = append(s.Named, s.Rows[rows[0]-1])
	}
}

func by(of func(*Row) results.Number) func(a, b *Row) int {
	return func(a, b *Row) int { return cmp.Compare(of(a), of(b)) }
}

// quote completes a claim with a column in the rows that have a figure there, and names them among others.
func (s *Study) quote(c FigureClaim, name string, rows, others []*Row) []Claim {
	column := s.column(name)
	if rows = lists.Keep(rows, func(row *Row) bool { return column != nil && column.value(row).Finite() }); len(rows) == 0 {
		return nil
	}
	c.CitedRows, c.Span = s.cite(rows, others), column.span(rows)
	extreme := c.Low
	if c.Topic.NamesHighest() {
		extreme = c.High
	}
	c.Extreme = s.cite(lists.Keep(rows, func(row *Row) bool { return column.quote(row).Text == extreme.Text }), rows)
	if input := s.column(inputColumn); c.Topic == Gain && input != nil {
		if span := input.span(rows); span.Low.Text == span.High.Text {
			c.Input = input.quote(rows[0])
		}
	}
	return []Claim{c}
}

// quoteTrusted is quote for all the rows that can be trusted.
func (s *Study) quoteTrusted(topic Topic, name string) []Claim {
	rows := lists.Keep(s.sorted, (*Row).trusted)
	return s.quote(FigureClaim{Topic: topic, Failures: len(rows) < len(s.Rows)}, name, rows, rows)
}

// findAgreement keeps each field apart. The SNR of the input is no result.
func (s *Study) findAgreement() (claims []Claim) {
	series := lists.Keep(s.Published, func(c results.Comparison) bool { return !strings.HasPrefix(c.Field, "snr.input") })
	fields := lists.Groups(series, func(c results.Comparison) string { return c.Field })
	for _, alike := range fields {
		worst, largest := agreementClaim{}, -1.0
		for _, c := range alike {
			for i, difference := range c.Difference {
				if gap, show := math.Abs(float64(difference)), words.As(PublishedLayout(c)); gap > largest && difference.Finite() {
					worst = agreementClaim{Series: c.Label, At: c.Over + " " + c.At[i], Published: show(c.Published[i]), Measured: show(c.Measured[i])}
					largest = gap
				}
			}
		}
		if len(fields) > 1 {
			worst.Field = alike[0].Field
		}
		if largest >= 0 {
			claims = append(claims, worst)
		}
	}
	return claims
}
