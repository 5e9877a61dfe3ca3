package main

import (
	"os"
	"runtime/debug"
)

// tuneHeap prepares the process for a run that needs about estimate bytes. The collector
// works harder near the limit. A user's own GOMEMLIMIT or GOGC is left as it is.
func tuneHeap(estimate, limit int64) {
	// Trials carried together take much more than the estimate, which is for one.
	preferHugePages(min(max(3*estimate, min(60*estimate, 2<<30)), limit))
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limit / 10 * 9)
	}
	// The heap is mostly numbers, which cost nothing to scan. So collecting sooner than Go would is cheap.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(60)
	}
}
