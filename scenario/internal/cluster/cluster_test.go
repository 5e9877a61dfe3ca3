package cluster

import (
	"context"
	"strings"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"google.golang.org/grpc"

	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/internal/engine"
)

// These tests play a faulty runner against one worker on loopback. Whole runs
// are tested with real processes, in cmd/sdnsim.
func TestAWorkerSurvivesAFaultyRunner(t *testing.T) {
	options := Options{Version: "1", Logger: zap.NewNop()}
	ctx, stop := context.WithCancel(t.Context())
	ready, done := make(chan string), make(chan error)
	go func() {
		done <- Serve(ctx, Options{Listen: "127.0.0.1:0", Version: "1", Logger: zap.NewNop()}, 1, func(address string) { ready <- address })
	}()
	address := <-ready
	require := func(err error, want string) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), address) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	_, err := Connect(ctx, []string{address}, Options{Version: "2", Logger: zap.NewNop()})
	require(err, "the versions differ")

	n, _ := newNode(options)
	conn, err := grpc.NewClient(address, n.dialOptions()...)
	if err != nil {
		t.Fatal(err)
	}
	stream, err := remote.NewRemotingClient(conn).Receive(ctx)
	if err == nil {
		err = stream.Send(&remote.RemoteMessage{MessageType: &remote.RemoteMessage_MessageBatch{MessageBatch: &remote.MessageBatch{
			TypeNames: []string{"no.such.Type"}, Envelopes: []*remote.MessageEnvelope{{Target: 7}},
		}}})
	}
	if err == nil {
		_, err = stream.Recv()
	}
	if closing := conn.Close(); err == nil || !strings.Contains(err.Error(), "only frames") || closing != nil {
		t.Errorf("a foreign message gave %v", err)
	}

	for want, misbehave := range map[string]func(*Team) *engine.Batch{
		"arrays disagree in size": func(*Team) *engine.Batch { return &engine.Batch{Region: &fabric.Region{Parts: 1, Own: 5}} },
		"for another worker":      func(*Team) *engine.Batch { return &engine.Batch{Region: &fabric.Region{Parts: 2}} },
		"was lost on the way": func(team *Team) *engine.Batch {
			l := team.session.links[1]
			l.sending.Lock()
			defer l.sending.Unlock()
			l.sent++ // as if remote had dropped a frame
			return new(engine.Batch)
		},
	} {
		team, err := Connect(ctx, []string{address}, options)
		if err != nil {
			t.Fatal(err)
		}
		require(team.Parts()[0].Begin(ctx, misbehave(team)), want)
		team.Close()
	}
	if stop(); <-done != nil {
		t.Error("the worker did not stop cleanly")
	}
}
