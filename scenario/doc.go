// Package scenario runs sdnsim's YAML scenarios.
//
// Load reads and checks a scenario and every file that it names. Run builds
// each point of its sweep, injects the noise and the faults, lets the agents
// work, and measures. Inspect describes the graph and the bank without running.
// docs/scenario.md lists the keys.
package scenario
