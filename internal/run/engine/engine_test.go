package engine

import (
	"context"
	"errors"
	"strings"
	"testing"

	"go.uber.org/goleak"
	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/agent/algorithm1"
	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func newJob(t *testing.T) (*Shard, *Job) {
	t.Helper()
	shard := NewShard(NewSystem(zap.NewNop()))
	t.Cleanup(shard.Close)
	return shard, ringJob(make([]float64, 200), 50)
}

func ringJob(reading []float64, iterations int) *Job {
	ring, _ := network.Circulant(len(reading), 1)
	spline, _ := bank.Spline(1)
	solver := &algorithm1.Method{
		Bank:    cascade.Bank{Pair: spline.Pair, Gram: spline.Gram, Highpass: make([]bank.Operator, 1)},
		Problem: localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: 1},
		Rule:    method.PaperRule, Fixed: true, Limit: method.Limit{Iterations: iterations},
	}
	return &Job{Graph: ring, Method: solver, Inputs: []*Input{{Reading: reading}}}
}

// brittle is a method whose agents panic when they are to send v.
type brittle struct{ method.Method }

type brittleMachine struct{ method.Machine }

func (b brittle) Start(_ method.Machine, in method.Input) method.Machine {
	return brittleMachine{b.Method.Start(nil, in)}
}

func (b brittleMachine) Take(t *method.Turn) {
	if t.Phase == method.PhaseV {
		panic("snapped")
	}
	b.Machine.Take(t)
}

func TestAPanicInAnAgentEndsTheRunWithAnError(t *testing.T) {
	shard, job := newJob(t)
	job.Method = brittle{job.Method}
	if _, err := New(shard).Run(t.Context(), job); err == nil || !strings.Contains(err.Error(), "failed in phase v: panic: snapped") {
		t.Errorf("got %v", err)
	}
}

func TestCancellingEndsTheRun(t *testing.T) {
	shard, job := newJob(t)
	ctx, cancel := context.WithCancel(t.Context())
	job.Progress = func(int) { cancel() }
	if _, err := New(shard).Run(ctx, job); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAShardChecksWhatItIsSent(t *testing.T) {
	shard, job := newJob(t)
	if _, err := New(shard).Run(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	own := job.Graph.Partition(1)[0]
	for name, spoil := range map[string]func(*Batch){
		"width": func(b *Batch) { b.Setting.Trials = make([]int, 65) }, "readings": func(b *Batch) { b.Reading = b.Reading[1:] },
		"clean": func(b *Batch) { b.Clean = []float64{1} }, "levels": func(b *Batch) { b.Method = new(algorithm1.Method) },
		"reach": func(b *Batch) { b.Setting.Ball++ }, "method": func(b *Batch) { b.Method = nil },
		"shot": func(b *Batch) { b.LowShots[200] = []float64{1} },
	} {
		b := share(job, own)
		if spoil(b); shard.Begin(t.Context(), b) == nil {
			t.Errorf("a batch with a bad %s was accepted", name)
		}
	}
	if _, err := shard.Step(t.Context(), &Command{}); err == nil {
		t.Error("a step without a batch was accepted")
	}
	if err := shard.Begin(t.Context(), share(job, own)); err != nil {
		t.Fatal(err)
	}
	if _, err := shard.Step(t.Context(), &Command{Step: fabric.Step{Radius: 99}}); err == nil {
		t.Error("a step beyond the reach was accepted")
	}
}
