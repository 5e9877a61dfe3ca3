package plan

import (
	"reflect"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// This fails for a new key of the solver that the rule was meant to read, and does not.
func TestEveryKeyOfTheIterationChangesTheRule(t *testing.T) {
	step := func(s config.Solver) float64 {
		return RuleOf(s).Step(1, 1, slices.Repeat([]float64{1}, RuleOf(s).Memory()))
	}
	for _, field := range spec.Fields(reflect.TypeFor[config.Solver]()) {
		key := "solver." + field.Tag.Get("key")
		if spec.RoleOf(key) != spec.RoleSolver || field.Type.Kind() != reflect.Float64 {
			continue
		}
		changed := config.Solver{Damping: 1}
		reflect.ValueOf(&changed).Elem().FieldByIndex(field.Index).SetFloat(0.25)
		if step(changed) == step(config.Solver{Damping: 1}) {
			t.Errorf("%s has no effect on RuleOf(…).Step", key)
		}
	}
}
