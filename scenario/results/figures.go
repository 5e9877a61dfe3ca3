package results

import (
	"encoding/json"
	"math"
)

// Figures are the measurements that differ from trial to trial.
type Figures struct {
	// Headline has the figures to quote.
	Headline Headline `json:"headline"`
	// Iterations is summed over the levels. For the Chebyshev solver it is the degree.
	Iterations Number `json:"iterations"`
	// Error has the largest error after each iteration of the finest level, over the largest clean
	// value. Here a vertex without a value counts as 0.
	Error []Number `json:"error"`
	// Change has the largest step of any live agent in each iteration.
	Change []Number `json:"change"`
	// These say what each entry of Error took: all transmissions, and the most energy of any
	// radio.
	TransmissionsSoFar []Number `json:"transmissions_so_far"`
	EnergySoFar        []Number `json:"energy_so_far"`
	// Contraction is the mean factor by which an iteration shrank the change.
	Contraction Number `json:"contraction"`
	// SolutionError is the largest distance from the central solution, relative to its size.
	SolutionError Number `json:"solution_error"`
	// SNR is like the ratios in Headline, but counts a vertex without a value as 0. It adds
	// survivor_l2, for the live agents alone, and estimated_gain, from Stein's estimate.
	SNR SNR `json:"snr"`
	// SurvivorError is the last Error, over the live agents that have a value.
	SurvivorError Number `json:"survivor_error"`
	// ErrorByDistance has the largest change that crashes, shots and cuts cause at each number of
	// hops from the nearest. DecayBound is Theorem VI.1's bound on it, for one level of least
	// squares.
	ErrorByDistance []Number `json:"error_by_distance"`
	DecayBound      []Number `json:"decay_bound"`
	// Faults counts what became of vertices and shots.
	Faults Faults `json:"faults"`
	// Time is the virtual time that the run took. With a bitrate, Airtime is the longest that any
	// radio was on the air in one phase, or on a shared channel any radio and its neighbours.
	Time    Number `json:"time"`
	Airtime Number `json:"airtime,omitzero"`
	// Lifetime, with a battery, is how many such trials pass before the first radio is flat, each with the sleep
	// until the next reading. LifetimeTime is how long they take.
	Lifetime     Number `json:"lifetime,omitzero"`
	LifetimeTime Number `json:"lifetime_time,omitzero"`
	// Traffic has an entry for each phase, and a total. RecoveryTraffic sums the phases that the
	// paper's protocol lacks.
	Traffic         map[string]Traffic `json:"traffic"`
	RecoveryTraffic Traffic            `json:"recovery_traffic"`
	// Busiest has the most that any one agent sent and received, or caused by sending, and the
	// most that any one radio did.
	Busiest Load `json:"busiest"`
}

// FinalError returns the last Error, or NaN if there is no clean signal.
func (f *Figures) FinalError() Number {
	if len(f.Error) == 0 {
		return Number(math.NaN())
	}
	return f.Error[len(f.Error)-1]
}

// Headline says what became of all vertices, and how accurate those with a value are.
type Headline struct {
	// These are shares of all vertices, and sum to 1. A vertex is Blank if it has no value. It is
	// Spoiled if its value is further than faults.affected_level from the central solution with the
	// same noise and no fault, and otherwise Intact.
	Intact  Number `json:"intact"`
	Spoiled Number `json:"spoiled"`
	Blank   Number `json:"blank"`
	// WithoutValue counts the vertices that have no value, either their own or a keeper's.
	WithoutValue Number `json:"without_value"`
	// Error is the largest error of any vertex that has a value, over the largest clean value. Curve
	// has it after each iteration.
	Error Number   `json:"error"`
	Curve []Number `json:"curve"`
	// These are signal-to-noise ratios in dB, over the same vertices. Gain is OutputL2 less InputL2.
	InputL2    Number `json:"input_l2"`
	OutputL2   Number `json:"output_l2"`
	InputLinf  Number `json:"input_linf"`
	OutputLinf Number `json:"output_linf"`
	Gain       Number `json:"gain"`
	// GainLiving is the Gain over the live agents, and GainRecovered that over the values that keepers hold.
	GainLiving    Number `json:"gain_living"`
	GainRecovered Number `json:"gain_recovered"`
}

// UnmarshalJSON implements json.Unmarshaler, as for Faults.
func (h *Headline) UnmarshalJSON(data []byte) error {
	type fields Headline
	missing := Number(math.NaN())
	*h = Headline{Intact: missing, Spoiled: missing, Blank: missing, GainLiving: missing, GainRecovered: missing}
	return json.Unmarshal(data, (*fields)(h))
}

// SNR holds signal-to-noise ratios in dB.
type SNR struct {
	InputL2    Number `json:"input_l2"`
	OutputL2   Number `json:"output_l2"`
	InputLinf  Number `json:"input_linf"`
	OutputLinf Number `json:"output_linf"`
	// SurvivorL2 is OutputL2 over the live agents that have a value.
	SurvivorL2 Number `json:"survivor_l2"`
	// EstimatedGain is Stein's estimate of OutputL2 − InputL2, which needs no clean signal.
	EstimatedGain Number `json:"estimated_gain"`
}

// UnmarshalJSON implements json.Unmarshaler, as for Faults.
func (s *SNR) UnmarshalJSON(data []byte) error {
	type fields SNR
	*s = SNR{EstimatedGain: Number(math.NaN())}
	return json.Unmarshal(data, (*fields)(s))
}

// Faults counts vertices by what happened to them.
type Faults struct {
	// Dead counts the vertices without a live agent. It includes MissingReadings, and the
	// Recovered, whose keepers have the right value.
	Dead            Number `json:"dead"`
	MissingReadings Number `json:"missing_readings"`
	Recovered       Number `json:"recovered"`
	// Undetermined counts the live agents without a value. Only a node of your own algorithm can lack one.
	Undetermined Number `json:"undetermined"`
	// Lacking counts the vertices that have no value, though the central solution has one for them.
	Lacking Number `json:"lacking"`
	// Parts is how many more connected parts the survivors form than the graph had. A dead agent that
	// relays keeps its links.
	Parts Number `json:"parts"`
	// RecoveredError is like SurvivorError, over the values that keepers hold.
	RecoveredError Number `json:"recovered_error"`
	// RecoveryTime runs from the last crash or return until all values that the agents end with are there, and stay
	// within faults.affected_level of the solution. It is missing unless each trial is met, with no shots left,
	// or gets there in its fixed iterations.
	RecoveryTime Number `json:"recovery_time"`
	// Returned counts the agents that were away, and are back at the end.
	Returned Number `json:"returned"`
	// Shots counts the values hit at agents that lived to use them. ShotsUndone counts the
	// readings among them that were replaced, and the coefficients restored to 10⁻⁸.
	Shots       Number `json:"shots"`
	ShotsUndone Number `json:"shots_undone"`
	// FalseAlarms counts the values changed though no shot had hit them. It is missing where
	// measured readings may hold real spikes.
	FalseAlarms Number `json:"false_alarms"`
	// Replaced counts the readings replaced. Suspect counts the vertices that may hold a shot
	// which the evidence did not single out.
	Replaced Number `json:"replaced"`
	Suspect  Number `json:"suspect"`
	// Affected counts the vertices that the faults changed by more than faults.affected_level.
	// AffectedRadius is the farthest one's distance.
	Affected       Number `json:"affected"`
	AffectedRadius Number `json:"affected_radius"`
}

// UnmarshalJSON implements json.Unmarshaler. A figure that the release which
// stored the results did not measure is missing, and not 0.
func (f *Faults) UnmarshalJSON(data []byte) error {
	type fields Faults
	missing := Number(math.NaN())
	*f = Faults{Lacking: missing, Parts: missing, RecoveredError: missing, RecoveryTime: missing, Shots: missing}
	return json.Unmarshal(data, (*fields)(f))
}
