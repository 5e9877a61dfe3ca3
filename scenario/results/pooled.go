package results

import "encoding/json"

// Estimate is a mean over the runs of a Pool, and its 95% interval. The interval is
// Student's for a mean, which needs two runs, and Wilson's for a share.
type Estimate struct {
	Mean Number `json:"mean"`
	Low  Number `json:"low"`
	High Number `json:"high"`
}

// Pool sums up a set of runs that differ only in the seed.
type Pool struct {
	// Params has the swept values other than the seed, and Runs lists the runs.
	Params map[string]json.RawMessage `json:"params"`
	Runs   []int                      `json:"runs"`
	// Verdict is the worst of the runs', and Verdicts counts the runs with each.
	Verdict  Verdict         `json:"verdict"`
	Verdicts map[Verdict]int `json:"verdicts"`
	// MetTolerance and WrongAnswer are shares of the runs. TrialsMet is the share of all their
	// trials that met the tolerance.
	MetTolerance Estimate `json:"met_tolerance"`
	WrongAnswer  Estimate `json:"wrong_answer"`
	TrialsMet    Estimate `json:"trials_met"`
	// These pool the runs' Headline.
	Error        Estimate `json:"error"`
	WithoutValue Estimate `json:"without_value"`
	SNR          Estimate `json:"snr"`
	SNRLinf      Estimate `json:"snr_linf"`
	Gain         Estimate `json:"gain"`
	// EstimatedGain follows from the mean of Stein's risk, or for one run from its standard error.
	// A bound is missing where the risk is not above 0.
	EstimatedGain Estimate `json:"estimated_gain"`
	// These pool the costs. Energy is that of the busiest radio, in microjoules.
	Iterations    Estimate `json:"iterations"`
	Transmissions Estimate `json:"transmissions"`
	Messages      Estimate `json:"messages"`
	Energy        Estimate `json:"energy"`
	Time          Estimate `json:"time"`
	// Affected pools that count, and ShotsUndone is a share of all shots.
	Affected    Estimate `json:"affected"`
	ShotsUndone Estimate `json:"shots_undone"`
}

// Contest names the best among rivals: pools that face the same graph, data, faults and
// links, and differ in a designer's choices. Pools are numbered from 1.
type Contest struct {
	// Goal is what the rivals compete for, such as transmissions, time or snr. Among numbers their
	// pools from 1.
	Goal  Goal  `json:"goal"`
	Among []int `json:"among"`
	// Winner was the best on the most seeds, namely on Wins of the Seeds. It is 0 if none could
	// win.
	Winner int `json:"winner"`
	Wins   int `json:"wins"`
	Seeds  int `json:"seeds"`
}

// Goal is what the rivals of a Contest compete for.
type Goal string

// The goals.
const (
	GoalTransmissions Goal = "transmissions" // Cheapest.Run
	GoalRadius        Goal = "radius"        // Cheapest.LocalRun
	GoalUndamped      Goal = "undamped"      // the same, among the runs with a damping of 1
	GoalTime          Goal = "time"          // with a bitrate, the least Time among those that Cheapest compares
	GoalLocalTime     Goal = "local_time"    // the same, among the runs of Algorithm 1
	GoalEnergy        Goal = "energy"        // and the least energy of the busiest radio
	GoalRisk          Goal = "risk"          // Results.Recommended
	GoalSNR           Goal = "snr"           // the highest Headline.OutputL2
	GoalSNRLinf       Goal = "snr_linf"      // the highest Headline.OutputLinf
)
