package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

const (
	// protocolVersion changes whenever the frames or their bodies do.
	protocolVersion = 3
	versionHeader   = "sdnsim-version"
	inviteTimeout   = 10 * time.Second
)

// invitation asks a worker to join a session.
type invitation struct {
	Session string `json:"session"`
	// Members lists the addresses of the runner and the workers.
	Members []string `json:"members"`
	You     int      `json:"you"`
}

// listedTwice is a worker's answer to a second invitation to one session. It
// holds the address by which the first came.
type listedTwice string

func (l listedTwice) Error() string { return string(l) }

// build is all that must be equal for two members to compute the same bits.
func (n *node) build() string {
	return fmt.Sprintf("protocol %d, sdnsim %s, %s arithmetic", protocolVersion, n.Version, kernel.Arithmetic())
}

// versionStamp adds the version header to every call.
type versionStamp string

func (v versionStamp) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{versionHeader: string(v)}, nil
}

func (versionStamp) RequireTransportSecurity() bool { return true }

func (n *node) dialOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithTransportCredentials(n.credentials), grpc.WithAuthority(serverName), grpc.WithPerRPCCredentials(versionStamp(n.build())),
	}
}

func (n *node) checkVersion(ctx context.Context) error {
	theirs := metadata.ValueFromIncomingContext(ctx, versionHeader)
	if slices.Equal(theirs, []string{n.build()}) {
		return nil
	}
	n.Logger.Warn("refused a peer with another version", zap.Strings("version", theirs))
	return status.Errorf(codes.FailedPrecondition, "the versions differ: it has %q, and the caller %q", n.build(), theirs)
}

// invite asks a worker to join, and returns how much memory it has.
//
// Actor messages cannot report a refused connection, so the invitation rides on
// remote's ListProcesses call, which remote itself leaves unimplemented.
func (n *node) invite(ctx context.Context, to invitation) (memory int64, err error) {
	ctx, cancel := context.WithTimeout(ctx, inviteTimeout)
	defer cancel()
	var unreachable atomic.Pointer[error]
	conn, err := grpc.NewClient(aliasScheme+"worker", append(n.dialOptions(),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(ctx, "tcp", to.Members[to.You])
			if err != nil {
				unreachable.Store(&err)
			}
			return conn, err
		}))...)
	if err != nil {
		return 0, err
	}
	defer func() { _ = conn.Close() }() // the answer is in
	request, _ := json.Marshal(to)      // plain data
	answer, err := remote.NewRemotingClient(conn).ListProcesses(ctx, &remote.ListProcessesRequest{Pattern: string(request)})
	switch failure := status.Convert(err); {
	case err == nil && len(answer.GetPids()) == 1:
		return strconv.ParseInt(answer.GetPids()[0].GetId(), 10, 64)
	case unreachable.Load() != nil:
		return 0, fmt.Errorf("cannot be reached: %w", *unreachable.Load())
	case failure.Code() == codes.AlreadyExists:
		return 0, listedTwice(failure.Message())
	case failure.Code() == codes.DeadlineExceeded:
		return 0, fmt.Errorf("did not answer within %v", inviteTimeout)
	case failure.Code() == codes.Unavailable:
		return 0, fmt.Errorf("refused the connection, or was refused; both ends must be one user's, "+
			"or have --tls with certificates from one authority (%s)", failure.Message())
	default:
		return 0, fmt.Errorf("refused the run: %s", failure.Message())
	}
}

// answerCall takes the place of remote's handlers for single calls, which panic.
func (n *node) answerCall(ctx context.Context, request any, _ *grpc.UnaryServerInfo, _ grpc.UnaryHandler) (any, error) {
	if err := n.checkVersion(ctx); err != nil {
		return nil, err
	}
	var in invitation
	call, ok := request.(*remote.ListProcessesRequest)
	readable := ok && n.admit != nil && json.Unmarshal([]byte(call.GetPattern()), &in) == nil
	if !readable || in.You < 1 || in.You >= len(in.Members) || len(in.Members) > maxWorkers+1 {
		return nil, status.Error(codes.InvalidArgument, "this is not an invitation that can be accepted here")
	}
	memory, err := n.admit(ctx, in)
	if twice, ok := errors.AsType[listedTwice](err); ok {
		return nil, status.Error(codes.AlreadyExists, string(twice))
	} else if err != nil {
		return nil, status.Error(codes.ResourceExhausted, err.Error())
	}
	return &remote.ListProcessesResponse{Pids: []*actor.PID{{Id: strconv.FormatInt(memory, 10)}}}, nil
}

func (n *node) screenStream(server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) error {
	if err := n.checkVersion(stream.Context()); err != nil {
		return err
	}
	return handle(server, screenedStream{stream, n.system.NewLocalPID(receiverName)})
}

// screenedStream lets only frames through. remote would panic on a bad index or
// an unknown type, and would let a peer stop any actor or use the node as a relay.
type screenedStream struct {
	grpc.ServerStream
	receiver *actor.PID
}

func (s screenedStream) RecvMsg(message any) error {
	if err := s.ServerStream.RecvMsg(message); err != nil {
		return err
	}
	received, _ := message.(*remote.RemoteMessage)
	batch := received.GetMessageBatch()
	if batch == nil {
		return nil
	}
	if !slices.Equal(batch.GetTypeNames(), []string{string(proto.MessageName(new(Frame)))}) {
		return errors.New("only frames are accepted")
	}
	batch.Targets = []*actor.PID{s.receiver}
	for i, envelope := range batch.GetEnvelopes() {
		batch.Envelopes[i] = &remote.MessageEnvelope{MessageData: envelope.GetMessageData()}
	}
	return nil
}
