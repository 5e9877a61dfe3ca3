// Package step3 is the update rule of Algorithm 1, by which the proposals for a vertex become its step v.
//
// The solver, the keepers, async, the judge and the predicted rate all get the same Rule. What they
// need to know about it is worked out from its Step, in derived.go, and so cannot disagree with it.
package step3

import (
	"encoding/gob"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// Rule is plain data, and its type is registered with encoding/gob so that it can go to workers.
type Rule interface {
	// Step returns v(k) from the sum of so many u_i(k), and the vertex's past steps, newest first.
	// It must be linear in the sum and the past.
	Step(sum, count float64, past []float64) float64
	// Memory returns the number of past steps that Step reads.
	Memory() int
}

// Of returns the rule that a scenario asks for.
func Of(s config.Solver) Rule { return Damped(s.Damping) }

// Damped multiplies the mean by a factor.
type Damped float64

// Paper is the rule as the paper has it: v(k) is the mean of the u_i(k).
const Paper = Damped(1)

func init() { gob.Register(Paper) }

// Step implements Rule.
func (d Damped) Step(sum, count float64, _ []float64) float64 { return sum * (float64(d) / count) }

// Memory implements Rule.
func (Damped) Memory() int { return 0 }
