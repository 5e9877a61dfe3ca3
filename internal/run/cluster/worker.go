package cluster

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	sync "sync"
	"time"

	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/network/fabric"
)

const (
	// busyTimeout is how long an invitation waits for the last run to be cleared away.
	busyTimeout = 7 * time.Second
	// linger is how long connections stay open for a session's last frames.
	linger = 2 * time.Second
)

// Serve hosts a shard for one runner after another, until ctx ends. memory is
// what the worker tells runners that it has.
func Serve(ctx context.Context, o Options, memory int64, ready func(address string)) error {
	n, err := newNode(o)
	if err != nil {
		return err
	}
	free := make(chan struct{}, 1)
	free <- struct{}{}
	var admitting sync.Mutex // so that a second name for this worker finds the first joined
	n.admit = func(call context.Context, in invitation) (int64, error) {
		admitting.Lock()
		defer admitting.Unlock()
		if s := n.session.Load(); s != nil && s.Session == in.Session {
			return 0, listedTwice(s.Members[s.You])
		}
		select {
		case <-free:
		case <-call.Done():
			return 0, context.Cause(call)
		case <-time.After(busyTimeout):
			return 0, errors.New("it is busy with another run")
		}
		s := n.join(ctx, in)
		s.watch(s.links[runner])
		s.send(s.links[runner], Frame_KIND_HEARTBEAT, nil) // connects, ready for any bad news
		go func() {
			n.host(s)
			free <- struct{}{}
		}()
		return memory, nil
	}
	if err := n.listen(); err != nil {
		return err
	}
	if ready != nil {
		ready(n.system.Address())
	}
	<-ctx.Done()
	n.close()
	<-free
	return nil
}

// host serves one session, and then gives its memory back to the system.
func (n *node) host(s *session) {
	log := n.Logger.With(zap.String("runner", s.Members[runner]))
	log.Info("run started")
	// A system of its own takes the actors' registry away with it.
	w := &worker{session: s, shard: engine.NewShard(engine.NewSystem(n.Logger))}
	s.fail(w.serve())
	if err := context.Cause(s.ctx); errors.Is(err, errEnded) {
		log.Info("run ended")
		w.sayFarewell()
	} else {
		log.Warn("run failed", zap.String("reason", err.Error()))
		s.send(s.links[runner], Frame_KIND_FAILED, []byte(err.Error()))
	}
	time.AfterFunc(linger, func() {
		n.session.CompareAndSwap(s, nil)
		s.cutWires()
	})
	w.shard.Close()
	w.shard = nil
	debug.FreeOSMemory()
	log.Info("worker is free")
}

// worker is a worker's side of one session.
type worker struct {
	*session
	shard *engine.Shard
}

// serve answers the runner's requests until something ends the session.
func (w *worker) serve() (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("panic: %v", reason)
		}
	}()
	for err == nil {
		var m message
		if m, err = w.next(w.ctx, w.links[runner]); err != nil {
			break
		}
		switch m.kind {
		case Frame_KIND_START:
			for _, l := range w.links {
				w.watch(l)
			}
		case Frame_KIND_BEGIN:
			err = answer(w, m, w.begin)
		case Frame_KIND_STEP:
			err = answer(w, m, w.step)
		case Frame_KIND_FINISH:
			err = answer(w, m, func(*bool) (*engine.Outcome, error) { return w.shard.Finish(w.ctx) })
		default:
			err = fmt.Errorf("the runner sent %v, which is no request", m.kind)
		}
	}
	return err
}

func answer[Request, Reply any](w *worker, m message, handle func(*Request) (*Reply, error)) error {
	request, err := decode[Request](w.links[runner], m)
	if err != nil {
		return err
	}
	reply, err := handle(request)
	if err != nil {
		return err
	}
	return sendValue(w.session, w.links[runner], Frame_KIND_REPLY, reply)
}

func (w *worker) begin(b *engine.Batch) (*bool, error) {
	if r := b.Region; r != nil && (r.Parts != len(w.links)-1 || r.Part != w.You-1) {
		return nil, errors.New("the region is for another worker")
	}
	return new(bool), w.shard.Begin(w.ctx, b)
}

// step takes a step, and swaps its messages with every other worker.
func (w *worker) step(c *engine.Command) (*engine.Report, error) {
	w.shard.Swap = func(freight fabric.Transfer) error {
		return w.swap(slices.Repeat([]fabric.Transfer{freight}, len(w.links)-1))
	}
	report, err := w.shard.Step(w.ctx, c)
	if err != nil {
		return nil, err
	}
	return report, w.swap(w.shard.Fabric().Export())
}

// swap sends each other worker its transfer, and imports theirs.
func (w *worker) swap(transfers []fabric.Transfer) error {
	for part, transfer := range transfers {
		if l := w.links[part+1]; l != nil {
			if err := sendValue(w.session, l, Frame_KIND_TRANSFER, &transfer); err != nil {
				return err
			}
		}
	}
	for part, l := range w.links[1:] {
		if l == nil {
			continue
		}
		transfer, err := receiveValue[fabric.Transfer](w.ctx, w.session, l, Frame_KIND_TRANSFER)
		if err != nil {
			return err
		}
		if err := w.shard.Fabric().Import(part, *transfer); err != nil {
			return fmt.Errorf("from %s: %w", l, err)
		}
	}
	return nil
}

func (w *worker) sayFarewell() {
	sent := wireBytes{Runner: w.links[runner].bytes.Load()}
	for _, l := range w.links[1:] {
		if l != nil {
			sent.Workers += l.bytes.Load()
		}
	}
	_ = sendValue(w.session, w.links[runner], Frame_KIND_REPLY, &sent) // two numbers always encode
}
