package plan

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Recipe makes a point's method, and says what measuring must know about it.
type Recipe struct {
	// Name is the method's in results. Own is true if it is the user's.
	Name string
	Own  bool
	// Build returns the method for one job.
	Build func(Tuning) method.Method

	// Reliable methods ask again for what is lost, and Erasure works round the dead.
	Reliable, Erasure bool
	// Async is true if agents act on their own timers.
	Async bool
	// Processes is true if the method is meant to change the signal.
	Processes bool
	// Iteration is nil if the method takes a number of steps that is known beforehand.
	Iteration *Iteration
	// Steps is that number, of those that count as iterations.
	Steps int
	// Accuracy is the relative error that the method has by design.
	Accuracy float64
	// Target, if not nil, gives what errors are measured from in place of the clean signal.
	Target func(clean []float64, alive []bool) []float64

	// The rest is for the paper's bank. Problem is nil for any other method, and
	// Analysis also for a pair of matrices.
	Problem  *localsolve.Problem
	Analysis *bank.Analysis
	Filters  results.Filters
	Radius   *int
	// Decays is true if Theorem VI.1 bounds the damage of a fault.
	Decays bool
	// widestBall is the size of the largest B(k, σ), with parity repair.
	widestBall int
}

// Iteration describes a method that goes on until it comes to rest.
type Iteration struct {
	Fixed, Final bool
	Rule         method.Rule
}

// Tuning is what may differ between the jobs of one point.
type Tuning struct {
	// Trial is the first, and Input what it is given. They are nil unless the method is to run.
	Trial *Trial
	Input *engine.Input
	// Tolerances has the ε of each trial.
	Tolerances []float64
	Limit      method.Limit
	Patience   Patience
	// Faultless leaves out all means of recovery.
	Faultless bool
	// Linear leaves out all processing and repair.
	Linear bool
	// Reuse keeps matrices for the next job.
	Reuse bool
}

// recipe returns the recipe of a point. accuracy is for a method that has its error by design.
func (l *Planner) recipe(point *spec.Point, w *world.World, accuracy float64) (*Recipe, error) {
	if l.isOwn(point) {
		return l.ownRecipe(point, w)
	}
	if len(point.Method.Params) > 0 {
		l.Note(point.At("method.params").String() + ": method.params has no effect on the filter bank")
	}
	return l.bankRecipe(point, w, accuracy)
}

// isOwn reports whether a point asks for an algorithm of the user's.
func (l *Planner) isOwn(point *spec.Point) bool {
	name := point.Method.Name
	return name != bankName && (name != "" || len(l.Algorithms) > 0)
}

// BallRadii returns the radii of the balls that an agent works with: for Algorithm 1, r and
// 2r+2σ, and otherwise as far as its messages go.
func (p *Plan) BallRadii() []int {
	if p.Recipe.Radius != nil {
		return []int{*p.Recipe.Radius, p.Recipe.Problem.UpdateRadius()}
	}
	return []int{p.Traits().Ball}
}

// Ignores reports whether a key has no effect on the plan's method.
func (p *Plan) Ignores(key string) bool {
	if p.Recipe.Own {
		return !spec.ReadBy(key, "own")
	}
	return !spec.ReadBy(key, p.Recipe.Name)
}

// Traits returns the traits of the method as the scenario has it.
func (p *Plan) Traits() *method.Traits { return p.Recipe.Build(Tuning{}).Traits() }
