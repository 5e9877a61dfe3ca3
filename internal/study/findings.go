package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/measure"
	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// find writes the findings. Each kind says nothing where it has nothing to say.
func (s *Study) find() {
	s.Findings = []string{}
	for _, find := range []func(){
		// Bad news comes first.
		s.findUnfinished, s.findBreakingPoints, s.findFailures, s.findShotsLeft, s.findIdleFaults, s.findShortDeadline, s.findHarm, s.findWithheld,
		s.findRecovery, s.findRepair, s.findAgreement, s.findLeastRisk, s.findDenoising, s.findFastest, s.findCheapest, s.findReach, s.findCost, s.findCaveats,
	} {
		find()
	}
}

func (s *Study) say(format string, args ...any) {
	s.Findings = append(s.Findings, fmt.Sprintf(format, args...))
}

// lowered lets the subject of a sentence stand inside one.
func lowered(subject string) string { return strings.ToLower(subject[:1]) + subject[1:] }

// name notes that a finding is about a row.
func (s *Study) name(row *Row) {
	if !slices.Contains(s.Named, row) {
		s.Named = append(s.Named, row)
	}
}

// some counts the runs that have a property, in words that can begin a sentence. It returns
// their rows too.
func (s *Study) some(has func(*results.Run) bool) (string, []*Row) {
	rows, count := s.RowsWith(has), len(filter(s.Runs, has))
	switch {
	case count == 0:
		return "", nil
	case len(s.Runs) == 1:
		return "The run", rows
	case count == len(s.Runs):
		return "All " + words.Plural(count, "run", "runs"), rows
	}

	shared := without(s.Keys, s.Varying(rows)...)
	alike := len(filter(s.Runs, func(run *results.Run) bool { return valuesOf(run.Params, shared) == valuesOf(rows[0].Params, shared) }))
	with := strings.TrimSuffix(" with "+s.Shared(rows), " with ")
	switch {
	case alike == 1:
		return fmt.Sprintf("Run %d (%s)", rows[0].Runs[0], s.Shared(rows)), rows
	case count == alike:
		return fmt.Sprintf("All %s runs%s", words.Whole(count), with), rows
	}
	return fmt.Sprintf("%s of the %s runs%s%s", words.Whole(count), words.Whole(alike), with, s.few(rows)), rows
}

// few lists what sets each of a few rows apart, in brackets after a space.
func (s *Study) few(rows []*Row) string {
	const most = 3
	if len(rows) < 2 || len(rows) > most {
		return ""
	}
	var labels []string
	for _, row := range rows {
		labels = append(labels, words.Label(row.Params, s.Varying(rows)))
	}
	return " (" + strings.Join(labels, "; ") + ")"
}

// spanOfRuns prints the range of a figure over the runs that have a property.
func (s *Study) spanOfRuns(has func(*results.Run) bool, of Figure, show func(results.Number) string) string {
	return span(filter(s.Runs, has), func(run *results.Run) results.Number { return of(&run.Figures) }, show)
}

// mean returns the pooled mean of a figure, as a function of a row.
func mean(of Figure) func(*Row) results.Number {
	return func(row *Row) results.Number { return row.Estimate(of).Mean }
}

// span prints the range of a figure, where there is one.
func span[T any](items []T, of func(T) results.Number, show func(results.Number) string) string {
	items = filter(items, func(item T) bool { return of(item).Finite() })
	if len(items) == 0 {
		return words.Absent
	}
	low, high := show(of(slices.MinFunc(items, by(of)))), show(of(slices.MaxFunc(items, by(of))))
	if low == high {
		return low
	}
	return low + " to " + high
}

// by orders items by a figure. One that is missing comes first, however it was stored.
func by[T any](of func(T) results.Number) func(a, b T) int {
	finite := func(item T) results.Number {
		if n := of(item); n.Finite() {
			return n
		}
		return measure.Missing
	}
	return func(a, b T) int { return cmp.Compare(finite(a), finite(b)) }
}

// mostContests is the number that the findings spell out.
const mostContests = 4

// sayOfContests says something of each contest that has a winner, after the settings
// that its rivals share. The sentence begins in lower case.
func (s *Study) sayOfContests(goal results.Goal, sentence func(c results.Contest, winner *Row) string) {
	if s.DeathKey() != "" { // what it costs to fail is beside the point
		return
	}
	won := filter(s.ContestsFor(goal), func(c results.Contest) bool { return c.Winner > 0 })
	told := min(len(won), mostContests-s.contestsTold)
	s.contestsTold += told
	for _, c := range won[:told] {
		winner := s.Rows[c.Winner-1]
		s.name(winner)
		if said, shared := sentence(c, winner), s.Shared(s.Among(c)); shared != "" {
			s.say("With %s, %s", shared, said)
		} else {
			s.say("%s%s", strings.ToUpper(said[:1]), said[1:])
		}
	}
	if more := len(won) - told; more > 0 {
		s.say("The winners of %s are under \"contests\" in the JSON results.", words.Plural(more, "more setting", "more settings"))
	}
}

// winner names the winner of a contest, with its count.
func (s *Study) winner(c results.Contest) string {
	row := s.Rows[c.Winner-1]
	label := words.Label(row.Params, s.Varying(s.Among(c)))
	if c.Seeds == 1 {
		return fmt.Sprintf("run %d, %s", row.Runs[0], label)
	}
	return fmt.Sprintf("%s, on %d of %s", label, c.Wins, s.Samples(c.Seeds))
}

// contestAmong returns the contest with a goal whose winner is one of some rows.
func (s *Study) contestAmong(goal results.Goal, rows []int) (results.Contest, bool) {
	for _, c := range s.ContestsFor(goal) {
		if slices.Contains(rows, c.Winner) {
			return c, true
		}
	}
	return results.Contest{}, false
}

// findAgreement keeps decibels apart from other figures. The SNR of the input is no result.
func (s *Study) findAgreement() {
	rows := filter(s.Published, func(row results.Comparison) bool { return !strings.HasPrefix(row.Field, "snr.input") })
	for _, alike := range Groups(rows, func(row results.Comparison) string { return row.Field }) {
		var gaps []float64
		for _, row := range alike {
			for _, difference := range filter(row.Difference, results.Number.Finite) {
				gaps = append(gaps, math.Abs(float64(difference)))
			}
		}
		if gaps == nil {
			continue
		}
		slices.Sort(gaps)
		unit := ""
		if strings.HasPrefix(alike[0].Field, "snr") {
			unit = " dB"
		}
		s.say("Over %s, the median difference is %.2g%s and the largest %.2g%[3]s.",
			words.Plural(len(gaps), "published value", "published values"), gaps[len(gaps)/2], unit, gaps[len(gaps)-1])
	}
}

func (s *Study) findCaveats() {
	if s.Any(func(run *results.Run) bool {
		return !run.OwnMethod && slices.Contains([]string{"graphbior", "osgfb", "prt"}, run.Method)
	}) {
		s.say("The settings of graphBior, OSGFB and PRT were found by matching the paper's Table III, and OSGFB's filters are a stand-in " +
			"with one fitted gain; so their agreement with it is no independent confirmation.")
	}
	if s.Any(Timed) {
		s.say("Times take the bitrate to be per second, and ignore interference between radios.")
	}
	switch {
	case s.Seeds() > 1:
	case s.Any(func(run *results.Run) bool { return run.RandomGraph }):
		s.say("This is one random graph. Before you quote it, set repeats: 10 to get intervals.")
	case s.contestsTold > 0:
		s.say("This is one graph, so another may have another winner.")
	}
}
