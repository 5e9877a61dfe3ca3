package results

import "encoding/json"

// Estimate sums up a figure over the runs of a Pool.
type Estimate struct {
	// Mean has a 95% interval from Low to High, unless those are missing. For a share it is distribution-free.
	Mean Number `json:"mean"`
	Low  Number `json:"low"`
	High Number `json:"high"`
	// Median, Worst and Best are taken over the runs.
	Median Number `json:"median"`
	Worst  Number `json:"worst"`
	Best   Number `json:"best"`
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
	Intact        Estimate `json:"intact"`
	Spoiled       Estimate `json:"spoiled"`
	Blank         Estimate `json:"blank"`
	Error         Estimate `json:"error"`
	WithoutValue  Estimate `json:"without_value"`
	SNR           Estimate `json:"snr"`
	SNRLinf       Estimate `json:"snr_linf"`
	Gain          Estimate `json:"gain"`
	GainLiving    Estimate `json:"gain_living"`
	GainRecovered Estimate `json:"gain_recovered"`
	// EstimatedGain follows from the mean of Stein's risk, or for one run from its standard error.
	// A bound is missing where the risk is not above 0.
	EstimatedGain Estimate `json:"estimated_gain"`
	// These pool the costs until the agents stopped. Energy is what the busiest radio spends, in microjoules.
	Iterations    Estimate `json:"iterations"`
	Transmissions Estimate `json:"transmissions"`
	Messages      Estimate `json:"messages"`
	Energy        Estimate `json:"energy"`
	Time          Estimate `json:"time"`
	// ToAccuracy pools the costs up to the accuracy at which the pool is compared with its rivals.
	// It is left out unless every trial got there.
	ToAccuracy *Costs `json:"to_accuracy,omitempty"`
	// Ratio divides the table's cost by the cheapest rival's on the same seed. Its mean is geometric. The cost is the time if the
	// rivals compete in that, and otherwise the transmissions.
	Ratio Estimate `json:"ratio"`
	// RecoveryTime pools that of the runs' faults.
	RecoveryTime Estimate `json:"recovery_time"`
	// Lifetime and LifetimeTime pool those of the runs.
	Lifetime     Estimate `json:"lifetime"`
	LifetimeTime Estimate `json:"lifetime_time"`
	// Affected and FalseAlarms pool those counts, and ShotsUndone is a share of all shots.
	Affected    Estimate `json:"affected"`
	FalseAlarms Estimate `json:"false_alarms"`
	ShotsUndone Estimate `json:"shots_undone"`
}

// Costs pools the runs' Price for one accuracy.
type Costs struct {
	Accuracy      float64  `json:"accuracy"`
	Iterations    Estimate `json:"iterations"`
	Transmissions Estimate `json:"transmissions"`
	Messages      Estimate `json:"messages"`
	Energy        Estimate `json:"energy"`
	Time          Estimate `json:"time"`
}

// Contest names the best among rivals: pools that face the same graph, data, faults and
// links, and differ in a designer's choices. Pools are numbered from 1.
type Contest struct {
	// Goal is what the rivals compete for, such as transmissions, time or snr. Among numbers their
	// pools from 1.
	Goal  Goal  `json:"goal"`
	Among []int `json:"among"`
	// Accuracy is the one at which costs are compared, and is left out if they are those until the agents stop.
	// It is the scenario's, or else the least power of ten that every rival which met its tolerance reached on every seed.
	Accuracy float64 `json:"accuracy,omitempty"`
	// Winner beat each of its rivals, and was the best on Wins of the Seeds. It is 0 if none did.
	Winner int `json:"winner"`
	Wins   int `json:"wins"`
	Seeds  int `json:"seeds"`
	// Tied then lists the pools that the evidence cannot tell from the best, with the best itself.
	Tied []int `json:"tied,omitempty"`
}

// Goal is what the rivals of a Contest compete for.
type Goal string

// The goals.
const (
	GoalTransmissions Goal = "transmissions" // the fewest
	GoalRadius        Goal = "radius"        // the same, among the pools of Algorithm 1
	GoalUndamped      Goal = "undamped"      // the same, among those with a damping of 1
	GoalTime          Goal = "time"          // with a bitrate or clocks, the least time
	GoalLocalTime     Goal = "local_time"    // the same, among the pools of Algorithm 1
	GoalEnergy        Goal = "energy"        // and the least energy of the busiest radio
	GoalRisk          Goal = "risk"          // the least risk by Stein's estimate
	GoalSNR           Goal = "snr"           // the highest gain, on the vertices at which all rivals have values
	GoalSNRLinf       Goal = "snr_linf"      // the highest Headline.OutputLinf
)
