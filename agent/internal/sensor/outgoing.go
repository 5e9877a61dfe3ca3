package sensor

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
)

// Outgoing is a value that an agent keeps some peers up to date with.
type Outgoing struct {
	// Sent is the last value, which is yet to be sent Left times.
	Sent float64
	Left int
}

// Unsent differs from any value.
func Unsent() Outgoing { return Outgoing{Sent: math.NaN()} }

// Offer has a value sent so many times, if it has moved by more than least. It is compared with the
// last one sent, and not the last one offered. So small moves add up, and in silence every peer holds
// a value that is within least of the true one.
func (o *Outgoing) Offer(value, least float64, times int) {
	if !(math.Abs(value-o.Sent) <= least) {
		*o = Outgoing{value, times}
	}
}

// Averaged is a value that follows the mean of some proposals x + u, by the rule of step 3.
type Averaged struct {
	X    float64
	Past method.History
}

// Step takes step 3, and reports whether a move of more than epsilon is left for the next step. The
// paper's rule leaves none.
func (a *Averaged) Step(rule method.Rule, mean, epsilon float64) (unfinished bool) {
	step := [1]float64{a.Past.Step(rule, 0, mean-a.X, 1)}
	a.X += step[0]
	a.Past.Add(rule, step[:])
	for _, past := range a.Past {
		unfinished = unfinished || math.Abs(past) > epsilon
	}
	return unfinished || math.Abs(mean-a.X) > epsilon
}
