package engine

import (
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
)

func TestFaultsStrikeInOrderOfTime(t *testing.T) {
	in := Input{Reading: make([]float64, 3)}
	in.Faults = in.Faults.With(
		Fault{Moment: 4, Kind: Crash, Vertex: 1, Relays: true}, Fault{Moment: 4, Kind: Return, Vertex: 1},
		Fault{Moment: 2, Kind: Crash, Vertex: 1}, Fault{Moment: method.AtSynthesis, Kind: LowShot, Vertex: 2, Amplitude: 1},
	).With(Fault{Moment: method.AtStart, Kind: Crash, Vertex: 0, Relays: true})
	for moment, want := range map[int][]bool{ // who lives, and then who relays
		1: {false, true, true, true, true, true},
		2: {false, false, true, true, false, true},
		4: {false, false, true, true, true, true},
	} {
		if alive, relays := in.After(moment); !slices.Equal(append(alive, relays...), want) {
			t.Errorf("after %d, %v live and %v relay", moment, alive, relays)
		}
	}
	moments, gone := in.Faults.Moments(), in.Faults.GoneBy(2)
	if !slices.Equal(moments, []int{method.AtStart, 2, 4}) || !slices.Equal(gone, []int32{0}) || len(in.Faults.At(4)) != 2 {
		t.Errorf("the network changes at %v, and %v are gone", moments, gone)
	}
}
