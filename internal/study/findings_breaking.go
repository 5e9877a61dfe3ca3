package study

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Value returns the number that a row has for a swept key, or NaN.
func (r *Row) Value(key string) float64 {
	value, err := strconv.ParseFloat(string(r.Params[key]), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

var crashFraction = regexp.MustCompile(`^faults\.crash\.\d+\.fraction$`)

// DeathKey returns the swept key that sets the share of dead agents, if the study looks for
// a breaking point: some setting recovers from few deaths, and less often from more.
func (s *Study) DeathKey() string {
	for _, key := range filter(s.Varying(s.Rows), crashFraction.MatchString) {
		for _, line := range s.linesAlong(key) {
			if first, last := line[0], line[len(line)-1]; last.TrialsMet.Mean < first.TrialsMet.Mean {
				return key
			}
		}
	}
	return ""
}

// linesAlong returns the rows with some deaths for each setting of the other keys, in the
// order of one.
func (s *Study) linesAlong(key string) [][]*Row {
	rows := filter(s.Rows, func(row *Row) bool { return row.Value(key) > 0 })
	lines := Groups(rows, func(row *Row) string { return valuesOf(row.Params, without(s.Keys, key)) })
	for _, line := range lines {
		slices.SortStableFunc(line, by(func(row *Row) results.Number { return results.Number(row.Value(key)) }))
	}
	return lines
}

// findBreakingPoints says from what share of dead agents fewer than half of the trials
// recover. Settings that behave alike share a sentence.
func (s *Study) findBreakingPoints() {
	key := s.DeathKey()
	if key == "" {
		return
	}
	others := without(s.Varying(s.Rows), key)
	alike := Groups(s.linesAlong(key), func(line []*Row) string { return breakingPoint(line, key) })
	for _, lines := range alike[:min(len(alike), mostContests)] {
		var labels []string
		for _, line := range lines {
			labels = append(labels, words.Label(line[0].Params, others))
		}
		if s.name(lines[0][len(lines[0])-1]); others == nil || labels[0] == "" {
			s.say("Recovery %s.", breakingPoint(lines[0], key))
		} else {
			s.say("With %s, recovery %s.", words.List(labels, "and"), breakingPoint(lines[0], key))
		}
	}
}

func breakingPoint(line []*Row, key string) string {
	dead := func(row *Row) string { return fmt.Sprintf("%.3g%% dead", 100*row.Value(key)) }
	share := func(row *Row) string {
		return fmt.Sprintf("%s of trials recover (95%% interval %s)", words.Percent(row.TrialsMet.Mean), words.Bounds(row.TrialsMet, words.Percent))
	}
	at := slices.IndexFunc(line, func(row *Row) bool { return row.TrialsMet.Mean < 0.5 })
	switch last := line[len(line)-1]; at {
	case -1:
		return fmt.Sprintf("holds up to %s, where %s", dead(last), share(last))
	case 0:
		return fmt.Sprintf("has given way already at %s, where %s", dead(line[0]), share(line[0]))
	}
	return fmt.Sprintf("holds at %s and gives way by %s, where %s", dead(line[at-1]), dead(line[at]), share(line[at]))
}
