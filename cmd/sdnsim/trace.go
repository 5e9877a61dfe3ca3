package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/sdnsim/sdnsim/scenario"
)

func (a *app) traceCommand() *cobra.Command {
	var options scenario.TraceOptions
	var asJSON bool
	const summary = "Print the first trial as one agent lives it"
	command := a.scenarioCommand("trace", summary, scenario.MachineMemory, func(ctx context.Context, s *scenario.Scenario) error {
		if asJSON {
			return s.StreamTraceJSON(ctx, options, a.stdout)
		}
		return s.StreamTrace(ctx, options, a.stdout)
	})
	command.Flags().StringVar(&options.Vertex, "vertex", "", "the `label` of the agent to follow")
	command.Flags().IntVar(&options.Run, "run", 1, "the `number` of the run in the sweep")
	command.Flags().BoolVar(&asJSON, "json", false, "print every message, as one JSON object a line")
	_ = command.MarkFlagRequired("vertex") // the flag exists
	return command
}
