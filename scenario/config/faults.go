package config

// Network is the section "network".
type Network struct {
	Loss        float64    `key:"loss" default:"0" min:"0" max:"1" doc:"The chance of losing a message, end to end."`
	LinkLoss    float64    `key:"link_loss" default:"0" min:"0" max:"1" doc:"The chance of losing a message on each hop."`
	Burst       float64    `key:"burst" min:"1" max:"1000" doc:"The mean length of a run of losses on a link, in phases. By default each loss is independent."`
	Retries     int        `key:"retries" default:"0" min:"0" max:"100" doc:"How many further times a hop is tried. Each try is a transmission. A broadcast is not retried."`
	Cut         [][2]Label `key:"cut" doc:"Links that carry nothing, as pairs of labels."`
	CutFraction float64    `key:"cut_fraction" default:"0" min:"0" max:"1" doc:"The fraction of links cut at random in each trial."`
	Latency     *float64   `key:"latency" default:"1" min:"0" max:"1e12" doc:"The virtual time of a hop."`
	Jitter      float64    `key:"jitter" default:"0" min:"0" max:"1e12" doc:"Each hop takes up to this much longer, uniformly."`
	Bitrate     float64    `key:"bitrate" above:"0" max:"1e15" doc:"The bits that one radio handles in a unit of time. A phase then lasts at least as long as its busiest radio is on the air. By default radios take no time."`
	Deadline    float64    `key:"deadline" above:"0" max:"1e12" doc:"The length of a phase. By default a phase waits for its last message."`
	Delivery    string     `key:"delivery" default:"unicast" enum:"unicast multicast broadcast" doc:"unicast sends each receiver its own copy. multicast sends one along each edge of a shortest-path tree, and broadcast one from each forwarding vertex of that tree."`
	Routing     string     `key:"routing" default:"adaptive" enum:"adaptive fixed least-tries" doc:"adaptive routes have the fewest hops, and go round faults. fixed keeps them as they were before. least-tries is adaptive with the fewest expected tries, by graph.quality."`
	MaxDetour   *int       `key:"max_detour" min:"0" max:"4000" doc:"How many hops longer than the longest fault-free route a route may be. By default there is no limit."`
	Clocks      Clocks     `key:"clocks" doc:"The agents' timers. With solver.kind async each agent acts on its own. Otherwise every iteration waits for the slowest."`
	Energy      Energy     `key:"energy" doc:"What a radio spends, and what its battery holds."`
	Frame       int        `key:"frame" min:"32" max:"1000000" doc:"The most bytes in a frame, which takes 12, and 4 for each message and 8 for each value. By default each message travels alone."`
	Overhead    int        `key:"overhead" default:"0" min:"0" max:"1000000" doc:"The further bytes of airtime and energy for each try, such as a preamble."`
	Gap         float64    `key:"gap" default:"0" min:"0" max:"1e12" doc:"The silence after each try, which holds the channel and costs only energy.idle. It needs a bitrate."`
	LossBytes   int        `key:"loss_bytes" min:"1" max:"1000000" doc:"The length at which link_loss and graph.quality hold. A longer transmission is lost more often. By default 24 with frames, and otherwise length does not matter."`
	Channel     string     `key:"channel" default:"separate" enum:"separate shared" doc:"With shared, radios within two hops take turns. That needs a bitrate, and gives a lower bound on the time."`
}

// Clocks is the section "network.clocks".
type Clocks struct {
	Period       float64 `key:"period" above:"0" max:"1e15" doc:"The nominal period. By default the time of an iteration's messages, which for Algorithm 1 is 3r + 2σ hops."`
	Spread       float64 `key:"spread" min:"0" max:"0.9" doc:"Each agent's period is off by up to this share, uniformly. By default 0."`
	SlowFraction float64 `key:"slow_fraction" min:"0" max:"1" doc:"The fraction of the agents that are slow, drawn anew in each trial. By default 0."`
	SlowFactor   float64 `key:"slow_factor" min:"1" max:"1000" doc:"How many times slower those are. By default 10."`
}

// Energy is the section "network.energy".
type Energy struct {
	Send     *float64 `key:"send" default:"1.67" min:"0" max:"1e12" doc:"The microjoules to send a byte. The defaults are for a 250 kbit/s radio that draws about 18 mA at 3 V."`
	Receive  *float64 `key:"receive" default:"1.8" min:"0" max:"1e12" doc:"The microjoules to receive a byte."`
	Idle     float64  `key:"idle" default:"0" min:"0" max:"1e15" doc:"The microjoules that a radio at rest spends in a unit of time."`
	Battery  float64  `key:"battery" role:"measure" above:"0" max:"1e15" doc:"The joules in each battery, from which the lifetime follows."`
	Interval float64  `key:"interval" role:"measure" above:"0" max:"1e15" doc:"For the lifetime, the time from one reading to the next. By default they follow at once."`
	Sleep    *float64 `key:"sleep" role:"measure" min:"0" max:"1e15" doc:"The microjoules spent in a unit of time between trials. By default energy.idle."`
}

// Faults is the section "faults".
type Faults struct {
	Crash         []Crash `key:"crash" role:"problem" doc:"A list of crashes."`
	Shot          []Shot  `key:"shot" role:"problem" doc:"A list of shots, each of which adds a gross error to some values."`
	Recovery      string  `key:"recovery" role:"design" enum:"none erasure" doc:"erasure lets the survivors work round the dead. The default is none, or erasure if the readings have gaps."`
	Repair        string  `key:"repair" role:"design" default:"none" enum:"none parity" doc:"parity finds shots in the subbands, and subtracts them."`
	SpikeLevel    float64 `key:"spike_level" role:"design" above:"0" doc:"Replaces a reading that is further than this from the median of those within two hops."`
	AffectedLevel float64 `key:"affected_level" role:"measure" above:"0" doc:"The change above which a vertex counts as affected, or as spoiled. By default 1e-3 of the signal's unit."`
}

// Selection picks the vertices of a fault, in one of three ways.
type Selection struct {
	Vertices []Label  `key:"vertices" doc:"Picks vertices by label."`
	Fraction *float64 `key:"fraction" min:"0" max:"1" doc:"Picks this fraction of all vertices, anew in each trial."`
	Pick     string   `key:"pick" enum:"random degree" doc:"How a fraction is chosen. degree takes the vertices with most neighbours first, and draws among equals. By default random."`
	Region   *Region  `key:"region" doc:"Picks a ball."`
}

// Region is a ball of vertices.
type Region struct {
	Center Label `key:"center" doc:"The label of the vertex in the middle. By default one is drawn in each trial."`
	Hops   *int  `key:"hops" default:"1" min:"0" max:"50000000" doc:"The radius of the ball."`
}

// Moment is the time of a crash: Start, Synthesis or an iteration number.
type Moment int

// The moments that have names.
const (
	Start     Moment = -1
	Synthesis Moment = 0
)

// Crash is an entry of "faults.crash".
type Crash struct {
	Selection
	At     Moment `key:"at" default:"synthesis" doc:"When they die: start, synthesis, or an iteration number. With several levels, the iterations are those of the coarsest."`
	Until  int    `key:"until" min:"1" max:"1000000" doc:"The iteration at which they are back, with their memory. By default never."`
	Relays *bool  `key:"relays" default:"true" doc:"Whether the dead still forward messages."`
}

// Shot is an entry of "faults.shot".
type Shot struct {
	Selection
	Amplitude []float64 `key:"amplitude" single:"" default:"1" min:"-1e100" max:"1e100" doc:"The value added, or [low, high] to draw it uniformly for each shot."`
	Target    string    `key:"target" default:"input" enum:"input lowpass highpass" doc:"Whether it hits the reading, the coarsest low-pass value or the finest high-pass one. A subband is hit before its threshold."`
}
