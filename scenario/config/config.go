// Package config is a scenario as Go values, for scenario.New. It has a field for
// each key of docs/scenario.md. A zero field is a key left out, so where 0 or false
// is not the default the field is a pointer, as in Radius: new(0).
package config

import "fmt"

// The struct tags are the single description of the keys. The decoder, the
// JSON Schema and the resolved scenario all follow them:
//
//	key       the name in YAML
//	default   the value when the key is absent, as YAML
//	enum      the words allowed
//	min, max  the range of a number, or of each number in a list
//	above     a lower limit that is not itself allowed
//	for       the kinds of its section to which the key applies
//	single    a list that may also be given as one value
//	doc       the description

// Config is a scenario.
type Config struct {
	Title   string  `key:"title" doc:"A heading for the report."`
	Seed    *int64  `key:"seed" default:"1" doc:"The source of every random draw."`
	Trials  int     `key:"trials" min:"1" max:"100000" doc:"The number of trials. By default 1, or one for each column of readings."`
	Graph   Graph   `key:"graph" doc:"The network."`
	Signal  Signal  `key:"signal" doc:"What the sensors measure."`
	Noise   Noise   `key:"noise" doc:"Noise added to every reading."`
	Bank    Bank    `key:"bank" doc:"The filter bank."`
	Subband Subband `key:"subband" doc:"Processing between analysis and synthesis."`
	Solver  Solver  `key:"solver" doc:"How least-squares synthesis is computed."`
	Network Network `key:"network" doc:"The links."`
	Faults  Faults  `key:"faults" doc:"Failed agents and shot noise."`
	Method  Method  `key:"method" doc:"An algorithm that a Go program has supplied."`
	// Sweep lists the keys to vary. Every combination runs, the last key changing fastest.
	Sweep []Axis
}

// Axis is one key of a sweep, with its values written as YAML.
type Axis struct {
	Key    string
	Values []string
}

// Over returns the axis of a key, such as "solver.radius". A string is read as
// YAML, so it can also be a whole section.
func Over[Value int | float64 | bool | string](key string, values ...Value) Axis {
	axis := Axis{Key: key}
	for _, value := range values {
		axis.Values = append(axis.Values, fmt.Sprint(value))
	}
	return axis
}

// Method is the section "method".
type Method struct {
	Name   string             `key:"name" doc:"The algorithm's name, or bank for the filter bank. By default the first algorithm supplied."`
	Params map[string]float64 `key:"params" doc:"Its parameters."`
}

// Label names a vertex.
type Label string

// Distance is a number, or with longitude and latitude a number and km or m, as in "30km".
type Distance string

// Graph is the section "graph".
type Graph struct {
	Kind                string     `key:"kind" enum:"file rgg grid ring circulant knn" doc:"By default file if there is a path, else rgg."`
	Vertices            int        `key:"vertices" min:"1" max:"50000000" for:"rgg grid ring circulant knn" doc:"The number of vertices. A grid needs a square number, or rows and columns."`
	Radius              Distance   `key:"radius" for:"rgg" doc:"The distance up to which points are joined, such as 0.1, or with longitude and latitude 30km or 500m. By default √(2/N) for random points."`
	K                   int        `key:"k" min:"1" max:"10000" for:"knn" doc:"The number of nearest points that each is joined to."`
	Rows                int        `key:"rows" min:"1" max:"50000000" for:"grid" doc:"The rows of a grid."`
	Columns             int        `key:"columns" min:"1" max:"50000000" for:"grid" doc:"The columns of a grid."`
	Offsets             []int      `key:"offsets" min:"1" max:"50000000" for:"circulant" doc:"Vertex v is joined to v ± s for each offset s."`
	Path                string     `key:"path" for:"file" doc:"The graph file."`
	Fallback            string     `key:"fallback" for:"file" doc:"A file to read if there is none at path."`
	Format              string     `key:"format" enum:"edges edge-rows matrix adjlist matrix-market metis pajek graphml gml dot" for:"file" doc:"By default taken from the file's content and name."`
	Header              *bool      `key:"header" for:"file" doc:"Whether an edge list begins with a header. Needed only where that is ambiguous."`
	Ends                []Label    `key:"ends" for:"file" doc:"The two columns of an edge list that hold vertices, by heading or by number from 1."`
	Variable            string     `key:"variable" doc:"The graph's array in a .mat or .npz file, or its sheet in a workbook. Needed only where several fit."`
	Label               string     `key:"label" doc:"The node attribute, or the column of the coordinates, that holds the labels; or none."`
	Coordinates         string     `key:"coordinates" doc:"A table of positions. With rgg or knn it gives the vertices."`
	CoordinatesVariable string     `key:"coordinates_variable" doc:"Like variable, for the coordinates."`
	Geographic          *bool      `key:"geographic" doc:"Whether the positions are longitude and latitude, in that order. By default their headings say."`
	Decimal             string     `key:"decimal" enum:"point comma" doc:"The decimal mark in the coordinates. Needed only where it is ambiguous."`
	Weights             string     `key:"weights" default:"ignore" enum:"ignore file gaussian" doc:"Where the edges' weights come from: the graph's file, or a Gaussian of their lengths."`
	WeightWidth         Distance   `key:"weight_width" doc:"θ in the Gaussian weight exp(−d²/2θ²). By default the mean length of an edge."`
	Dimension           int        `key:"dimension" min:"1" max:"255" doc:"The Beurling dimension d for the paper's bounds. By default it is estimated."`
	AddEdges            [][2]Label `key:"add_edges" doc:"Further edges, as pairs of labels."`
	Source              string     `key:"source" doc:"Where to get the files. Shown if one is missing."`
}

// Signal is the section "signal".
type Signal struct {
	Kind      string   `key:"kind" enum:"uniform strips blocks constant impulse file readings" doc:"file is a clean signal; readings are measured values with no clean truth. By default file if there is a path, else uniform."`
	Value     *float64 `key:"value" default:"1" min:"-1e100" max:"1e100" for:"constant impulse" doc:"The height of the constant or the impulse."`
	Vertex    Label    `key:"vertex" for:"impulse" doc:"The place of the impulse. By default the first vertex."`
	Path      string   `key:"path" for:"file readings" doc:"The table of values. A pattern such as stations/*.txt reads several files as one."`
	Variable  string   `key:"variable" for:"file readings" doc:"The array in a .mat or .npz file, or the sheet in a workbook. Needed only where several fit."`
	Layout    string   `key:"layout" enum:"sensors-in-rows time-in-rows long" for:"file readings" doc:"Needed only where there is a doubt."`
	Header    *bool    `key:"header" for:"file readings" doc:"Whether the table begins with a header. Needed only where there is a doubt."`
	Label     string   `key:"label" for:"file readings" doc:"The column of the sensors' labels, or none."`
	Time      []string `key:"time" single:"" for:"file readings" doc:"The column or columns of the time."`
	Columns   []string `key:"columns" single:"" for:"file readings" doc:"The columns of readings. By default all but the labels, times and positions."`
	Missing   []Label  `key:"missing" single:"" for:"file readings" doc:"Words and numbers that stand for no reading, besides blank, NA and NaN."`
	Unmatched string   `key:"unmatched" enum:"error drop" doc:"drop leaves out the sensors that only one of the files has."`
	Decimal   string   `key:"decimal" enum:"point comma" for:"file readings" doc:"The decimal mark. Needed only where it is ambiguous."`
	Source    string   `key:"source" for:"file readings" doc:"Where to get the file. Shown if it is missing."`
}

// Noise is the section "noise".
type Noise struct {
	Kind  string  `key:"kind" enum:"none uniform gaussian" doc:"By default uniform if there is a level, else none."`
	Level float64 `key:"level" min:"0" max:"1e100" for:"uniform gaussian" doc:"η: uniform noise lies in [−η, η], and Gaussian noise has standard deviation η."`
}

// Bank is the section "bank".
type Bank struct {
	Order     int       `key:"order" min:"1" max:"16" doc:"The spline order n. By default 1."`
	Lowpass   []float64 `key:"lowpass" doc:"The coefficients of 1, t, t², … in P₀, in place of a spline."`
	Highpass  []float64 `key:"highpass" doc:"The coefficients of P₁."`
	Synthesis string    `key:"synthesis" default:"least-squares" enum:"least-squares bezout" doc:"The paper's NSGFB-Ln or NSGFB-Bn."`
	Lift      *bool     `key:"lift" default:"true" doc:"For bezout: lift the filters so that G₁ blocks the normalized constant."`
	Free      []float64 `key:"free" doc:"For bezout: the coefficients of the free polynomial R."`
	Scaling   string    `key:"scaling" default:"degree" enum:"degree none" doc:"degree filters D^½x and multiplies the output by D^−½."`
	Levels    int       `key:"levels" default:"1" min:"1" max:"32" doc:"How many times the low-pass band is split."`
}

// Subband is the section "subband".
type Subband struct {
	Lowpass    Operator `key:"lowpass" doc:"The operator on the coarsest low-pass band."`
	Highpass   Operator `key:"highpass" doc:"The operator on each high-pass band."`
	LevelDecay *float64 `key:"level_decay" default:"0.4" min:"0" max:"100" doc:"Multiplies the high-pass threshold at each further level."`
}

// Operator is a subband operator.
type Operator struct {
	Kind          string  `key:"kind" enum:"none hard soft quantize" doc:"By default hard if there is a level, else none."`
	Level         float64 `key:"level" min:"0" max:"1e100" for:"hard soft quantize" doc:"The threshold, or the quantizer's step."`
	NoiseMultiple float64 `key:"noise_multiple" min:"0" max:"1e100" for:"hard soft quantize" doc:"The same, as a multiple of noise.level."`
}

// Solver is the section "solver".
type Solver struct {
	Kind          string  `key:"kind" default:"local" enum:"local chebyshev" doc:"local is the paper's Algorithm 1."`
	Radius        *int    `key:"radius" default:"2" min:"0" max:"5000" doc:"r. Radius 0 is the Jacobi method."`
	Tolerance     float64 `key:"tolerance" above:"0" doc:"ε of step 6, by default 1e-9 of the signal's size. For chebyshev it is a relative error, by default 1e-9."`
	MaxIterations int     `key:"max_iterations" min:"1" max:"1000000" doc:"The most iterations of Algorithm 1 at each level. By default 100, or 400 with totals and network.burst."`
	Stop          string  `key:"stop" default:"local" enum:"local final fixed" doc:"local is step 6 with sleep and wake; final is step 6 as the paper writes it; fixed runs exactly max_iterations."`
	Updates       string  `key:"updates" enum:"increments totals" doc:"totals survives loss. By default increments, or totals with erasure recovery."`
	Damping       float64 `key:"damping" default:"1" above:"0" max:"1" doc:"Multiplies v(k)."`
	Patience      int     `key:"patience" min:"1" max:"10000" doc:"With totals: how often a message is tried before its sender counts as silent. By default chosen from the loss and the delays."`
}

// Network is the section "network".
type Network struct {
	Loss        float64    `key:"loss" default:"0" min:"0" max:"1" doc:"The chance of losing a message, end to end."`
	LinkLoss    float64    `key:"link_loss" default:"0" min:"0" max:"1" doc:"The chance of losing it on each hop."`
	Burst       float64    `key:"burst" min:"1" max:"1000" doc:"The mean length of a run of losses on a link, in phases. By default each loss is independent."`
	Cut         [][2]Label `key:"cut" doc:"Links that carry nothing, as pairs of labels."`
	CutFraction float64    `key:"cut_fraction" default:"0" min:"0" max:"1" doc:"The fraction of links cut at random in each trial."`
	Latency     *float64   `key:"latency" default:"1" min:"0" max:"1e12" doc:"The virtual time of a hop."`
	Jitter      float64    `key:"jitter" default:"0" min:"0" max:"1e12" doc:"Each hop takes up to this much longer, uniformly."`
	Deadline    float64    `key:"deadline" above:"0" max:"1e12" doc:"The length of a phase. By default a phase waits for its last message."`
	Delivery    string     `key:"delivery" default:"unicast" enum:"unicast multicast broadcast" doc:"multicast sends one copy along each edge of a shortest-path tree, and broadcast one from each of its forwarding vertices."`
	Routing     string     `key:"routing" default:"adaptive" enum:"adaptive fixed" doc:"fixed keeps the routes as they were before the faults."`
	MaxDetour   *int       `key:"max_detour" default:"64" min:"0" max:"4000" doc:"How many hops longer than the longest fault-free route a route may be."`
	Energy      Energy     `key:"energy" doc:"What a radio spends, in microjoules a byte."`
}

// Energy is the section "network.energy".
type Energy struct {
	Send    *float64 `key:"send" default:"1.67" min:"0" max:"1e12" doc:"To send a byte."`
	Receive *float64 `key:"receive" default:"1.8" min:"0" max:"1e12" doc:"To receive one."`
}

// Faults is the section "faults".
type Faults struct {
	Crash         []Crash `key:"crash" doc:"Agents that die."`
	Shot          []Shot  `key:"shot" doc:"Shot noise."`
	Recovery      string  `key:"recovery" default:"none" enum:"none erasure" doc:"erasure lets the survivors work round the dead."`
	Repair        string  `key:"repair" default:"none" enum:"none parity" doc:"parity finds shots in the subbands, and subtracts them."`
	SpikeLevel    float64 `key:"spike_level" above:"0" doc:"Replace a reading that is further than this from the median of those within two hops."`
	AffectedLevel float64 `key:"affected_level" above:"0" doc:"The change above which a vertex counts as affected. By default 1e-3 of the signal's size."`
}

// Selection picks the vertices of a fault, in one of three ways.
type Selection struct {
	Vertices []Label  `key:"vertices" doc:"The vertices, by label."`
	Fraction *float64 `key:"fraction" min:"0" max:"1" doc:"A fraction of all vertices, drawn anew in each trial."`
	Region   *Region  `key:"region" doc:"A ball."`
}

// Region is a ball of vertices.
type Region struct {
	Center Label `key:"center" doc:"The label of its centre."`
	Hops   *int  `key:"hops" default:"1" min:"0" max:"50000000" doc:"Its radius."`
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
	At     Moment `key:"at" default:"synthesis" doc:"start, synthesis, or an iteration number."`
	Until  int    `key:"until" min:"1" max:"1000000" doc:"The iteration at which they are back, with their memory. By default never."`
	Relays *bool  `key:"relays" default:"true" doc:"Whether the dead still forward messages."`
}

// Shot is an entry of "faults.shot".
type Shot struct {
	Selection
	Amplitude []float64 `key:"amplitude" single:"" default:"1" min:"-1e100" max:"1e100" doc:"The value added, or [low, high] to draw it uniformly for each shot."`
	Target    string    `key:"target" default:"input" enum:"input lowpass highpass" doc:"What it is added to."`
}
