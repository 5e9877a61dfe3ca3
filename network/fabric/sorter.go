package fabric

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// sorter sorts small keys in place of letters, which it then moves only once.
type sorter struct {
	// A key has a parcel's subject and trial, and below that its place before sorting.
	keys   []uint64
	sorted []letter
}

const placeBits = 26 // an inbox of more parcels would take over 4 GiB

// Sort returns a copy in the order of the parcels' subjects, and then by compareParcels.
// It is valid until the next call.
func (s *sorter) Sort(copies []letter) []letter {
	s.keys, s.sorted = kernel.Resize(s.keys, len(copies)), kernel.Resize(s.sorted, len(copies))
	for i, c := range copies {
		s.keys[i] = (uint64(c.Message.About)*MaxWidth+uint64(c.Message.Lane))<<placeBits | uint64(i)
	}
	slices.Sort(s.keys)
	from := 0
	for i, key := range s.keys {
		s.sorted[i] = copies[key&(1<<placeBits-1)]
		if i+1 == len(s.keys) || s.keys[i+1]>>placeBits != key>>placeBits {
			slices.SortStableFunc(s.sorted[from:i+1], func(a, b letter) int { return compareParcels(&a.Message, &b.Message) })
			from = i + 1
		}
	}
	return s.sorted
}
