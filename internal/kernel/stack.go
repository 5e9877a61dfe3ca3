package kernel

import "unsafe"

// Stack remembers where a goroutine's stack is, so that it can be fetched into the cache while the goroutine
// is parked. With a goroutine for each agent of a large network, a turn otherwise misses the cache at every call.
type Stack uintptr

// The bytes that a turn uses above and below the frame that calls Mark.
const stackAbove, stackBelow = 640, 1536

// Mark notes the position of the calling goroutine's stack.
func (s *Stack) Mark() {
	var here byte
	*s = Stack(unsafe.Pointer(&here))
}

// Prefetch is only a hint to the processor, so it does no harm if the stack has moved.
func (s Stack) Prefetch() {
	if s != 0 {
		prefetch(uintptr(s)-stackBelow, stackBelow+stackAbove)
	}
}
