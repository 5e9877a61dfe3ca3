package cluster

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

const (
	// A member is heard only when a whole batch has come, and heartbeats queue behind the data. Even a
	// link of 20 kbit/s carries a batch of this size within the silence limit.
	frameSize      = 16 << 10
	framesPerBatch = 2
	maxMessageSize = 8 << 30
	maxWorkers     = 1024

	heartbeatEvery = time.Second
	// silenceLimit is how long a member may be silent before it counts as frozen.
	silenceLimit = 15 * time.Second

	aliasScheme = "passthrough:///"
	runner      = 0 // the runner's number in a session
)

var errEnded = errors.New("the runner ended the session")

// session is one run's set of members, as one of them sees it.
type session struct {
	invitation
	system *actor.ActorSystem
	links  []*link // by member; nil for this one
	// ctx ends with the first failure. wires ends a little later, and closes the
	// connections.
	ctx, wires context.Context
	cancel     context.CancelCauseFunc
	cutWires   context.CancelFunc
	// lastBeat shows whether this process itself has been paused.
	lastBeat atomic.Pointer[time.Time]
}

// link is the two streams of frames between this member and another.
type link struct {
	member  int
	address string
	// pid has an alias for the address, so that remote gives each session new
	// connections, whatever became of those of the last one.
	pid   *actor.PID
	bytes atomic.Int64
	// heard is the time of the last frame, or nil until the link is watched.
	heard atomic.Pointer[time.Time]
	inbox chan message

	sending sync.Mutex
	sent    uint64
	// Only the receiving actor uses these.
	received uint64
	partial  []byte
}

type message struct {
	kind Frame_Kind
	body []byte
}

func (l *link) String() string {
	if l.member == runner {
		return "the runner at " + l.address
	}
	return "worker " + l.address
}

// join makes the node a member of a session, until leave.
func (n *node) join(ctx context.Context, in invitation) *session {
	s := &session{invitation: in, system: n.system, links: make([]*link, len(in.Members))}
	s.lastBeat.Store(new(time.Now()))
	s.ctx, s.cancel = context.WithCancelCause(ctx)
	s.wires, s.cutWires = context.WithCancel(context.WithoutCancel(ctx))
	for member, address := range in.Members {
		if member != in.You {
			alias := fmt.Sprintf("%s%x-%d", aliasScheme, in.Session, member)
			s.links[member] = &link{member: member, address: address, pid: actor.NewPID(alias, receiverName), inbox: make(chan message, 4)}
		}
	}
	n.session.Store(s)
	go s.beat()
	return s
}

// fail ends the session. After a long pause of this process the others have given
// up on it, and whatever it then notices is its own doing.
func (s *session) fail(reason error) {
	if pause := time.Since(*s.lastBeat.Load()); pause > silenceLimit-heartbeatEvery {
		reason = fmt.Errorf("this %s was paused for %v, and the others wait only %v", s.role(), pause.Round(time.Second), silenceLimit)
	}
	s.cancel(reason)
}

func (s *session) role() string {
	if s.You == runner {
		return "runner"
	}
	return "worker"
}

// watch starts the heartbeats to a member, and expects its own.
func (s *session) watch(l *link) {
	if l != nil {
		l.heard.Store(new(time.Now()))
	}
}

func (s *session) beat() {
	ticker := time.NewTicker(heartbeatEvery)
	defer ticker.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-ticker.C:
		}
		pause := time.Since(*s.lastBeat.Load())
		if pause > silenceLimit {
			s.fail(nil)
			return
		}
		s.lastBeat.Store(new(time.Now()))
		for _, l := range s.links {
			if l == nil || l.heard.Load() == nil {
				continue
			}
			// Frames that came during a pause have not been read yet.
			if time.Since(*l.heard.Load()) > silenceLimit && pause < 2*heartbeatEvery {
				s.fail(fmt.Errorf("%s has been silent for %v: it is frozen, or cannot reach %s", l, silenceLimit, s.Members[s.You]))
			}
			s.send(l, Frame_KIND_HEARTBEAT, nil)
		}
	}
}

// linkTo returns the link with an alias, or nil. s may be nil.
func (s *session) linkTo(alias string) *link {
	for i := 0; s != nil && i < len(s.links); i++ {
		if l := s.links[i]; l != nil && l.pid.GetAddress() == alias {
			return l
		}
	}
	return nil
}

func (s *session) disconnected(alias string) {
	if l := s.linkTo(alias); l != nil {
		s.fail(fmt.Errorf("lost the connection to %s", l))
	}
}

// send queues a message, in as many frames as it needs. It never blocks.
func (s *session) send(l *link, kind Frame_Kind, body []byte) {
	l.sending.Lock()
	defer l.sending.Unlock()
	for more := true; more; {
		size := min(len(body), frameSize)
		more = size < len(body)
		l.sent++
		s.system.Root.Send(l.pid, &Frame{Session: s.Session, From: uint32(s.You), Sequence: l.sent, Kind: kind, More: more, Body: body[:size]})
		body = body[size:]
	}
}

// accept takes a frame from the receiving actor. s may be nil.
func (s *session) accept(f *Frame) {
	if s == nil || f.GetSession() != s.Session || int(f.GetFrom()) >= len(s.links) || int(f.GetFrom()) == s.You {
		return // left over from an earlier session
	}
	l := s.links[f.GetFrom()]
	s.watch(l)
	if l.received++; f.GetSequence() != l.received {
		s.fail(fmt.Errorf("data from %s was lost on the way", l))
		return
	}
	if len(l.partial)+len(f.GetBody()) > maxMessageSize {
		s.fail(fmt.Errorf("%s sent a message of more than %d GiB", l, maxMessageSize>>30))
		return
	}
	if l.partial = append(l.partial, f.GetBody()...); f.GetMore() {
		return
	}
	m := message{f.GetKind(), l.partial}
	switch l.partial = nil; m.kind {
	case Frame_KIND_HEARTBEAT:
	case Frame_KIND_END:
		s.fail(errEnded)
	case Frame_KIND_FAILED:
		s.fail(fmt.Errorf("%s: %.1000s", l, m.body))
	default:
		select {
		case l.inbox <- m:
		default:
			s.fail(fmt.Errorf("%s sent messages out of turn", l))
		}
	}
}

// next waits for a message from a member.
func (s *session) next(ctx context.Context, l *link) (message, error) {
	select {
	case m := <-l.inbox:
		return m, nil
	case <-s.ctx.Done():
		return message{}, context.Cause(s.ctx)
	case <-ctx.Done():
		return message{}, context.Cause(ctx)
	}
}

func sendValue[T any](s *session, l *link, kind Frame_Kind, value *T) error {
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(value); err != nil {
		return fmt.Errorf("cannot encode a message for %s: %w", l, err)
	}
	s.send(l, kind, body.Bytes())
	return nil
}

func decode[T any](l *link, m message) (*T, error) {
	value := new(T)
	if err := gob.NewDecoder(bytes.NewReader(m.body)).Decode(value); err != nil {
		return nil, fmt.Errorf("%s sent a malformed message: %w", l, err)
	}
	return value, nil
}

func receiveValue[T any](ctx context.Context, s *session, l *link, kind Frame_Kind) (*T, error) {
	m, err := s.next(ctx, l)
	if err != nil {
		return nil, err
	}
	if m.kind != kind {
		return nil, fmt.Errorf("%s sent %v in place of %v", l, m.kind, kind)
	}
	return decode[T](l, m)
}
