package fabric

import (
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Usage is what one vertex's radio has done in one trial, relaying included.
type Usage struct {
	// Sent and Received count transmissions. The bytes include acknowledgements.
	Sent, Received           int64
	SentBytes, ReceivedBytes int64
}

func (u *Usage) add(more *Usage) {
	u.Sent += more.Sent
	u.Received += more.Received
	u.SentBytes += more.SentBytes
	u.ReceivedBytes += more.ReceivedBytes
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
func (f *Fabric) Usage(v int32, lane int) Usage { return f.meter.spent.of(v, lane) }

// BusiestRadios returns the peaks over the own vertices, by trial.
func (f *Fabric) BusiestRadios(rates Rates) []RadioPeak {
	spent := &f.meter.spent
	peaks := make([]RadioPeak, spent.width)
	var lock sync.Mutex
	spent.share(f.region.Own, func(from, to int) {
		some := spent.peaks(from, to, rates)
		lock.Lock()
		defer lock.Unlock()
		for lane := range peaks {
			peaks[lane].Raise(some[min(lane, len(some)-1)])
		}
	})
	return peaks
}

// usageTable has a Usage for each vertex of the region in each trial. It is the sum of
// what all trials share and, once any differ, of what each adds or takes away.
type usageTable struct {
	width     int
	all, each []Usage
}

func (l *usageTable) of(v int32, lane int) Usage {
	u := l.all[v]
	if l.each != nil {
		u.add(&l.each[int(v)*l.width+lane])
	}
	return u
}

func (l *usageTable) byTrial() []Usage {
	if l.each == nil {
		l.each = make([]Usage, len(l.all)*l.width)
	}
	return l.each
}

// price is what one transmission adds to a radio's count, and to its bytes. An
// acknowledgement adds only bytes, and a negative price takes a transmission away.
type price struct{ count, bytes int64 }

func (l *usageTable) enter(items []item, lanes Lanes, each price) {
	if lanes.most(l.width) {
		enterAt(l.all, 1, items, each)
		lanes, each = AllLanes(l.width)&^lanes, price{-each.count, -each.bytes}
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		enterAt(l.byTrial()[lanes.first():], l.width, items, each)
	}
}

func enterAt(usages []Usage, stride int, items []item, each price) {
	for _, it := range items {
		sent, received := int64(it.sent), int64(it.received)
		usages[int(it.vertex)*stride].add(&Usage{each.count * sent, each.count * received, each.bytes * sent, each.bytes * received})
	}
}

// share calls do for ranges of n vertices, on all cores if that pays.
func (l *usageTable) share(n int, do func(from, to int)) {
	if len(l.all)+len(l.each) < 1<<14 {
		do(0, n)
	} else {
		kernel.Parallel(n, do)
	}
}

func (l *usageTable) add(more *usageTable) {
	if more.each != nil {
		l.byTrial()
	}
	l.share(len(l.all), func(from, to int) {
		addUsages(l.all[from:to], more.all[from:to])
		if more.each != nil {
			addUsages(l.each[from*l.width:to*l.width], more.each[from*l.width:])
		}
	})
}

func addUsages(to, more []Usage) {
	for i := range to {
		to[i].add(&more[i])
	}
}

// peaks returns those of some vertices in each trial, or one if all trials are alike.
func (l *usageTable) peaks(from, to int, rates Rates) []RadioPeak {
	peaks, each := make([]RadioPeak, 1), []Usage{{}}
	if l.each != nil {
		peaks = make([]RadioPeak, l.width)
	}
	for v := from; v < to; v++ {
		if l.each != nil {
			each = l.each[v*l.width:][:l.width]
		}
		all := l.all[v]
		for lane, u := range each {
			u = Usage{u.Sent + all.Sent, u.Received + all.Received, u.SentBytes + all.SentBytes, u.ReceivedBytes + all.ReceivedBytes}
			// Comparing is much quicker than max, which must allow for NaN.
			if p, energy := &peaks[lane], u.Energy(rates); u.Sent > p.Sent || u.Received > p.Received || energy > p.Energy {
				p.Raise(RadioPeak{u.Sent, u.Received, energy})
			}
		}
	}
	return peaks
}
