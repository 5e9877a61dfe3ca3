// Package results defines what a scenario produces. The types are the format of results.json,
// and the lists in docs/results.md are made from the comments on their fields.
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
	// Format is 1.
	Format int `json:"format"`
	// Complete is false if the sweep was cut short.
	Complete bool `json:"complete"`
	// Title is the scenario's title.
	Title string `json:"title,omitempty"`
	// Findings has the sentences that lead the output. There are at most three.
	Findings []string `json:"findings"`
	// Graph counts the vertices and edges of the first run.
	Graph Graph `json:"graph"`
	// Sweep lists the swept keys in the scenario's order.
	Sweep []string `json:"sweep"`
	// Runs has an entry for each point of the sweep. Other fields number them from 1.
	Runs []*Run `json:"runs"`
	// Published sets each row of published values beside the measured ones.
	Published []Comparison `json:"published,omitempty"`
	// Pooled has an entry for each set of runs that differ only in the seed.
	Pooled []Pool `json:"pooled"`
	// Contests names the best of those pools among their rivals.
	Contests []Contest `json:"contests,omitempty"`
}

// Graph gives the size of a graph.
type Graph struct {
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
}

// Run is one point of the sweep. Its figures are means over the trials.
type Run struct {
	// These are the swept values, the size of the graph, and the number of trials.
	Params map[string]json.RawMessage `json:"params"`
	Graph  Graph                      `json:"graph"`
	Trials int                        `json:"trials"`
	// RandomGraph is true if another seed would give another graph.
	RandomGraph bool `json:"random_graph,omitempty"`
	// Problem is equal for runs that face the same graph, data, faults and links. Design is equal
	// for those that make the same choices outside the solver.
	Problem int `json:"problem,omitempty"`
	Design  int `json:"design,omitempty"`
	// Answer is a weighted sum of the first trial's central solution. Your own algorithm competes in cost with the runs that have the same.
	Answer Number `json:"answer,omitempty"`
	// Geographic is true if the positions are longitudes and latitudes.
	Geographic bool `json:"geographic,omitempty"`
	// Method is local, async, chebyshev or bezout for the paper's bank, or else the kind of bank.
	// With OwnMethod it is the name of your algorithm.
	Method    string `json:"method"`
	OwnMethod bool   `json:"own_method,omitempty"`
	// These repeat the scenario's settings, where they apply. Clocked is true if the agents' own
	// clocks enter the time.
	Radius   *int    `json:"radius,omitempty"`
	Damping  float64 `json:"damping,omitempty"`
	Bitrate  float64 `json:"bitrate,omitempty"`
	Clocked  bool    `json:"clocked,omitempty"`
	Deadline float64 `json:"deadline,omitempty"`
	Levels   int     `json:"levels,omitempty"`
	Accuracy float64 `json:"accuracy,omitempty"`
	// Battery is in joules, and Interval is the time from one reading to the next, if the scenario gives them.
	Battery  float64 `json:"battery,omitempty"`
	Interval float64 `json:"interval,omitempty"`
	// SharedChannel is true if radios take turns, and MeasuredLinks if each link has a quality of its own.
	SharedChannel bool `json:"shared_channel,omitempty"`
	MeasuredLinks bool `json:"measured_links,omitempty"`
	// Rule says in words how the rule of step 3 differs from the paper's, if it does.
	Rule string `json:"rule,omitempty"`
	// Period is the clocks' nominal one, and AffectedLevel holds for the first trial. Both may be
	// defaults.
	Period        float64 `json:"period,omitempty"`
	AffectedLevel float64 `json:"affected_level,omitempty"`
	// Tolerance is the ε of step 6, in the first trial. Patience is how often a total is sent, and Requests how often a lost
	// reading or subband is asked for, in the trial that allows most. All three may be defaults.
	Tolerance float64 `json:"tolerance,omitempty"`
	Patience  int     `json:"patience,omitempty"`
	Requests  int     `json:"requests,omitempty"`
	// Status is the worst of the trials', and Statuses counts the trials with each.
	Status   string         `json:"status"`
	Statuses map[string]int `json:"statuses"`
	// Verdict is the worst of the trials', and Verdicts counts the trials with each.
	Verdict  Verdict         `json:"verdict"`
	Verdicts map[Verdict]int `json:"verdicts"`
	// WrongAnswer is true if any trial was wrong, and WrongTrials counts those.
	WrongAnswer bool `json:"wrong_answer"`
	WrongTrials int  `json:"wrong_trials"`
	// MetTolerance is true if every trial met the tolerance.
	MetTolerance bool `json:"met_tolerance"`
	// Causes counts, by verdict, the trials in which each cause was shown.
	Causes map[Verdict]map[Cause]int `json:"causes,omitempty"`
	// DetourNeeded is the network.max_detour that would allow every route, in the trials where that limit was the cause.
	DetourNeeded int `json:"detour_needed,omitempty"`
	// AllowsErasure is true if the scenario has faults.recovery: erasure, or could have it.
	AllowsErasure bool `json:"allows_erasure,omitempty"`
	// RelativeTolerance is the solver's tolerance on the scale of SolutionError.
	RelativeTolerance Number `json:"relative_tolerance,omitempty"`
	// StruckBy lists the kinds of fault that struck any trial: crash, shot, cut, loss, delay or gap.
	StruckBy []Fault `json:"struck_by,omitempty"`
	// IdleFaults has the keys of the faults that were asked for and struck nothing.
	IdleFaults []string `json:"idle_faults,omitempty"`
	Figures
	// ToAccuracy has the cost of each power of ten from 0.1 down to 10⁻¹², and of the scenario's
	// Accuracy, as far as any trial got.
	ToAccuracy []Price `json:"to_accuracy,omitempty"`
	// Stein estimates the error without a clean signal. It needs signal.noise_sd.
	Stein *Stein `json:"stein,omitempty"`
	// Spread has the standard deviation of each figure over the trials, if there are several.
	Spread *Figures `json:"spread,omitempty"`
	// BusiestRow is the row in vertices.csv of the radio that spent most in the first trial.
	BusiestRow int `json:"busiest_row,omitempty"`
	// Setup is what agents would send to learn their balls: a greeting to each neighbour, and the
	// neighbours' IDs to the ball. It is computed, and is in no total.
	Setup *Load `json:"setup,omitempty"`
	// Sink is the computed cost of sending all readings to one vertex, and the outputs back.
	Sink *Sink `json:"sink,omitempty"`
	// Calibration is what thresholds in sigmas cost, once for all trials. It is simulated, and is
	// in no total.
	Calibration *Load `json:"calibration,omitempty"`
	// Delta is Theorem VII.2's bound on Contraction.
	Delta Number `json:"delta"`
	// Memory has the mean and the largest bytes of an agent's working numbers. With b the size of
	// a ball, Algorithm 1 holds 2b(σ) + 2b(2r+σ) + b(r)·b(2r+2σ) numbers, and its vectors.
	Memory Memory `json:"memory"`
	// Filters has the bank as coefficients of the Chebyshev polynomials Tⱼ(t−1).
	Filters Filters `json:"filters"`
}

// Price is what a trial spent up to the iteration from which on every value was within an
// accuracy of the central solution. Only the observer knows when that is.
type Price struct {
	// Accuracy is relative to the solution's size, and Reached counts the trials that got there.
	Accuracy float64 `json:"accuracy"`
	Reached  int     `json:"reached"`
	// These are means over all trials. One that did not get there counts with all that it spent.
	Iterations    Number `json:"iterations"`
	Transmissions Number `json:"transmissions"`
	Messages      Number `json:"messages"`
	Energy        Number `json:"energy"`
	Time          Number `json:"time"`
}

// Stein is Stein's estimate of the squared error, which needs no clean signal.
type Stein struct {
	// Risk is the output's mean squared error over the noise's variance, so that 1 is no gain. By
	// chance it can be below 0, and StandardError says how uncertain it is.
	Risk          Number `json:"risk"`
	StandardError Number `json:"standard_error"`
	// Withheld says which assumption fails, if there is no estimate.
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
