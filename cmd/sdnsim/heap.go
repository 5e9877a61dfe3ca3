package main

import (
	"os"
	"runtime/debug"
)

// tuneHeap prepares the process for a run that needs about estimate bytes. The
// collector works harder near the limit, unless the user has set GOMEMLIMIT.
func tuneHeap(estimate, limit int64) {
	// Trials carried together take much more than the estimate, which is for one.
	preferHugePages(min(max(3*estimate, min(60*estimate, 2<<30)), limit))
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limit / 10 * 9)
	}
	if estimate > 0 && estimate < headroom/4 && limit > 16*headroom {
		ballast = make([]byte, headroom)
	}
}

// ballast is never touched, and so takes no memory, but it lets the heap grow by as much between
// collections. The heap of a small graph is so small that it would be collected all the time.
var ballast []byte //nolint:unused // it works by being there

const headroom = 64 << 20
