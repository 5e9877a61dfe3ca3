// The race detector reserves terabytes of addresses.
//go:build !race

package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestALimitOnAddressesCountsAsTheMachinesMemory(t *testing.T) {
	t.Parallel()
	dir := withScenario(t, "graph: {vertices: 1000}\nsolver: {radius: 3}")
	for arguments, want := range map[string]string{"": "met the tolerance", "--set graph.vertices=500000": "and the limit is 1."} {
		command := exec.CommandContext(t.Context(), "sh", "-c", "ulimit -v 3000000 && exec sdnsim run s.yaml "+arguments)
		command.Dir = dir
		if said, _ := command.CombinedOutput(); !strings.Contains(string(said), want) {
			t.Errorf("with %q it said %.300s", arguments, said)
		}
	}
}
