package recovery_test

import (
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
)

// Vertex 1 dies after it has sent its subbands, and a total of 0.5. Its totals go to these.
const (
	keeps = analyses + `
		restore 2 | gather 0 2 from 1
		restore 3 | died from 1       |  | keeps=1:2.5
		u 3
	`
	toItsBall = " to 2 11 3 10 4 9 5 for 1"
)

func TestAKeeperTakesSteps3And4(t *testing.T) {
	play(t, []script{
		{"it averages the newest proposal of each", nil, keeps + `
			v 3 | proxy_u 2 from 2 for 1; proxy_u 2 from 2 for 1 | proxy_v 1.5` + toItsBall + ` | keeps=1:3.5 idle
			v 4 | proxy_u 9 from 2 for 1 of 1                    |                              | keeps=1:3.5
			v 5 | proxy_u 3 from 2 for 1                         | proxy_v 2` + toItsBall},
		{"it keeps one that came before the news of the death", nil, analyses + `
			restore 2 | gather 0 2 from 1; proxy_u 2 from 2 for 1
			u 3       | died from 1
			v 3       |             | proxy_v 1.5` + toItsBall},
		{"it drops that of an agent who has died since", nil, keeps + `
			v 3 | proxy_u 2 from 2 for 1 | proxy_v 1.5` + toItsBall + `
			v 4 | died from 2            | proxy_v 1` + toItsBall},
		{"small moves add up", nil, keeps + `
			v 3 | proxy_u 1 from 2 for 1     | proxy_v 1` + toItsBall + `
			v 4 | proxy_u 1.012 from 2 for 1
			v 5 | proxy_u 1.024 from 2 for 1 | proxy_v 1.012` + toItsBall},
		{"it uses the rule", func(r *rig) { r.settings.Rule = dense.HeavyBall{Damping: 0.5, Last: 0.2} }, keeps + `
			v 3 |  | proxy_v 0.75` + toItsBall + ` | busy
			v 4 |  | proxy_v 0.925` + toItsBall},
		{"on lossy links it repeats a total", twice, keeps + `
			v 3 |  | proxy_v 1` + toItsBall + ` | busy
			v 4 |  | proxy_v 1` + toItsBall + ` | idle
			v 5`},
		{"or it sends one at every turn", func(r *rig) { r.settings.Incessant = true }, keeps + `
			v 3 |  | proxy_v 1` + toItsBall + `
			v 4 |  | proxy_v 1` + toItsBall + ` | idle`},
		{"it has the last word after a former keeper", nil, keeps + `
			v 3 |                        | proxy_v 1` + toItsBall + `
			v 4 | proxy_v 9 from 2 for 1 |                            | x=1 # of two as new, that of the lower ID stands
			v 5 | proxy_v 9 from 2 for 1 | proxy_v 1` + toItsBall + ` | x=1`},
		{"but not against one whom it takes for dead", nil, keeps + `
			v 3 | died from 2            | proxy_v 1` + toItsBall + `
			v 4
			v 5 | proxy_v 9 from 2 for 1`},
	})
}

func TestAnAgentProposesToTheKeeper(t *testing.T) {
	// At r = 2 it proposes for vertex 2, whose keeper is 1.
	wider := func(r *rig) { r.Problem.Radius = 2 }
	const proposes = analyses + `
		u 2 | died from 2 | proxy_u 1 to 1 for 2 | keeps=none
		u 3
	`
	play(t, []script{
		{"only when its proposal has moved, or a peer may have missed it", wider, proposes + `
			u 4 | back from 5 | proxy_u 1 to 1 for 2`},
		{"or the keeper has changed", wider, proposes + `
			u 4 | died from 1 | proxy_u 1 to 3 for 2`},
		{"and not for a vertex that is lost", wider, proposes + `
			u 4 | died from 1; died from 3 |  | keeps=1:2.5`},
	})
}
