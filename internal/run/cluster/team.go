package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/run/engine"
)

// farewellTimeout is how long the runner waits for workers to confirm the end.
const farewellTimeout = 3 * time.Second

// wireBytes is the real traffic on the connections that one worker opened.
type wireBytes struct{ Workers, Runner int64 }

// Team is a runner's session with its workers.
type Team struct {
	node     *node
	session  *session
	memories []int64
	traffic  wireBytes
}

// Connect starts a session with the workers. The caller must Close it.
func Connect(ctx context.Context, workers []string, o Options) (*Team, error) {
	n, err := newNode(o)
	if err != nil {
		return nil, err
	}
	workers = slices.Clone(workers)
	for i, worker := range workers {
		workers[i] = strings.TrimSpace(worker)
	}
	address, err := n.listenFor(workers)
	if err != nil {
		return nil, err
	}
	return n.recruit(ctx, address, workers)
}

// recruit invites the workers to a session with this node, which is at address.
func (n *node) recruit(ctx context.Context, address string, workers []string) (*Team, error) {
	in := invitation{Session: rand.Text(), Members: append([]string{address}, workers...)}
	t := &Team{node: n, session: n.join(ctx, in), memories: make([]int64, len(workers))}
	var group errgroup.Group
	for i := range workers {
		group.Go(func() (err error) {
			t.memories[i], err = n.invite(ctx, invitation{in.Session, in.Members, i + 1})
			if twice, ok := errors.AsType[listedTwice](err); ok {
				return text.Place{File: "--workers"}.Errorf("%s and %s are the same worker; list each worker once", string(twice), workers[i])
			} else if err != nil {
				return fmt.Errorf("worker %s %w", workers[i], err)
			}
			t.session.watch(t.session.links[i+1])
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		if t.Close(); ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		return nil, err
	}
	for _, l := range t.session.links[1:] {
		t.session.send(l, Frame_KIND_START, nil)
	}
	return t, nil
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

// listenFor starts the runner's server, and returns its address for the workers.
func (n *node) listenFor(workers []string) (string, error) {
	host := "127.0.0.1"
	for i, worker := range workers {
		workerHost, _, err := splitAddress("--workers", worker)
		if err != nil {
			return "", err
		}
		if slices.Contains(workers[:i], worker) || i >= maxWorkers {
			return "", text.Place{File: "--workers " + worker}.Errorf("list each worker once, and at most %d", maxWorkers)
		}
		if !isLoopback(workerHost) && isLoopback(host) {
			// This sends nothing. It asks the system which interface leads there.
			route, err := new(net.Dialer).Dial("udp", worker)
			if err != nil {
				return "", fmt.Errorf("worker %s cannot be reached: %w", worker, err)
			}
			host, _, _ = net.SplitHostPort(route.LocalAddr().String())
			_ = route.Close()
		}
	}
	if n.Listen == "" {
		n.Listen = net.JoinHostPort(host, "0")
	}
	if err := n.listen(); err != nil {
		return "", err
	}
	bound, port, err := net.SplitHostPort(n.system.Address())
	if !net.ParseIP(bound).IsUnspecified() {
		host = bound
	}
	return net.JoinHostPort(host, port), err
}

// Memory returns the bytes of memory of the smallest worker.
func (t *Team) Memory() int64 { return slices.Min(t.memories) }

// Parts returns a stand-in for each worker's shard.
func (t *Team) Parts() []engine.Part {
	var parts []engine.Part
	for _, l := range t.session.links[1:] {
		parts = append(parts, proxy{t.session, l})
	}
	return parts
}

// Close ends the session, which frees the workers, and stops listening.
func (t *Team) Close() {
	t.dismiss()
	t.node.close()
}

func (t *Team) dismiss() {
	s := t.session
	healthy := s.ctx.Err() == nil
	joined := slices.DeleteFunc(slices.Clone(s.links[1:]), func(l *link) bool { return l.heard.Load() == nil })
	for _, l := range joined {
		s.send(l, Frame_KIND_END, nil)
	}
	// After a failure this wait only lets the news of the end get out.
	timeout := time.After(farewellTimeout)
waiting:
	for _, l := range joined {
		select {
		case m := <-l.inbox:
			if sent, err := decode[wireBytes](l, m); err == nil && healthy {
				t.traffic = wireBytes{t.traffic.Workers + sent.Workers, t.traffic.Runner + sent.Runner + l.bytes.Load()}
			}
		case <-timeout:
			break waiting
		}
	}
	s.fail(errEnded)
	t.node.session.Store(nil)
	s.cutWires()
}

// Traffic returns, after Close, the real bytes that the workers sent each other
// and those that they exchanged with the runner.
func (t *Team) Traffic() (betweenWorkers, withRunner int64) {
	return t.traffic.Workers, t.traffic.Runner
}

// proxy is an engine.Part on a worker.
type proxy struct {
	session *session
	link    *link
}

func call[Request, Reply any](ctx context.Context, p proxy, kind Frame_Kind, request *Request) (*Reply, error) {
	if err := sendValue(p.session, p.link, kind, request); err != nil {
		return nil, err
	}
	return receiveValue[Reply](ctx, p.session, p.link, Frame_KIND_REPLY)
}

func (p proxy) Begin(ctx context.Context, b *engine.Batch) error {
	_, err := call[engine.Batch, bool](ctx, p, Frame_KIND_BEGIN, b)
	return err
}

func (p proxy) Step(ctx context.Context, c *engine.Command) (*engine.Report, error) {
	return call[engine.Command, engine.Report](ctx, p, Frame_KIND_STEP, c)
}

func (p proxy) Finish(ctx context.Context) (*engine.Outcome, error) {
	return call[bool, engine.Outcome](ctx, p, Frame_KIND_FINISH, new(bool))
}
