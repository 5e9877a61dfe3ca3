package claim_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var scenarios = flag.Int("scenarios", effort.Of(6, 150), "how many scenarios the checker of findings draws")

func TestEveryFindingHoldsAndSurvivesAChangeOfConvention(t *testing.T) {
	var lock sync.Mutex
	seen := map[string]int{}
	t.Run("scenario", func(t *testing.T) {
		for i := range *scenarios {
			t.Run(fmt.Sprint(i), func(t *testing.T) {
				t.Parallel()
				kinds := checkScenario(t, rand.New(rand.NewPCG(29, uint64(i))))
				lock.Lock()
				defer lock.Unlock()
				for _, kind := range kinds {
					seen[kind]++
				}
			})
		}
	})
	t.Log(seen)
	for _, kind := range []string{"claim.Shares", "claim.Best", "claim.Wrong", "claim.Missed", "claim.Sink", "an idle limit"} {
		if seen[kind] == 0 && *scenarios >= 24 && len(seen) > 8 {
			t.Errorf("no scenario had %s: %v", kind, seen)
		}
	}
}

// checkScenario draws one, and returns the kinds of thing that it checked.
func checkScenario(t *testing.T, random *rand.Rand) (kinds []string) {
	var s sketch
	var r *results.Results
	plain := writing{unit: 1}
	for r == nil {
		s = drawSketch(random)
		r = s.run(t, plain)
	}
	t.Logf("%q\n%s", s.overrides(plain), strings.Join(r.Findings, "\n"))
	// This is all that the checker takes from package study.
	claims := study.New(r).Claims
	newAudit(t, r, s.axes).check(claims)
	for _, c := range claims {
		kinds = append(kinds, fmt.Sprintf("%T", c))
	}

	same := func(change string, other *results.Results) {
		if other == nil {
			t.Errorf("the scenario is refused when %s", change)
		} else if got := sentences(study.New(other).Claims); got != sentences(claims) {
			t.Errorf("when %s, the findings are\n%s\nand not\n%s", change, got, sentences(claims))
		}
	}
	if len(s.axes) > 0 {
		same("the sweep is reversed", s.run(t, writing{unit: 1, reversed: true}))
		same("the sweep is over sections", s.run(t, writing{unit: 1, inSections: true}))
	}
	if s.scales {
		same("the signal is scaled", s.run(t, writing{unit: math.Pow10(3 - 6*random.IntN(2))}))
	}
	limit := []string{"solver.max_iterations=80", "network.max_detour=200", "solver.patience=30"}[random.IntN(3)]
	if raised := s.run(t, writing{unit: 1, more: []string{limit}}); raised != nil && sameTraffic(r, raised) {
		same("no run reaches "+limit, raised)
		kinds = append(kinds, "an idle limit")
	}
	return kinds
}

func sentences(claims []claim.Claim) string {
	var all []string
	for _, c := range claims {
		all = append(all, c.Sentences())
	}
	return strings.Join(all, "\n")
}

func sameTraffic(a, b *results.Results) bool {
	return slices.EqualFunc(a.Runs, b.Runs, func(a, b *results.Run) bool {
		return maps.Equal(a.Traffic, b.Traffic) && maps.Equal(a.Statuses, b.Statuses) && a.Iterations == b.Iterations
	})
}
