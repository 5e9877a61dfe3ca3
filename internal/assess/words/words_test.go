package words

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1234567), "1,234,567"}, {Count(2.26), "2.3"}, {Count(results.Number(math.NaN())), Absent},
		{Rounded(9999), "9,999"}, {Rounded(50228), "50.2k"}, {Rounded(999_600), "1.00M"}, {Energy(593_000), "593 mJ"},
		{Error(0.284), "0.28"}, {Error(4.26e-11), "4.3e-11"}, {Error(2.8e6), "2.8e6"},
		{Percent(0.99999), "99.99%"}, {Percent(1), "100%"}, {Percent(1e-5), "0.01%"}, {Percent(0.0025), "0.25%"}, {Percent(0.1), "10%"},
		{Percent(0), "0%"}, {text.Bytes(1536.0), "1.50 KiB"}, {Format("%+.1f", -1e-9), "+0.0"}, {Format("%+.1f", -0.06), "-0.1"},
		{Accuracy(1e-6 / 100), "1e-8"}, {Accuracy(0.01), "0.01"}, {Time(0.5, true), "500 ms"}, {Time(0.5, false), "0.5"},
		{Relative(results.Estimate{Mean: 200, Low: results.Number(math.NaN()), Median: 20, Worst: 900}, Count), "20 (worst 900)"},
		{Relative(results.Estimate{Mean: 200, Low: 190, High: 210}, Count), "200 ±5%"},
		{Absolute(results.Estimate{Mean: 2, Low: 1.5, High: 2.5}, As("%+.1f")), "+2.0 ±0.5"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestLabelsUseWordsAndNotKeyPaths(t *testing.T) {
	params := map[string]json.RawMessage{
		"faults.crash.0.fraction": []byte("0.2"), "solver": []byte(`{"radius": 1, "kind": "local"}`),
		"case": []byte(`"mine"`), "faults.shot": []byte("[]"),
	}
	for want, keys := range map[string][]string{
		"crash fraction = 0.2": {"faults.crash.0.fraction"}, "mine (local, r = 1)": {"solver", "case"}, "default shot": {"faults.shot"},
	} {
		if got := Label(params, keys); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
