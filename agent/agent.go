package agent

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Radio is an agent's only access to the world; see fabric.Radio.
type Radio interface{ method.Radio }

// Turn is what an agent is given for one step. Agents that do not run at the
// same time can use the same Turn, and so share its scratch memory.
type Turn struct {
	fabric.Step
	Inbox *fabric.Inbox
	Radio Radio
	// Back is true in the first turn after an absence.
	Back bool

	// turn is the same with the scratch memory, as the method gets it.
	turn method.Turn
}

// Estimate is a keeper's value for a dead vertex.
type Estimate method.Estimate

// Input starts a batch of trials.
type Input struct {
	// The agent runs Method, or if that is nil the method that Protocol builds.
	Protocol *Protocol
	// Reading holds the sensor's value in each trial.
	Reading []float64
	// LowShot and HighShot, if not nil, model faulty hardware: they are added
	// to the coarsest low-pass and the finest high-pass value as it is stored.
	LowShot, HighShot []float64
	Method            method.Method
	// Gains, if not nil, multiplies the threshold of each subband.
	Gains []float64
}

// Agent is the state of one vertex. Call Start on the zero value.
type Agent struct {
	machine method.Machine
	width   int
}

// Start forgets the last batch, but keeps matrices that still apply.
func (a *Agent) Start(in Input) {
	if in.Method == nil {
		in.Method = in.Protocol.Build()
	}
	a.machine = in.Method.Start(a.machine, method.Input{Reading: in.Reading, LowShot: in.LowShot, HighShot: in.HighShot, Gains: in.Gains})
	a.width = len(in.Reading)
}

// Take takes one turn.
func (a *Agent) Take(t *Turn) error {
	t.turn.Step, t.turn.Inbox, t.turn.Radio, t.turn.Back = t.Step, t.Inbox, t.Radio, t.Back
	return a.machine.Take(&t.turn)
}

// Busy returns the trials in which the agent needs another step of the kind
// just taken: it lacks a message, is awake, or is repeating its total.
func (a *Agent) Busy() fabric.Lanes {
	if a.machine == nil {
		return 0
	}
	return a.machine.Busy()
}

// Values writes the agent's current value in each trial to dst, and returns the trials in which it has none.
func (a *Agent) Values(dst []float64) (blank fabric.Lanes) {
	if a.machine == nil {
		return 0
	}
	return a.machine.Value(dst)
}

// Wards appends the agent's estimates for the dead vertices in its charge.
func (a *Agent) Wards(estimates []Estimate) []Estimate {
	if a.machine == nil {
		return estimates
	}
	for _, e := range a.machine.Wards() {
		estimates = append(estimates, Estimate(e))
	}
	return estimates
}

// Bands returns a row of trials for each processed subband, from the finest
// high-pass one to the coarsest low-pass one. It is valid until the next Start.
func (a *Agent) Bands() []float64 { return a.machine.Bands() }

// Repairs returns what the agent has done about shots, and about the subbands of the dead.
func (a *Agent) Repairs() []method.Repair { return a.machine.Repairs() }

// Subbands returns the last and the first row of Bands.
//
// Deprecated: Use Bands.
func (a *Agent) Subbands() (low, high []float64) {
	bands := a.Bands()
	if len(bands) == 0 {
		return nil, nil
	}
	return bands[len(bands)-a.width:], bands[:a.width]
}

// Machine returns the state machine that the agent runs, or nil before the first Start.
func (a *Agent) Machine() method.Machine { return a.machine }
