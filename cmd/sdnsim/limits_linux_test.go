// The race detector reserves terabytes of addresses.
//go:build !race

package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestALimitOnAddressesCountsAsTheMachinesMemory(t *testing.T) {
	t.Parallel()
	dir := withScenario(t, "graph: {vertices: 1000}\nsolver: {radius: 3}")
	for arguments, want := range map[string]string{"": "A trial takes", "--set graph.vertices=500000": "and the limit is 1."} {
		command := exec.CommandContext(t.Context(), "sh", "-c", "ulimit -v 3000000 && exec sdnsim run s.yaml "+arguments)
		command.Dir = dir
		if said, _ := command.CombinedOutput(); !strings.Contains(string(said), want) {
			t.Errorf("with %q it said %.300s", arguments, said)
		}
	}
}

func TestASmallRunHoldsLittleOfAUsersLimitOnMemory(t *testing.T) {
	t.Parallel()
	command := exec.CommandContext(t.Context(), "sdnsim", "run", "s.yaml")
	command.Dir = withScenario(t, "graph: {vertices: 100}\nrepeats: 20")
	command.Env = append(command.Environ(), "GOMEMLIMIT=64MiB", "GODEBUG=gctrace=1")
	said, err := command.CombinedOutput()
	collections := regexp.MustCompile(`->(\d+) MB`).FindAllSubmatch(said, -1)
	if err != nil || len(collections) == 0 {
		t.Fatalf("%v: %s", err, said)
	}
	if live, _ := strconv.Atoi(string(collections[len(collections)-1][1])); live > 32 {
		t.Errorf("the last collection left %d MiB", live)
	}
}

func TestAFailedWriteLeavesNoCertificates(t *testing.T) {
	t.Parallel()
	for _, arguments := range []string{"certs sdnsim runner worker", "worker --listen 127.0.0.1:0"} {
		command := exec.CommandContext(t.Context(), "sh", "-c", "ulimit -f 0 && exec sdnsim "+arguments)
		command.Dir = t.TempDir()
		command.Env = append(command.Environ(), configurationVariable+"="+command.Dir)
		said, err := command.CombinedOutput()
		left, _ := filepath.Glob(filepath.Join(command.Dir, "sdnsim", "*"))
		if exitCode(err) != 1 || !strings.Contains(string(said), "file too large") || len(left) > 0 {
			t.Errorf("%s left %q, and said %s", arguments, left, said)
		}
	}
}
