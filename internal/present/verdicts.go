package present

import (
	"fmt"
	"slices"
	"strings"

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

// verdicts explains each run that did not end as its status may suggest.
func verdicts(r *results.Results) (notes []string) {
	if slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run.WrongAnswer }) {
		notes = append(notes, "WRONG ANSWER: faults left the agents off the solution, and more iterations would not get them there.")
	}
	var remarks []string
	runsOf := map[string][]string{}
	for i, run := range r.Runs {
		for _, remark := range remarksOn(run) {
			if runsOf[remark] == nil {
				remarks = append(remarks, remark)
			}
			runsOf[remark] = append(runsOf[remark], fmt.Sprint(i+1))
		}
	}
	for _, remark := range remarks {
		notes = append(notes, nameRuns(runsOf[remark])+remark+".")
	}
	return notes
}

func remarksOn(run *results.Run) (remarks []string) {
	if run.WrongCause != "" && !run.OwnMethod {
		remarks = append(remarks, fmt.Sprintf(", likely cause %s: %s", run.WrongCause, advice[run.WrongCause]))
	}
	switch {
	case run.RadiusNeeded > 0:
		remarks = append(remarks, fmt.Sprintf(" did not meet the tolerance: a stranded dead vertex had no keeper; solver.radius: %d would give each one", run.RadiusNeeded))
	case run.Status == "converged" && !run.MetTolerance && !run.WrongAnswer && run.Faults.Dead > 0 && run.SolutionError <= max(100*run.RelativeTolerance, 1e-6):
		remarks = append(remarks, " did not meet the tolerance: its values are right, but it lacks some that the data determines, as where agents are cut off")
	case run.Status == "converged" && !run.MetTolerance && !run.WrongAnswer:
		remarks = append(remarks, " did not meet the tolerance: the agents came to rest short of the solution; "+
			"lower solver.tolerance, or try another solver.stop")
	}
	return remarks
}

func nameRuns(numbers []string) string {
	const most = 12
	switch {
	case len(numbers) == 1:
		return "Run " + numbers[0]
	case len(numbers) > most:
		return fmt.Sprintf("Runs %s and %d more", strings.Join(numbers[:most], ", "), len(numbers)-most)
	}
	return "Runs " + strings.Join(numbers, ", ")
}
