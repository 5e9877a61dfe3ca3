package store

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func runFile(run int, name string) string { return fmt.Sprintf("%s/%d/%s", runsDir, run, name) }

// SaveRun stores a run, numbered from 1. Its result.json comes last, and marks
// it as finished.
func (s *Store) SaveRun(number int, run *results.Run, v *results.Vertices, shape *text.Shape, film *Replay) error {
	err := s.Write(runFile(number, "vertices.csv"), func(w io.Writer) error { return writeVertices(w, v) })
	if err == nil && v.Columns != nil {
		err = s.Write(runFile(number, "denoised.csv"), func(w io.Writer) error { return writeDenoised(w, v, shape) })
	}
	if err == nil && len(v.Columns) > 1 {
		err = s.Write(runFile(number, seriesFile), func(w io.Writer) error { return writeSeries(w, v) })
		s.keepSeries(number, v.Columns)
	}
	if err == nil && v.Replacements != nil {
		err = s.Write(runFile(number, "replaced.csv"), func(w io.Writer) error { return writeReplacements(w, v) })
	}
	if err == nil && v.Edges != nil {
		err = s.Write(runFile(number, "edges.csv"), func(w io.Writer) error { return writeEdges(w, v) })
	}
	if err == nil {
		err = s.Write(runFile(number, replayFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(film) })
	}
	if err != nil {
		return err
	}
	return writeJSON(s, runFile(number, "result.json"), run)
}

const replayFile, predictionFile = "replay.json", "prediction.json"

// Prediction is the rate that is computed for a run of Algorithm 1.
type Prediction struct {
	Rate      results.Number `json:"rate"`
	Estimated bool           `json:"estimated"`
}

// SavePrediction stores a run's predicted rate. It must come before SaveRun.
func (s *Store) SavePrediction(run int, p Prediction) error {
	return writeJSON(s, runFile(run, predictionFile), &p)
}

// Predictions reads the predicted rates of so many runs, by run. Not every run has one.
func (s *Store) Predictions(runs int) (map[int]Prediction, error) {
	predictions := map[int]Prediction{}
	for run := 1; run <= runs; run++ {
		if name := runFile(run, predictionFile); s.has(name) {
			p, err := readJSON[Prediction](s, name)
			if err != nil {
				return nil, err
			}
			predictions[run] = *p
		}
	}
	return predictions, nil
}

// Replay reads the replay of a run on n vertices. It is nil if the release that stored the run
// made none.
func (s *Store) Replay(run, n int) (*Replay, error) {
	name := runFile(run, replayFile)
	if !s.has(name) {
		return nil, nil
	}
	r, err := readJSON[Replay](s, name)
	if err != nil {
		return nil, err
	}
	if err := r.Check(n); err != nil {
		return nil, s.place(name).Errorf("%w", err)
	}
	return r, nil
}

// FinishedRuns returns the first runs, up to limit, that are stored in full.
func (s *Store) FinishedRuns(limit int) (runs []*results.Run, err error) {
	for number := 1; number <= limit && s.has(runFile(number, "result.json")) && s.has(runFile(number, "vertices.csv")); number++ {
		run, err := readJSON[results.Run](s, runFile(number, "result.json"))
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	return runs, nil
}

// SaveResults stores results.json, summary.csv and pooled.csv.
func (s *Store) SaveResults(r *results.Results) error {
	for _, sheet := range Sheets(r) {
		if err := s.Write(sheet.Name, sheet.Write); err != nil {
			return err
		}
	}
	return writeJSON(s, resultsFile, r)
}

// Results reads results.json, as any release wrote it.
func (s *Store) Results() (*results.Results, error) {
	if !s.has(resultsFile) {
		return nil, s.place("").Errorf("there is no %s yet; finish the run with --resume", resultsFile)
	}
	r, err := readJSON[results.Results](s, resultsFile)
	if err != nil {
		return nil, err
	}
	if r.Format != results.Format || len(r.Runs) == 0 || slices.Contains(r.Runs, nil) {
		return nil, s.place(resultsFile).Errorf("the file does not hold results of format %d", results.Format)
	}
	upgrade(r)
	return r, nil
}
