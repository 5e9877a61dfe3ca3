package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// findShares says what became of the vertices in the rows that faults struck. A row that would diverge
// anyway is no evidence of that. cutOff is true if a limit decided most trials of a row that is quoted.
func (s *Study) findShares() (claims []claim.Claim, cutOff bool) {
	rows := lists.Keep(s.sorted, func(row *Row) bool {
		diverged, _ := row.Trials(results.VerdictDiverged)
		return diverged == 0 && row.Intact.Mean.Finite() && row.any(func(run *results.Run) bool { return len(run.StruckBy) > 0 })
	})
	for _, group := range s.splitByChoice(rows) {
		worst := slices.MinFunc(group, by(intact))
		alike := lists.Keep(group, func(row *Row) bool { return sharesOf(row) == sharesOf(worst) })
		claims = append(claims, claim.Shares{
			Rows: s.citeStruck(group), Faults: s.strikes(group), Intact: span(group, intact),
			Worst: s.cite(alike, group), Spoiled: worst.Spoiled.Mean, Blank: worst.Blank.Mean,
		})
		cutOff = cutOff || limitsDecide(worst)
	}
	return claims, cutOff
}

// sharesOf rounds away what the order of a sum leaves.
func sharesOf(row *Row) [2]results.Number {
	round := func(share results.Number) results.Number { return results.Number(math.Round(1e9*float64(share))) / 1e9 }
	return [2]results.Number{round(row.Intact.Mean), round(row.Blank.Mean)}
}

func intact(row *Row) results.Number { return sharesOf(row)[0] }

// citeStruck needs no name to leave out the rows that nothing struck.
func (s *Study) citeStruck(rows []*Row) claim.Rows {
	return s.cite(rows, lists.Keep(s.sorted, func(row *Row) bool {
		return row.any(func(run *results.Run) bool { return len(run.StruckBy) > 0 })
	}))
}

func limitsDecide(row *Row) bool {
	limited, all := row.Trials(results.VerdictOutOfIterations)
	for _, run := range row.Members {
		for _, causes := range run.Causes {
			limited += causes[results.CauseDetour] + causes[results.CausePatience]
		}
	}
	return 2*limited >= all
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

func (s *Study) strikes(rows []*Row) (strikes []claim.Strike) {
	for _, fault := range []results.Fault{
		results.FaultCrash, results.FaultShot, results.FaultCut, results.FaultLoss, results.FaultDelay, results.FaultGap,
	} {
		struck := lists.Keep(rows, func(row *Row) bool {
			return row.any(func(run *results.Run) bool { return slices.Contains(run.StruckBy, fault) })
		})
		if len(struck) > 0 {
			strikes = append(strikes, claim.Strike{Rows: s.cite(struck, rows), Fault: fault})
		}
	}
	return strikes
}

// tally counts the trials with a verdict, and reports whether there are any.
func (s *Study) tally(verdict results.Verdict) (t claim.Tally, found bool) {
	judged := func(run *results.Run) bool { return run.Verdicts[verdict] > 0 }
	rows := lists.Keep(s.sorted, func(row *Row) bool { return row.any(judged) })
	if len(rows) == 0 {
		return t, false
	}
	name, all := s.scope(rows, s.sorted)
	t = claim.Tally{Rows: claim.Rows{Numbers: numbers(all), Name: name}, Verdict: verdict, Causes: map[results.Cause]int{}, Local: true}
	for _, row := range all {
		count, among := row.Trials(verdict)
		t.Count, t.Among = t.Count+count, t.Among+among
		for _, run := range lists.Keep(row.Members, judged) {
			t.Own, t.Local = t.Own || run.OwnMethod, t.Local && run.Radius != nil
			t.DetourNeeded = max(t.DetourNeeded, run.DetourNeeded)
			for cause, trials := range run.Causes[verdict] {
				t.Causes[cause] += trials
			}
		}
	}
	return t, true
}

func (s *Study) findWrong() []claim.Claim {
	if t, found := s.tally(results.VerdictWrong); found {
		return []claim.Claim{claim.Wrong{Tally: t}}
	}
	return nil
}

func (s *Study) findMissed() []claim.Claim {
	var missed claim.Missed
	for _, verdict := range []results.Verdict{
		results.VerdictDiverged, results.VerdictStalled, results.VerdictOutOfIterations,
		results.VerdictStoppedShort, results.VerdictValuesMissing,
	} {
		if t, found := s.tally(verdict); found {
			missed.Tallies = append(missed.Tallies, t)
		}
	}
	if missed.Tallies == nil {
		return nil
	}
	return []claim.Claim{missed}
}

// findRecovery keeps the methods apart, and tells only of rows whose every trial recovered.
func (s *Study) findRecovery() []claim.Claim {
	rows := lists.Keep(s.sorted, func(row *Row) bool { return row.any(TimesRecovery) && row.RecoveryTime.Mean.Finite() })
	var c claim.Recovery
	for _, alike := range lists.Groups(rows, func(row *Row) string { return fmt.Sprint(row.First().Method, Timed(row.First())) }) {
		c.Spells = append(c.Spells, claim.Spell{
			Rows: s.citeStruck(alike), InSeconds: Timed(alike[0].First()),
			Time: span(alike, meanOf(figure.RecoveryTime)), Transmissions: span(alike, meanOf(figure.Transmissions)),
		})
	}
	if c.Spells == nil {
		return nil
	}
	return []claim.Claim{c}
}

func (s *Study) findRepairs() []claim.Claim {
	repairs := s.about(func(row *Row) bool { return row.any(SeeksShots) && row.any(Shot) }, func(cited claim.Rows, rows []*Row) claim.Claim {
		undone := span(rows, func(row *Row) results.Number { return row.ShotsUndone.Mean })
		return claim.Repairs{Rows: cited, Undone: undone, FalseAlarms: span(rows, meanOf(figure.FalseAlarms))}
	})
	replaced := meanOf(figure.Replaced)
	unprovoked := func(row *Row) bool { return replaced(row) > 0 && !row.any(Shot) }
	return append(repairs, s.about(unprovoked, func(cited claim.Rows, rows []*Row) claim.Claim {
		known := !slices.ContainsFunc(rows, func(row *Row) bool { return !row.FalseAlarms.Mean.Finite() })
		return claim.Replacements{Rows: cited, Readings: span(rows, replaced), False: known}
	})...)
}

// findReach is for shots that nobody looked for, where nothing else can have changed a value.
func (s *Study) findReach() []claim.Claim {
	hops := meanOf(figure.AffectedRadius)
	spreads := func(row *Row) bool {
		onlyShot := !row.any(func(run *results.Run) bool { return !slices.Equal(run.StruckBy, []results.Fault{results.FaultShot}) })
		return onlyShot && row.Verdict.Met() && !row.any(SeeksShots) && hops(row).Finite()
	}
	return s.about(spreads, func(cited claim.Rows, rows []*Row) claim.Claim {
		return claim.Reach{Rows: cited, Hops: span(rows, hops)}
	})
}
