package results

import "encoding/json"

// Inspection describes a scenario's graph and bank, without running it.
type Inspection struct {
	Format int `json:"format"`
	// Setup is the first graph and bank of the sweep, and Others are the rest.
	Setup
	Others []Setup `json:"others,omitempty"`
}

// Setup is one combination of a graph and a bank.
type Setup struct {
	// Params has the swept values of the first run that uses it.
	Params map[string]json.RawMessage `json:"params"`
	Graph  Structure                  `json:"graph"`
	// Bank and Radii are empty unless the method is the paper's polynomial bank.
	Bank  Stability `json:"bank,omitzero"`
	Radii []Cost    `json:"radii"`
	// Estimated is true if Radii comes from a sample of the vertices.
	Estimated bool `json:"estimated"`
	// Tolerance is the scenario's, relative to the signal. Accuracy is the scenario's, or else the same.
	Tolerance Number `json:"tolerance,omitzero"`
	Accuracy  Number `json:"accuracy,omitzero"`
	// Delivery is the scenario's. All traffic is for it.
	Delivery string `json:"delivery,omitempty"`
	// ToAccuracy forecasts what a run reports under that name, for each radius and each damping that the
	// scenario has at it.
	ToAccuracy []Outlook `json:"to_accuracy,omitempty"`
	// LeftOut lists the keys of the scenario that change the traffic of a run, but not that of the forecasts.
	LeftOut []string `json:"left_out,omitempty"`
}

// Structure describes a graph.
type Structure struct {
	Graph
	Components       int    `json:"components"`
	LargestComponent int    `json:"largest_component"`
	Isolated         int    `json:"isolated"`
	MinDegree        int    `json:"min_degree"`
	MeanDegree       Number `json:"mean_degree"`
	MaxDegree        int    `json:"max_degree"`
	// MeanBall and LargestBall give |B(k, r)| for the first few r from 0.
	MeanBall    []Number `json:"mean_ball"`
	LargestBall []int    `json:"largest_ball"`
	// Dimension and Density are Beurling's. The density holds for radii up to
	// DensityRadius, and if DensityExact for all.
	Dimension     int    `json:"dimension"`
	Density       Number `json:"density"`
	DensityRadius int    `json:"density_radius"`
	DensityExact  bool   `json:"density_exact"`
}

// Interval is a lower and an upper bound.
type Interval struct {
	Lower Number `json:"lower"`
	Upper Number `json:"upper"`
}

// Stability holds the paper's constants and bounds for a bank on a graph.
type Stability struct {
	Bandwidth         int  `json:"bandwidth"`
	SeparatesConstant bool `json:"separates_constant"`
	// Kappa is taken over [0, 2], and enters the bounds. KappaOnGraph is a
	// Lanczos estimate on this graph's spectrum.
	Kappa        Number   `json:"kappa"`
	KappaOnGraph Number   `json:"kappa_on_graph"`
	L2           Interval `json:"stability_l2"`
	Lp           Interval `json:"stability_lp"`
	// A least-squares synthesis filter's entries are at most
	// DecayScale·exp(−DecayRate·hops).
	DecayScale Number `json:"decay_scale"`
	DecayRate  Number `json:"decay_rate"`
	// If processing changes each subband by at most ε, the output moves by at
	// most these factors times ε. SubbandChange is the scenario's ε in ℓ∞.
	LeastSquaresError Number `json:"least_squares_error_factor"`
	BezoutError       Number `json:"bezout_error_factor"`
	SubbandChange     Number `json:"subband_change"`
}

// Cost is what Algorithm 1 needs at one radius, with no fault and no agent asleep.
type Cost struct {
	// Radius is r, and Delta is Theorem VII.2's bound on Norm.
	Radius int    `json:"radius"`
	Delta  Number `json:"delta"`
	// An iteration multiplies the error by a matrix E. Norm is ‖E‖∞, and Rate is its spectral
	// radius. The iteration converges exactly when Rate is below 1.
	Norm Number `json:"norm"`
	Rate Number `json:"rate"`
	// BestDamping gives the least spectral radius, which is BestRate.
	BestDamping Number `json:"best_damping"`
	BestRate    Number `json:"best_rate"`
	// If AsyncRate is below 1, agents on their own clocks converge whatever the delays, at the
	// scenario's damping. Above 1 they often still do.
	AsyncRate Number `json:"async_rate"`
	// RatesEstimated is true if the rates come from a part of a large graph, which can miss a
	// slower place.
	RatesEstimated bool `json:"rates_estimated,omitempty"`
	// These forecast the iterations and transmissions to reach the tolerance, as in the paper and
	// at BestDamping.
	Undamped Forecast `json:"undamped"`
	Damped   Forecast `json:"damped"`
	// BestToAccuracy is the setup's ToAccuracy at BestDamping.
	BestToAccuracy Outlook `json:"best_to_accuracy"`
	// Setup is the traffic before the first iteration. U and V are the traffic of one iteration.
	Setup Load `json:"setup"`
	U     Load `json:"u"`
	V     Load `json:"v"`
	// Memory is what an agent needs, and SimulatorBytes estimates what sdnsim needs for one trial.
	Memory         Memory `json:"memory"`
	SimulatorBytes Number `json:"simulator_bytes"`
}

// Forecast is the cost that follows from a rate. It is missing if the iteration diverges.
type Forecast struct {
	Iterations    Number `json:"iterations"`
	Transmissions Number `json:"transmissions"`
}

// Outlook is the forecast for one radius and damping, with the Rate and the AsyncRate at those.
type Outlook struct {
	Radius  int    `json:"radius"`
	Damping Number `json:"damping"`
	// Rule is as in a Run.
	Rule      string `json:"rule,omitempty"`
	Rate      Number `json:"rate"`
	AsyncRate Number `json:"async_rate"`
	Forecast
}
