// Package scenario loads sdnsim's scenarios, plans them and runs them.
//
// Load reads a YAML file, Parse YAML in memory, and New takes Go values. Each
// checks the scenario and every file that it names. LoadOptions can supply the
// graph, the signals and an algorithm of your own. Run builds each point of the
// sweep, injects the noise and the faults, lets the agents work, and measures.
// docs/scenario.md lists the keys.
package scenario
