package results

import "slices"

// Verdict says whether the agents' answer can be trusted, and if not, why.
type Verdict string

// The verdicts, from the best to the worst. The first two met the tolerance.
const (
	VerdictMet             Verdict = "met"
	VerdictShotsLeft       Verdict = "met, shots left"   // the solution itself holds shots
	VerdictFixed           Verdict = "fixed iterations"  // they ended before the tolerance was met
	VerdictValuesMissing   Verdict = "values missing"    // those held are right, but the solution has more
	VerdictSlightlyOff     Verdict = "slightly off"      // faults left the agents off the solution for good, but spoiled no value
	VerdictStoppedShort    Verdict = "stopped short"     // the agents came to rest too early
	VerdictOutOfIterations Verdict = "out of iterations" // more than solver.max_iterations might get there
	VerdictStalled         Verdict = "stalled"           // the agents neither rested nor got closer, and no fault is to blame
	VerdictDiverged        Verdict = "diverged"          // as it would without faults
	VerdictWrong           Verdict = "wrong answer"      // faults left the agents off the solution for good, and spoiled values
)

var verdicts = []Verdict{
	VerdictMet, VerdictShotsLeft, VerdictFixed, VerdictValuesMissing, VerdictSlightlyOff, VerdictStoppedShort,
	VerdictOutOfIterations, VerdictStalled, VerdictDiverged, VerdictWrong,
}

// Met reports whether the agents came to rest at the solution.
func (v Verdict) Met() bool { return v == VerdictMet || v == VerdictShotsLeft }

// Compare is negative if v is better than w, and positive if it is worse.
func (v Verdict) Compare(w Verdict) int { return slices.Index(verdicts, v) - slices.Index(verdicts, w) }

// Cause says why an answer is wrong, or lacks values.
type Cause string

// The causes.
const (
	CauseDead         Cause = "dead agents"
	CauseMissing      Cause = "missing readings"
	CauseLoss         Cause = "lost messages"
	CauseAway         Cause = "agents that were away"
	CausePatience     Cause = "too little patience"
	CauseDetour       Cause = "too short a detour"
	CauseNoRoute      Cause = "no route"
	CauseFinalStop    Cause = "final stop"
	CauseConditioning Cause = "too little data left"
)

// Fault is a kind of fault.
type Fault string

// The kinds.
const (
	FaultCrash Fault = "crash"
	FaultShot  Fault = "shot"
	FaultCut   Fault = "cut"
	FaultLoss  Fault = "loss"
	FaultDelay Fault = "delay" // a message missed its phase
	FaultGap   Fault = "gap"   // a sensor had no reading
)
