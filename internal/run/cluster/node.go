// Package cluster runs an engine's parts on other machines, over Proto.Actor's
// remote package.
//
// That package delivers at most once, and says little when it fails. So every
// frame is numbered, and every member of a session sends heartbeats. A gap, a
// silence or a broken connection ends the run; none can pass for simulated loss.
package cluster

//go:generate protoc --go_out=. --go_opt=paths=source_relative frame.proto

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/run/engine"
)

// receiverName is the one actor that other nodes can reach.
const receiverName = "sdnsim"

// Options sets up a runner's or a worker's end of the cluster.
type Options struct {
	// TLSDir is "" for the user's own certificates.
	Listen, TLSDir string
	// Version names the build of sdnsim. All members must have the same.
	Version string
	Logger  *zap.Logger
}

// node is a process's presence on the network. It is in one session at a time.
type node struct {
	Options
	credentials credentials.TransportCredentials
	system      *actor.ActorSystem
	remote      *remote.Remote
	session     atomic.Pointer[session]
	// admit answers an invitation. Only a worker has it.
	admit func(context.Context, invitation) (memory int64, err error)
}

func newNode(o Options) (n *node, err error) {
	n = &node{Options: o}
	n.credentials, err = loadCredentials(o.TLSDir, o.Logger)
	return n, err
}

// splitAddress checks the form of an address given with a flag.
func splitAddress(flag, address string) (host string, port int, err error) {
	place := text.Place{File: flag + " " + address}
	host, service, err := net.SplitHostPort(address)
	number, badPort := strconv.ParseUint(service, 10, 16)
	if err != nil || badPort != nil {
		return "", 0, place.Errorf("expected host:port, such as 127.0.0.1:7400")
	}
	return host, int(number), nil
}

// listen starts the node's server.
func (n *node) listen() (err error) {
	host, port, err := splitAddress("--listen", n.Listen)
	if err != nil {
		return err
	}
	if strings.Contains(host, ":") {
		host = "[" + host + "]"
	}
	config := remote.Configure(host, port,
		remote.WithEndpointWriterBatchSize(framesPerBatch), remote.WithEndpointWriterQueueSize(64),
		remote.WithDialOptions(append(n.dialOptions(), grpc.WithContextDialer(n.dialPeer))...),
		remote.WithServerOptions(grpc.Creds(n.credentials), grpc.UnaryInterceptor(n.answerCall), grpc.StreamInterceptor(n.screenStream)))
	config.MaxRetryCount = 1 // the invitation has shown that the peer was there
	n.system = engine.NewSystem(n.Logger)
	n.system.EventStream.Subscribe(func(event any) {
		if lost, ok := event.(*remote.EndpointTerminatedEvent); ok {
			n.session.Load().disconnected(lost.Address)
		}
	})
	_, err = n.system.Root.SpawnNamed(actor.PropsFromFunc(func(ctx actor.Context) {
		if frame, ok := ctx.Message().(*Frame); ok {
			n.session.Load().accept(frame)
		}
	}), receiverName)
	if err != nil {
		return err
	}
	defer func() {
		// remote panics if it cannot listen.
		if reason := recover(); reason != nil {
			err = fmt.Errorf("cannot listen on %s: %s", n.Listen, strings.TrimPrefix(fmt.Sprint(reason), "failed to listen: "))
		}
	}()
	n.remote = remote.NewRemote(n.system, config)
	n.remote.Start()
	return nil
}

func (n *node) close() { n.remote.Shutdown(false) }

// dialPeer connects to an alias of the current session.
func (n *node) dialPeer(ctx context.Context, alias string) (net.Conn, error) {
	s := n.session.Load()
	l := s.linkTo(aliasScheme + alias)
	if l == nil {
		return nil, errors.New("the session is over")
	}
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", l.address)
	if err != nil {
		s.fail(fmt.Errorf("cannot reach %s: %w", l, err))
		return nil, err
	}
	context.AfterFunc(s.wires, func() { _ = conn.Close() }) // closing twice is harmless
	return countingConn{conn, &l.bytes}, nil
}

// countingConn counts the bytes that cross a connection either way.
type countingConn struct {
	net.Conn
	bytes *atomic.Int64
}

func (c countingConn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	c.bytes.Add(int64(n))
	return n, err
}

func (c countingConn) Write(p []byte) (int, error) {
	n, err := c.Conn.Write(p)
	c.bytes.Add(int64(n))
	return n, err
}
