package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"google.golang.org/grpc"

	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// faults maps a worker's complaint to the misbehaviour that should cause it.
var faults = map[string]func(*Team) *engine.Batch{
	"arrays disagree in size": func(*Team) *engine.Batch { return &engine.Batch{Region: &fabric.Region{Parts: 1, Own: 5}} },
	"for another worker":      func(*Team) *engine.Batch { return &engine.Batch{Region: &fabric.Region{Parts: 2}} },
	"was lost on the way": func(team *Team) *engine.Batch {
		l := team.session.links[1]
		l.sending.Lock()
		defer l.sending.Unlock()
		l.sent++ // as if remote had dropped a frame
		return new(engine.Batch)
	},
}

// TestMain lets the test binary serve as a worker. remote sets gRPC's global
// logger when it starts, so each node needs a process of its own.
func TestMain(m *testing.M) {
	if os.Getenv("SDNSIM_TEST_WORKER") == "" {
		os.Exit(m.Run())
	}
	options := Options{Listen: "127.0.0.1:0", TLSDir: os.Getenv("SDNSIM_TEST_WORKER"), Version: "1", Logger: zap.NewNop()}
	log.Fatal(Serve(context.Background(), options, 1, func(address string) { fmt.Println(address) }))
}

func startWorker(t *testing.T, certificates string) (address string) {
	t.Helper()
	worker := exec.CommandContext(t.Context(), os.Args[0])
	worker.Env = append(os.Environ(), "SDNSIM_TEST_WORKER="+certificates)
	out, err := worker.StdoutPipe()
	if err := errors.Join(err, worker.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = worker.Wait() }) // the test's context has killed it by now
	if _, err := fmt.Fscanln(out, &address); err != nil {
		t.Fatal(err)
	}
	return address
}

// This plays a faulty runner against a worker on loopback. Whole runs are tested
// in cmd/sdnsim.
func TestAWorkerSurvivesAFaultyRunnerAndASlowLink(t *testing.T) {
	effort.Long(t)
	certificates := filepath.Join(t.TempDir(), "member")
	if err := WriteCertificates(filepath.Dir(certificates), []string{"member"}); err != nil {
		t.Fatal(err)
	}
	ctx, address := t.Context(), startWorker(t, certificates)
	n, _ := newNode(Options{TLSDir: certificates, Version: "1", Logger: zap.NewNop()})
	own, err := n.listenFor([]string{address})
	if err != nil {
		t.Fatal(err)
	}
	defer n.close()
	require := func(err error, want string) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), address) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	other, _ := newNode(Options{TLSDir: certificates, Version: "2"})
	_, err = other.invite(ctx, invitation{"s", []string{own, address}, 1})
	if err == nil || !strings.Contains(err.Error(), "the versions differ") {
		t.Errorf("another version gave %v", err)
	}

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

	for want, misbehave := range faults {
		team, err := n.recruit(ctx, own, []string{address})
		if err != nil {
			t.Fatal(err)
		}
		require(team.Parts()[0].Begin(ctx, misbehave(team)), want)
		team.dismiss()
	}
	if !testing.Short() {
		sendOverASlowLink(t, n, own, address)
	}
}

// slowLink passes connections on to an address on loopback, at 1 Mbit/s in that direction.
func slowLink(t *testing.T, to string) (address string) {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	relay := func(near net.Conn) {
		far, err := new(net.Dialer).DialContext(t.Context(), "tcp", to)
		if err != nil {
			return
		}
		go func() { _, _ = io.Copy(near, far) }() // until either end closes
		for ; err == nil; time.Sleep(10 * time.Millisecond) {
			piece := make([]byte, 1250)
			size, failure := near.Read(piece)
			_, err = far.Write(piece[:size])
			err = errors.Join(err, failure)
		}
		_ = errors.Join(near.Close(), far.Close())
	}
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			go relay(near)
		}
	}()
	return listener.Addr().String()
}

// sendOverASlowLink needs longer than the silence limit. The worker's complaint shows that it has waited for all.
func sendOverASlowLink(t *testing.T, n *node, own, worker string) {
	t.Helper()
	team, err := n.recruit(t.Context(), own, []string{slowLink(t, worker)})
	if err != nil {
		t.Fatal(err)
	}
	defer team.dismiss()
	large := &fabric.Region{Parts: 1, Own: 5, IDs: slices.Repeat([]int32{1 << 30}, 430_000)} // over 2 MiB
	if err := team.Parts()[0].Begin(t.Context(), &engine.Batch{Region: large}); !strings.Contains(fmt.Sprint(err), "arrays disagree") {
		t.Errorf("over a slow link: %v", err)
	}
}
