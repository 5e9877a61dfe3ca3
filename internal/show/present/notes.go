package present

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// explanations says what the figures of a table of the study's rows mean, in one paragraph.
func explanations(s *study.Study, t Table) []string {
	var notes []string
	note := func(wanted bool, sentence string) {
		if wanted {
			notes = append(notes, sentence)
		}
	}
	has := func(part string) bool { return strings.Contains(strings.Join(t.Header[t.Labels:], " "), part) }
	shows := func(part string) bool {
		return slices.ContainsFunc(t.Rows, func(row []string) bool { return strings.Contains(strings.Join(row[t.Labels:], " "), part) })
	}
	// What happens on more than this share would be missed by so many seeds less than once in twenty studies.
	unseen, repeated := 1-math.Pow(0.05, 1/float64(s.Seeds())), s.Seeds() > 1
	ratio := "The cost ratio sets the " + s.RatedCost().Column + " against the best rival's"
	if repeated {
		ratio += " on the same " + s.Sample()
	}

	note(s.AboutFaults, "Intact is within "+affectedLevel(s)+" of the solution without faults.")
	note(s.AboutFaults && repeated, fmt.Sprintf(
		"Beside a share is its range. So few %ss can miss what happens on up to %.0f%% of all %[1]ss.", s.Sample(), 100*unseen))
	note(has("live gain"), "The live gain is over the agents that live.")
	note(!has("live gain") && has("gain") && s.Any(func(run *results.Run) bool { return run.Headline.WithoutValue > 0 }),
		"The gain is over the vertices that have a value.")
	note(has("estimated"), "Stein's estimate has its 95% interval, and is only as good as signal.noise_sd.")
	note(slices.Contains(t.Header, study.RatioColumn), ratio+".")
	note(has(study.RepeatsColumn), "Repeats are the share of the transmissions that sleeping agents send; solver.patience limits them.")
	note(has("lifetime"), "For the lifetime "+nextReading(s)+".")
	note(slices.Contains(t.Header, study.TimeColumn) || has("recovery time"), TimeCaveat(s))
	note(s.Sinks != nil, "The sink is computed.")
	note(shows("±"), "± is a 95% interval.")
	note(shows("(worst"), fmt.Sprintf("A figure beside the worst %s's is a median.", s.Sample()))
	note(!repeated && s.Sample() == "graph", "This is one random graph, so set repeats before you quote it.")
	if notes = lists.Without(notes, ""); len(notes) == 0 {
		return nil
	}
	return []string{strings.Join(notes, " ")}
}

// TimeCaveat says what the study's times leave out, if anything.
func TimeCaveat(s *study.Study) string {
	var omitted, sentences []string
	if s.Any(func(run *results.Run) bool { return run.Method != "async" }) {
		omitted = append(omitted, "the synchronizer")
	}
	if s.Any(study.TakesTurns) {
		omitted = append(omitted, "any idle slot or collision")
	} else if s.Any(study.Timed) {
		omitted = append(omitted, "interference between radios")
	}
	if omitted != nil {
		sentences = append(sentences, "Times leave out "+strings.Join(omitted, ", and ")+".")
	}
	if s.Any(study.Timed) && !lists.Every(s.Runs, study.Timed) {
		sentences = append(sentences, "A time without a unit is in that of network.latency.")
	}
	return strings.Join(sentences, " ")
}

func nextReading(s *study.Study) string {
	first := s.Runs[0]
	when := "a reading comes every " + words.Time(results.Number(first.Interval), study.Timed(first))
	switch {
	case s.Any(func(run *results.Run) bool { return run.Interval != first.Interval }):
		when = "a reading comes every energy.interval"
	case first.Interval == 0:
		return "each trial follows the last at once"
	}
	if s.Any(func(run *results.Run) bool { return float64(run.Time) > run.Interval }) {
		when += ", or at once after a trial that takes longer"
	}
	return when
}

func affectedLevel(s *study.Study) string {
	level := s.Runs[0].AffectedLevel
	if s.Any(func(run *results.Run) bool { return run.AffectedLevel != level }) {
		return "faults.affected_level"
	}
	return fmt.Sprintf("%.3g (faults.affected_level)", level)
}
