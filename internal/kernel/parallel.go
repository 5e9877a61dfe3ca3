package kernel

import (
	"runtime"
	"sync"
)

// Parallel splits 0…n-1 into a range for each core, and calls do on all at once.
func Parallel(n int, do func(from, to int)) {
	var group sync.WaitGroup
	parts := min(n, runtime.GOMAXPROCS(0))
	for part := 1; part < parts; part++ {
		group.Go(func() { do(part*n/parts, (part+1)*n/parts) })
	}
	do(0, n/max(parts, 1))
	group.Wait()
}

// Each calls do for 0…n-1, on all cores.
func Each(n int, do func(i int)) {
	Parallel(n, func(from, to int) {
		for i := from; i < to; i++ {
			do(i)
		}
	})
}
