package method

import (
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Machine is one vertex's deterministic state machine. Lists of values have an
// entry for each trial that it carries.
type Machine interface {
	// Take reads the messages of the step before, and sends those of this one.
	Take(*Turn)
	// Busy returns the trials that need another step of the kind just taken.
	Busy() fabric.Lanes
	// Value writes the current output, and returns the trials in which there is none.
	Value(dst []float64) (blank fabric.Lanes)
	// Bands returns the processed coefficients, from the finest high-pass one to
	// the coarsest low-pass one.
	Bands() []float64
	// Wards returns the values that the agent holds for dead vertices.
	Wards() []Estimate
	// Repairs returns what the agent has done about shots, and about the subbands of the dead.
	Repairs() []Repair
	View() View
}

// Timed is a Machine that acts on a timer of its own. It must do the same whether or not it gets the
// turns that it has not asked for.
type Timed interface {
	// NextTurn returns the round in which it needs one, if no message comes that cannot wait.
	NextTurn() int32
}

// Input is what one vertex starts from.
type Input struct {
	// Traits describes the method. All agents share one copy.
	Traits *Traits
	// Reading holds the sensor's value in each trial.
	Reading []float64
	// LowShot and HighShot, if not nil, model faulty hardware: they are added
	// to the coarsest low-pass and the finest high-pass value as it is stored.
	LowShot, HighShot []float64
	// Gains, if not nil, multiplies the threshold of each band. The agent has measured
	// them itself, in an earlier run.
	Gains []float64
}

// Estimate is a keeper's value for a dead vertex.
type Estimate struct {
	Vertex int32
	Value  float64
	Lane   int
	// Hops is how far the keeper is from the vertex.
	Hops int
}

// Repair is one thing that an agent did about a shot or a dead vertex's subband, in one trial.
type Repair struct {
	// Vertex is the agent's, and is filled in by the engine. About is the dead vertex of a restored subband.
	Vertex, About int32
	Lane          int
	Kind          RepairKind
	// Band is an index in Machine.Bands.
	Band  int
	Value float64
}

// RepairKind says what was done.
type RepairKind uint8

// The kinds of repair.
const (
	Suspected  RepairKind = iota // nothing, though a subband may hold a shot
	Replaced                     // Value took the place of the reading
	Subtracted                   // Value was taken from the Band
	Restored                     // Value was worked out for the Band of About, and processed
)

// Radio is an agent's only access to the world; see fabric.Radio.
type Radio interface {
	Ball(radius int) *network.Ball
	IDs(radius int) []int32
	Within(hops int) int
	Narrow(addressees [][]fabric.Lanes)
	Broadcast(m fabric.Message, to []int32)
	Outbox() []float64
	Scatter(h fabric.Header, to []int32)
	Send(m fabric.Message, to, about int32)
	Announce(m fabric.Message, about int32, radius int)
	BroadcastSplit(m fabric.Message, to []int32, lanes fabric.Lanes, phase fabric.Phase)
	BroadcastEach(m fabric.Message, to []int32, lanes []fabric.Lanes)
}

// Turn is what an agent is given for one step. Agents that do not run at the
// same time can use the same Turn, and so share its scratch memory.
type Turn struct {
	fabric.Step
	Inbox *fabric.Inbox
	Radio Radio
	// Back is true in the first turn after an absence, for a Timed machine.
	Back bool
	// Err is for a machine that cannot go on. Setting it ends the run.
	Err error
	// Scratch keeps nothing from one turn to the next.
	Scratch struct {
		localsolve.Workspace
		Outgoing, Sum    []float64
		Index, Receivers []int32
		Lanes            []fabric.Lanes
		Column           []float64
	}
}
