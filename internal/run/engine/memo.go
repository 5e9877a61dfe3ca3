package engine

import (
	"context"
	"reflect"
	"slices"
	"sync"
)

// These keep a Memo within a few tens of megabytes, and quick to search.
const (
	mostRememberedJobs   = 64
	mostRememberedValues = 1 << 18 // vertices times trials
)

// Memo remembers what came of the latest jobs. A run repeats bit for bit, so a job that equals
// one of those in every field need not be run. Several engines may use it at once.
type Memo struct {
	lock   sync.Mutex
	latest []remembered // oldest first
}

type remembered struct {
	job    Job
	trials []*Trial
}

func (j *Job) values() int { return j.Graph.Len() * len(j.Inputs) }

// Run is e.Run for a job whose method is plain data. Neither the job's contents nor the results may
// be changed afterwards. A nil Memo remembers nothing.
func (m *Memo) Run(ctx context.Context, e *Engine, job *Job) ([]*Trial, error) {
	if m == nil || job.values() > mostRememberedValues {
		return e.Run(ctx, job)
	}
	work := *job
	work.Progress = nil // it changes no result
	if trials := m.recall(&work); trials != nil {
		return trials, nil
	}
	trials, err := e.Run(ctx, job)
	if err == nil {
		m.remember(remembered{work, trials})
	}
	return trials, err
}

func (m *Memo) recall(job *Job) []*Trial {
	m.lock.Lock()
	defer m.lock.Unlock()
	for i := range m.latest {
		if reflect.DeepEqual(&m.latest[i].job, job) {
			return m.latest[i].trials
		}
	}
	return nil
}

func (m *Memo) remember(newest remembered) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.latest = append(m.latest, newest)
	for len(m.latest) > mostRememberedJobs || m.values() > mostRememberedValues {
		m.latest = slices.Delete(m.latest, 0, 1)
	}
}

func (m *Memo) values() (total int) {
	for i := range m.latest {
		total += m.latest[i].job.values()
	}
	return total
}
