//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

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

// followRows is Follow with AVX2. It gives up, and returns false, at a target that starts beyond values[last].
//
//go:noescape
func followRows(view, moves, largest, values *float64, index *int32, sets unsafe.Pointer,
	rows, stride, last, columns int) (inside bool)

// spreadRows is Spread with AVX2. It gives up, and returns false, at an entry beyond so many rows or columns.
//
//go:noescape
func spreadRows(dst, b *float64, entries *Entry, count, width, rows, columns int) (inside bool)
