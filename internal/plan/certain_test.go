package plan_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/sdnsim/sdnsim/agent/rivals"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
)

func TestSparingTheRequestsOnCertainLinksChangesNothing(t *testing.T) {
	const base = "graph: {kind: circulant, vertices: 9, offsets: [1, 2]}\nsolver: {updates: totals}\n"
	for _, bank := range []string{"pyramid", "graphbior", "prt"} {
		for _, faults := range []string{
			"faults: {recovery: erasure, crash: [{vertices: [4], at: start}]}",
			"faults: {crash: [{vertices: [4], at: start}]}",
			"faults: {crash: [{vertices: [2]}]}", // which only one stage of graphBior's synthesis misses
			"network: {routing: fixed, cut: [[7, 8]]}",
			"network: {loss: 0.01}", "network: {jitter: 1, deadline: 1.99}",
		} {
			p := plantest.Plan(t, fmt.Sprintf("%sbank: {kind: %s}\n%s", base, bank, faults))
			job := p.Job([]*plan.Trial{p.Trial(0)}, plan.Faulty, false)
			got := plantest.RunJob(t, job)
			switch m := job.Method.(type) {
			case *rivals.Pyramid:
				m.Links.Certain = false
			case *rivals.Bipartite:
				m.Links.Certain = false
			case *rivals.PRT:
				m.Links.Certain = false
			}
			if want := plantest.RunJob(t, job); !reflect.DeepEqual(got, want) {
				t.Errorf("%s with %s sent %+v, want %+v", bank, faults, got[0].TotalTraffic(), want[0].TotalTraffic())
			}
		}
	}
}
