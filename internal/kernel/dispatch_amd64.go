//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

//go:generate go run ./gen

// sets lists the instruction sets that this processor has, best first.
var sets = func() (found []*instructionSet) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		found = append(found, &avx512)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		found = append(found, &avx2)
	}
	return found
}()

// prefetch hints that size bytes from address will be used soon.
func prefetch(address, size uintptr)

// followInFours is Follow with AVX2, for a count that is a multiple of 4 above 0.
//
//go:noescape
func followInFours(view, target, moves, largest *float64, entries uint64, count int)
