// Package method is the contract between the engine and a distributed method.
//
// A Method gives five things: its exchanges, its schedule, each vertex's state
// machine, its memory needs and its central yardstick. The engine, the workers
// and the fabric know nothing else about it. To write a method of your own,
// start with package rounds, which fills in this contract for you.
package method

import "github.com/sdnsim/sdnsim/network/fabric"

// Method is the program that all agents run. They share one value, and never
// change it. To run on workers, its type must be registered with encoding/gob.
type Method interface {
	// Check refuses settings that cannot run. They may come from another machine.
	Check() error
	Traits() *Traits
	// Play is the schedule. It takes the network through every step of a run.
	Play(Synchronizer) error
	// Start returns the state machine of one vertex. It may take over that of the
	// vertex's last run, which is nil or of any method.
	Start(last Machine, in Input) Machine
	// Memory gives the needs of a vertex, from the size of its ball at each radius.
	Memory(within func(hops int) int) Memory
	// Solve computes centrally what the agents would in exact arithmetic, with no message lost. It is used only
	// to judge them. It returns nil if the method has no yardstick, and NaN at a vertex that no part keeps.
	Solve(*Problem) []float64
}

// Traits is what the engine must know to host a method.
type Traits struct {
	// Exchanges lists the method's exchanges, in the order in which each first takes place.
	Exchanges []Exchange
	// Ball is the radius of the ball that an agent knows. Beyond is how much further a message
	// that it announces for another vertex may go.
	Ball, Beyond int
	// Bands is the number of coefficients that a Machine reports.
	Bands int
	// Lanes is true if one Machine can carry several trials that meet the same faults, and
	// none after the start. With Masks they may differ in who is dead, which links are
	// broken and what is lost.
	Lanes, Masks bool
	// CanWait lists the phases whose messages need no turn of their own. If there are any, each
	// Machine must be Timed, and its mail comes as parcels, in the order of their arrival.
	CanWait []fabric.Phase
}

// Memory counts the float64s that one vertex needs.
type Memory struct {
	// Device is what a real agent would work with, in one trial.
	Device int
	// The rest is for the simulator's estimate of itself. Held is for the whole run,
	// and PerTrial for each trial carried. Kept is for matrices kept between runs.
	// Scratch is for the length of a turn.
	Held, PerTrial, Kept, Scratch int
}

// Links says how a method's agents cope with faults.
type Links struct {
	// Reliable lets an agent ask again for what it lacks, up to Repeats times.
	Reliable bool
	Repeats  int
	// Discover finds the agents dead at the start, and works on the graph without
	// them. It needs Reliable.
	Discover bool
	// SpikeLevel, if not 0, is how far a reading may lie from the median round it.
	SpikeLevel float64
	// Certain says that no message is lost by chance, or is late. It changes no result, but
	// spares the turns in which agents would find that they lack nothing.
	Certain bool
}
