package measure

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (r *Run) measureTraffic(m *Measurement) {
	m.Traffic = map[string]results.Traffic{}
	var total, recovery fabric.Traffic
	// Results list the paper's phases for every synthesis of its bank, so that runs compare.
	if r.Plan.Recipe.Problem != nil {
		m.Traffic = map[string]results.Traffic{"analysis": {}, "gather": {}, "u": {}, "v": {}}
	} else if !r.Plan.Recipe.Own {
		m.Traffic["analysis"] = results.Traffic{}
	}
	traits := r.Plan.Traits()
	for phase, t := range r.Outcome.Traffic {
		exchange := traits.Exchange(fabric.Phase(phase))
		if t.Messages > 0 {
			m.Traffic[exchange.Name] = traffic(t)
		}
		if total.Add(t); exchange.Recovery {
			recovery.Add(t)
		}
	}
	m.Traffic["total"] = traffic(total)
	m.RecoveryTraffic = traffic(recovery)
	busiest := r.Outcome.Busiest
	m.Busiest = Load(busiest.Messages, busiest.Transmissions, busiest.Bytes)
	m.Busiest.RadioSent = results.Number(busiest.Radio.Sent)
	m.Busiest.RadioReceived = results.Number(busiest.Radio.Received)
	m.Busiest.Energy = results.Number(busiest.Radio.Energy)
	m.cycle = cycleOf(&r.Plan.Network.Energy, busiest.Radio.Energy, r.Outcome.Time)
	m.Lifetime, m.LifetimeTime = m.cycle.lifetime(r.Plan.Network.Energy.Battery)
	for _, spent := range r.Outcome.Spent[:min(len(r.Outcome.Spent), len(r.Outcome.Error))] {
		m.TransmissionsSoFar = append(m.TransmissionsSoFar, results.Number(spent.Transmissions))
		m.EnergySoFar = append(m.EnergySoFar, results.Number(spent.Energy))
	}
	if r.Trial.Index == 0 {
		m.setup = traffic(r.Outcome.Survey).Load
		m.busiestRadio = floats.MaxIdx(r.energies())
	}
}

// energies returns what each radio spent in the first trial of a batch.
func (r *Run) energies() []float64 {
	energies, rates := make([]float64, r.Plan.World.Len()), r.Plan.Rates()
	for v, cost := range r.Outcome.Costs.All() {
		energies[v] = cost.Radio.Energy(rates) + r.Plan.Network.Energy.Idle*r.Outcome.Time
	}
	return energies
}

func traffic(t fabric.Traffic) results.Traffic {
	return results.Traffic{
		Load:      Load(t.Messages, t.Transmissions, t.Bytes),
		Delivered: results.Number(t.Delivered), Dropped: results.Number(t.Dropped), Late: results.Number(t.Late),
		InFlight: results.Number(t.InFlight),
	}
}

// Load returns counts as figures.
func Load[N int64 | float64](messages, transmissions, bytes N) results.Load {
	return results.Load{Messages: results.Number(messages), Transmissions: results.Number(transmissions), Bytes: results.Number(bytes)}
}
