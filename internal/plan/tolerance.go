package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// The defaults, and the useful range of a tolerance, as shares of the signal's unit.
const (
	defaultTolerance     = 1e-9
	defaultAffectedLevel = 1e-3
	FinestTolerance      = 1e-13
	coarsestTolerance    = 1e-3
)

// nearestPower returns the power of ten nearest to a size, or 0 for 0. Defaults
// follow it, so that a change of unit changes nothing else.
func nearestPower(size float64) float64 {
	if size == 0 {
		return 0
	}
	return math.Pow10(int(math.Round(math.Log10(size))))
}

func (p *Plan) shotUnit() float64 {
	largest := 0.0
	for _, shot := range p.Faults.Shot {
		largest = max(largest, slices.Max(shot.Amplitude), -slices.Min(shot.Amplitude))
	}
	return nearestPower(largest)
}

// unit returns the order of magnitude by which a trial's signal and noise vary. If they do not, it is that of
// the signal itself, or else of the shots.
func (p *Plan) unit(trial int) float64 {
	size := p.Source.Size(trial)
	return cmp.Or(nearestPower(cmp.Or(max(size.Spread, p.Noise.Level), size.Peak)), p.shotUnit(), 1)
}

// resolution returns the smallest change that is worth sending in a trial. A total cannot carry one below its
// own rounding. With erasure it is the total of a correction, which the operators bound.
func (p *Plan) resolution(trial int) float64 {
	total := 0.0
	if p.Recipe.Reliable {
		total = p.Source.Size(trial).Peak
	}
	if p.Recipe.Erasure {
		total = min(total, floats.Sum(lists.Map(operatorsOf(p.Point, p.Bank.Levels, Tuning{}), bank.Operator.MaxChange)))
	}
	return FinestTolerance * max(p.unit(trial), p.shotUnit(), nearestPower(total))
}

// tolerance returns the ε of step 6 in a trial.
func (p *Plan) tolerance(trial int) float64 {
	switch {
	case p.Solver.Tolerance == 0:
		return max(defaultTolerance*p.unit(trial), p.resolution(trial))
	case p.Recipe.Reliable:
		return max(p.Solver.Tolerance, p.resolution(trial))
	}
	return p.Solver.Tolerance
}

// fineTolerance is the tolerance of a run which shows where the iteration is heading.
func (p *Plan) fineTolerance(trial int) float64 {
	return min(p.tolerance(trial), max(1e-11*p.unit(trial), p.resolution(trial)))
}

// relativeTolerance returns the default for a method whose error follows the size of the signal, and not its spread.
func (p *Plan) relativeTolerance() float64 {
	share := 1.0
	for trial := range max(1, len(p.Source.Columns)) {
		share = min(share, p.unit(trial)/nearestPower(p.Source.Size(trial).Peak))
	}
	return max(nearestPower(share*defaultTolerance), FinestTolerance)
}

// AffectedLevel returns the change above which a vertex counts as affected in a trial.
func (p *Plan) AffectedLevel(trial int) float64 {
	return cmp.Or(p.Faults.AffectedLevel, defaultAffectedLevel*p.unit(trial))
}

// toleranceWarning says if a given tolerance does not suit the signal, or is "".
func (p *Plan) toleranceWarning() string {
	given := p.Solver.Tolerance
	if given == 0 || p.Recipe.Iteration == nil {
		return ""
	}
	for trial := range max(1, len(p.Source.Columns)) {
		unit, problem := p.unit(trial), ""
		switch {
		case p.Source.Size(trial).Peak == 0 && len(p.Source.Columns) > 1:
		case given > 1.001*coarsestTolerance*unit:
			problem = "too large, so agents will stop far from the solution"
		case given < 0.999*p.resolution(trial) && p.Recipe.Reliable:
			problem = fmt.Sprintf("too small for totals to resolve, so agents use %.0e", p.tolerance(trial))
		case given < 0.999*FinestTolerance*unit:
			problem = "too small, since rounding errors are larger"
		}
		if problem != "" {
			return fmt.Sprintf("%s: warning: solver.tolerance is absolute, and for a signal that varies by about %g, %g is %s; "+
				"leave it out to follow the signal",
				p.At("solver.tolerance"), unit, given, problem)
		}
	}
	return ""
}
