// Package results defines what a scenario produces. The types are the format
// of results.json, which docs/results.md explains field by field.
package results

import (
	"encoding/json"
	"math"
)

// Format is the version of the stored results.
const Format = 1

// Number is a figure that may be missing. In JSON, one that is not finite is
// null, and null reads back as NaN.
type Number float64

// Finite reports whether the number is neither NaN nor infinite.
func (n Number) Finite() bool { return math.Abs(float64(n)) <= math.MaxFloat64 }

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Finite() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = Number(math.NaN())
	return json.Unmarshal(data, (*float64)(n))
}

// Results holds the runs of a scenario.
type Results struct {
	Format int `json:"format"`
	// Complete is false if the sweep was cut short.
	Complete bool   `json:"complete"`
	Title    string `json:"title,omitempty"`
	// Graph is that of the first run.
	Graph Graph `json:"graph"`
	// Sweep lists the swept keys in the scenario's order.
	Sweep     []string     `json:"sweep"`
	Runs      []*Run       `json:"runs"`
	Cheapest  []Cheapest   `json:"cheapest,omitempty"`
	Published []Comparison `json:"published,omitempty"`
	// Recommended has the run, from 1, with the best estimated gain on each set of data.
	Recommended []int `json:"recommended,omitempty"`
}

// Graph gives the size of a graph.
type Graph struct {
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
}

// Run is one point of the sweep. Its figures are means over the trials.
type Run struct {
	// Params has the value of each swept key.
	Params map[string]json.RawMessage `json:"params"`
	Graph  Graph                      `json:"graph"`
	Trials int                        `json:"trials"`
	// Geographic is true if the vertices' positions are longitudes and latitudes.
	Geographic bool `json:"geographic,omitempty"`
	// Method is "local", "chebyshev" or "bezout" for the paper's bank, or another kind of
	// bank, or with OwnMethod the name of the user's algorithm. Only the first has a Radius.
	Method    string `json:"method"`
	OwnMethod bool   `json:"own_method,omitempty"`
	Radius    *int   `json:"radius,omitempty"`

	// Status is the worst of the trials': "completed", "converged",
	// "max_iterations" or "diverged". Statuses counts the trials with each.
	Status   string         `json:"status"`
	Statuses map[string]int `json:"statuses"`
	// WrongAnswer is true if, in any of WrongTrials, faults left the agents away
	// from the solution for good. MetTolerance is true if they came to rest at
	// the solution in all, with every value that the data determines.
	WrongAnswer  bool `json:"wrong_answer"`
	WrongTrials  int  `json:"wrong_trials"`
	MetTolerance bool `json:"met_tolerance"`
	// WrongCause is the likely cause in the first wrong trial.
	WrongCause Cause `json:"wrong_cause,omitempty"`
	// RadiusNeeded, if any vertex was stranded, is the radius that has a live
	// agent within r hops of each.
	RadiusNeeded int `json:"radius_needed,omitempty"`
	// RelativeTolerance is the solver's tolerance on the scale of SolutionError.
	RelativeTolerance Number `json:"relative_tolerance,omitempty"`

	Figures
	// Spread holds the standard deviations of the same figures over the trials.
	// It is nil for one trial.
	Spread *Figures `json:"spread,omitempty"`

	// BusiestRow is the vertex that spent most energy in the first trial. Results name a
	// vertex by its row in Vertices, from 1, and so do not depend on the labels.
	BusiestRow int `json:"busiest_row,omitempty"`
	// Setup is what it would take the agents to learn their balls. Like Sink it is
	// computed, is no part of Traffic, and is nil in results of release 0.1.0.
	Setup *Load `json:"setup,omitempty"`
	Sink  *Sink `json:"sink,omitempty"`
	// Calibration is what thresholds in sigmas cost, once for all trials. It is simulated,
	// and is no part of Traffic.
	Calibration *Load `json:"calibration,omitempty"`

	// Delta is Theorem VII.2's bound on Contraction.
	Delta   Number  `json:"delta"`
	Memory  Memory  `json:"memory"`
	Filters Filters `json:"filters"`
}

// Cause says why an answer is wrong.
type Cause string

// The causes.
const (
	CauseDead         Cause = "dead agents"
	CauseMissing      Cause = "missing readings"
	CauseLoss         Cause = "lost messages"
	CausePatience     Cause = "too little patience"
	CauseNoRoute      Cause = "no route"
	CauseStranded     Cause = "stranded vertices"
	CauseFinalStop    Cause = "final stop"
	CauseConditioning Cause = "too little data left"
)

// Memory gives the bytes that an agent needs.
type Memory struct {
	Mean    Number `json:"mean"`
	Largest Number `json:"largest"`
}

// Filters holds the bank as coefficients of the Chebyshev polynomials Tⱼ(t−1).
// Only Bezout synthesis has synthesis filters.
type Filters struct {
	Lowpass           []float64 `json:"lowpass"`
	Highpass          []float64 `json:"highpass"`
	SynthesisLowpass  []float64 `json:"synthesis_lowpass,omitempty"`
	SynthesisHighpass []float64 `json:"synthesis_highpass,omitempty"`
}

// Cheapest compares runs that differ only in their radius or solver. Runs are
// numbered from 1.
type Cheapest struct {
	Among []int `json:"among"`
	// Run met the tolerance, and was as accurate as its rivals were asked to be,
	// with the fewest transmissions. LocalRun did so among the runs of
	// Algorithm 1, at Radius. They are nil if none did.
	Run      *int `json:"run"`
	LocalRun *int `json:"local_run"`
	Radius   *int `json:"radius"`
}

// Comparison sets a row of published figures beside the measured ones.
type Comparison struct {
	Label  string `json:"label"`
	Source string `json:"source"`
	Field  string `json:"field"`
	// Over names what changes along the row, and At gives its values.
	Over string   `json:"over"`
	At   []string `json:"at"`
	// Quoted marks a method that sdnsim does not run.
	Quoted     bool     `json:"quoted"`
	Published  []Number `json:"published"`
	Measured   []Number `json:"measured"`
	Difference []Number `json:"difference"`
}
