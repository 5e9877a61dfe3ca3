package main

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"sync"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (a *app) runCommand() *cobra.Command {
	var (
		options         scenario.RunOptions
		asJSON, details bool
		limit           byteSize
	)
	localMemory := sync.OnceValue(func() int64 {
		if len(options.Cluster.Workers) > 0 {
			return 0
		}
		return limit.orMachine()
	})
	const summary = "Run a scenario and print its results"
	command := a.scenarioCommand("run", summary, localMemory, func(ctx context.Context, s *scenario.Scenario) error {
		if options.Out == "" && (options.Resume || options.Overwrite) {
			return usageError{errors.New("--resume and --overwrite need --out")}
		}
		if options.MaxMemory = int64(limit); localMemory() > 0 {
			tuneHeap(s.EstimateMemory(), localMemory())
		}
		write := scenario.WriteResults
		if asJSON {
			write = text.WriteJSON[results.Results]
		} else if details {
			write = scenario.WriteDetails
		}
		return a.run(ctx, s, options, write)
	})
	command.PreRun = func(*cobra.Command, []string) {
		if options.Out != "" {
			go scenario.Version() // it may have to hash the program, which can be done while the data is read
		}
	}
	flags := command.Flags()
	flags.StringVarP(&options.Out, "out", "o", "", "write the results, the figures and the report to this `folder`")
	flags.BoolVar(&asJSON, "json", false, "print JSON in place of tables")
	flags.BoolVar(&details, "details", false, "print every table")
	flags.BoolVar(&options.Resume, "resume", false, "finish the sweep that --out holds")
	flags.BoolVar(&options.Overwrite, "overwrite", false, "replace the results that --out holds")
	flags.StringSliceVar(&options.Cluster.Workers, "workers", nil, "host the agents on the workers at these `addresses`")
	flags.StringVar(&options.Cluster.Listen, "listen", "", "the `address` at which the workers reach this runner (default: a free port)")
	flags.StringVar(&options.Cluster.TLSDir, "tls", "", tlsUsage)
	limit.addTo(command)
	command.MarkFlagsMutuallyExclusive("resume", "overwrite")
	command.MarkFlagsMutuallyExclusive("json", "details")
	return command
}

type writer = func(io.Writer, *results.Results) error

func (a *app) run(ctx context.Context, s *scenario.Scenario, options scenario.RunOptions, write writer) error {
	bar := a.newProgressBar()
	options.Logger, options.Progress = a.logger(zap.WarnLevel), bar.show
	var betweenWorkers, withRunner int64
	options.Cluster.Traffic = func(workers, runner int64) { betweenWorkers, withRunner = workers, runner }
	all, err := s.Run(ctx, options)
	bar.clear()
	if all == nil {
		return err
	}
	err = errors.Join(err, write(a.stdout, all))
	if withRunner > 0 {
		a.say("real traffic: %d bytes between workers, %d bytes with the runner", betweenWorkers, withRunner)
	}
	if options.Out != "" && err == nil {
		a.announceReport(options.Out)
	} else if options.Out != "" {
		a.say("%d of %d runs are finished and kept in %s; add --resume to go on", len(all.Runs), s.Len(), options.Out)
	}
	return err
}

func (a *app) announceReport(dir string) { a.say("wrote %s", filepath.Join(dir, "report.html")) }
