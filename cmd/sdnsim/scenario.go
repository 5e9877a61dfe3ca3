package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario"
)

// scenarioCommand returns a command that loads its argument and calls use. memory
// gives the bytes that the agents must fit in, or 0.
func (a *app) scenarioCommand(name, short string, memory func() int64, use func(context.Context, *scenario.Scenario) error) *cobra.Command {
	var options scenario.LoadOptions
	var dimension uint8
	command := &cobra.Command{
		Use: name + " SCENARIO", Short: short, Args: cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: a.action(func(ctx context.Context, args []string) error {
			options.MaxMemory = memory()
			if dimension > 0 {
				options.Set = append(options.Set, fmt.Sprint("graph.dimension=", dimension))
			}
			s, err := load(ctx, args[0], options)
			if err != nil {
				return err
			}
			for _, note := range s.Notes() {
				a.say("%s", note)
			}
			return use(ctx, s)
		}),
	}
	command.Flags().StringArrayVar(&options.Set, "set", nil, "override a `key=value` of the scenario; may be repeated")
	command.Flags().StringVar(&options.DataDir, "data", "", "look in this `folder` for files that are not beside the scenario")
	command.Flags().Uint8Var(&dimension, "dimension", 0, "the Beurling dimension `d` for the density and the bounds (default: estimated)")
	return command
}

// load is scenario.Load, except that an interrupt does not wait for it.
func load(ctx context.Context, path string, options scenario.LoadOptions) (*scenario.Scenario, error) {
	type loaded struct {
		scenario *scenario.Scenario
		err      error
	}
	done := make(chan loaded, 1)
	go func() {
		s, err := scenario.Load(path, options)
		done <- loaded{s, err}
	}()
	select {
	case l := <-done:
		return l.scenario, l.err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func (a *app) validateCommand() *cobra.Command {
	var limit byteSize
	const summary = "Check a scenario without running it, and show how its files were read"
	command := a.scenarioCommand("validate", summary, limit.orMachine, func(_ context.Context, s *scenario.Scenario) error {
		if err := s.CheckMemory(limit.orMachine(), 1); err != nil {
			return err
		}
		if err := s.WriteFiles(a.stdout); err != nil {
			return err
		}
		_, err := fmt.Fprintf(a.stdout, "The scenario is valid. Runs: %d.\n", s.Len())
		return err
	})
	limit.addTo(command)
	return command
}

func (a *app) inspectCommand() *cobra.Command {
	var asJSON bool
	const short = "Describe the graph and the bank, and predict the cost of each radius"
	command := a.scenarioCommand("inspect", short, func() int64 { return 0 }, func(ctx context.Context, s *scenario.Scenario) error {
		inspection, err := s.Inspect(ctx, 0)
		switch {
		case err != nil:
			return err
		case asJSON:
			return text.WriteJSON(a.stdout, inspection)
		}
		return scenario.WriteInspection(a.stdout, inspection)
	})
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON in place of tables")
	return command
}

func (a *app) reportCommand() *cobra.Command {
	var options scenario.ReportOptions
	command := &cobra.Command{
		Use: "report DIR", Short: "Redraw the report and the figures from stored results", Args: cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: a.action(func(ctx context.Context, args []string) error {
			if err := scenario.Redraw(ctx, args[0], options); err != nil {
				return err
			}
			a.announceReport(args[0])
			return nil
		}),
	}
	command.Flags().IntSliceVar(&options.Maps, "maps", nil,
		"the `runs` whose signals are drawn on the graph (default: those that the findings name)")
	command.Flags().BoolVar(&options.Animation, "animation", false, "also write the replay of the first two mapped runs as figures/replay.gif")
	command.Flags().StringSliceVar(&options.Times, "times", nil, "also map the readings at these `times`, or trials by name or number")
	command.Flags().StringSliceVar(&options.Sensors, "sensors", nil,
		"plot the sensors (stations) with these `labels` over time (default: a few)")
	return command
}
