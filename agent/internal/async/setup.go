package async

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// An agent analyses as soon as it has the readings of B(k, σ), and solves as soon as it has
// the subbands of B(k, 2r+σ). It asks for what it lacks, and when its patience runs out it
// takes that for 0. Whatever still comes after that makes it work the rest out anew.

// setup is the state of the analysis and the gathering.
type setup struct {
	scale float64 // between the reading and what is filtered
	bands sensor.Coefficients
	// waited counts the firings since the agent began to wait.
	waited int
	// waiting is true until it has all that it needs, or has given up.
	waiting bool
	// owed has, for the reading and for the subbands, the answers still to send to each slot.
	owed [2][]int
}

// A request holds one of these.
const wantsReading, wantsSubbands = 0, 1

func (s *setup) busy() bool {
	owes := func(answers []int) bool { return len(answers) > 0 && slices.Max(answers) > 0 }
	return s.waiting || slices.ContainsFunc(s.owed[:], owes)
}

// sendReading is the agent's first turn.
func (k *agent) sendReading(t *method.Turn) {
	m, own := k.method, t.Radio.Ball(0)
	k.timer, k.setup.scale, k.setup.waiting = m.Clocks.Timer(int(own.IDs[0])), 1, true
	if m.Bank.Scaled {
		k.setup.scale = math.Sqrt(own.Mass(0))
	}
	k.readings, k.subbands = newTable(t.Radio.Within(m.Bank.Bandwidth()), 1), newTable(t.Radio.Within(m.Problem.GatherRadius()), 2)
	k.proposals, k.totals = newTable(t.Radio.Within(m.Problem.Radius), 1), newTable(t.Radio.Within(m.Problem.Reach()), 1)
	k.setup.owed = [2][]int{make([]int, len(k.readings.rounds)), make([]int, len(k.subbands.rounds))}
	k.iterate.sent, k.iterate.sendsLeft = make([]float64, len(k.proposals.rounds)), make([]int, len(k.proposals.rounds))

	k.readings.put(0, t.Round, k.setup.scale*k.input.Reading[0])
	t.Radio.Broadcast(sensor.Single(fabric.Analysis, k.readings.of(0)...), t.Scratch.Sequence(len(k.readings.rounds)))
}

// patience is the firings for which an agent waits for readings. It waits twice as many for
// subbands, whose senders may be waiting too. The first two leave time for the messages.
func (k *agent) patience() int { return 2 + k.method.Sends }

// proceed takes any stage that can be taken, and reports whether it has broadcast.
func (k *agent) proceed(t *method.Turn) (broadcast bool, err error) {
	s := &k.setup
	analysed, solved := k.subbands.rounds[0] > 0, k.iterate.constant != nil
	if k.readings.changed && (analysed || k.readings.complete() || s.waited >= k.patience()) {
		k.analyse(t)
		analysed, broadcast = true, true
	}
	if analysed && k.subbands.changed && (solved || k.subbands.complete() || s.waited >= 2*k.patience()) {
		err = k.solve(t)
	}
	s.waiting = k.iterate.constant == nil || s.waited < 2*k.patience() && (!k.readings.complete() || !k.subbands.complete())
	return broadcast, err
}

func (k *agent) analyse(t *method.Turn) {
	bank, bands := &k.method.Bank, &k.setup.bands
	lowRow, highRow := bank.OwnRows(t, t.Radio.Ball(bank.Bandwidth()))
	const high, low = 0, 1
	bands.Band(high)[0], bands.Band(low)[0] = floats.Dot(highRow, k.readings.values), floats.Dot(lowRow, k.readings.values)
	bands.SufferShots()
	bands.Process(high, bank.Highpass[0])
	bands.Process(low, bank.Lowpass)

	// Peers that hold the old subbands would not ask for the new ones.
	for slot := 1; slot < len(k.subbands.rounds) && k.subbands.rounds[0] > 0; slot++ {
		k.setup.owed[wantsSubbands][slot] = k.method.Sends - 1
	}
	k.readings.changed = false
	k.subbands.put(0, t.Round, bands.Band(low)[0], bands.Band(high)[0])
	t.Radio.Broadcast(sensor.Single(fabric.Gather, k.subbands.of(0)...), t.Scratch.Sequence(len(k.subbands.rounds)))
}

// solve builds the matrices, and the constant part of the proposals.
func (k *agent) solve(t *method.Turn) error {
	problem, work := &k.method.Problem, &t.Scratch.Workspace
	opening, err := work.Factor(t.Radio.Ball(problem.Reach()), problem, nil, &k.iterate.coupling)
	if err != nil {
		return err
	}
	k.iterate.constant = make([]float64, len(k.proposals.rounds))
	opening.Solve(k.iterate.constant, k.subbands.rows(t), work)
	k.subbands.changed, k.totals.changed = false, true
	return nil
}

// chase asks for what the agent lacks, and answers those who have asked.
func (k *agent) chase(t *method.Turn) {
	s := &k.setup
	s.waited++
	asking := s.waiting && s.waited > 2
	for slot := 1; slot < len(k.subbands.rounds) && asking; slot++ {
		if slot < len(k.readings.rounds) && k.readings.rounds[slot] == 0 {
			t.Radio.Send(sensor.Single(fabric.Request, wantsReading), int32(slot), 0)
		} else if k.subbands.rounds[slot] == 0 {
			t.Radio.Send(sensor.Single(fabric.Request, wantsSubbands), int32(slot), 0)
		}
	}

	answer := func(owed []int, kind fabric.Phase, own *newest) {
		for slot := range owed {
			if owed[slot] > 0 && own.rounds[0] > 0 {
				owed[slot]--
				t.Radio.Send(sensor.Single(kind, own.of(0)...), int32(slot), 0)
			}
		}
	}
	answer(s.owed[wantsReading], fabric.Analysis, &k.readings)
	answer(s.owed[wantsSubbands], fabric.Gather, &k.subbands)
}

// noteRequest takes a request for the reading to be one for the subbands too, since the
// peer may give up before it comes to ask for those.
func (k *agent) noteRequest(letter sensor.Letter) {
	for _, owed := range k.setup.owed[int(letter.Values[0]):] {
		owed[letter.From] = k.method.Sends
	}
}

// askAgain renews the agent's patience, when it or a peer has come back.
func (k *agent) askAgain() { k.setup.waited = 0 }
