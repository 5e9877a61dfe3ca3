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
