package spec

import (
	"encoding/json"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// numberRivals gives each point its Problem and its Design.
func (d *Document) numberRivals() {
	problems, designs := numbering{}, numbering{}
	for _, p := range d.Points {
		problem := config.Config{
			Trials: p.Trials, Graph: p.Graph, Signal: p.Signal, Noise: p.Noise, Network: p.Network,
			Faults: config.Faults{Crash: p.Faults.Crash, Shot: p.Faults.Shot},
		}
		if !slices.Contains(d.Keys, seedKey) { // a case may set it
			problem.Seed = p.Seed
		}
		design := config.Config{
			Bank: p.Bank, Subband: p.Subband, Method: p.Method,
			Faults: config.Faults{Recovery: p.Faults.Recovery, Repair: p.Faults.Repair, SpikeLevel: p.Faults.SpikeLevel},
		}
		p.Problem, p.Design = problems.of(problem), designs.of(design)
	}
}

// numbering counts different settings from 1, in the order in which they come.
type numbering map[string]int

func (n numbering) of(settings config.Config) int {
	encoded, _ := json.Marshal(settings) // plain data with finite numbers
	if n[string(encoded)] == 0 {
		n[string(encoded)] = len(n) + 1
	}
	return n[string(encoded)]
}
