//go:build !amd64 || purego

package kernel

// sets lists the instruction sets that this processor has, best first.
var sets []*instructionSet
