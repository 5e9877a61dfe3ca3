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
	// Findings says what the study found, bad news first.
	Findings []string `json:"findings"`
	// Graph is that of the first run.
	Graph Graph `json:"graph"`
	// Sweep lists the swept keys in the scenario's order.
	Sweep     []string     `json:"sweep"`
	Runs      []*Run       `json:"runs"`
	Cheapest  []Cheapest   `json:"cheapest,omitempty"`
	Published []Comparison `json:"published,omitempty"`
	// Recommended has the run, from 1, with the least estimated risk in each set of rivals.
	Recommended []int `json:"recommended,omitempty"`
	// Pooled has an entry for each set of runs that differ only in the seed.
	Pooled   []Pool    `json:"pooled"`
	Contests []Contest `json:"contests,omitempty"`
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
	// RandomGraph is true if another seed would give another graph.
	RandomGraph bool `json:"random_graph,omitempty"`
	// Problem is equal for runs that, given one seed, face the same graph, data, faults
	// and links. Design is equal for those that make the same choices outside the section
	// "solver". Both count from 1, and are 0 in results of releases before 0.3.0.
	Problem int `json:"problem,omitempty"`
	Design  int `json:"design,omitempty"`
	// Geographic is true if the vertices' positions are longitudes and latitudes.
	Geographic bool `json:"geographic,omitempty"`
	// Method is "local", "async", "chebyshev" or "bezout" for the paper's bank, or another kind of
	// bank, or with OwnMethod the name of the user's algorithm. Only the first two have a Radius.
	Method    string `json:"method"`
	OwnMethod bool   `json:"own_method,omitempty"`
	Radius    *int   `json:"radius,omitempty"`
	// Damping goes with Radius. Bitrate and Deadline are 0 unless they were given.
	Damping float64 `json:"damping,omitempty"`
	Bitrate float64 `json:"bitrate,omitempty"`
	// Clocked is true if the agents' own clocks enter the Time.
	Clocked  bool    `json:"clocked,omitempty"`
	Deadline float64 `json:"deadline,omitempty"`

	// Status is the worst of the trials': "completed", "converged",
	// "max_iterations" or "diverged". Statuses counts the trials with each.
	Status   string         `json:"status"`
	Statuses map[string]int `json:"statuses"`
	// Verdict is the worst of the trials', and Verdicts counts the trials with each.
	Verdict  Verdict         `json:"verdict"`
	Verdicts map[Verdict]int `json:"verdicts"`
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
	// IdleFaults has the keys of the faults that were asked for and struck nothing.
	IdleFaults []string `json:"idle_faults,omitempty"`

	Figures
	// Stein is nil without signal.noise_sd.
	Stein *Stein `json:"stein,omitempty"`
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

// Stein is Stein's estimate of the squared error, which needs no clean signal.
type Stein struct {
	// Risk is the output's mean squared error over the noise's variance, so that 1 is no
	// gain. By chance it can be below 0.
	Risk          Number `json:"risk"`
	StandardError Number `json:"standard_error"`
	// Withheld, if there is no estimate, says which of its assumptions fails.
	Withheld string `json:"withheld,omitempty"`
}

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

// Cheapest compares rivals that differ only in their solver, its radius or its damping.
// Runs are numbered from 1.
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
