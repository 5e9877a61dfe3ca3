package main

import (
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestAHeapWithLessToScanIsCollectedSooner(t *testing.T) {
	const mebibyte, wordsPerMebibyte, unpaced = 1 << 20, 1 << 17, 300
	for _, c := range []struct {
		name, gogc                string
		numbersMiB, pointersMiB   int
		leastPercent, mostPercent int
	}{
		{"only numbers", "", 512, 0, 25, 25},
		{"a sixteenth pointers", "", 480, 32, 48, 55},
		{"half pointers", "", 32, 32, 100, 100},
		{"the user's own pace", "300", 512, 0, unpaced, unpaced},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Setenv("GOGC", c.gogc)
			before := debug.SetGCPercent(unpaced)
			numbers, pointers := make([]byte, c.numbersMiB*mebibyte), make([]*byte, c.pointersMiB*wordsPerMebibyte)
			runtime.GC()
			paceCollector()
			if got := debug.SetGCPercent(before); got < c.leastPercent || got > c.mostPercent {
				t.Errorf("the heap may grow by %d%%, want %d%% to %d%%", got, c.leastPercent, c.mostPercent)
			}
			runtime.KeepAlive(numbers)
			runtime.KeepAlive(pointers)
		})
	}
}

func TestEveryCollectionIsFollowedUp(t *testing.T) {
	calls := make(chan struct{}, 1)
	afterEachCollection(func() {
		select {
		case calls <- struct{}{}:
		default: // the calls go on after the test
		}
	})
	deadline := time.After(time.Minute)
	for seen := 0; seen < 3; {
		runtime.GC()
		select {
		case <-calls:
			seen++
		case <-time.After(10 * time.Millisecond): // it may have begun before the last call returned
		case <-deadline:
			t.Fatalf("only %d collections were followed up", seen)
		}
	}
}
