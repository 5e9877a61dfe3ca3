package recovery_test

import (
	"testing"

	"github.com/sdnsim/sdnsim/network/fabric"
)

func TestWhichTotalStands(t *testing.T) {
	play(t, []script{
		{"a keeper's does only while its peer is taken for dead", nil, analyses + `
			u 2 | proxy_v 7 from 2 for 1 of 9 |  | x=0.5
			u 3 | died from 1                 |  | x=7
			u 4 | back from 1                 |  | x=0.5`},
		{"and only if it is newer than the peer's last", nil, analyses + `
			u 2 | proxy_v 7 from 2 for 1
			u 3
			u 4 | died from 1 |  | x=0.5`},
		{"the newest does, in whatever order they come", nil, analyses + `
			u 2 | died from 1; proxy_v 7 from 2 for 1 of 9; proxy_v 8 from 3 for 1 of 8 |  | x=7`},
		{"of two as new, that of the lower ID", nil, analyses + `
			u 2 | died from 1; proxy_v 8 from 3 for 1 of 9; proxy_v 7 from 2 for 1 of 9; proxy_v 9 from 4 for 1 of 9 |  | x=7`},
		{"a lost vertex has 0, but a value as new comes first", nil, analyses + `
			u 2 | died from 1; proxy_v from 2 for 1 of 9 |  | x=0
			u 3 | proxy_v 8 from 3 for 1 of 9            |  | x=8
			u 4 | proxy_v from 2 for 1 of 9              |  | x=8`},
	})
}

func TestAWordThatWasTooOldCountsOnceItIsRepeated(t *testing.T) {
	const outdated = analyses + `
		u 5 | died from 2 of 4; proxy_v from 3 for 2 of 3
	`
	for text, want := range map[string]fabric.Lanes{outdated: 0, outdated + "u 6 | proxy_v from 3 for 2 of 5": 1} {
		if got := (script{text: text}).play(t).Machine.(*rigged).keeper.Damaged(); got != want {
			t.Errorf("the trials with a lost vertex are %b, want %b, after %s", got, want, text)
		}
	}
}
