package measure

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// restoredLevel is the share of a shot, or of the signal, that may be left of one undone.
const restoredLevel = 1e-8

// The marks of a repair in vertices.csv.
const (
	undone     = "undone"
	replaced   = "replaced"
	falseAlarm = "false alarm"
	wrongSize  = "wrong size"
	suspect    = "suspect"
)

// shotAt returns the shot that a repair is aimed at, or 0.
func (r *Run) shotAt(repair method.Repair) float64 {
	switch {
	case repair.Kind == method.Replaced:
		return r.shots(engine.ReadingShot)[repair.Vertex]
	case repair.Band == len(r.Outcome.Bands)-1:
		return r.shots(engine.LowShot)[repair.Vertex]
	case repair.Band == 0:
		return r.shots(engine.HighShot)[repair.Vertex]
	}
	return 0
}

// shots returns what the trial's shots of a kind add at each vertex.
func (r *Run) shots(kind engine.FaultKind) map[int32]float64 {
	if r.shotsByKind[kind] == nil {
		r.shotsByKind[kind] = r.Trial.Faulty.Faults.Sums(kind)
	}
	return r.shotsByKind[kind]
}

// mark judges a repair by the shots that were injected.
func (r *Run) mark(repair method.Repair) string {
	shot := r.shotAt(repair)
	switch {
	case repair.Kind == method.Suspected:
		return suspect
	case shot == 0 && repair.Kind == method.Replaced && !r.Plan.HasTruth():
		return replaced
	case shot == 0:
		return falseAlarm
	case repair.Kind == method.Replaced || math.Abs(repair.Value-shot) <= restoredLevel*max(math.Abs(shot), r.Trial.Unit):
		return undone
	}
	return wrongSize
}

func (r *Run) countRepairs(f *results.Faults) {
	suspects := map[int32]bool{}
	for _, repair := range r.Outcome.Repairs {
		switch r.mark(repair) {
		case undone:
			f.ShotsUndone++
		case falseAlarm:
			f.FalseAlarms++
		case suspect:
			suspects[repair.Vertex] = true
		}
		if repair.Kind == method.Replaced {
			f.Replaced++
		}
	}
	f.Suspect = results.Number(len(suspects))
	if !r.Plan.HasTruth() && r.Plan.Faults.SpikeLevel > 0 {
		f.FalseAlarms = figure.Missing
	}
	f.Shots = results.Number(r.countShots())
}

// countShots leaves out those at agents that were gone before they could pass them on.
func (r *Run) countShots() (shots int) {
	for kind, moment := range map[engine.FaultKind]int{
		engine.ReadingShot: method.AtStart, engine.LowShot: method.AtSynthesis, engine.HighShot: method.AtSynthesis,
	} {
		gone := r.Trial.Faulty.Faults.GoneBy(moment)
		for v, amplitude := range r.shots(kind) {
			if _, isGone := slices.BinarySearch(gone, v); amplitude != 0 && !isGone {
				shots++
			}
		}
	}
	return shots
}

// marks returns each vertex's mark. A failure hides a success at the same vertex.
func (r *Run) marks() []string {
	marks := make([]string, r.Plan.World.Len())
	for _, repair := range r.Outcome.Repairs {
		if before := &marks[repair.Vertex]; *before == "" || *before == undone {
			*before = r.mark(repair)
		}
	}
	return marks
}

// AddReplacements lists the readings that a trial replaced.
func (r *Run) AddReplacements(table *results.Vertices) {
	for _, repair := range r.Outcome.Repairs {
		if v := repair.Vertex; repair.Kind == method.Replaced {
			table.Replacements = append(table.Replacements,
				results.Replacement{Trial: r.Trial.Index, Vertex: int(v), Reading: r.Trial.Faulty.Reading[v], Median: repair.Value})
		}
	}
}
