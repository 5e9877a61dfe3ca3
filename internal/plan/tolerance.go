package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// The defaults, and the useful range of a tolerance, as shares of the signal's unit.
const (
	defaultTolerance     = 1e-9
	defaultAffectedLevel = 1e-3
	FinestTolerance      = 1e-13
	CoarsestTolerance    = 1e-3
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

// unit returns the order of magnitude of a trial's signal and noise, or of the
// shots if there is nothing else.
func (p *Plan) unit(trial int) float64 {
	return cmp.Or(nearestPower(max(p.Source.Peak(trial), p.Noise.Level)), p.shotUnit(), 1)
}

// tolerance returns the ε of step 6 in a trial.
func (p *Plan) tolerance(trial int) float64 {
	rounding := FinestTolerance * max(p.unit(trial), p.shotUnit())
	switch {
	case p.Solver.Tolerance == 0:
		return max(defaultTolerance*p.unit(trial), rounding)
	case p.Recipe.Reliable:
		// A total cannot carry a change below its own rounding.
		return max(p.Solver.Tolerance, rounding)
	}
	return p.Solver.Tolerance
}

// fineTolerance is that of a run which shows where the iteration is heading.
func (p *Plan) fineTolerance(trial int) float64 {
	return min(p.tolerance(trial), max(1e-11*p.unit(trial), FinestTolerance*p.shotUnit()))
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
		case p.Source.Peak(trial) == 0 && len(p.Source.Columns) > 1:
		case given > 1.001*CoarsestTolerance*unit:
			problem = "too large, so agents will stop far from the solution"
		case given < 0.999*FinestTolerance*unit && p.Recipe.Reliable:
			problem = fmt.Sprintf("too small for totals to resolve, so agents use %.0e", p.tolerance(trial))
		case given < 0.999*FinestTolerance*unit:
			problem = "too small, since rounding errors are larger"
		}
		if problem != "" {
			return fmt.Sprintf("%s: warning: solver.tolerance is absolute, and for a signal of about %g in size %g is %s; "+
				"leave it out to follow the signal",
				p.At("solver.tolerance"), unit, given, problem)
		}
	}
	return ""
}
