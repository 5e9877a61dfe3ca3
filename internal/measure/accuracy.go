package measure

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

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

func (r *Run) measureAccuracy(m *Measurement) {
	t, run := r.Trial, r.Outcome
	m.SurvivorError = Missing
	m.SNR = results.SNR{InputL2: Missing, OutputL2: Missing, InputLinf: Missing, OutputLinf: Missing, SurvivorL2: Missing}
	clean := t.Faulty.Clean
	if clean == nil {
		return
	}
	in, out := compare(clean, t.Faulty.Reading, nil), compare(clean, run.Output, nil)
	survivors := out
	if slices.ContainsFunc(run.States, func(s engine.State) bool { return s != engine.Alive }) {
		survivors = compare(clean, run.Output, func(v int) bool { return run.States[v] == engine.Alive })
	}
	m.Error = Numbers(run.Error, out.signalMax)
	if slices.Contains(run.States, engine.Alive) {
		m.SurvivorError = results.Number(survivors.errorMax / out.signalMax)
	}
	if slices.Contains(run.States, engine.Adopted) {
		recovered := compare(clean, run.Output, func(v int) bool { return run.States[v] == engine.Adopted })
		m.Faults.RecoveredError = results.Number(recovered.errorMax / out.signalMax)
	}
	// A file to which nothing was added may well hold real, noisy readings.
	if r.Plan.Recipe.Target == nil && (r.Plan.Signal.Kind != "file" || in.error2 > 0) {
		m.SNR = results.SNR{InputL2: in.snr2(), OutputL2: out.snr2(), InputLinf: in.snrMax(), OutputLinf: out.snrMax(), SurvivorL2: survivors.snr2()}
	}
}
