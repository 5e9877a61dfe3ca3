package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// Findings returns what a study found, in up to three sentences, the most important first.
func Findings(r *results.Results) (sentences []string) {
	for _, find := range []func(*results.Results) string{
		findWrongAnswers, findEstimate, findRepair, findRecovery, findAgreement, findCheapest, findDenoising, findReach, findEnding, findCost,
	} {
		if sentence := find(r); sentence != "" {
			sentences = append(sentences, sentence)
		}
	}
	if len(sentences) > 3 { // the cost is the last, and always worth a sentence
		sentences = append(sentences[:2], sentences[len(sentences)-1])
	}
	if note := caveat(r); note != "" {
		sentences = append(sentences[:min(2, len(sentences))], note)
	}
	return sentences
}

// RunsWith returns the runs that have a property.
func RunsWith(r *results.Results, has func(*results.Run) bool) []*results.Run {
	return slices.DeleteFunc(slices.Clone(r.Runs), func(run *results.Run) bool { return !has(run) })
}

// some counts runs in words that can begin a sentence.
func some(r *results.Results, runs []*results.Run) string {
	switch {
	case len(r.Runs) == 1:
		return "The run"
	case len(runs) == len(r.Runs):
		return "All " + plural(len(runs), "run", "runs")
	}
	counted := fmt.Sprintf("%s of the %s runs", whole(len(runs)), whole(len(r.Runs)))
	shared := slices.DeleteFunc(slices.Clone(r.Sweep), func(key string) bool { return !agree(runs, key) || agree(r.Runs, key) })
	if len(shared) == 0 {
		return counted
	}
	return counted + " (" + Label(runs[0], shared) + ")"
}

func agree(runs []*results.Run, key string) bool {
	return !slices.ContainsFunc(runs, func(run *results.Run) bool { return Value(run.Params[key]) != Value(runs[0].Params[key]) })
}

// named gives a run's settings in brackets, after a space.
func named(r *results.Results, run *results.Run) string {
	if len(r.Sweep) == 0 {
		return ""
	}
	return " (" + Label(run, r.Sweep) + ")"
}

// span prints the range of a figure over some runs.
func span(runs []*results.Run, of func(*results.Run) results.Number, show func(results.Number) string) string {
	by := byFigure(of)
	low, high := show(of(slices.MinFunc(runs, by))), show(of(slices.MaxFunc(runs, by)))
	if low == high {
		return low
	}
	return low + " to " + high
}

func byFigure(of func(*results.Run) results.Number) func(a, b *results.Run) int {
	return func(a, b *results.Run) int { return cmp.Compare(of(a), of(b)) }
}

func showAs(layout string) func(results.Number) string {
	return func(n results.Number) string { return format(layout, n) }
}

func offSolution(run *results.Run) results.Number   { return run.SolutionError }
func transmissions(run *results.Run) results.Number { return total(run).Transmissions }

func findWrongAnswers(r *results.Results) string {
	wrong := RunsWith(r, func(run *results.Run) bool { return run.WrongAnswer })
	if len(wrong) == 0 {
		return ""
	}
	var causes []string
	for _, run := range wrong {
		if cause := string(run.WrongCause); cause != "" && !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	sentence := fmt.Sprintf("%s ended on a wrong answer, %s off the solution", some(r, wrong), span(wrong, offSolution, showAs("%.2g")))
	if causes != nil {
		sentence += ", most likely from " + strings.Join(causes, " or ")
	}
	return sentence + "."
}

func findRecovery(r *results.Results) string {
	right := RunsWith(r, func(run *results.Run) bool {
		return run.MetTolerance && run.SolutionError.Finite() && (hasDead(run) || lossy(run))
	})
	if len(right) == 0 {
		return ""
	}
	worst := slices.MaxFunc(right, byFigure(offSolution))
	harm := "lost messages"
	switch {
	case slices.ContainsFunc(right, func(run *results.Run) bool { return run.Faults.Dead+run.Faults.Returned > run.Faults.MissingReadings }):
		harm = "failed agents"
	case slices.ContainsFunc(right, hasDead):
		harm = "missing readings"
	}
	return fmt.Sprintf("%s met the tolerance despite %s, and came within %.1e of the solution.", some(r, right), harm, worst.SolutionError)
}

func findAgreement(r *results.Results) string {
	var gaps []float64
	for _, row := range r.Published {
		for _, difference := range row.Difference {
			if difference.Finite() && row.Field == r.Published[0].Field {
				gaps = append(gaps, math.Abs(float64(difference)))
			}
		}
	}
	if gaps == nil {
		return ""
	}
	slices.Sort(gaps)
	unit := ""
	if strings.HasPrefix(r.Published[0].Field, "snr") {
		unit = " dB"
	}
	return fmt.Sprintf("Over %s, the median difference is %.2g%s and the largest %.2g%[3]s.",
		plural(len(gaps), "published value", "published values"), gaps[len(gaps)/2], unit, gaps[len(gaps)-1])
}

func findCheapest(r *results.Results) string {
	var clauses []string
	for _, group := range r.Cheapest {
		if group.Run == nil {
			continue
		}
		winner := r.Runs[*group.Run-1]
		clause := solverOf(winner)
		if where := Label(winner, OtherKeys(r.Sweep)); where != "" {
			clause += " at " + where
		}
		clause += fmt.Sprintf(", with %s transmissions", count(transmissions(winner)))
		if group.LocalRun != nil && *group.LocalRun != *group.Run {
			clause += fmt.Sprintf(" (the best radius, r = %d, took %s)", *group.Radius, count(transmissions(r.Runs[*group.LocalRun-1])))
		}
		clauses = append(clauses, clause)
	}
	if clauses == nil {
		return ""
	} else if len(clauses) > 2 {
		clauses = append(clauses[:2], "the tables have the rest")
	}
	return "The cheapest way to meet the tolerance was " + strings.Join(clauses, "; ") + "."
}

func solverOf(run *results.Run) string {
	if run.Radius != nil {
		return fmt.Sprintf("r = %d", *run.Radius)
	}
	return "the " + run.Method + " solver"
}

func findReach(r *results.Results) string {
	runs := RunsWith(r, func(run *results.Run) bool { return run.Faults.AffectedRadius.Finite() })
	if len(runs) == 0 {
		return ""
	}
	radius := func(run *results.Run) results.Number { return run.Faults.AffectedRadius }
	return fmt.Sprintf("The faults changed the values of %s vertices in a trial, up to about %s hops away.",
		span(RunsWith(r, hasSites), func(run *results.Run) results.Number { return run.Faults.Affected }, count),
		format("%.0f", radius(slices.MaxFunc(runs, byFigure(radius)))))
}

func findEnding(r *results.Results) string {
	iterations := func(run *results.Run) results.Number { return run.Iterations }
	var clauses []string
	for _, ending := range [][2]string{{"converged", "converged"}, {"completed", "ran to the end"}, {"max_iterations", "met the limit of iterations"}, {"diverged", "diverged"}} {
		runs := RunsWith(r, func(run *results.Run) bool { return run.Status == ending[0] })
		if len(runs) == 0 {
			continue
		}
		clause := whole(len(runs)) + " " + ending[1]
		if clauses == nil {
			clause = some(r, runs) + " " + ending[1]
		}
		if ending[0] == "converged" {
			clause += " in " + span(runs, iterations, count) + " iterations"
		}
		clauses = append(clauses, clause)
	}
	if clauses == nil {
		return ""
	}
	return strings.Join(clauses, "; ") + "."
}

func findCost(r *results.Results) string {
	runs := RunsWith(r, func(run *results.Run) bool { return run.MetTolerance })
	subject := "A trial that met the tolerance"
	if len(runs) == 0 || len(runs) == len(r.Runs) {
		runs, subject = r.Runs, "A trial"
	}
	sentence := fmt.Sprintf("%s took %s transmissions", subject, span(runs, transmissions, count))
	if slices.ContainsFunc(runs, func(run *results.Run) bool { return !isMetered(run) }) {
		return sentence + "."
	}
	return fmt.Sprintf("%s, and %s of its busiest radio; a sink would take %s, and %s of its own (computed).", sentence,
		span(runs, func(run *results.Run) results.Number { return run.Busiest.Energy }, energy),
		span(runs, func(run *results.Run) results.Number { return run.Sink.Transmissions }, count),
		span(runs, func(run *results.Run) results.Number { return run.Sink.Energy }, energy))
}
