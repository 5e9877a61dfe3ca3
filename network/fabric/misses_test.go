package fabric_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/sdnsim/sdnsim/network/fabric"
)

func TestMissesAreKeptWhoeverIsFirstAndForgottenByAReset(t *testing.T) {
	var m fabric.Misses
	for _, slots := range []int{8, 3, 20} {
		if m.Reset(slots); m.Made() {
			t.Errorf("%d slots: the table is made before any miss", slots)
		}
		// Only the odd steps miss anything in the first batch, and only the even ones in the second.
		parity := 1 - slots%2
		want := make([]fabric.Lanes, slots)
		var radios sync.WaitGroup
		for slot := range want {
			want[slot] = 1 << slot
			radios.Go(func() { m.Of(parity)[slot] = 1 << slot })
		}
		radios.Wait()
		if got := m.Of(parity); !m.Made() || !slices.Equal(got, want) {
			t.Errorf("%d slots: the misses are %v, want %v", slots, got, want)
		}
		if got := m.Of(1 - parity); !slices.Equal(got, make([]fabric.Lanes, slots)) {
			t.Errorf("%d slots: the other steps have the misses %v", slots, got)
		}
	}
}
