package watch

import (
	"testing"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
)

func TestALargeRunIsThinnedButKeepsItsEnds(t *testing.T) {
	effort.Long(t)
	p := plantest.Plan(t, "graph: {kind: ring, vertices: 6000}\nsolver: {radius: 0, stop: fixed, max_iterations: 150}")
	trial, rows := p.Trial(0), ChooseFilmed(6000)
	job := p.Job([]*plan.Trial{trial}, plan.Faulty, false)
	job.Filmed = rows
	r := Replay(p, trial, plantest.RunJob(t, job)[0], nil, rows)
	first, last := r.Frames[0], r.Frames[len(r.Frames)-1]
	err := r.Check(6000)
	if err != nil || len(r.Rows) != store.MaxVertices || len(r.Frames)*len(r.Rows) > store.MaxCells || first.Look != 0 ||
		last.Look != 151 || r.Looks != 152 {
		t.Errorf("%d rows in %d of %d frames, from %d to %d: %v", len(r.Rows), len(r.Frames), r.Looks, first.Look, last.Look, err)
	}
}
