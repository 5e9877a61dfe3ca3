package measure

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// finestPower is the last power of ten that is priced. Below it, rounding decides.
const finestPower = -12

// accuracies lists those that are priced, from the coarsest.
func accuracies(p *plan.Plan) (all []float64) {
	for power := -1; power >= finestPower; power-- {
		all = append(all, math.Pow10(power))
	}
	if p.Accuracy > 0 && !slices.Contains(all, p.Accuracy) {
		all = append(all, p.Accuracy)
	}
	slices.Sort(all)
	slices.Reverse(all)
	return all
}

// price finds what each accuracy cost in a run of the trial.
func (m *Measurement) price(p *plan.Plan, o *engine.Trial) {
	total := o.TotalTraffic()
	all := engine.Spent{Transmissions: total.Transmissions, Messages: total.Messages, Energy: o.Busiest.Radio.Energy, Time: o.Time}
	approach, spent := o.Approach, o.Spent
	if approach == nil { // the method has its answer all at once
		approach, spent = []engine.Gap{{Distance: float64(m.SolutionError) * m.Ruling.Scale}}, []engine.Spent{all}
	}

	m.timeRecovery(o)
	m.prices = nil
	for _, accuracy := range accuracies(p) {
		price := priceOf(all, o.Iterations)
		// The approach may be to a solution that was foreseen wrongly.
		if later := looksWithin(approach, accuracy*m.Ruling.Scale); later > 0 && float64(m.SolutionError) <= accuracy {
			price = priceOf(spent[len(approach)-later], o.Iterations-(later-1))
			price.Reached = 1
		}
		price.Accuracy = accuracy
		m.prices = append(m.prices, price)
	}
}

// timeRecovery gives a trial that never recovers an infinite time, so that no mean can leave it out.
func (m *Measurement) timeRecovery(o *engine.Trial) {
	if m.Faults.RecoveryTime = figure.Missing; o.LastFault == nil || o.Approach == nil {
		return
	}
	m.Faults.RecoveryTime = results.Number(math.Inf(1))
	if later := looksWithin(o.Approach, m.affectedLevel); later > 0 && float64(m.SolutionError)*m.Ruling.Scale <= m.affectedLevel {
		m.Faults.RecoveryTime = results.Number(max(0, o.Spent[len(o.Approach)-later].Time-*o.LastFault))
	}
}

// looksWithin counts the last looks at which every value that the agents end with was there, and
// within a distance of the solution.
func looksWithin(approach []engine.Gap, distance float64) (count int) {
	for _, gap := range slices.Backward(approach) {
		if !(gap.Distance <= distance) || gap.Lacking > approach[len(approach)-1].Lacking {
			break
		}
		count++
	}
	return count
}

func priceOf(spent engine.Spent, iterations int) results.Price {
	return results.Price{
		Iterations: results.Number(iterations), Transmissions: results.Number(spent.Transmissions), Messages: results.Number(spent.Messages),
		Energy: results.Number(spent.Energy), Time: results.Number(spent.Time),
	}
}

// priceTally sums up those of one accuracy.
type priceTally struct {
	reached int
	costs   []figure.Tally // like figure.Costs
}

func (s *Summary) addPrices(prices []results.Price) {
	for i := range prices {
		if i == len(s.prices) {
			s.prices = append(s.prices, priceTally{costs: make([]figure.Tally, len(figure.Costs))})
		}
		s.prices[i].reached += prices[i].Reached
		for k, cost := range figure.Costs {
			s.prices[i].costs[k].Add(*cost.Priced(&prices[i]))
		}
	}
}

// meanPrices returns a run's, as far as any of its trials got.
func (s *Summary) meanPrices() (prices []results.Price) {
	for i := 0; i < len(s.prices) && s.prices[i].reached > 0; i++ {
		price := results.Price{Accuracy: s.first.prices[i].Accuracy, Reached: s.prices[i].reached}
		for k, cost := range figure.Costs {
			*cost.Priced(&price) = results.Number(s.prices[i].costs[k].Mean())
		}
		prices = append(prices, price)
	}
	return prices
}
