package sensor

import (
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
)

func TestAnAgentAndTheYardstickProcessTheBandsAlike(t *testing.T) {
	operators := []bank.Operator{{Rule: bank.Soft, Level: 1}, {Rule: bank.Soft, Level: 1}, {}}
	// The finest band has a shot of 10 and twice the threshold, and the low-pass one a shot of 100.
	want := []float64{3 + 10 - 2, 4 - 1, 5 + 100}

	var c Coefficients
	c.Allot(3, method.Input{Reading: []float64{0}, HighShot: []float64{10}, LowShot: []float64{100}, Gains: []float64{2, 1, 1}})
	copy(c.All(), []float64{3, 4, 5})
	c.SufferShots()
	for band, operator := range operators {
		c.Process(band, operator)
	}
	if !slices.Equal(c.All(), want) {
		t.Errorf("the agent has %v", c.All())
	}

	bands := [][]float64{{3}, {4}, {5.5}}
	ProcessCentrally(&method.Problem{
		HighShots: map[int32]float64{0: 10}, LowShots: map[int32]float64{0: 100},
		Gains: [][]float64{{2}, nil, nil}, Undone: []method.Repair{{Band: 2, Value: 0.5}},
	}, bands, operators, []float64{1})
	if !slices.Equal(slices.Concat(bands...), want) {
		t.Errorf("the yardstick has %v", bands)
	}
}

func TestOnTheEdgeOfAThresholdTheAgentsSideIsRight(t *testing.T) {
	hard := []bank.Operator{{Rule: bank.Hard, Level: 1}}
	for _, agents := range []float64{0, 1} {
		bands := [][]float64{{1}}
		if ProcessCentrally(&method.Problem{Bands: [][]float64{{agents}}}, bands, hard, []float64{1}); bands[0][0] != agents {
			t.Errorf("where the agent has %g the yardstick has %v", agents, bands)
		}
	}
	var unaided method.Problem
	if ProcessCentrally(&unaided, [][]float64{{1}}, hard, []float64{1}); !unaided.Tied {
		t.Error("the tie goes unnoticed")
	}
}
