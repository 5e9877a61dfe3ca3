package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var advice = map[results.Cause]string{
	results.CauseDead:         "the survivors take what the dead held for 0; faults.recovery: erasure works round them",
	results.CauseMissing:      "the neighbours take them for 0; faults.recovery: erasure works round them",
	results.CauseLoss:         "nothing makes up for a lost or late message; solver.updates: totals does",
	results.CausePatience:     "agents gave up on messages, or on live peers; raise solver.patience, or improve the links",
	results.CauseNoRoute:      "cut links, or dead agents that do not relay, keep some agents apart or make their routes too long",
	results.CauseStranded:     "no live agent is near enough to solve for them; raise solver.radius",
	results.CauseFinalStop:    "agents had stopped for good when the change reached them; solver.stop: local wakes them",
	results.CauseConditioning: "the problem that is left is too hard at this radius; raise solver.radius, or lower solver.damping",
}

func judged(verdict results.Verdict) func(*results.Run) bool {
	return func(run *results.Run) bool { return run.Verdict == verdict }
}

func (s *Study) findUnfinished() {
	if !s.Complete {
		s.say("The sweep is not complete: these findings cover only its first %s.", words.Plural(len(s.Runs), "run", "runs"))
	}
}

// findFailures explains each way in which runs missed the tolerance, the worst first.
func (s *Study) findFailures() {
	lead := ""
	if !s.Any(func(run *results.Run) bool { return run.MetTolerance || run.Verdict == results.VerdictFixed }) && len(s.Runs) > 1 {
		lead = "No run met the tolerance. "
	}
	for _, verdict := range []results.Verdict{
		results.VerdictWrong, results.VerdictDiverged, results.VerdictOutOfIterations, results.VerdictStoppedShort, results.VerdictValuesMissing,
	} {
		subject, rows := s.some(judged(verdict))
		if rows == nil {
			continue
		}
		if verdict != results.VerdictDiverged { // whose maps show only an explosion
			s.name(slices.MaxFunc(rows, by(mean(OffSolution))))
		}
		s.say("%s%s %s", lead, subject, s.failure(verdict))
		lead = ""
	}
	if s.Any(func(run *results.Run) bool { return run.RadiusNeeded > 0 }) {
		needed := slices.MaxFunc(s.Runs, func(a, b *results.Run) int { return a.RadiusNeeded - b.RadiusNeeded }).RadiusNeeded
		s.say("A stranded dead vertex had no keeper; solver.radius: %d would give each one.", needed)
	}
}

// failure says what the runs with a verdict did, and what would help.
func (s *Study) failure(verdict results.Verdict) string {
	runs := filter(s.Runs, judged(verdict))
	struck, trials := 0, 0
	for _, run := range runs {
		struck, trials = struck+run.Verdicts[verdict], trials+run.Trials
	}
	when, off := "", ""
	if struck < trials {
		when = fmt.Sprintf(" in %s of %s trials", words.Whole(struck), words.Whole(trials))
	} else if distance := s.spanOfRuns(judged(verdict), OffSolution, words.Error); distance != words.Absent {
		off = ", " + distance + " off the solution"
	}

	switch verdict {
	case results.VerdictWrong:
		return "ended on a wrong answer" + when + off + ", and more iterations would not help." + causes(runs)
	case results.VerdictDiverged:
		if runs[0].Radius == nil {
			return "diverged" + when + "."
		}
		return "diverged" + when + "; raise solver.radius, or lower solver.damping."
	case results.VerdictOutOfIterations:
		return "ran out of iterations" + when + off + "; raise solver.max_iterations."
	case results.VerdictStoppedShort:
		if runs[0].OwnMethod {
			return "came to rest short of the solution" + when + strings.TrimSuffix(off, " the solution") + ", for which no fault is to blame."
		}
		return "came to rest short of the tolerance" + when + off + "; lower solver.tolerance, or try another solver.stop."
	default:
		return "lacked values" + when + ": those held are right, but the data determines more, as where agents are cut off."
	}
}

func causes(runs []*results.Run) (sentences string) {
	for _, alike := range Groups(runs, func(run *results.Run) string { return string(run.WrongCause) }) {
		opening := " The likely cause is "
		if sentences != "" {
			opening = " Another is "
		}
		switch cause := alike[0].WrongCause; {
		case cause == "":
		case alike[0].OwnMethod:
			sentences += opening + string(cause) + "."
		default:
			sentences += opening + string(cause) + ": " + advice[cause] + "."
		}
	}
	return sentences
}

// findShotsLeft keeps the runs that looked for shots apart from those that did not.
func (s *Study) findShotsLeft() {
	for _, sought := range []bool{false, true} {
		left := func(run *results.Run) bool {
			return run.Verdict == results.VerdictShotsLeft && SeeksShots(run) == sought
		}
		subject, rows := s.some(left)
		if rows == nil {
			continue
		}
		s.name(slices.MaxFunc(rows, by(mean(Affected))))
		count := s.spanOfRuns(left, func(f *results.Figures) results.Number { return f.Faults.Shots - f.Faults.ShotsUndone }, words.Count)
		harm := ""
		if errors := s.spanOfRuns(left, Error, words.Error); errors != words.Absent {
			harm = ", for an error of " + errors
		}
		s.say("%s met the tolerance but left shots in place: %s in a trial%s.", subject, count, harm)
	}
}

func (s *Study) findIdleFaults() {
	subject, rows := s.some(func(run *results.Run) bool { return len(run.IdleFaults) > 0 })
	if rows == nil {
		return
	}
	var keys []string
	for _, run := range s.Runs {
		keys = append(keys, without(run.IdleFaults, keys...)...)
	}
	s.say("Warning: %s asked for faults that struck nothing: %s.", lowered(subject), words.List(keys, "and"))
}

func (s *Study) findRecovery() {
	recovers := func(run *results.Run) bool {
		return run.Verdict == results.VerdictMet && run.SolutionError.Finite() && (run.Faults.Dead > 0 || Disturbed(run))
	}
	subject, rows := s.some(recovers)
	if rows == nil {
		return
	}
	runs, harm := filter(s.Runs, recovers), "lost messages"
	switch {
	case slices.ContainsFunc(runs, Crashed):
		harm = "failed agents"
	case !slices.ContainsFunc(runs, Disturbed):
		harm = "missing readings"
	case len(s.Contests) > 0 && len(s.Rivals()) == 1:
		return // the loss is only the setting of a contest
	}
	blank := ""
	if slices.ContainsFunc(runs, func(run *results.Run) bool { return run.Headline.WithoutValue > 0 }) {
		blank = ", and left " + s.spanOfRuns(recovers, WithoutValue, words.Count) + " of the vertices without a value"
	}
	s.say("%s met the tolerance despite %s%s.%s", subject, harm, blank, s.priceOfRecovery())
}

// priceOfRecovery compares rivals of which one is right, and the other at rest and wrong.
func (s *Study) priceOfRecovery() string {
	var ratios []results.Number
	for _, rivals := range s.Rivals() {
		right := filter(rivals, func(row *Row) bool { return row.Verdict.Met() })
		wrong := filter(rivals, func(row *Row) bool { return row.Verdict == results.VerdictWrong })
		if len(right) != 1 || len(wrong) != 1 {
			continue
		}
		if slices.Contains(s.Named, wrong[0]) {
			s.name(right[0])
		}
		// A network that never rests costs whatever its limit allows.
		if wrong[0].First().Status == "converged" {
			ratios = append(ratios, right[0].Transmissions.Mean/wrong[0].Transmissions.Mean)
		}
	}
	if ratios == nil {
		return ""
	}
	return fmt.Sprintf(" The right answer took %s times the transmissions of the wrong one.", span(ratios, func(n results.Number) results.Number { return n }, words.As("%.1f")))
}

func (s *Study) findRepair() {
	rows := s.RowsWith(func(run *results.Run) bool { return SeeksShots(run) && Shot(run) })
	if len(rows) > 0 {
		s.name(slices.MaxFunc(rows, by(mean(Affected))))
		undone := span(rows, func(row *Row) results.Number { return row.ShotsUndone.Mean }, words.Percent)
		share := span(rows, func(row *Row) results.Number { return mean(RepairMessages)(row) / row.Messages.Mean }, words.Percent)
		s.say("Agents that looked for shots undid %s of them, which took %s of their messages.", undone, share)
	} else if rows = s.RowsWith(func(run *results.Run) bool { return run.Faults.Replaced > 0 }); len(rows) > 0 {
		s.say("The test for spikes replaced %s readings in a trial.", span(rows, mean(Replaced), words.Count))
	}
}

// findReach is for shots that nobody looked for.
func (s *Study) findReach() {
	spreads := func(run *results.Run) bool {
		return Shot(run) && !SeeksShots(run) && run.Faults.AffectedRadius.Finite()
	}
	if rows := s.RowsWith(spreads); len(rows) > 0 {
		hops := s.spanOfRuns(spreads, func(f *results.Figures) results.Number { return f.Faults.AffectedRadius }, words.As("%.0f"))
		s.say("Without repair the faults changed the values of %s vertices, as far as %s hops away.", span(rows, mean(Affected), words.Count), hops)
	}
}
