// Package plantest gives tests a plan, and runs its trials, without package scenario.
package plantest

import (
	"testing"

	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
)

// Plan returns the plan of a scenario's first point.
func Plan(t testing.TB, yaml string) *plan.Plan {
	t.Helper()
	document, err := spec.Parse("s.yaml", yaml, nil)
	if err != nil {
		t.Fatal(err)
	}
	p, err := new(plan.Planner).Plan(document.Points[0])
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Run runs a variant of one trial on the agents.
func Run(t testing.TB, p *plan.Plan, trial *plan.Trial, variant plan.Variant) *engine.Trial {
	t.Helper()
	return RunJob(t, p.Job([]*plan.Trial{trial}, variant, false))[0]
}

// RunJob runs any job.
func RunJob(t testing.TB, job *engine.Job) []*engine.Trial {
	t.Helper()
	engines := engine.NewEngines(engine.SharedSystem(zap.NewNop()))
	defer engines.Close()
	outcomes, err := engines.Main().Run(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return outcomes
}
