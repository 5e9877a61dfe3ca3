package scenario_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/config"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Load a scenario, change some keys, and read the results and the agents' values.
func Example() {
	s, err := scenario.Load("../configs/quickstart.yaml", scenario.LoadOptions{
		Set: []string{
			"graph={kind: ring, vertices: 100}", "signal={kind: constant, value: 3}", "noise=null", "subband=null", "sweep.solver.radius=[1, 2]",
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	all, err := s.Run(context.Background(), scenario.RunOptions{
		Finished: func(run *results.Run, v *results.Vertices) {
			fmt.Printf("r = %d: %s, and vertex %s holds %.6f\n", *run.Radius, run.Status, v.Labels[0], v.Output[0])
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("subband messages at r = 2:", all.Runs[1].Traffic["gather"].Messages)
	// Output:
	// r = 1: converged, and vertex 1 holds 3.000000
	// r = 2: converged, and vertex 1 holds 3.000000
	// subband messages at r = 2: 1000
}

// Denoise a signal on a graph of your own, with no files.
func ExampleNew() {
	path, err := network.Grid(1, 6)
	if err != nil {
		log.Fatal(err)
	}
	s, err := scenario.New(config.Config{
		Signal:  config.Signal{Kind: "readings"},
		Subband: config.Subband{Highpass: config.Operator{Level: 0.5}},
	}, scenario.LoadOptions{Data: &scenario.Data{Graph: path, Signals: [][]float64{{1, 1.2, 1, 5, 5.2, 5}}}})
	if err != nil {
		log.Fatal(err)
	}
	_, err = s.Run(context.Background(), scenario.RunOptions{
		Finished: func(_ *results.Run, v *results.Vertices) { fmt.Printf("%.1f\n", v.Output) },
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: [1.1 1.1 1.0 5.0 5.1 5.1]
}
