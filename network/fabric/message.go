package fabric

import (
	"iter"
	"math/bits"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Phase says what a message is for. Traffic is counted by phase, and the fabric treats all phases alike.
type Phase uint8

const (
	// MaxWidth is the largest number of trials that can share messages.
	MaxWidth = 64
	// MaxParts is the largest number of values in one trial's message, unless
	// Setting.Parts allows more.
	MaxParts = 2
	// MaxPhases limits the number of a phase.
	MaxPhases = 40
	// HeaderBytes is the size of a message without its values.
	HeaderBytes = 16
	// ValueBytes is the size of a value, unless its header says otherwise.
	ValueBytes = 8
	// AckBytes is the size of an acknowledgement, as in IEEE 802.15.4 with its preamble.
	AckBytes = 11
)

// Lanes is a set of the trials that run together: bit i stands for the i-th.
type Lanes uint64

// AllLanes returns the set of the first width trials.
func AllLanes(width int) Lanes { return ^Lanes(0) >> (MaxWidth - width) }

// Has reports whether the set holds the given trial.
func (l Lanes) Has(lane int) bool { return l>>lane&1 != 0 }

func (l Lanes) first() int { return bits.TrailingZeros64(uint64(l)) }

// All yields the trials of the set in order.
func (l Lanes) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; l != 0; l &= l - 1 {
			if !yield(bits.TrailingZeros64(uint64(l))) {
				return
			}
		}
	}
}

// Step is one tick of virtual time.
type Step struct {
	Phase Phase
	// Exchange numbers the exchanges of a run. The repeats of an exchange share
	// its number, and so do all the iterations of one solve.
	Exchange int32
	// Round is the repeat or the iteration within the exchange.
	Round int32
	// Radius is the number of hops that the step's messages cover.
	Radius int
	// Lanes holds the trials that are still running.
	Lanes Lanes
	// Routine says that the step is one of many in which agents send much the same, and that none is
	// passed over. That changes no result, but makes it cheaper to meter.
	Routine bool
}

// Header describes a message.
type Header struct {
	Lanes Lanes // the trials in which it is sent
	Phase Phase
	Parts uint8 // its number of values in each trial
	// Bytes is the size of one trial's values on the air. It alone decides what the message costs.
	Bytes uint16
}

// NewHeader returns the header of a message whose values have their usual size.
func NewHeader(lanes Lanes, phase Phase, parts int) Header {
	return Header{lanes, phase, uint8(parts), uint16(parts * ValueBytes)}
}

// in returns the header for other trials.
func (h Header) in(lanes Lanes) Header {
	h.Lanes = lanes
	return h
}

// size returns the bytes of one trial's message.
func (h Header) size() int64 { return HeaderBytes + int64(h.Bytes) }

// Message is a header and Parts rows of values, with one column for each trial.
type Message struct {
	Header
	Values []float64
}

// Parcel is a message that has no inbox slot of its own, because it is late or
// is about a vertex other than its sender. It belongs to a single trial.
type Parcel struct {
	// From, To and About are vertex IDs.
	From, To, About int32
	// Slot is About's number in the receiver's ball, or -1 if it is not there.
	Slot            int32
	Exchange, Round int32
	Values          [MaxParts]float64
	Phase           Phase
	// Parts is the number of values. If they do not fit in Values, Long has them.
	Parts uint8
	// Lane is its trial in the batch.
	Lane uint8
	Long *[]float64
}

// All returns the parcel's values.
func (p *Parcel) All() []float64 {
	if p.Long != nil {
		return *p.Long
	}
	return p.Values[:min(p.Parts, MaxParts)]
}

// Inbox holds what an agent was sent in one step.
type Inbox struct {
	// Rows has a message for each vertex of the agent's ball within the step's
	// radius, beginning with the agent's own. Where none came, the index is 0
	// and the values are zeros. Values outside a message's lanes mean nothing.
	kernel.Rows
	// Headers describes the messages, by the same indices.
	Headers []Header
	// Lanes is the lanes of every message, if all are known to have the same.
	Lanes Lanes
	// Parcels is in an order that does not depend on scheduling.
	Parcels []Parcel
}
