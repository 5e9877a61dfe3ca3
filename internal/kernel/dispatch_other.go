//go:build !amd64 || purego

package kernel

// sets lists the instruction sets that this processor has, best first.
var sets []*instructionSet

// prefetch does nothing on this processor.
func prefetch(_, _ uintptr) {}

// followInFours is never called, since there is no best set.
func followInFours(_, _, _, _ *float64, _ uint64, _ int) {}
