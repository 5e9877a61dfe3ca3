package replay

import (
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
)

func TestNumbersKeepTheirSignAndThreeDigits(t *testing.T) {
	for _, value := range []float64{0, 1, -1, 3.14159e-12, -2.5e20, math.NaN()} {
		got := Number(pack(nil, value), 0)
		if math.IsNaN(got) != math.IsNaN(value) || math.Abs(got-value) > 0.002*math.Abs(value) {
			t.Errorf("%g became %g", value, got)
		}
	}
}

func TestALargeRunIsThinnedButKeepsItsEnds(t *testing.T) {
	p := plantest.Plan(t, "graph: {kind: ring, vertices: 6000}\nsolver: {radius: 0, stop: fixed, max_iterations: 150}")
	trial, rows := p.Trial(0), Choose(6000)
	job := p.Job([]*plan.Trial{trial}, plan.Faulty, false)
	job.Filmed = rows
	r := New(p, trial, plantest.RunJob(t, job)[0], rows)
	first, last := r.Frames[0], r.Frames[len(r.Frames)-1]
	if err := r.Check(6000); err != nil || len(r.Rows) != MaxVertices || len(r.Frames)*len(r.Rows) > MaxCells || first.Look != 0 || last.Look != 151 || r.Looks != 152 {
		t.Errorf("%d rows in %d of %d frames, from %d to %d: %v", len(r.Rows), len(r.Frames), r.Looks, first.Look, last.Look, err)
	}
}
