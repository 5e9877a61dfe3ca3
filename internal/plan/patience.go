package plan

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Patience is how long agents keep trying.
type Patience struct {
	// Iterations is for a total, and Repeats for a one-off exchange.
	Iterations, Repeats int
	// Risk is why agents may well give up on a message that could arrive, or "".
	Risk results.Cause
}

// A route counts as none if mostTries would probably not get one request and its answer through. No wait
// is then of use, and agents give up after hopelessTries.
const mostTries, hopelessTries = 100_000, 200

// choosePatience follows, like the timeouts of a real network, from the worst route: all tries of a message
// over it should fail once in 10¹². given, if not 0, overrides it.
func choosePatience(c fabric.Conditions, worst hardship, given int) Patience {
	const failure = 1e-12
	arrives, fresh := (1-c.Loss)*worst.arrives, freshness(c, worst.hopLoss)
	lateSteps := 0.0
	if c.Deadline > 0 {
		lateSteps = math.Floor(float64(worst.hops) * slowestHop(c) / c.Deadline)
	}
	tries := func(success, delay float64) int {
		return int(min(max(1, math.Ceil(math.Log(failure)/math.Log1p(-success*fresh)))+math.Ceil(delay), mostTries))
	}
	// An iteration is two steps, and a repeat needs a request and its answer.
	p := Patience{Iterations: tries(arrives, lateSteps/2), Repeats: tries(arrives*arrives, lateSteps)}
	switch {
	case 1/(arrives*arrives*fresh)+lateSteps > mostTries:
		p = Patience{Iterations: hopelessTries, Repeats: hopelessTries, Risk: results.CauseNoRoute}
	case given > 0 && given < p.Repeats:
		p.Risk = results.CausePatience
	case p.Repeats == mostTries:
		p.Risk = results.CauseNoRoute
	}
	return Patience{Iterations: cmp.Or(given, p.Iterations), Repeats: cmp.Or(given, p.Repeats), Risk: p.Risk}
}

func slowestHop(c fabric.Conditions) float64 {
	if c.LossyHops() {
		return (c.Latency + c.Jitter) * float64(1+c.Retries)
	}
	return c.Latency + c.Jitter
}

// lossLeft is the chance that a hop fails in all its tries. Retries do not help a broadcast,
// or a link in a burst.
func lossLeft(c fabric.Conditions, loss float64) float64 {
	if c.Broadcast || c.Burst > 0 {
		return loss
	}
	return math.Pow(loss, float64(1+c.Retries))
}

// freshness is the chance that a link has forgotten its state by the next try, two
// steps later. Only such a try is a new chance.
func freshness(c fabric.Conditions, hopLoss float64) float64 {
	least := 1.0
	for _, rate := range []float64{c.Loss, hopLoss} {
		if c.Burst > 0 && rate > 0 && rate < 1 {
			memory := 1 - 1/(max(c.Burst, rate/(1-rate))*(1-rate))
			least = min(least, 1-memory*memory)
		}
	}
	return least
}
