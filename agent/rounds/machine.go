package rounds

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// machine runs a Node as a method.Machine.
type machine struct {
	method   *Method
	id       int
	reading  float64
	node     Node
	finisher Finisher // nil if the node is none
	timer    method.Timer
	outbox   outbox
	// arrived has the messages since the node's last round, and values their values.
	arrived []Message
	values  []float64

	// rounds is the number of the node's round, and lastStep that of the machine's last turn.
	rounds   int
	lastStep int32
	// These are what the node said after its last round. movedIn is the run's last round in
	// which its value moved by more than the tolerance.
	value   float64
	done    bool
	movedIn int
}

func (m *machine) Take(t *method.Turn) {
	if err := m.takeRound(t); err != nil {
		t.Err = fmt.Errorf("round %d: %w", max(m.rounds, 1), err)
	}
}

func (m *machine) takeRound(t *method.Turn) (err error) {
	if t.Phase == method.PhaseClose {
		return nil
	}
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("panic at %s: %v", usersLine(), reason)
		}
	}()
	if m.node == nil {
		m.begin(t)
	}
	m.lastStep = t.Round
	m.collect(t)

	switch {
	case m.method.trial().Clocks.Tick == 0:
		m.rounds = int(t.Round)
	case m.timer.Fires(t.Round):
		m.rounds++
	default:
		return nil
	}
	slices.SortStableFunc(m.arrived, func(a, b Message) int { return cmp.Compare(a.Round, b.Round) })
	m.outbox.turn = t
	m.node.Round(m.arrived, &m.outbox)
	m.arrived, m.values = m.arrived[:0], m.values[:0]
	m.look()
	return m.outbox.err
}

// usersLine returns the place, in a panicking stack, where the user's own code was last. That
// is the innermost frame in the package of the function that this package called.
func usersLine() string {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	var inner []runtime.Frame
	for frame, more := frames.Next(); more && !strings.Contains(frame.Function, "/rounds.(*machine)"); frame, more = frames.Next() {
		inner = append(inner, frame)
	}
	for _, frame := range inner {
		if filepath.Dir(frame.File) == filepath.Dir(inner[len(inner)-1].File) {
			return fmt.Sprintf("%s:%d", filepath.Base(frame.File), frame.Line)
		}
	}
	return "an unknown line"
}

func (m *machine) begin(t *method.Turn) {
	ball, trial := t.Radio.Ball(m.method.radius()), m.method.trial()
	all, hops := make([]Peer, ball.Len()), 0
	for slot := range all {
		if slot == ball.Shells.Within(hops) {
			hops++
		}
		all[slot] = Peer{ID: int(ball.IDs[slot]), Degree: int(ball.Degrees[slot]), Hops: hops}
		if hops == 1 {
			all[slot].Weight = ball.Weight(0, slot-1)
		}
	}

	m.id = all[0].ID
	m.outbox = outbox{limit: m.method.values(), sentIn: make([]int32, len(all))}
	key := trial.Key.With(m.id)
	m.node = m.method.New(Vertex{
		Peer: all[0], Reading: m.reading, Peers: all[1:], Params: m.method.Params,
		Rand: rand.New(rand.NewPCG(uint64(key.With(0)), uint64(key.With(1)))), RoundNumber: func() int { return m.rounds },
	})
	m.finisher, _ = m.node.(Finisher)
	if trial.Clocks.Tick > 0 {
		m.timer = trial.Clocks.Timer(m.id)
		m.look()
	}
}

// collect copies the messages, since all receivers of a broadcast share its values.
func (m *machine) collect(t *method.Turn) {
	for letter := range sensor.Mail(t) {
		round := int(letter.Round)
		if clocks := &m.method.trial().Clocks; clocks.Tick > 0 {
			round = 1 + int(float64(letter.Round-1)*clocks.Tick/clocks.Nominal)
		}
		m.values = append(m.values, letter.Values...)
		values := slices.Clip(m.values[len(m.values)-len(letter.Values):])
		m.arrived = append(m.arrived, Message{From: int(letter.From) - 1, Round: round, Values: values})
	}
}

// look asks the node for its value, and whether it is done.
func (m *machine) look() {
	value := m.node.Value()
	if hasValue(value) != hasValue(m.value) || math.Abs(value-m.value) > m.method.Tolerance {
		m.movedIn = m.method.watch.round
	}
	m.value, m.done = value, m.finisher != nil && m.finisher.Done()
}

func (m *machine) Value(dst []float64) (free fabric.Lanes) {
	if dst[0] = m.value; !hasValue(m.value) {
		return 1
	}
	return 0
}

func (m *machine) View() method.View      { return method.View{Asleep: m.done} }
func (*machine) Busy() fabric.Lanes       { return 0 }
func (*machine) Bands() []float64         { return nil }
func (*machine) Wards() []method.Estimate { return nil }
func (*machine) Repairs() []method.Repair { return nil }
