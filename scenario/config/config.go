// Package config is a scenario as Go values, for scenario.New. It has a field for
// each key of docs/scenario.md. A zero field is a key left out, so where 0 or false
// is not the default the field is a pointer, as in Radius: new(0).
package config

import "fmt"

// The struct tags are the single description of the keys. The decoder, the
// JSON Schema, the resolved scenario and the manual all follow them:
//
//	key       the name in YAML
//	default   the value when the key is absent, as YAML
//	enum      the words allowed
//	min, max  the range of a number, or of each number in a list
//	above     a lower limit that is not itself allowed
//	for       the kinds of its section to which the key applies
//	by        the methods on which it has an effect; every key of the solver must say
//	role      what it means if two runs differ in it; see keys.go in internal/load/spec
//	single    a list that may also be given as one value
//	doc       the description
//
// A key without a by or a role takes its section's.

// Config is a scenario.
type Config struct {
	Title    string  `key:"title" role:"study" doc:"A heading for the report."`
	Seed     *int64  `key:"seed" role:"problem" default:"1" doc:"The source of every random draw, including that of the graph."`
	Repeats  int     `key:"repeats" role:"study" min:"1" max:"10000" doc:"Runs every point at so many seeds, counting up from seed, and pools the results. Each seed gives a new graph, noise and faults. By default 1."`
	Trials   int     `key:"trials" role:"problem" min:"1" max:"100000" doc:"Each trial draws a new signal, noise and faults on the same graph. By default there is one, or one for each time in a table of readings. Fewer take its first times."`
	Accuracy float64 `key:"accuracy" role:"measure" above:"0" max:"0.5" doc:"Solvers are compared by what they spend to come this near the solution, relatively. By default the least power of ten that all those which met their tolerance reached. Where a study shows the costs until the agents stop, a row must be this near to compete."`
	Encoding string  `key:"encoding" role:"problem" doc:"That of the data files, such as windows-1252. By default UTF-8. A byte-order mark overrides it."`
	Graph    Graph   `key:"graph" role:"problem" doc:"The network."`
	Signal   Signal  `key:"signal" role:"problem" doc:"What the sensors measure."`
	Noise    Noise   `key:"noise" role:"problem" doc:"Noise added to every reading."`
	Bank     Bank    `key:"bank" role:"design" by:"local async chebyshev bezout pyramid graphbior osgfb prt" doc:"The filter bank."`
	Subband  Subband `key:"subband" role:"design" by:"local async chebyshev bezout pyramid graphbior osgfb prt" doc:"Processing between analysis and synthesis."`
	Solver   Solver  `key:"solver" role:"solver" doc:"How least-squares synthesis is computed."`
	Network  Network `key:"network" role:"problem" doc:"The links."`
	Faults   Faults  `key:"faults" doc:"Failed agents and shot noise."`
	Method   Method  `key:"method" role:"design" doc:"An algorithm that a Go program has supplied."`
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
	Params map[string]float64 `key:"params" by:"own" doc:"The algorithm's parameters, by name."`
}

// Label names a vertex.
type Label string

// Distance is a number, or with longitude and latitude a number and km or m, as in "30km".
type Distance string

// Noise is the section "noise".
type Noise struct {
	Kind  string  `key:"kind" enum:"none uniform gaussian" doc:"By default uniform if there is a level, and otherwise none."`
	Level float64 `key:"level" min:"0" max:"1e100" for:"uniform gaussian" doc:"η: uniform noise lies in [−η, η], and Gaussian noise has standard deviation η."`
}

// Bank is the section "bank".
type Bank struct {
	Kind      string    `key:"kind" enum:"nsgfb pyramid graphbior osgfb prt" doc:"By default nsgfb, which is the paper's bank."`
	Order     int       `key:"order" min:"1" max:"16" for:"nsgfb" doc:"The order n of the spline bank P₀ = (1 − t/2)ⁿ, P₁ = (t/2)ⁿ. By default 1."`
	Lowpass   []float64 `key:"lowpass" for:"nsgfb" doc:"The coefficients of 1, t, t², … in P₀, up to degree 16, in place of a spline."`
	Highpass  []float64 `key:"highpass" for:"nsgfb" doc:"The same for P₁."`
	Matrices  []string  `key:"matrices" for:"nsgfb" doc:"The files of any banded H₀ and H₁, in place of polynomials."`
	Synthesis string    `key:"synthesis" default:"least-squares" enum:"least-squares bezout" for:"nsgfb" doc:"The paper calls least-squares NSGFB-Ln, and bezout NSGFB-Bn. Bezout synthesis needs no solver."`
	Lift      *bool     `key:"lift" default:"true" for:"nsgfb" doc:"Makes the Bezout filter G₁ block the normalized constant."`
	Free      []float64 `key:"free" for:"nsgfb" doc:"The coefficients of a polynomial R. Bezout synthesis adds R·P₁ to Q₀, and −R·P₀ to Q₁."`
	Scaling   string    `key:"scaling" default:"degree" enum:"degree none" for:"nsgfb" doc:"degree filters D^½x and multiplies the output by D^−½. none filters x as it is."`
	Levels    int       `key:"levels" min:"1" max:"32" for:"nsgfb pyramid" doc:"How many times the low-pass band is split. By default 1, or 4 for the pyramid, which allows 12."`
}

// Subband is the section "subband".
type Subband struct {
	Lowpass    Operator `key:"lowpass" doc:"The operator on the coarsest low-pass band."`
	Highpass   Operator `key:"highpass" doc:"The operator on each high-pass band."`
	LevelDecay *float64 `key:"level_decay" default:"0.4" min:"0" max:"100" doc:"Multiplies the high-pass threshold at each further level, unless that is in sigmas."`
}

// Operator is a subband operator.
type Operator struct {
	Kind          string  `key:"kind" enum:"none hard soft garrote quantize" doc:"hard keeps a value t where it exceeds τ in size. soft also shrinks it by τ, and garrote by τ²/t. quantize rounds it to a multiple of τ. By default hard if τ is given."`
	Level         float64 `key:"level" min:"0" max:"1e100" for:"hard soft garrote quantize" doc:"The threshold τ."`
	NoiseMultiple float64 `key:"noise_multiple" min:"0" max:"1e100" for:"hard soft garrote quantize" doc:"Gives τ as a multiple of noise.level."`
	Sigmas        float64 `key:"sigmas" min:"0" max:"1e100" for:"hard soft garrote quantize" doc:"Gives τ in units of each coefficient's own noise, which follows from signal.noise_sd or else from the section noise."`
}

// Solver is the section "solver".
type Solver struct {
	Kind          string  `key:"kind" by:"local async chebyshev own" default:"local" enum:"local chebyshev async" doc:"local is the paper's Algorithm 1, and async is the same with no synchronizer. chebyshev reaches the same solution with one-hop messages."`
	Radius        *int    `key:"radius" by:"local async" default:"2" min:"0" max:"5000" doc:"The radius r of Algorithm 1. Radius 0 is the Jacobi method."`
	Tolerance     float64 `key:"tolerance" role:"tuning" by:"all" above:"0" doc:"The ε of step 6. A value that you give is absolute, and the default is 1e-9 of the signal's unit. For chebyshev it is relative, and the ℓ² error is at most a quarter of it."`
	MaxIterations int     `key:"max_iterations" role:"tuning" by:"local async own" min:"1" max:"1000000" doc:"The limit at each level. With async it counts nominal periods. By default a run goes on for as long as it is getting closer, and fixed iterations are 100."`
	Stop          string  `key:"stop" role:"tuning" by:"local async own" default:"local" enum:"local final fixed" doc:"With local an agent sleeps until a change wakes it. With final it stops for good, as in the paper. fixed runs exactly max_iterations."`
	Updates       string  `key:"updates" role:"tuning" by:"local chebyshev bezout pyramid graphbior osgfb prt" enum:"increments totals" doc:"The paper sends increments, but only totals survive loss. The default is increments, or totals with erasure, and with parity repair on lossy links."`
	Damping       float64 `key:"damping" by:"local async" default:"1" above:"0" max:"2" doc:"Multiplies v(k). sdnsim inspect gives the best value."`
	Patience      int     `key:"patience" role:"tuning" by:"local async chebyshev bezout pyramid graphbior osgfb prt" min:"1" max:"10000" doc:"How often a message is tried, with totals, before its sender counts as silent. By default it follows from the loss and the delay of the worst route."`
}
