package measure

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/run/engine"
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
	o, clean, reading := r.Outcome, r.Trial.Faulty.Clean, r.Trial.Faulty.Reading
	m.SurvivorError = figure.Missing
	missing := figure.Missing
	m.SNR = results.SNR{InputL2: missing, OutputL2: missing, InputLinf: missing, OutputLinf: missing, SurvivorL2: missing}
	m.Headline = results.Headline{
		WithoutValue: results.Number(o.Count(engine.Undetermined, engine.Dead)),
		Error:        missing, InputL2: missing, OutputL2: missing, InputLinf: missing, OutputLinf: missing, Gain: missing,
		GainLiving: missing, GainRecovered: missing,
	}
	if clean == nil {
		return
	}

	in, out := compare(clean, reading, nil), compare(clean, o.Output, nil)
	// among compares over the vertices in some states, and reports whether there are any.
	among := func(values []float64, all norms, states ...engine.State) (norms, bool) {
		count := o.Count(states...)
		if count == len(clean) {
			return all, true
		}
		return compare(clean, values, func(v int) bool { return slices.Contains(states, o.States[v]) }), count > 0
	}
	m.Error = figure.Numbers(o.Error, out.signalMax)
	survivors, anySurvive := among(o.Output, out, engine.Alive)
	if anySurvive {
		m.SurvivorError = results.Number(survivors.errorMax / out.signalMax)
	}
	recovered, anyRecovered := among(o.Output, out, engine.Adopted)
	if anyRecovered {
		m.Faults.RecoveredError = results.Number(recovered.errorMax / out.signalMax)
	}
	heldOut, anyHeld := among(o.Output, out, engine.Alive, engine.Adopted)
	if anyHeld {
		m.Headline.Error, m.Headline.Curve = results.Number(heldOut.errorMax/out.signalMax), figure.Numbers(o.HeldError, out.signalMax)
	}

	// A file to which nothing was added may well hold real, noisy readings.
	if r.Plan.Recipe.Target != nil || r.Plan.Signal.Kind == "file" && in.error2 == 0 {
		return
	}
	m.SNR = results.SNR{
		InputL2: in.snr2(), OutputL2: out.snr2(), InputLinf: in.snrMax(), OutputLinf: out.snrMax(), SurvivorL2: survivors.snr2(),
	}
	heldIn, _ := among(reading, in, engine.Alive, engine.Adopted)
	h := &m.Headline
	h.InputL2, h.OutputL2, h.InputLinf, h.OutputLinf = heldIn.snr2(), heldOut.snr2(), heldIn.snrMax(), heldOut.snrMax()
	h.Gain = h.OutputL2 - h.InputL2
	survivorsIn, _ := among(reading, in, engine.Alive)
	recoveredIn, _ := among(reading, in, engine.Adopted)
	h.GainLiving, h.GainRecovered = survivors.snr2()-survivorsIn.snr2(), recovered.snr2()-recoveredIn.snr2()
}
