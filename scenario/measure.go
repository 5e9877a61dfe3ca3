package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var missing = results.Number(math.NaN())

// measurement is the figures of one trial.
type measurement struct {
	results.Figures
	status engine.Status
	// met is true if the agents came to rest at the solution.
	met bool
	// tolerance is relative, like the solution error.
	tolerance    float64
	radiusNeeded int

	verdict verdict
	cause   results.Cause
	// A doubtful verdict keeps the solution, and the distance from it.
	yardstick *yardstick
	distance  float64
}

// measure takes the figures of a trial. baseline is nil if no fault struck.
func (p *plan) measure(ctx context.Context, t *trial, run, baseline *engine.Trial) *measurement {
	m := &measurement{status: run.Status}
	m.Iterations, m.Time, m.Change = results.Number(run.Iterations), results.Number(run.Time), numbers(run.Change, 1)
	m.Contraction = contraction(run.Change)
	m.Faults = results.Faults{MissingReadings: results.Number(len(t.missing)), AffectedRadius: missing, RecoveredError: missing}
	p.measureAccuracy(m, t, run)
	measureTraffic(m, run)
	for _, state := range run.States {
		switch state {
		case engine.Undetermined:
			m.Faults.Undetermined++
		case engine.Adopted, engine.Dead:
			m.Faults.Dead++
		default:
		}
	}
	if p.judge(ctx, m, t, run); baseline != nil {
		p.measureDamage(m, t, run, baseline)
	}
	return m
}

func numbers(values []float64, divisor float64) []results.Number {
	converted := make([]results.Number, len(values))
	for i, value := range values {
		converted[i] = results.Number(value / divisor)
	}
	return converted
}

// norms holds the ℓ² and ℓ∞ norms of a signal and of an error in it.
type norms struct{ signal2, error2, signalMax, errorMax float64 }

// compare takes the norms over the vertices that counts accepts, or over all.
func compare(truth, values []float64, counts func(v int) bool) (n norms) {
	for v, want := range truth {
		if difference := values[v] - want; counts == nil || counts(v) {
			n.signal2, n.error2 = n.signal2+want*want, n.error2+difference*difference
			n.signalMax, n.errorMax = max(n.signalMax, math.Abs(want)), max(n.errorMax, math.Abs(difference))
		}
	}
	return n
}

func (n norms) snr2() results.Number { return results.Number(10 * math.Log10(n.signal2/n.error2)) }
func (n norms) snrMax() results.Number {
	return results.Number(20 * math.Log10(n.signalMax/n.errorMax))
}

func (p *plan) measureAccuracy(m *measurement, t *trial, run *engine.Trial) {
	m.SurvivorError, m.SNR = missing, results.SNR{InputL2: missing, OutputL2: missing, InputLinf: missing, OutputLinf: missing, SurvivorL2: missing}
	clean := t.faulty.Clean
	if clean == nil {
		return
	}
	in, out := compare(clean, t.faulty.Reading, nil), compare(clean, run.Output, nil)
	survivors := out
	if slices.ContainsFunc(run.States, func(s engine.State) bool { return s != engine.Alive }) {
		survivors = compare(clean, run.Output, func(v int) bool { return run.States[v] == engine.Alive })
	}
	if m.Error = numbers(run.Error, out.signalMax); slices.Contains(run.States, engine.Alive) {
		m.SurvivorError = results.Number(survivors.errorMax / out.signalMax)
	}
	if slices.Contains(run.States, engine.Adopted) {
		recovered := compare(clean, run.Output, func(v int) bool { return run.States[v] == engine.Adopted })
		m.Faults.RecoveredError = results.Number(recovered.errorMax / out.signalMax)
	}
	// A file to which nothing was added may well hold real, noisy readings.
	if p.Signal.Kind != "file" || in.error2 > 0 {
		m.SNR = results.SNR{InputL2: in.snr2(), OutputL2: out.snr2(), InputLinf: in.snrMax(), OutputLinf: out.snrMax(), SurvivorL2: survivors.snr2()}
	}
}

// contraction is the geometric mean of the ratios of successive changes. It
// leaves out the first, which is the signal itself, and those near rounding.
func contraction(changes []float64) results.Number {
	last := len(changes) - 1
	for last > 1 && !(changes[last] > 1e-13*changes[0]) {
		last--
	}
	if last < 2 {
		return missing
	}
	return results.Number(math.Pow(changes[last]/changes[1], 1/float64(last-1)))
}

func measureTraffic(m *measurement, run *engine.Trial) {
	convert := func(t fabric.Traffic) results.Traffic {
		return results.Traffic{
			Load:      load(t.Messages, t.Transmissions, t.Bytes),
			Delivered: results.Number(t.Delivered), Dropped: results.Number(t.Dropped), Late: results.Number(t.Late), InFlight: results.Number(t.InFlight),
		}
	}
	m.Traffic = map[string]results.Traffic{}
	var total, recovery fabric.Traffic
	for phase := range fabric.Phases {
		t := run.Traffic[phase]
		inPaper := phase == fabric.Analysis || phase == fabric.Gather || phase == fabric.U || phase == fabric.V
		if inPaper || t.Messages > 0 {
			m.Traffic[phase.String()] = convert(t)
		}
		if total.Add(t); !inPaper && phase != fabric.Chebyshev {
			recovery.Add(t)
		}
	}
	m.Traffic["total"], m.RecoveryTraffic = convert(total), convert(recovery)
	m.Busiest = load(run.Busiest.Messages, run.Busiest.Transmissions, run.Busiest.Bytes)
}

func load[N int64 | float64](messages, transmissions, bytes N) results.Load {
	return results.Load{Messages: results.Number(messages), Transmissions: results.Number(transmissions), Bytes: results.Number(bytes)}
}
