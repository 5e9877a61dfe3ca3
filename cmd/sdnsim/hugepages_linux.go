package main

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages under the next size bytes of the heap.
// Agents' state is spread over many small objects, so with 4 KiB pages much of
// a run goes on page faults and TLB misses. Go has no setting for this, but the
// advice outlasts the blocks, and the heap reuses their addresses. The blocks
// are never touched, so they cost no memory. They do count against ulimit -v and -d.
func preferHugePages(size int64) {
	const blockSize = 32 << 20
	if size < 2*blockSize || isLimited(unix.RLIMIT_AS) || isLimited(unix.RLIMIT_DATA) {
		return
	}
	percent := debug.SetGCPercent(-1)
	var blocks [][]byte
	for range size / blockSize {
		blocks = append(blocks, make([]byte, blockSize))
		_ = unix.Madvise(blocks[len(blocks)-1], unix.MADV_HUGEPAGE) // it is only advice
	}
	runtime.KeepAlive(blocks)
	debug.SetGCPercent(percent)
	debug.FreeOSMemory()
}

func isLimited(resource int) bool {
	var limit unix.Rlimit
	return unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY
}
