package results

import (
	"encoding/json"
	"math"
	"slices"
	"testing"
)

func TestANumberThatIsNotFiniteIsNullInJSON(t *testing.T) {
	data, err := json.Marshal([]Number{0.5, Number(math.Inf(-1)), Number(math.NaN())})
	if string(data) != "[0.5,null,null]" || err != nil {
		t.Fatalf("got %s and %v", data, err)
	}
	var back []Number
	if err := json.Unmarshal(data, &back); err != nil || back[0] != 0.5 || !math.IsNaN(float64(back[1])) {
		t.Errorf("got %v and %v", back, err)
	}
}

func TestFiguresThatAReleaseDidNotStoreAreMissingAndNotZero(t *testing.T) {
	var f Figures
	if err := json.Unmarshal([]byte(`{"headline": {"gain": 2}, "snr": {}, "faults": {"dead": 3}}`), &f); err != nil {
		t.Fatal(err)
	}
	later := []Number{f.Headline.Intact, f.Headline.Blank, f.SNR.EstimatedGain, f.Faults.Lacking, f.Faults.Shots, f.FinalError()}
	if slices.ContainsFunc(later, Number.Finite) || f.Headline.Gain != 2 || f.Faults.Dead != 3 {
		t.Errorf("got %+v", f)
	}
}

func TestOnlyTheTwoBestVerdictsAreMet(t *testing.T) {
	for _, verdict := range verdicts {
		if verdict.Met() != (verdict.Compare(VerdictFixed) < 0) || verdict.Compare(VerdictWrong) > 0 {
			t.Errorf("%q is out of order", verdict)
		}
	}
}
