package progress

import (
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
)

func TestTheStatusAtTheLimit(t *testing.T) {
	for name, c := range map[string]struct {
		changes []float64
		want    method.Status
	}{
		"falling":                     {[]float64{1, 0.5, 0.25, 0.1}, method.MaxIterations},
		"a bump":                      {[]float64{1, 3, 2, 1}, method.MaxIterations},
		"rising past twice the first": {[]float64{1, 1.2, 1.7, 2.5}, method.Diverged},
		"rising while it oscillates":  {[]float64{1, 0.2, 2, 0.4, 4}, method.Diverged},
		"a million times the first":   {[]float64{1, 2e6}, method.Diverged},
		"not a number":                {[]float64{1, math.NaN()}, method.Diverged},
	} {
		if got := statusAtLimit(c.changes, false); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
