package study

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (s *Study) struckRows() []*Row {
	return lists.Keep(s.sorted, func(row *Row) bool { return row.any(func(run *results.Run) bool { return len(run.StruckBy) > 0 }) })
}

// findIntact says what became of the vertices in the rows that faults struck. A row that would diverge anyway is no evidence of that.
func (s *Study) findIntact() (claims []Claim) {
	rows := lists.Keep(s.struckRows(), func(row *Row) bool {
		diverged, _ := row.Trials(results.VerdictDiverged)
		return diverged == 0 && row.Intact.Mean.Finite()
	})
	for _, group := range s.splitByChoice(rows) {
		claims = append(claims, s.quote(FigureClaim{Topic: Intact}, intactColumn, group, s.struckRows())...)
	}
	return claims
}

func (s *Study) findShots() []Claim {
	struck := s.struckRows()
	spreading := lists.Keep(struck, func(row *Row) bool { return row.Verdict.Met() && row.any(spreadsShots) })
	return append(s.quote(FigureClaim{Topic: ShotsUndone}, undoneColumn, struck, struck),
		s.quote(FigureClaim{Topic: Reach}, reachColumn, spreading, struck)...)
}

// spreadsShots reports whether shots that nobody looked for changed other vertices, and nothing else can have.
func spreadsShots(run *results.Run) bool {
	return slices.Equal(run.StruckBy, []results.Fault{results.FaultShot}) && !SeeksShots(run) && run.Faults.AffectedRadius > 0
}

// intact rounds away what the order of a sum leaves.
func intact(row *Row) results.Number {
	return results.Number(math.Round(1e9*float64(row.Intact.Mean))) / 1e9
}

// splitByChoice parts the rows with the one setting of a designer's that keeps most intact from the
// rest. They stay together unless it makes a difference worth a finding.
func (s *Study) splitByChoice(rows []*Row) [][]*Row {
	if len(rows) == 0 {
		return nil
	}
	var choices []string
	for _, rivals := range lists.Groups(rows, problemOf) {
		choices = append(choices, s.Differing(rivals)...)
	}
	meanIntact := func(rows []*Row) (mean results.Number) {
		for _, row := range rows {
			mean += intact(row) / results.Number(len(rows))
		}
		return mean
	}
	groups, widest := [][]*Row{rows}, results.Number(0.01)
	for _, key := range lists.Keep(s.settings, func(key string) bool { return slices.Contains(choices, key) }) {
		for _, chosen := range lists.Groups(rows, func(row *Row) string { return row.settings[key] }) {
			rest := lists.Without(rows, chosen...)
			if gap := meanIntact(chosen) - meanIntact(rest); gap > widest+1e-9 {
				groups, widest = [][]*Row{chosen, rest}, gap
			}
		}
	}
	return groups
}

// findFailure tells of the worst verdict. The table has the others.
func (s *Study) findFailure() []Claim {
	verdict := slices.MaxFunc(s.Rows, func(a, b *Row) int { return a.Verdict.Compare(b.Verdict) }).Verdict
	if verdict.Compare(results.VerdictFixed) <= 0 {
		return nil
	}
	rows := lists.Keep(s.sorted, func(row *Row) bool { return row.Verdict == verdict })
	c := FailureClaim{CitedRows: s.cite(rows, s.sorted), Verdict: verdict}
	c.First = Cell{Row: rows[0].Number, Column: VerdictColumn, Text: spell(verdict)}
	var failed []*results.Run
	causes := map[results.Cause]bool{}
	for _, row := range rows {
		for _, run := range row.Members {
			for cause := range run.Causes[verdict] {
				causes[cause] = true
			}
			c.Some = c.Some || run.Verdicts[verdict] < run.Trials
		}
		failed = append(failed, row.Members...)
	}
	c.Causes = slices.Sorted(maps.Keys(causes))
	for _, r := range remedies {
		if (r.verdict == verdict || causes[r.cause]) && lists.Every(failed, r.suits) && !slices.Contains(c.Advice, r.change) {
			c.Advice = append(c.Advice, r.change)
		}
	}
	return []Claim{c}
}

// spell returns a verdict as the table has it.
func spell(verdict results.Verdict) string {
	if verdict == results.VerdictWrong {
		return strings.ToUpper(string(verdict))
	}
	return string(verdict)
}

// remedies has the change to a scenario that mends a cause or a verdict, and the runs that would accept it and heed it.
var remedies = []struct {
	cause   results.Cause
	verdict results.Verdict
	change  string
	suits   func(*results.Run) bool
}{
	{results.CauseDead, "", "faults.recovery: erasure", allowsErasure},
	{results.CauseMissing, "", "faults.recovery: erasure", allowsErasure},
	{results.CauseLoss, "", "solver.updates: totals", isBank},
	{results.CauseAway, "", "solver.updates: totals", isBank},
	{results.CausePatience, "", "a higher solver.patience", isBank},
	{results.CauseDetour, "", "a higher network.max_detour", isAny},
	{results.CauseFinalStop, "", "solver.stop: local", isBank},
	{results.CauseConditioning, results.VerdictDiverged, "a higher solver.radius", hasRadius},
	{results.CauseConditioning, results.VerdictDiverged, "a lower solver.damping", hasRadius},
	{"", results.VerdictOutOfIterations, "a higher solver.max_iterations", isAny},
	{"", results.VerdictStoppedShort, "a lower solver.tolerance", isBank},
}

func allowsErasure(run *results.Run) bool { return run.AllowsErasure }
func isBank(run *results.Run) bool        { return !run.OwnMethod }
func hasRadius(run *results.Run) bool     { return run.Radius != nil }
func isAny(*results.Run) bool             { return true }
