package report

import (
	_ "embed"
	"math"

	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

//go:embed player.js
var playerScript string

// playedRun is a replay with its vertices. The lists follow Replay.Rows.
type playedRun struct {
	Name   string        `json:"name"`
	Replay *store.Replay `json:"replay"`
	// Vertices counts the vertices of the whole graph.
	Vertices int      `json:"vertices"`
	Labels   []string `json:"labels"`
	// Places are in the unit square, from its top left.
	Places [][2]float64 `json:"places"`
	// Reference is what an error is measured from.
	Reference []results.Number `json:"reference"`
	// Shots has "" for a vertex that none hit, and otherwise what became of the shot.
	Shots []string `json:"shots"`
	// Edges is empty if the graph is too large to draw.
	Edges []network.Edge `json:"edges"`
	// caption is what sets the run apart from the others that are played.
	caption string
}

func newPlayedRun(name string, film *store.Replay, b *board) playedRun {
	run := playedRun{Name: name, Replay: film, Vertices: len(b.Labels), Edges: []network.Edge{}}
	if len(film.Rows) == len(b.Labels) {
		run.Edges = append(run.Edges, b.Edges...)
	}
	share := func(pixel float64) float64 { return math.Round(1e4*pixel/pixels) / 1e4 }
	for i, v := range film.Rows {
		at, reference, shot := b.pixel(int(v)), results.Number(b.Clean[v]), ""
		if len(film.Solution) > 0 {
			reference = film.Solution[i]
		} else if film.FromInput {
			reference = results.Number(b.Input[v])
		}
		if b.Faults[v] == "shot" {
			shot = "hit by a shot"
		}
		if shot != "" && int(v) < len(b.Repairs) && b.Repairs[v] != "" {
			shot += " (" + b.Repairs[v] + ")"
		}
		run.Labels, run.Places = append(run.Labels, b.Labels[v]), append(run.Places, [2]float64{share(at.X), share(at.Y)})
		run.Reference, run.Shots = append(run.Reference, reference), append(run.Shots, shot)
	}
	return run
}
