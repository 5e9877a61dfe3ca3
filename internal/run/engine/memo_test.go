package engine

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/network"
)

// recalls reports whether a memo answers a job without a run. The answer must be that of a run.
func recalls(t *testing.T, m *Memo, e *Engine, job *Job) bool {
	t.Helper()
	ran := false
	job.Progress = func(int) { ran = true }
	got, err := m.Run(t.Context(), e, job)
	recalled := !ran
	if want, _ := e.Run(t.Context(), job); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the memo's results are not those of a run; error: %v", err)
	}
	return recalled
}

func shortJob(seed int64, iterations int) *Job {
	job := ringJob(slices.Repeat([]float64{1, 2, 4}, 4), iterations)
	job.Seed = seed
	return job
}

func TestAMemoAnswersOnlyAnEqualJob(t *testing.T) {
	shard, _ := newJob(t)
	m, e := new(Memo), New(shard)
	if recalls(t, m, e, shortJob(1, 2)) || !recalls(t, m, e, shortJob(1, 2)) || recalls(t, nil, e, shortJob(1, 2)) {
		t.Error("only the second of three equal jobs should be recalled")
	}
	for name, change := range map[string]func(*Job){
		"reading": func(j *Job) { j.Inputs[0].Reading[11]++ },
		"method":  func(j *Job) { j.Method = shortJob(1, 3).Method },
		"graph":   func(j *Job) { j.Graph, _ = network.Circulant(12, 1, 2) },
		"loss":    func(j *Job) { j.Conditions.Loss = 0.5 },
	} {
		job := shortJob(1, 2)
		if change(job); recalls(t, m, e, job) {
			t.Errorf("a job with another %s was recalled", name)
		}
	}
}

func TestAMemoForgetsTheOldestAndTheUnfinished(t *testing.T) {
	shard, _ := newJob(t)
	m, e := new(Memo), New(shard)
	for seed := range int64(mostRememberedJobs + 1) {
		recalls(t, m, e, shortJob(seed, 1))
	}
	ended, end := context.WithCancel(t.Context())
	end()
	if _, err := m.Run(ended, e, shortJob(-1, 1)); err == nil {
		t.Error("a cancelled job succeeded")
	}
	if !recalls(t, m, e, shortJob(1, 1)) || recalls(t, m, e, shortJob(0, 1)) || recalls(t, m, e, shortJob(-1, 1)) {
		t.Error("only the latest finished jobs should be recalled")
	}
	large := shortJob(0, 1)
	large.Inputs = make([]*Input, mostRememberedValues/large.Graph.Len())
	if m.remember(remembered{job: *large}); len(m.latest) != 1 {
		t.Errorf("%d jobs are remembered, though the last takes all the room", len(m.latest))
	}
}
