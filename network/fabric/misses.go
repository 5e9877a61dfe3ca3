package fabric

import (
	"sync"
	"sync/atomic"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Misses has, for each slot in even and in odd steps, the trials in which its message was sent
// but did not come. Most batches miss nothing, so it takes no memory until it is needed.
// Several radios may use it at once, for different slots.
type Misses struct {
	slots    int
	made     atomic.Bool
	making   sync.Once
	byParity [2][]Lanes
}

// Reset forgets all misses, and sets the number of slots.
func (m *Misses) Reset(slots int) {
	m.slots, m.making = slots, sync.Once{}
	m.made.Store(false)
}

// Made reports whether Of has been called since Reset. Until then, no slot has a miss.
func (m *Misses) Made() bool { return m.made.Load() }

// Of returns the misses of all slots, for the caller to read and write.
func (m *Misses) Of(parity int) []Lanes {
	m.making.Do(m.makeZeros)
	return m.byParity[parity]
}

func (m *Misses) makeZeros() {
	for parity, old := range m.byParity {
		m.byParity[parity] = kernel.Zeros(old, m.slots)
	}
	m.made.Store(true)
}
