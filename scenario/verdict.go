package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// verdict says whether faults have left a trial's answer off for good. An answer
// can also be off because the agents stopped early, or because the iteration
// fails on any network. Where one run cannot tell which, the agents run again:
// first without the faults, and then with them but for longer.
type verdict uint8

const (
	sound verdict = iota
	doubtful
	wrong
)

// stalled is the ratio of an error to the iteration's last step, beyond which
// more steps will not remove it.
const stalled = 1e4

func (p *plan) firstVerdict(ctx context.Context, m *measurement, t *trial, run *engine.Trial, y *yardstick) verdict {
	total := m.Traffic["total"]
	disturbed := total.Dropped+total.Late+m.Faults.Dead > 0 || p.protocol.Final && len(t.struck) > 0
	if !disturbed || !y.off(run) {
		return sound
	}
	if p.protocol.Method == agent.Chebyshev && !p.yardstick(ctx, t, run, true).off(run) {
		return sound
	}
	distance, _ := y.gap(run)
	switch {
	case p.protocol.Method != agent.Local:
		return wrong
	case run.Status == engine.Diverged:
	case distance > stalled*p.lastStep(run, p.tolerance(t.index)):
		return wrong
	case p.harm(m, t) == "":
		return sound // nothing was lost that more iterations would not bring
	}
	m.yardstick, m.distance = y, distance
	return doubtful
}

// lastStep returns how much the agents were still moving at the end.
func (p *plan) lastStep(run *engine.Trial, tolerance float64) float64 {
	step := tolerance
	if run.Status != engine.Converged {
		step = slices.Max(run.Change[max(0, len(run.Change)-2):])
	}
	return step / p.protocol.Damping
}

// compareWithClean judges a doubtful trial by its run on a faultless network.
func (p *plan) compareWithClean(m *measurement, t *trial, clean *engine.Trial) verdict {
	lostForGood := !p.protocol.Totals && m.Traffic["total"].Dropped > 0
	switch {
	case clean.Status == engine.Diverged:
		return sound
	case m.status == engine.Diverged, lostForGood && m.distance > stalled*p.lastStep(clean, p.tolerance(t.index)):
		return wrong
	}
	return doubtful
}

// compareWithLonger judges a doubtful trial by a run with a finer tolerance and
// more iterations.
func (p *plan) compareWithLonger(m *measurement, t *trial, longer *engine.Trial) verdict {
	if !m.yardstick.off(longer) {
		return sound
	}
	if longer.Status == engine.Converged || longer.Status == engine.Diverged {
		return wrong
	}
	distance, _ := m.yardstick.gap(longer)
	changes, quarter := longer.Change, (len(longer.Change)+3)/4
	late := slices.Max(changes[len(changes)-quarter:])
	earlier := slices.Max(changes[(len(changes)-quarter)/2:][:quarter])
	if late < earlier/4 && distance <= stalled*p.lastStep(longer, p.fineTolerance(t.index)) {
		return sound // still on its way
	}
	return wrong
}

// fineTolerance is that of the longer run.
func (p *plan) fineTolerance(trial int) float64 {
	return math.Min(p.tolerance(trial), max(1e-11*p.unit(trial), finestTolerance*p.shotUnit()))
}

// harm returns the likeliest way in which a trial lost something for good, or ""
// if the protocol makes up for all its faults.
func (p *plan) harm(m *measurement, t *trial) results.Cause {
	protocol, total := &p.protocol, m.Traffic["total"]
	switch {
	case !protocol.Erasure && m.Faults.Dead > m.Faults.MissingReadings:
		return results.CauseDead
	case !protocol.Erasure && m.Faults.Dead > 0:
		return results.CauseMissing
	case m.Faults.Stranded > 0:
		return results.CauseStranded
	case !protocol.Totals && (p.conditions.Loss+p.conditions.LinkLoss > 0 || total.Late > 0):
		return results.CauseLoss
	case protocol.Totals && p.impatient:
		return results.CausePatience
	case t.faulty.breaksLinks() && total.Dropped+total.Late > 0:
		return results.CauseNoRoute
	case protocol.Final:
		return results.CauseFinalStop
	}
	return ""
}

// cause returns the likely cause of a wrong answer.
func (p *plan) cause(m *measurement, t *trial) results.Cause {
	switch harm := p.harm(m, t); {
	case harm != "":
		return harm
	case m.Faults.Dead > 0:
		return results.CauseConditioning
	}
	return results.CauseLoss
}
