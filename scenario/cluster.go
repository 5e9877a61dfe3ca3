package scenario

import (
	"cmp"
	"context"
	"sync"

	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/run/cluster"
	"github.com/sdnsim/sdnsim/internal/run/engine"
)

// Cluster names the workers that host the agents. Proto.Actor's remote package
// replaces gRPC's global logger, without a lock, each time that a run starts.
// So give a run on workers a process that makes no other use of gRPC.
type Cluster struct {
	// Workers holds their addresses, as host:port.
	Workers []string
	// Listen is the address at which they can reach the runner. By default it is
	// a free port on the interface that leads to the first of them.
	Listen string
	// TLSDir holds ca.pem, cert.pem and key.pem. By default it is a folder in the user's own
	// configuration, which is made when it is first needed.
	TLSDir string
	// Traffic, if not nil, is told at the end how many real bytes the workers
	// sent to each other, and exchanged with the runner.
	Traffic func(betweenWorkers, withRunner int64)
}

// acquire sets up the engine. release may be called more than once.
func (r *runner) acquire(ctx context.Context) (release func(), err error) {
	c := &r.Cluster
	if len(c.Workers) == 0 {
		for _, option := range [][2]string{{"--tls", c.TLSDir}, {"--listen", c.Listen}} {
			if option[1] != "" {
				return nil, text.Place{File: option[0] + " " + option[1]}.Errorf("this is for a run on workers, and needs --workers")
			}
		}
		r.engines, r.MaxMemory = engine.NewEngines(engine.SharedSystem(r.Logger)), cmp.Or(r.MaxMemory, MachineMemory())
		return r.engines.Close, nil
	}
	if algorithms := r.planner.Algorithms; len(algorithms) > 0 {
		return nil, text.Place{File: "Cluster.Workers"}.Errorf("the algorithm %s is code of this program, which workers do not have; "+
			"run it without them", algorithms[0].Name)
	}
	team, err := cluster.Connect(ctx, c.Workers, cluster.Options{Listen: c.Listen, TLSDir: c.TLSDir, Version: Version(), Logger: r.Logger})
	if err != nil {
		return nil, err
	}
	r.engines, r.MaxMemory = engine.EnginesOn(team.Parts()...), cmp.Or(r.MaxMemory, team.Memory())
	return sync.OnceFunc(func() {
		if team.Close(); c.Traffic != nil {
			c.Traffic(team.Traffic())
		}
	}), nil
}

// WorkerOptions sets up a worker.
type WorkerOptions struct {
	// Listen is a host:port. Port 0 picks a free one.
	Listen string
	// TLSDir holds ca.pem, cert.pem and key.pem. By default it is a folder in the user's own
	// configuration, which is made when it is first needed.
	TLSDir string
	// Logger, if not nil, receives details of the work.
	Logger *zap.Logger
	// Ready, if not nil, is told the address once the worker is listening.
	Ready func(address string)
}

// Serve hosts agents for one runner after another, until ctx ends.
func Serve(ctx context.Context, o WorkerOptions) error {
	options := cluster.Options{Listen: o.Listen, TLSDir: o.TLSDir, Version: Version(), Logger: cmp.Or(o.Logger, zap.NewNop())}
	return cluster.Serve(ctx, options, MachineMemory(), o.Ready)
}

// WriteCertificates makes a new certificate authority, and for each name a
// folder inside dir to use as a TLSDir.
func WriteCertificates(dir string, names []string) error {
	return cluster.WriteCertificates(dir, names)
}
