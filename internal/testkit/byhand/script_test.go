package byhand

import (
	"runtime"
	"sync"
	"testing"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/network"
)

// spectator notes that a script has failed, without failing the test.
type spectator struct {
	testing.TB
	failed bool
}

func (s *spectator) Fatalf(string, ...any) {
	s.failed = true
	runtime.Goexit()
}

// Every test of the protocol rests on this.
func TestAScriptFailsAtWhateverIsUntrue(t *testing.T) {
	spline, _ := bank.Spline(1)
	pair, _ := network.Grid(1, 2)
	m := &cascade.Bezout{Synthesis: spline.Pair}
	m.Pair, m.Gram, m.Highpass = spline.Pair, spline.Gram, make([]bank.Operator, 1)
	script := Script{Method: m, Graph: pair, Input: method.Input{Reading: []float64{6}}}
	// Of the readings 6 and 2, the subbands are the mean and half the difference.
	for line, holds := range map[string]bool{
		"gather | analysis 2 from 1 | gather 4 2 to 1":                 true,
		"gather | analysis 2 from 1 | gather _ 2 to 1 | suspects=none": true,
		"gather | analysis 4 from 1 | gather 4 2 to 1":                 false,
		"gather | analysis 2 from 1 | gather _ to 1":                   false,
		"gather | analysis 2 from 1 | gather 4 2 to":                   false,
		"gather | analysis 2 from 1 |":                                 false,
		"gather | analysis 2 from 1 | gather 4 2 to 1 | suspects=1":    false,
		"gather | rumour 2 from 1   | gather 4 2 to 1":                 false,
	} {
		watching := &spectator{TB: t}
		var playing sync.WaitGroup
		playing.Go(func() { script.Play(watching, "analysis | | analysis 6 to 1\n"+line) })
		if playing.Wait(); watching.failed == holds {
			t.Errorf("%q: failed is %v", line, watching.failed)
		}
	}
}
