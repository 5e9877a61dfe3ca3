package fabric

import (
	"sync"

	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// Usage is what one vertex's radio has done in one trial, relaying included.
type Usage struct {
	// Sent and Received count transmissions. The bytes include acknowledgements.
	Sent, Received           int64
	SentBytes, ReceivedBytes int64
}

// Rates is the energy that a radio takes for a byte.
type Rates struct{ Send, Receive float64 }

// Energy returns the energy of a radio's work.
func (u Usage) Energy(r Rates) float64 {
	return r.Send*float64(u.SentBytes) + r.Receive*float64(u.ReceivedBytes)
}

// RadioPeak holds the most that any one radio has sent, received and spent.
type RadioPeak struct {
	Sent, Received int64
	Energy         float64
}

// Raise takes the larger of each figure.
func (p *RadioPeak) Raise(q RadioPeak) {
	*p = RadioPeak{max(p.Sent, q.Sent), max(p.Received, q.Received), max(p.Energy, q.Energy)}
}

// Usage returns what own vertex v's radio has done in one trial of a metered batch.
func (f *Fabric) Usage(v int32, lane int) Usage { return Usage(f.meter.Spent.Of(v, lane)) }

// BusiestRadios returns the peaks over the own vertices, by trial.
func (f *Fabric) BusiestRadios(rates Rates) []RadioPeak {
	spent := &f.meter.Spent
	peaks := make([]RadioPeak, spent.Width)
	var lock sync.Mutex
	spent.Share(f.region.Own, func(from, to int) {
		some := peaksOf(spent, from, to, rates)
		lock.Lock()
		defer lock.Unlock()
		for lane := range peaks {
			peaks[lane].Raise(some[min(lane, len(some)-1)])
		}
	})
	return peaks
}

// peaksOf returns the peaks of some vertices in each trial, or one if all trials are alike.
func peaksOf(l *usage.Table, from, to int, rates Rates) []RadioPeak {
	peaks, each := make([]RadioPeak, 1), []usage.Count{{}}
	if l.Each != nil {
		peaks = make([]RadioPeak, l.Width)
	}
	for v := from; v < to; v++ {
		if l.Each != nil {
			each = l.Each[v*l.Width:][:l.Width]
		}
		all := l.All[v]
		for lane, own := range each {
			u := Usage{own.Sent + all.Sent, own.Received + all.Received, own.SentBytes + all.SentBytes, own.ReceivedBytes + all.ReceivedBytes}
			// Comparing is much quicker than max, which must allow for NaN.
			if p, energy := &peaks[lane], u.Energy(rates); u.Sent > p.Sent || u.Received > p.Received || energy > p.Energy {
				p.Raise(RadioPeak{u.Sent, u.Received, energy})
			}
		}
	}
	return peaks
}
