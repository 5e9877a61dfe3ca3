package claim

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Tally counts the trials that got a verdict. Its rows are the fewest that one name covers, so
// not each of them need have such a trial.
type Tally struct {
	Rows
	Verdict      results.Verdict
	Count, Among int
	// Causes counts the trials in which each was shown.
	Causes map[results.Cause]int
	// Own is true if any of those trials ran a user's own method, to which no advice applies. Local
	// is true if all ran Algorithm 1.
	Own, Local bool
	// DetourNeeded is the most of any such run.
	DetourNeeded int
}

// trials can begin a sentence.
func (t Tally) trials() string {
	switch {
	case t.Among == 1:
		return "the trial" + t.suffix()
	case t.Count == 2 && t.Among == 2:
		return "both trials" + t.suffix()
	case t.Count == t.Among:
		return "all " + words.Whole(t.Among) + " trials" + t.suffix()
	}
	return fmt.Sprintf("%s of the %s trials%s", words.Whole(t.Count), words.Whole(t.Among), t.suffix())
}

// remedy says what to do about a cause. It is empty for one that only stored results have.
func (t Tally) remedy(cause results.Cause) string {
	return map[results.Cause]string{
		results.CauseDead:         "faults.recovery: erasure works round them",
		results.CauseMissing:      "faults.recovery: erasure works round them",
		results.CauseLoss:         "solver.updates: totals makes up for them",
		results.CausePatience:     "raise solver.patience",
		results.CauseDetour:       fmt.Sprintf("raise network.max_detour to %d", t.DetourNeeded),
		results.CauseNoRoute:      "agents that need each other are cut apart",
		results.CauseFinalStop:    "solver.stop: local wakes the agents",
		results.CauseConditioning: "raise solver.radius, or lower solver.damping",
	}[cause]
}

// Wrong is for wrong answers.
type Wrong struct{ Tally }

// Sentences implements Claim.
func (c Wrong) Sentences() string {
	opening := Rows{}.with("%s ended on a wrong answer, which more iterations would not mend.", c.trials())
	var causes []string
	unshown := c.Count
	for _, cause := range slices.Sorted(maps.Keys(c.Causes)) {
		phrase := string(cause)
		if count := c.Causes[cause]; count < c.Count {
			phrase += " in " + words.Whole(count)
		}
		if remedy := c.remedy(cause); remedy != "" && !c.Own {
			phrase += " (" + remedy + ")"
		}
		causes, unshown = append(causes, phrase), unshown-c.Causes[cause]
	}
	switch {
	case causes == nil:
		return opening + " No one cause was shown, so try each fault alone."
	case unshown > 0:
		causes = append(causes, "not shown in "+words.Whole(unshown))
	}
	return opening + " The cause was " + words.List(causes, "and") + "."
}

// Missed is for the other ways in which trials miss the tolerance, the worst first.
type Missed struct{ Tallies []Tally }

// Sentences implements Claim.
func (c Missed) Sentences() string {
	var clauses, advice []string
	for _, t := range c.Tallies {
		clauses = append(clauses, t.trials()+" "+map[results.Verdict]string{
			results.VerdictDiverged:        "diverged",
			results.VerdictStalled:         "neither came to rest nor got any closer",
			results.VerdictOutOfIterations: "ran out of iterations",
			results.VerdictStoppedShort:    "came to rest short of the solution",
			results.VerdictValuesMissing:   "lacked some values that the solution has",
		}[t.Verdict])
		advice = append(advice, t.advice()...)
	}
	opening := Rows{}.with("%s.", strings.Join(clauses, "; "))
	if advice == nil {
		return opening
	}
	return opening + " " + Rows{}.with("%s.", strings.Join(advice, "; "))
}

func (t Tally) advice() (advice []string) {
	switch {
	case t.Verdict == results.VerdictOutOfIterations:
		return []string{"raise solver.max_iterations, which decided those figures"}
	case t.Verdict == results.VerdictDiverged && t.Local:
		return []string{"raise solver.radius or lower solver.damping to stop divergence"}
	case t.Verdict == results.VerdictStoppedShort && !t.Own:
		return []string{"lower solver.tolerance"}
	case t.Verdict != results.VerdictValuesMissing:
		return nil
	}
	for _, limit := range slices.Sorted(maps.Keys(t.Causes)) {
		advice = append(advice, fmt.Sprintf("%s, which decided %s", t.remedy(limit), words.Plural(t.Causes[limit], "trial", "trials")))
	}
	return advice
}
