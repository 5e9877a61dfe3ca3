package engine

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// NewSystem returns an actor system that logs to log, if that takes debug
// messages. Whatever a user must know also comes back as an error.
func NewSystem(log *zap.Logger) *actor.ActorSystem {
	if !log.Core().Enabled(zap.DebugLevel) {
		log = zap.NewNop()
	}
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
		return slog.New(zapslog.NewHandler(log.Core(), zapslog.WithName("protoactor"), zapslog.AddStacktraceAt(slog.LevelError+1)))
	}))
}

// SharedSystem is NewSystem, but those that log nothing are one, since a new one takes longer than a small run.
func SharedSystem(log *zap.Logger) *actor.ActorSystem {
	if log.Core().Enabled(zap.DebugLevel) {
		return NewSystem(log)
	}
	return silentSystem()
}

var silentSystem = sync.OnceValue(func() *actor.ActorSystem { return NewSystem(zap.NewNop()) })

// Shard hosts an actor for each own vertex of a region. The actors, and the
// matrices they hold, last from batch to batch until the region changes.
type Shard struct {
	// Swap sends a transfer to all other parts, and imports theirs. A shard that is one of several needs it for frames.
	Swap func(fabric.Transfer) error

	system    *actor.ActorSystem
	coreCount int
	region    *fabric.Region
	fabric    *fabric.Fabric
	agents    []*agent
	running   sync.WaitGroup
	cores     []*core

	batch   *Batch
	traits  *method.Traits // of its method
	outcome *Outcome
	command *Command
	started bool    // whether the agents have had this batch's input
	alarms  []alarm // by own vertex, if the machines are timed
	turns   []int32 // the vertices that have one, in a sparse step
	// aired has the work of each own radio so far, by trial.
	aired  []Aired
	halted atomic.Bool
	done   chan error
}

// NewShard returns an empty shard that uses every core. The caller must Close it.
func NewShard(system *actor.ActorSystem) *Shard {
	return &Shard{system: system, coreCount: runtime.GOMAXPROCS(0)}
}

// NewNarrowShard is NewShard for a single core.
func NewNarrowShard(system *actor.ActorSystem) *Shard { return &Shard{system: system, coreCount: 1} }

// Fabric returns the fabric of the current region.
func (s *Shard) Fabric() *fabric.Fabric { return s.fabric }

// Machine returns the state machine of the own vertex with an ID. It may be read between steps.
func (s *Shard) Machine(id int32) method.Machine {
	return s.agents[slices.Index(s.region.IDs, id)].machine
}

// Begin starts a batch.
func (s *Shard) Begin(ctx context.Context, b *Batch) error {
	s.batch = nil
	if b.Region != nil {
		if err := s.populate(ctx, b.Region); err != nil {
			return err
		}
	}
	if s.region == nil {
		return errors.New("the first batch has no region")
	}
	if err := b.check(s.region.Own); err != nil {
		return err
	}
	if err := s.fabric.Reset(b.Setting); err != nil {
		return err
	}
	size := len(b.Reading)
	s.batch, s.traits, s.started, s.aired = b, b.Method.Traits(), false, nil
	if s.alarms = s.alarms[:0]; b.Setting.CanWait != 0 {
		s.alarms = kernel.Zeros(s.alarms, s.region.Own)
	}
	s.outcome = &Outcome{Output: make([]float64, size), Undetermined: make([]fabric.Lanes, s.region.Own)}
	return nil
}

func (s *Shard) populate(ctx context.Context, region *fabric.Region) error {
	s.Close()
	if err := region.Check(); err != nil {
		return err
	}
	if s.agents = spawn(ctx, s.system, region.Own, &s.running); ctx.Err() != nil {
		return context.Cause(ctx)
	}
	s.region, s.fabric = region, fabric.New(region, s.coreCount)
	for _, radio := range s.fabric.Radios() {
		s.cores = append(s.cores, newCore(s, radio))
	}
	s.done = make(chan error, len(s.cores))
	return nil
}

// Step gives every agent its turn.
func (s *Shard) Step(ctx context.Context, c *Command) (*Report, error) {
	if s.batch == nil {
		return nil, errors.New("a step came before its batch")
	}
	width := s.batch.Setting.Width()
	if !c.fits(&s.batch.Setting) || c.SkipIdle && !s.started {
		return nil, fmt.Errorf("the step %+v does not fit its batch", c.Step)
	}
	s.command = c
	spent, air := s.spent(), s.air()
	var vertexStates []VertexState
	if c.Film {
		vertexStates = s.vertexStates()
	}
	s.strike(c.Faults)
	s.fabric.Advance(c.Step)
	for _, core := range s.cores {
		core.busy, core.seen, core.kept = 0, sights{}, core.kept[:0]
	}
	turns := s.chooseTurns()
	for i, core := range s.cores {
		core.workload.from, core.workload.to = i*turns/len(s.cores), (i+1)*turns/len(s.cores)
	}
	s.halted.Store(false)
	for _, core := range s.cores {
		core.beginStep(ctx)
	}
	var failure error
	for range s.cores {
		if err := <-s.done; failure == nil {
			failure = err
		}
	}
	if failure == nil && s.batch.Setting.Frame > 0 && s.region.Parts > 1 {
		failure = s.Swap(s.fabric.ExportFreight())
	}
	if failure != nil {
		s.batch = nil
		return nil, failure
	}
	s.started = true
	report := &Report{Activity: s.fabric.Settle(), Sights: make([]Sight, width), Spent: spent, Air: air, VertexStates: vertexStates}
	for _, core := range s.cores {
		report.Busy, report.Kept = report.Busy|core.busy, append(report.Kept, core.kept...)
		for lane := range width {
			report.Sights[lane].merge(core.seen.of(lane))
		}
	}
	return report, nil
}

func (s *Shard) strike(byTrial []Faults) {
	for lane, faults := range byTrial {
		for _, f := range faults {
			switch f.Kind {
			case Cut:
				s.fabric.Cut(lane, network.Edge{f.Vertex, f.Other})
			case Return:
				s.fabric.Revive(f.Vertex)
			default:
				s.fabric.Crash(lane, f.Vertex, f.Relays)
			}
		}
	}
}

func (s *Shard) spent() []Spent {
	spent := make([]Spent, s.batch.Setting.Width())
	if s.command.Meter && s.batch.Setting.Metered {
		for lane, peak := range s.fabric.BusiestRadios(s.batch.Rates) {
			load := s.fabric.TotalLoad(lane)
			spent[lane] = Spent{Transmissions: load.Transmissions, Messages: load.Messages, Energy: peak.Energy}
		}
	}
	return spent
}

// Finish ends the batch.
func (s *Shard) Finish(context.Context) (*Outcome, error) {
	if s.batch == nil || !s.started {
		return nil, errors.New("there is no batch to finish")
	}
	o, width := s.outcome, s.batch.Setting.Width()
	o.Busiest, o.Costs = make([]Peak, width), make([]Cost, s.region.Own)
	o.Traffic = make([][fabric.MaxPhases]fabric.Traffic, width)
	for lane := range width {
		o.Traffic[lane] = s.fabric.Traffic(lane)
	}
	o.Bands = make([]float64, 0, len(o.Output)*s.traits.Bands)
	var v int32
	within := func(hops int) int { return s.fabric.Within(v, hops) }
	for v = range int32(s.region.Own) {
		o.Bands = append(o.Bands, s.agents[v].machine.Bands()...)
		for _, repair := range s.agents[v].machine.Repairs() {
			repair.Vertex = v
			o.Repairs = append(o.Repairs, repair)
		}
		o.Costs[v].Load = s.fabric.Load(v, 0)
		footprint := 8 * int64(s.batch.Method.Memory(within).Device)
		o.Memory.add(Memory{footprint, footprint})
		for lane := range width {
			load := s.fabric.Load(v, lane)
			o.Busiest[lane].raise(Peak{Messages: load.Messages + load.Delivered, Transmissions: load.Transmissions, Bytes: load.Bytes})
		}
	}
	s.readMeter(o)
	o.VertexStates, o.Air = s.vertexStates(), s.air()
	s.batch, s.outcome = nil, nil
	return o, nil
}

func (s *Shard) readMeter(o *Outcome) {
	if !s.batch.Setting.Metered {
		return
	}
	for lane, peak := range s.fabric.BusiestRadios(s.batch.Rates) {
		o.Busiest[lane].Radio = peak
	}
	for v := range o.Costs {
		o.Costs[v].Radio = s.fabric.Usage(int32(v), 0)
	}
	if s.batch.Setting.Trials[0] == 0 {
		o.Survey = s.fabric.Survey()
	}
}

// Close stops the actors and waits for their goroutines.
func (s *Shard) Close() {
	for _, a := range s.agents {
		s.system.Root.Stop(a.pid)
	}
	s.running.Wait()
	s.region, s.fabric, s.agents, s.cores, s.batch, s.outcome = nil, nil, nil, nil, nil, nil
}
