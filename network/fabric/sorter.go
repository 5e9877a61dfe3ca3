package fabric

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Sorter sorts small keys in place of deliveries, which it then moves only once.
type Sorter[M any] struct {
	// A key has a delivery's rank, and below that its place before sorting.
	keys   []uint64
	sorted []copyOf[M]
}

const placeBits = 26 // an inbox of more parcels would take over 4 GiB

// Sort returns a copy in the order of the messages' ranks, of up to 38 bits, and then by compare.
// It is valid until the next call.
func (s *Sorter[M]) Sort(copies []copyOf[M], rank func(*M) uint64, compare func(a, b *M) int) []copyOf[M] {
	s.keys, s.sorted = kernel.Resize(s.keys, len(copies)), kernel.Resize(s.sorted, len(copies))
	for i, c := range copies {
		s.keys[i] = rank(&c.Message)<<placeBits | uint64(i)
	}
	slices.Sort(s.keys)
	from := 0
	for i, key := range s.keys {
		s.sorted[i] = copies[key&(1<<placeBits-1)]
		if i+1 == len(s.keys) || s.keys[i+1]>>placeBits != key>>placeBits {
			slices.SortStableFunc(s.sorted[from:i+1], func(a, b copyOf[M]) int { return compare(&a.Message, &b.Message) })
			from = i + 1
		}
	}
	return s.sorted
}

// PlaceLast moves the last element of an otherwise sorted list to its place, after its equals.
func PlaceLast[T any](list []T, compare func(a, b *T) int) {
	for i := len(list) - 1; i > 0 && compare(&list[i-1], &list[i]) > 0; i-- {
		list[i-1], list[i] = list[i], list[i-1]
	}
}
