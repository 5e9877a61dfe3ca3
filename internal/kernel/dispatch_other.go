//go:build !amd64 || purego

package kernel

// sets lists the instruction sets that this processor has, best first.
var sets []*instructionSet

// PrefetchAddress does nothing on this processor.
func PrefetchAddress(_, _ uintptr) {}
