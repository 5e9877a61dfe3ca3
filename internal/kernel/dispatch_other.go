//go:build !amd64 || purego

package kernel

import "unsafe"

// sets lists the instruction sets that this processor has, best first.
var sets []*instructionSet

// prefetch does nothing on this processor.
func prefetch(_, _ uintptr) {}

// followRows is never called, since there is no best set.
func followRows(_, _, _, _ *float64, _ *int32, _ unsafe.Pointer, _, _, _, _ int) bool {
	return false
}

// spreadRows is never called either.
func spreadRows(_, _ *float64, _ *Entry, _, _, _, _ int) bool { return false }
