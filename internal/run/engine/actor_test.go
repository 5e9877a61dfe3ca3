package engine

import (
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/sdnsim/sdnsim/agent/method"
)

// goroutine returns the number of the calling goroutine, as text.
func goroutine() string {
	stack := make([]byte, 64)
	return strings.Fields(string(stack[:runtime.Stack(stack, false)]))[1]
}

func TestEachActorKeepsItsOwnGoroutineAndReportsAPanic(t *testing.T) {
	system := actor.NewActorSystem()
	var running sync.WaitGroup
	actors := spawn(t.Context(), system, 2, &running)
	turn := func(a *agent, idle bool) (on string, err error) {
		done := make(chan struct{})
		// An agent that was never started has no machine, so a real turn panics.
		system.Root.Send(a.pid, &envelope{crashed: idle, done: func(_ method.Machine, failure error) {
			on, err = goroutine(), failure
			close(done)
		}})
		<-done
		return on, err
	}
	first, _ := turn(actors[0], true)
	other, _ := turn(actors[1], true)
	again, err := turn(actors[0], false)
	if first != again || first == other {
		t.Errorf("the turns ran on goroutines %s, %s and %s", first, other, again)
	}
	if err == nil || !strings.Contains(err.Error(), "panic") {
		t.Errorf("the panic came back as %v", err)
	}
	for _, a := range actors {
		system.Root.Stop(a.pid)
	}
	running.Wait()
}
