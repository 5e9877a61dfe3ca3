package report

import (
	_ "embed"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/scenario/results"
)

//go:embed picker.js
var pickerScript string

// mostPicked is the most readings that a page holds. Beyond that, --sensors picks.
const mostPicked = 200_000

// picker is what the page needs to plot any sensor of one run over time.
type picker struct {
	Run    string   `json:"-"`
	Labels []string `json:"labels"`
	Times  []string `json:"times"`
	// Input and Output are by time, and then by sensor.
	Input  [][]results.Number `json:"input"`
	Output [][]results.Number `json:"output"`
}

// newPicker returns nil for a run without several times, or with too many readings.
func newPicker(run string, v *results.Vertices) *picker {
	if len(v.Columns) < 2 || len(v.Columns)*len(v.Labels) > mostPicked {
		return nil
	}
	p := &picker{Run: run, Labels: v.Labels}
	for _, trial := range v.Columns {
		p.Times = append(p.Times, trial.Name)
		p.Input, p.Output = append(p.Input, figure.Numbers(trial.Input, 1)), append(p.Output, figure.Numbers(trial.Values, 1))
	}
	return p
}
