// Package engine runs batches of trials on actors.
//
// A Shard hosts the agents of one region. The synchronizer moves all shards
// through the steps of a method's schedule, and watches. Nothing here knows which
// method that is.
package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Part is a Shard, or a stand-in for one on another machine.
type Part interface {
	Begin(context.Context, *Batch) error
	Step(context.Context, *Command) (*Report, error)
	Finish(context.Context) (*Outcome, error)
}

// Batch is one part's share of some trials that run together. Signals have a
// row for each own vertex and a column for each trial.
type Batch struct {
	// Region is nil if it is the one of the batch before.
	Region  *fabric.Region
	Method  method.Method
	Setting fabric.Setting
	Rates   fabric.Rates
	Reading []float64
	// Clean and Solution, if there are any, are for measuring only. No agent sees them.
	Clean, Solution []float64
	// Gains is empty, or has a value for each band of each own vertex.
	Gains []float64
	// LowShots and HighShots are by own vertex.
	LowShots, HighShots map[int32][]float64
	// Filmed lists own vertices; see Frame.
	Filmed []int32
}

// Command asks for one step.
type Command struct {
	fabric.Step
	// Faults is empty, or has for each trial those that strike the network before the step.
	Faults []Faults
	// Observe reads every agent's value after its turn. Fresh says that this is
	// the first look at a solve, so changes count from zero.
	Observe, Fresh bool
	// SkipIdle skips the agents that have nothing to read, and have not asked for a turn.
	SkipIdle bool
	// Meter asks for the report's Spent, and Film for its VertexStates.
	Meter, Film bool
}

// Report is what a part saw in one step.
type Report struct {
	fabric.Activity
	Busy fabric.Lanes
	// Sights is by trial.
	Sights []Sight
	Kept   []KeptValue
	// Spent is the cost of each trial before this step.
	Spent []Spent
	// Air is what the radios handled in the step before this one.
	Air Air
	// VertexStates is the filmed vertices before this step.
	VertexStates []VertexState
}

// Sight is what a look at the live agents' values shows of one trial.
type Sight struct {
	// These are the largest distances of a value from the clean one, from the solution, and from
	// the last one observed.
	Error, Distance, Change float64
	// Blank is the largest clean value of an agent that has no value. Lacking counts those agents,
	// where the solution has one.
	Blank   float64
	Lacking int
}

func (s *Sight) merge(more Sight) {
	s.Error, s.Distance, s.Change = max(s.Error, more.Error), max(s.Distance, more.Distance), max(s.Change, more.Change)
	s.Blank = max(s.Blank, more.Blank)
	s.Lacking += more.Lacking
}

// Spent is the cost of a trial so far. Its Energy is the most of any radio.
type Spent struct {
	Transmissions, Messages int64
	Energy, Time            float64
}

// KeptValue is a keeper's estimate for a dead vertex.
type KeptValue struct {
	method.Estimate
	Keeper int32
}

// Outcome is the end state of one part.
type Outcome struct {
	// Bands has a row of trials for each subband of each own vertex.
	Output, Bands []float64
	Undetermined  []fabric.Lanes // by own vertex
	// Traffic and Busiest are by trial. Costs is by own vertex, for the first.
	Traffic      [][fabric.MaxPhases]fabric.Traffic
	Busiest      []Peak
	Costs        []Cost
	Survey       fabric.Load
	Repairs      []method.Repair
	Memory       Memory
	VertexStates []VertexState
	Air          Air
}

// Memory sums up the agents' footprints, in bytes.
type Memory struct{ Total, Largest int64 }

func (m *Memory) add(more Memory) { *m = Memory{m.Total + more.Total, max(m.Largest, more.Largest)} }

// Peak is the most that any one agent handled.
type Peak struct {
	// Messages counts those sent and those received.
	Messages, Transmissions, Bytes int64
	Radio                          fabric.RadioPeak
}

func (p *Peak) raise(q Peak) {
	p.Messages = max(p.Messages, q.Messages)
	p.Transmissions = max(p.Transmissions, q.Transmissions)
	p.Bytes = max(p.Bytes, q.Bytes)
	p.Radio.Raise(q.Radio)
}

// maxRetries is the most that network.retries allows.
const maxRetries = 100

// check verifies a batch, which may have come from another machine, against
// the number of vertices that it is for.
func (b *Batch) check(own int) error {
	if b.Method == nil {
		return errors.New("the batch has no method")
	}
	if err := b.Method.Check(); err != nil {
		return err
	}
	traits, s := b.Method.Traits(), &b.Setting
	misfits := func(signal []float64) bool { return len(signal) != 0 && len(signal) != len(b.Reading) }
	switch {
	case s.Width() < 1 || s.Width() > fabric.MaxWidth || s.Width() > 1 && !carriesLanes(traits, s.Conditions):
		return fmt.Errorf("this batch cannot have %d trials", s.Width())
	case len(b.Reading) != own*s.Width(), misfits(b.Clean), misfits(b.Solution):
		return fmt.Errorf("the batch has %d readings for %d vertices and %d trials", len(b.Reading), own, s.Width())
	case len(b.Gains) != 0 && len(b.Gains) != own*traits.Bands:
		return errors.New("the batch does not have a gain for each coefficient")
	case slices.ContainsFunc(b.Filmed, func(v int32) bool { return v < 0 || int(v) >= own }):
		return errors.New("the batch films a vertex that it does not have")
	case (s.CanWait != 0) != (len(traits.CanWait) > 0):
		return errors.New("the batch holds mail for the wrong kind of method")
	case s.Retries < 0 || s.Retries > maxRetries:
		return errors.New("the batch has an impossible number of retries")
	case min(s.Frame, s.Overhead, s.LossBytes) < 0:
		return errors.New("the batch has an impossible number of bytes")
	case s.Ball != traits.Ball || s.Ball > fabric.MaxRadius:
		return errors.New("the batch has an impossible radius")
	case s.ScatterRadius != traits.ScatterRadius() || s.Parts != traits.MostValues():
		return errors.New("the batch has an impossible message size")
	}
	for _, shots := range []map[int32][]float64{b.LowShots, b.HighShots} {
		for v, amplitudes := range shots {
			if v < 0 || int(v) >= own || len(amplitudes) != s.Width() {
				return errors.New("the batch has a shot that fits no vertex")
			}
		}
	}
	return nil
}

// fits reports whether a command, which may have come from another machine, suits a batch.
func (c *Command) fits(s *fabric.Setting) bool {
	returns := func(f Faults) bool { return f.Has(Return) }
	return c.Phase < fabric.MaxPhases && c.Radius >= 0 && c.Radius <= s.Ball && c.Lanes <= fabric.AllLanes(s.Width()) &&
		len(c.Faults) <= s.Width() && (s.Width() == 1 || !slices.ContainsFunc(c.Faults, returns)) &&
		(!c.SkipIdle || c.Round == 0 || s.CanWait != 0)
}

// check verifies a report against the job it is for.
func (r *Report) check(job *Job) error {
	width := len(job.Inputs)
	strange := func(c KeptValue) bool {
		return c.Vertex < 0 || int(c.Vertex) >= job.Graph.Len() || c.Lane < 0 || c.Lane >= width
	}
	lengths := [...]int{len(r.Longest), len(r.Sights), len(r.Spent)}
	if lengths != [...]int{width, width, width} || slices.ContainsFunc(r.Kept, strange) {
		return errors.New("a worker's report does not fit the job")
	}
	return nil
}

func (r *Report) merge(more *Report) {
	r.Sent, r.Busy, r.Late = r.Sent|more.Sent, r.Busy|more.Busy, r.Late+more.Late
	raise(r.Longest, more.Longest)
	for lane := range r.Spent {
		r.Sights[lane].merge(more.Sights[lane])
		r.Spent[lane].Messages += more.Spent[lane].Messages
		r.Spent[lane].Transmissions += more.Spent[lane].Transmissions
		r.Spent[lane].Energy = max(r.Spent[lane].Energy, more.Spent[lane].Energy)
	}
	r.Kept = append(r.Kept, more.Kept...)
}

func (o *Outcome) check(own, all, width, bands int) error {
	stray := func(r method.Repair) bool {
		return min(r.Vertex, r.About) < 0 || int(r.Vertex) >= own || int(r.About) >= all ||
			r.Lane < 0 || r.Lane >= width || r.Band < 0 || r.Band > max(bands-1, 0)
	}
	if len(o.Output) != own*width || len(o.Bands) != own*width*bands ||
		len(o.Undetermined) != own || len(o.Costs) != own || len(o.Traffic) != width || len(o.Busiest) != width ||
		slices.ContainsFunc(o.Repairs, stray) {
		return errors.New("a worker's results do not fit the job")
	}
	return nil
}
