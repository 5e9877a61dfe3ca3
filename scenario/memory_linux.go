package scenario

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"sync"

	"golang.org/x/sys/unix"
)

// addressRoom returns what ulimit -v or -d leaves for the heap. Go's runtime reserves about a gigabyte of
// addresses that it never fills.
var addressRoom = sync.OnceValues(func() (uint64, error) {
	var addresses, data unix.Rlimit
	if err := cmp.Or(unix.Getrlimit(unix.RLIMIT_AS, &addresses), unix.Getrlimit(unix.RLIMIT_DATA, &data)); err != nil {
		return 0, err
	}
	var pages uint64
	if sizes, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(sizes), &pages) // without it, the whole limit is the best guess
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	reserved := max(pages*uint64(os.Getpagesize()), stats.HeapSys) - stats.HeapSys
	return min(max(addresses.Cur, reserved+1)-reserved, data.Cur), nil
})
