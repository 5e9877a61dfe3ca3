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
		problem := onlyRole(RoleProblem, p.Config)
		if slices.Contains(d.Keys, seedKey) { // runs are then paired by seed
			problem.Seed = nil
		}
		p.Problem, p.Design = problems.of(problem), designs.of(onlyRole(RoleDesign, p.Config))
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
