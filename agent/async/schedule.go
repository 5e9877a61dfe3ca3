package async

import (
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// The exchange number of a tick says what the observer is waiting for. It changes what an agent
// reports as Busy, and nothing that it does.
const (
	awaitingAnalysis int32 = -1
	awaitingSetup    int32 = -2
	awaitingRest     int32 = 1
)

// observer lets time pass, and watches. After an error it does nothing.
type observer struct {
	*Method
	clock method.Synchronizer
	step  fabric.Step
	err   error
	// longest is the longest journey of any message so far.
	longest float64
	// lastNews is the last tick at which a fault was to come, or an agent had more than watching to do.
	lastNews int32
}

// Play implements method.Method.
func (m *Method) Play(clock method.Synchronizer) error {
	o := &observer{Method: m, clock: clock, step: fabric.Step{Phase: method.PhaseTick, Exchange: awaitingRest, Lanes: 1}}
	o.step.Radius = m.Traits().Ball
	clock.Arrive(method.AtStart)
	clock.BeginSolve()
	if !m.guarded() {
		// The sensors read at time 0. An agent that crashes at the synthesis has sent just that.
		o.tick(method.NoOptions)
		clock.Arrive(method.AtSynthesis)
		return o.iterate(0)
	}
	// The moments of faults mean what they do in step, so that both face the same problem.
	o.await(awaitingAnalysis)
	clock.Arrive(method.AtSynthesis)
	o.await(awaitingSetup)
	o.step.Exchange = awaitingRest
	return o.iterate(o.step.Round)
}

func (o *observer) tick(options method.Options) (echo method.Echo) {
	if o.err == nil {
		o.step.Round++
		echo, o.err = o.clock.Step(o.step, options)
		o.longest = max(o.longest, echo.Longest)
	}
	return echo
}

// await lets time pass until no agent is short of a point of the setup. The last tick lets all read
// their mail, since some may be about to die.
func (o *observer) await(point int32) {
	// Each layer of a cluster of the dead takes a detection. Only hopeless links take longer than this.
	const spare = 20
	limit := float64(o.step.Round) + float64(spare+o.step.Radius)*float64(o.detection())
	o.step.Exchange = point
	for echo := o.tick(method.NoOptions); echo.Busy != 0 && float64(o.step.Round) < min(limit, 1e9); {
		echo = o.tick(method.SkipIdle)
	}
	o.tick(method.NoOptions)
}

// iterate counts nominal periods from a tick, until the run ends. Those in which agents only watch each other
// do not count towards the limit, or the observer's own caution could decide the verdict.
func (o *observer) iterate(start int32) error {
	var changes []float64 // of the periods that count
	for iteration := 1; o.err == nil; iteration++ {
		o.clock.Arrive(iteration)
		o.clock.CountIteration(iteration, 1)
		mayEnd := !o.Fixed && iteration >= o.clock.LastFault()
		for end := start + o.Clocks.LastTick(iteration); o.err == nil && o.step.Round < end; {
			if silent := o.tick(method.SkipIdle) == (method.Echo{}); silent && mayEnd && !o.erasure() {
				break
			}
		}
		// All must have read their mail before a fault, and where the links are never silent.
		options := method.Observe | method.SkipIdle
		if iteration < o.clock.LastFault() || o.erasure() {
			options = method.Observe
		}
		rests := o.rests(o.tick(options), iteration)
		if o.err != nil {
			break
		}
		counts := !o.erasure() || o.Fixed || o.lastNews == o.step.Round
		if counts {
			changes = append(changes, o.clock.Changes(0)[iteration-1])
		}
		switch {
		case rests && mayEnd:
			o.clock.End(1, method.Converged)
			return o.close()
		case o.Limit.Reached(len(changes)):
			sensor.EndAtLimit(o.clock, 1, o.Fixed)
			return o.close()
		case counts && sensor.Stalled(changes, o.clock.LastFault(), o.Limit):
			o.clock.End(1, sensor.StatusAtEnd(changes, method.Stalled))
			return o.close()
		case !o.Fixed && sensor.EndExploded(o.clock, 1) == 0:
			return o.close()
		}
	}
	return o.err
}

// rests reports whether nothing more will happen. With erasure, agents ask after each other for ever.
// So all else must have stopped for as long as an answer can take, and after a death for as long as
// finding it can.
func (o *observer) rests(echo method.Echo, iteration int) bool {
	if !o.erasure() {
		return echo == method.Echo{}
	}
	if echo.Busy != 0 || iteration <= o.clock.LastFault() {
		o.lastNews = o.step.Round
		return false
	}
	wait := o.Clocks.Ticks(2 * o.longest)
	if len(o.Failing) > 0 || o.clock.LastFault() > 0 {
		wait = o.detection()
	}
	return o.step.Round-o.lastNews >= wait
}

// detection returns the most ticks that an agent can take to give up on a peer that it watches.
func (o *observer) detection() int32 {
	firings := float64(trustedFirings + o.Questions + 1)
	answer := max(o.firstAllowance(2*o.step.Radius), o.Clocks.Ticks(2*roundTripMargin*o.longest))
	return o.Clocks.Ticks(firings*o.Clocks.LongestPeriod()) + answer
}

// close lets the messages of the last step arrive.
func (o *observer) close() error {
	_, err := o.clock.Step(fabric.Step{}, method.NoOptions)
	return err
}
