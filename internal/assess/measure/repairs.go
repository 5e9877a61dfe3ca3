package measure

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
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
	in, v := &r.Trial.Faulty, repair.Vertex
	switch {
	case repair.Kind == method.Replaced:
		return in.Reading[v] - r.Trial.Baseline.Reading[v]
	case repair.Band == len(r.Outcome.Bands)-1:
		return in.LowShots[v]
	case repair.Band == 0:
		return in.HighShots[v]
	}
	return 0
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

func (r *Run) countShots() (shots int) {
	in := &r.Trial.Faulty
	unread, unused := in.DeadAt(method.AtStart), in.DeadAt(method.AtStart, method.AtSynthesis)
	count := func(v int32, amplitude float64, dead []int32) {
		if _, isDead := slices.BinarySearch(dead, v); amplitude != 0 && !isDead {
			shots++
		}
	}
	for v := range r.Trial.Struck {
		count(v, in.Reading[v]-r.Trial.Baseline.Reading[v], unread)
		count(v, in.LowShots[v], unused)
		count(v, in.HighShots[v], unused)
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
