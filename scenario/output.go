package scenario

import (
	"context"
	"errors"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/report"
	"github.com/sdnsim/sdnsim/internal/store"
	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// openStore prepares the output folder, and returns the runs finished already.
func (r *runner) openStore() (runs []*results.Run, err error) {
	if r.Out == "" {
		return nil, nil
	}
	record := store.Record{Version: Version(), Arithmetic: kernel.Arithmetic(), Notes: r.Notes()}
	record.Scenario = r.document.Resolved(func(name string, place text.Place) string {
		if file, used := r.planner.Files.Used(name, place); used {
			return record.AddInput(file)
		}
		return ""
	})
	if r.store, err = store.Create(r.Out, record, r.Resume, r.Overwrite, r.file); err != nil {
		return nil, err
	}
	return r.store.FinishedRuns(r.Len())
}

// Report draws report.html and the figures from the results stored in dir. maps
// lists the runs, numbered from 1, whose signals are drawn on the graph; by
// default the first and the last.
func Report(ctx context.Context, dir string, maps []int) error {
	stored, err := store.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(report.Write(ctx, stored, maps), stored.Close())
}
