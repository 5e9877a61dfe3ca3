package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneHeap prepares the process for a run that needs about estimate bytes. The collector
// works harder near the limit. A user's own GOMEMLIMIT or GOGC is left as it is.
func tuneHeap(estimate, limit int64) {
	// Trials carried together take much more than the estimate, which is for one.
	preferHugePages(min(max(3*estimate, min(60*estimate, 2<<30)), limit))
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limit / 10 * 9)
	}
	afterEachCollection(paceCollector)
}

// afterEachCollection calls do soon after every collection from now on.
func afterEachCollection(do func()) {
	// The next collection frees this object. It holds a pointer, so Go does not pack it with others that may live on.
	runtime.AddCleanup(new(*byte), func(do func()) {
		do()
		afterEachCollection(do)
	}, do)
}

// paceCollector sets how far the heap may grow before it is next collected. Go lets any heap double,
// to pay for scanning it. But matrices and values hold no pointers and need no scan, so a heap that
// is mostly those can be collected sooner at little cost, which lowers its peak.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const growthPerScannedByte, leastPercent, mostPercent = 8, 25, 100
	sizes := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/total:bytes"}}
	metrics.Read(sizes)
	live, scanned := sizes[0].Value.Uint64(), sizes[1].Value.Uint64()
	percent := 100 * growthPerScannedByte * scanned / max(live, 1)
	debug.SetGCPercent(int(min(max(percent, leastPercent), mostPercent)))
}
