package report

import (
	"testing"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestADateWithItsYearLastIsFoundOnlyAsItIsSpelled(t *testing.T) {
	trials := []results.Column{{Name: "01/02/2024"}, {Name: "02/01/2024"}, {Name: "2024-03-04T08:00"}}
	const none = -1
	for when, want := range map[string]int{"02/01/2024": 1, "2024-03-04 08:00": 2, "2024-01-02": none, "03/04/2024 08:00": none} {
		got, err := findTrial(trials, when)
		if err != nil {
			got = none
		}
		if got != want {
			t.Errorf("%s gives trial %d, want %d", when, got, want)
		}
	}
}
