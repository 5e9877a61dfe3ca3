package method

import (
	"encoding/gob"
)

// A Rule is the update rule of Algorithm 1, by which the proposals for a vertex become its step v.
//
// The solver, the keepers, async, the judge and the predicted rate all get the same Rule. What they
// need to know about it is worked out from its Step, in rule_derived.go, and so cannot disagree with it.

// Rule is plain data, and its type is registered with encoding/gob so that it can go to workers.
type Rule interface {
	// Step returns v(k) from the sum of so many u_i(k), and the vertex's past steps, newest first.
	// It must be linear in the sum and the past.
	Step(sum, count float64, past []float64) float64
	// Memory returns the number of past steps that Step reads.
	Memory() int
}

// Damped multiplies the mean by a factor.
type Damped float64

// PaperRule is the rule as the paper has it: v(k) is the mean of the u_i(k).
const PaperRule = Damped(1)

func init() { gob.Register(PaperRule) }

// Step implements Rule.
func (d Damped) Step(sum, count float64, _ []float64) float64 { return sum * (float64(d) / count) }

// Memory implements Rule.
func (Damped) Memory() int { return 0 }
