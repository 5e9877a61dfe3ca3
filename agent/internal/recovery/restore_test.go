package recovery_test

import (
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
)

// With the readings 8, 2 and 4, the high-pass value of vertex 1 is −2, and the threshold adds 2 to that.
const (
	asks = analyses + `
		restore 2 | died from 1 | restore to 2 for 2 | busy
	`
	restores = asks + `
		restore 3 | restore 4 from 2 | restore 0 2 to 2 11 3 10 4 for 1
	`
)

func TestRestoring(t *testing.T) {
	play(t, []script{
		{"it asks for the readings that it lacks, and sends what the threshold changed", nil, restores + `
			restore 4`},
		{"for the reading of another dead vertex it asks that one's keeper", nil, analyses + `
			restore 2 | died from 1; died from 2 | restore to 3 for 2
			restore 3 | restore 4 from 3 for 2   | restore 0 2 to 2 11 3 10 4 for 1`},
		{"the ward's reading stands in for a lost one", nil, analyses + `
			restore 2 | died from 1; died from 2; died from 3 | restore 0 1.5 to 2 11 3 10 4 for 1; proxy_v to 1 3 4 11 5 10 6 for 2`},
		{"even if it had that reading before the vertex was lost", nil, restores + `
			restore 4 | died from 2; died from 3 | restore 0 1.5 to 2 11 3 10 4 for 1; proxy_v to 1 3 4 11 5 10 6 for 2`},
		{"it makes do without an answer, and starts again if one comes", nil, asks + `
			restore 3 |                  | restore 0 1.5 to 2 11 3 10 4 for 1
			restore 4 | restore 4 from 2 | restore 0 2 to 2 11 3 10 4 for 1`},
		{"it asks another when the one that it asked has died", nil, asks + `
			restore 3 | died from 2 | restore to 3 for 2`},
		{"on lossy links it asks again, and repeats the subbands", twice, asks + `
			restore 3 |                  | restore to 2 for 2
			restore 4 | restore 4 from 2 | restore 0 2 to 2 11 3 10 4 for 1
			restore 5 |                  | restore 0 2 to 2 11 3 10 4 for 1
			restore 6`},
		{"subbands that the dead vertex sent itself need no restoring", nil, analyses + `
			restore 2 | gather 0 7 from 1
			restore 3 | died from 1`},
		{"but it passes them on after a return", nil, analyses + `
			restore 2 | gather 0 7 from 1
			restore 3 | died from 1
			restore 4 | back from 3 | restore 0 7 to 2 11 3 10 4 for 1`},
		{"it answers for any reading that it has heard, and for no other", nil, analyses + `
			restore 2 | restore from 2 for 11; restore from 2 for 0; restore from 2 for 3 | restore 6 to 2 for 11; restore 8 to 2`},
		{"it applies the low-pass operator too", func(r *rig) { r.Bank.Lowpass = bank.Operator{Rule: bank.Soft, Level: 1} }, asks + `
			restore 3 | restore 4 from 2 | restore -1 2 to 2 11 3 10 4 for 1`},
		{"the threshold has the ward's own gain", func(r *rig) { r.Bank.SharesGains = true }, `
			analysis  |                                                        | analysis 8 1 to 1 11
			restore 1 | analysis 2 0.3 from 1; analysis 6 1 from 11
			restore 2 | died from 1                                            | restore to 2 for 2
			restore 3 | restore 4 from 2                                       | restore 0 0 to 2 11 3 10 4 for 1`},
		{"it has the last word after a former keeper", nil, restores + `
			restore 4 | restore 0 9 from 2 for 1 of 4 | restore 0 2 to 2 11 3 10 4 for 1`},
	})
}

func TestAKeeperReportsTheSubbandsThatItRestored(t *testing.T) {
	got := script{text: restores}.play(t).Repairs()
	for i := range got {
		got[i].Value = float64(float32(got[i].Value))
	}
	want := []method.Repair{{About: 1, Kind: method.Restored, Band: 0, Value: 0}, {About: 1, Kind: method.Restored, Band: 1, Value: 4}}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
