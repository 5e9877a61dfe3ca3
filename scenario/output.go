package scenario

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/inspect"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/show/report"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// openStore prepares the output folder, and returns the runs finished already.
func (r *runner) openStore() (runs []*results.Run, err error) {
	if r.Out == "" {
		return nil, nil
	}
	record := store.Record{Version: Version(), Arithmetic: kernel.Arithmetic(), Notes: r.Notes(), Runs: r.Len()}
	record.Scenario = r.document.Resolved(func(name string, place text.Place) string {
		if file, used := r.planner.Files.Used(name, place); used {
			return record.AddInput(file)
		}
		if matches := r.planner.Files.Matched(name); matches != nil {
			return record.AddFolder(name, matches.Files) + "/" + matches.Pattern
		}
		return ""
	})
	if r.store, err = store.Create(r.Out, record, r.Resume, r.Overwrite, r.file); err != nil {
		return nil, err
	}
	return r.store.FinishedRuns(r.Len())
}

// storePrediction keeps the predicted rate of Algorithm 1 for the report, which shows only
// the first seed's.
func (r *runner) storePrediction(ctx context.Context, run int, p *plan.Plan) error {
	if p.Recipe.Radius == nil || p.Recipe.Async || slices.Contains(r.document.Keys, "seed") && *p.Seed != *r.document.Points[0].Seed {
		return nil
	}
	key := fmt.Sprint(p.World.Key, p.Recipe.Filters, p.Bank.Matrices, *p.Recipe.Radius)
	if r.spectra == nil {
		r.spectra = map[string]*inspect.Spectrum{}
	}
	if r.spectra[key] == nil {
		iteration, err := inspect.IterationOf(ctx, p.World.Graph, p.Recipe.Problem, false)
		if err != nil {
			return err
		}
		r.spectra[key] = new(iteration.Spectrum) // a copy, so that the matrix is freed
	}
	spectrum := r.spectra[key]
	predicted := results.Number(spectrum.Rate(p.Recipe.Iteration.Rule))
	return r.store.SavePrediction(run, store.Prediction{Rate: predicted, Estimated: spectrum.Estimated})
}

// ReportOptions says what the report shows of single runs.
type ReportOptions struct {
	// Maps lists the runs, numbered from 1, whose signals are drawn on the graph; by
	// default those that the findings name.
	Maps []int
	// Times lists the trials of those runs to map besides the first, by time, by
	// name or by number from 1.
	Times []string
	// Sensors lists the labels of the sensors to plot over time; by default a few.
	Sensors []string
	// Animation also writes the replay of the first two of those runs as figures/replay.gif.
	Animation bool
}

// Redraw draws report.html and the figures from the results stored in dir.
func Redraw(ctx context.Context, dir string, options ReportOptions) error {
	stored, err := store.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(report.Write(ctx, stored, report.Options(options)), stored.Close())
}
