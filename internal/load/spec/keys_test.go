package spec

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func TestEveryKeySaysWhatItMeansAndWhoReadsIt(t *testing.T) {
	methods := strings.Fields("all own local async chebyshev bezout pyramid graphbior osgfb prt")
	for _, key := range AllKeys() {
		if !slices.Contains([]Role{RoleProblem, RoleDesign, RoleSolver, RoleTuning, RoleMeasure, RoleStudy}, RoleOf(key)) {
			t.Errorf("%s has the role %q", key, RoleOf(key))
		}
		readers := strings.Fields(tagOf(key, "by"))
		if strings.HasPrefix(key, "solver.") && len(readers) == 0 || len(lists.Without(readers, methods...)) > 0 {
			t.Errorf("%s is read by %q", key, readers)
		}
	}
}

func TestAKeyHasItsOwnTagOrItsSections(t *testing.T) {
	for key, want := range map[string]Role{
		"solver.radius": RoleSolver, "solver.tolerance": RoleTuning, "subband.highpass.level": RoleDesign,
		"faults.crash.0.fraction": RoleProblem, "faults": "",
	} {
		if got := RoleOf(key); got != want {
			t.Errorf("%s: got %q", key, got)
		}
	}
	if !ReadBy("solver.radius", "async") || ReadBy("solver.radius", "chebyshev") || !ReadBy("graph.kind", "own") {
		t.Error("the wrong methods read the radius or the graph")
	}
	got := onlyRole(RoleTuning, config.Config{Trials: 3, Solver: config.Solver{Damping: 0.5, Tolerance: 0.1}})
	if want := (config.Config{Solver: config.Solver{Tolerance: 0.1}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
