package scenario_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
)

func TestAHubCountsOnceInTheEstimateOfMemory(t *testing.T) {
	t.Parallel()
	const vertices = 120_000 // too many for a sample to take them all
	dir := folder(t.TempDir())
	estimate := func(neighbour func(v int) int) int64 {
		var edges strings.Builder
		for v := 2; v <= vertices; v++ {
			fmt.Fprintf(&edges, "%d,%d\n", neighbour(v), v)
		}
		dir.write(t, "e.csv", edges.String())
		return loadFile(t, dir.write(t, "s.yaml", "graph: {path: e.csv}\nsolver: {kind: chebyshev}")).EstimateMemory()
	}
	// Both have as many edges, and Chebyshev needs only neighbours.
	star, path := estimate(func(int) int { return 1 }), estimate(func(v int) int { return v - 1 })
	if star < path/2 || star > 2*path {
		t.Errorf("a star needs %d bytes, and a path %d", star, path)
	}
}

func TestTheEstimateOfMemoryHasRoomForLateMessages(t *testing.T) {
	t.Parallel()
	const leastBytes = 64 // of a message that is held
	dir := folder(t.TempDir())
	path := dir.write(t, "s.yaml", "graph: {vertices: 60}\nsolver: {updates: totals, max_iterations: 40}\nnetwork: {deadline: 0.1}")
	held := float64(runFile(t, path, scenario.RunOptions{}).Runs[0].Traffic["total"].InFlight)
	punctual := loadFile(t, path, "network.deadline=100").EstimateMemory()
	if room := float64(loadFile(t, path).EstimateMemory() - punctual); held < 1000 || room < leastBytes*held || room > 10*leastBytes*held {
		t.Errorf("there are %g bytes for %g messages", room, held)
	}
	if err := loadFile(t, path).CheckMemory(2*punctual, 1); !strings.Contains(fmt.Sprint(err), "s.yaml:3: ") ||
		!strings.Contains(fmt.Sprint(err), "raise network.deadline") {
		t.Errorf("with too little memory it says %v", err)
	}
}
