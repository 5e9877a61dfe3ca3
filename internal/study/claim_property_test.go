package study_test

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
	kinds := []string{"study.FigureClaim", "study.BestClaim", "study.FailureClaim", "study.SinkClaim", "advice", "an idle limit"}
	for _, kind := range kinds {
		if seen[kind] == 0 && *scenarios >= 100 && len(seen) > 3 {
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
	for _, c := range checkStudy(t, r, s.axes) {
		if kinds = append(kinds, fmt.Sprintf("%T", c)); s.takesAdvice(t, c) {
			kinds = append(kinds, "advice")
		}
	}

	same := func(change string, other *results.Results) {
		if other == nil {
			t.Errorf("the scenario is refused when %s", change)
		} else if !slices.Equal(other.Findings, r.Findings) {
			t.Errorf("when %s, the findings are\n%q\nand not\n%q", change, other.Findings, r.Findings)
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

// takesAdvice checks that the scenario accepts each setting that a claim advises, and reports whether there was any.
// Advice for only some rows cannot be set for all.
func (s sketch) takesAdvice(t *testing.T, c study.Claim) (tried bool) {
	failure, _ := c.(study.FailureClaim)
	for _, advice := range failure.Advice {
		if setting := strings.Replace(advice, ": ", "=", 1); setting != advice && failure.Name == "" {
			if tried = true; s.run(t, writing{unit: 1, more: []string{setting}}) == nil {
				t.Errorf("the scenario refuses %s", advice)
			}
		}
	}
	return tried
}

func sameTraffic(a, b *results.Results) bool {
	return slices.EqualFunc(a.Runs, b.Runs, func(a, b *results.Run) bool {
		return maps.Equal(a.Traffic, b.Traffic) && maps.Equal(a.Statuses, b.Statuses) && a.Iterations == b.Iterations
	})
}

// Few of the random scenarios have sizes that a sink can serve, or batteries.
func TestCrossoversAndLifetimesHold(t *testing.T) {
	t.Parallel()
	radio := []string{"graph.kind=ring", "repeats=2", "solver.tolerance=1e-2", "network={bitrate: 1000, delivery: broadcast}"}
	solvers := axis{"solver", "kind", "", []string{"local", "chebyshev"}}
	sizes := axis{"graph", "vertices", "N = ", []string{"9", "30", "200"}}
	for want, s := range map[string]sketch{
		"busiest radio from N = ":    {settings: radio, axes: []axis{sizes, solvers}},
		"The most is with chebyshev": {settings: append(radio, "graph.vertices=30", "network.energy.battery=10"), axes: []axis{solvers}},
	} {
		r := s.run(t, writing{unit: 1})
		if checkStudy(t, r, s.axes); !strings.Contains(strings.Join(r.Findings, " "), want) {
			t.Errorf("%q is not in %q", want, r.Findings)
		}
	}
}
