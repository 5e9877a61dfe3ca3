package plan

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/network/fabric"
)

// Patience is how long agents keep trying.
type Patience struct {
	// Iterations is for a total, and Repeats for a one-off exchange.
	Iterations, Repeats int
	// Short is true if agents may well give up on a message that could arrive.
	Short bool
}

// mostTries limits the default.
const mostTries = 200

// ample returns a patience that shows whether this one was too short.
func (p Patience) ample() Patience {
	return Patience{Iterations: max(4*p.Iterations, mostTries), Repeats: max(4*p.Repeats, mostTries)}
}

// choosePatience follows, like the timeouts of a real network, from the quality of
// the links and not from who has died: all tries of a message over the worst
// route should fail once in 10¹². given, if not 0, overrides it.
func choosePatience(c fabric.Conditions, worst hardship, given int) (p Patience) {
	const failure = 1e-12
	hops, arrives := float64(worst.hops), (1-c.Loss)*worst.arrives
	lateSteps := 0.0
	if c.Deadline > 0 {
		lateSteps = math.Floor(hops * slowestHop(c) / c.Deadline)
	}
	tries := func(success, delay float64) int {
		success *= freshness(c, worst.hopLoss)
		needed := math.Ceil(math.Log(failure) / math.Log1p(-max(success, 1e-9)))
		needed = max(needed, 1) + math.Ceil(delay)
		chosen := cmp.Or(given, int(min(needed, mostTries)))
		p.Short = p.Short || float64(chosen) < needed
		return chosen
	}
	// An iteration is two steps, and a repeat needs a request and its answer.
	iterations, repeats := tries(arrives, lateSteps/2), tries(arrives*arrives, lateSteps)
	p.Iterations, p.Repeats = iterations, repeats
	return p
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
