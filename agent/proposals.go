package agent

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// proposals lets step 3 count the neighbours that sleep. Near a dead agent only
// the mean of the u_i(k) vanishes, and not each one. Leaving a sleeper out would
// move that mean and wake it again, for ever.
//
// So k holds each neighbour's last proposal x(k) + u_i(k). Sleep needs no
// message to tell it from death: a v(k) above ε wakes every live neighbour, so
// after sending one, k forgets what it held.
type proposals struct {
	// offers has a row for each vertex of B(k, r): its proposal less x(k), or
	// NaN if there is none. Only the trials in holding have any.
	offers  []float64
	holding fabric.Lanes
}

// take enters the u that arrived, beside those held.
func (p *proposals) take(u kernel.Rows, headers []fabric.Header, columns, width int) {
	p.offers = kernel.Resize(p.offers, len(u.Index)*columns)
	for place, row := range u.Index {
		arrived := headers[row].Lanes
		offers := p.offers[place*columns:][:columns]
		for column, value := range u.At(place, columns) {
			switch lane := min(column, width-1); {
			case arrived.Has(lane):
				offers[column] = value
			case !p.holding.Has(lane):
				offers[column] = math.NaN()
			}
		}
	}
}

// mean sets each column of v to the mean of its offers, times a factor.
func (p *proposals) mean(v []float64, factor float64) {
	for column := range v {
		sum, count := 0.0, 0.0
		for i := column; i < len(p.offers); i += len(v) {
			if !math.IsNaN(p.offers[i]) {
				sum += p.offers[i]
				count++
			}
		}
		v[column] = sum * (factor / max(count, 1))
	}
}

// hold keeps the proposals of the given trials while x(k) moves by v.
func (p *proposals) hold(lanes fabric.Lanes, v []float64) {
	p.holding = lanes
	for row := 0; row < len(p.offers) && lanes != 0; row += len(v) {
		for column, change := range v {
			p.offers[row+column] -= change
		}
	}
}
