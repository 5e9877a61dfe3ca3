package kernel

import "unsafe"

// maxPrefetch keeps a prefetch from stalling on the processor's miss queue.
const maxPrefetch = 2048

// Prefetch hints that the start of s will be used soon.
func Prefetch[T any](s []T) {
	if len(s) > 0 {
		prefetch(uintptr(unsafe.Pointer(&s[0])), min(uintptr(len(s))*unsafe.Sizeof(s[0]), maxPrefetch))
	}
}

// PrefetchValue hints that *p will be used soon.
func PrefetchValue[T any](p *T) { prefetch(uintptr(unsafe.Pointer(p)), unsafe.Sizeof(*p)) }

// PrefetchHeld hints that the start of what an interface points to will be used soon.
func PrefetchHeld[Interface any](held *Interface) {
	const size = 320
	prefetch((*[2]uintptr)(unsafe.Pointer(held))[1], size)
}

// PrefetchChannel hints that something will soon be sent on c.
func PrefetchChannel[T any](c chan T) {
	const size = 112 // of the runtime's record of a channel
	prefetch(*(*uintptr)(unsafe.Pointer(&c)), size)
}

// Stack remembers where a goroutine's stack was, so that it can be prefetched
// while the goroutine is parked. With a goroutine for each agent, a turn
// otherwise misses the cache at every call.
type Stack uintptr

// The bytes that a turn uses above and below the frame that calls Mark.
const stackAbove, stackBelow = 640, 1536

// Mark notes the position of the calling goroutine's stack.
func (s *Stack) Mark() {
	var here byte
	*s = Stack(unsafe.Pointer(&here))
}

// Prefetch reads nothing, so it does no harm if the stack has moved.
func (s Stack) Prefetch() {
	if s != 0 {
		prefetch(uintptr(s)-stackBelow, stackBelow+stackAbove)
	}
}

// GrowStack gives a new goroutine the stack that a turn needs. Growing it in the middle
// of the first turn costs much more, since every frame must be moved.
//
//go:noinline
func GrowStack() {
	var frame [stackBelow]byte
	prefetch(uintptr(unsafe.Pointer(&frame)), 0)
}
