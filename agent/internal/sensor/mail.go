package sensor

import (
	"iter"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Letter is a message of a single trial, whether it came in a slot or as a parcel.
type Letter struct {
	// From is the slot that it is about, which is usually the sender's. Round is the round of the step in
	// which it was sent.
	From, Round int32
	// Sender is an ID. Only a parcel names its sender.
	Sender int32
	Phase  fabric.Phase
	Values []float64
}

// LetterIn returns a parcel's content.
func LetterIn(p *fabric.Parcel) Letter { return Letter{p.Slot, p.Round, p.From, p.Phase, p.All()} }

// Mail yields what has come from others, for a method whose rounds count its steps.
func Mail(t *method.Turn) iter.Seq[Letter] {
	return func(yield func(Letter) bool) {
		for slot, row := range t.Inbox.Index {
			h := t.Inbox.Headers[row]
			if slot > 0 && row != 0 && !yield(Letter{int32(slot), t.Round - 1, 0, h.Phase, t.Inbox.At(slot, int(h.Parts))}) {
				return
			}
		}
		for i := range t.Inbox.Parcels {
			if !yield(LetterIn(&t.Inbox.Parcels[i])) {
				return
			}
		}
	}
}

// Single returns the message of a batch with a single trial.
func Single(kind fabric.Phase, values ...float64) fabric.Message { return InTrial(0, kind, values) }

// InTrial returns a message that belongs to one trial of a batch.
func InTrial(lane int, kind fabric.Phase, values []float64) fabric.Message {
	return fabric.Message{Header: fabric.NewHeader(1<<lane, kind, len(values)), Values: values}
}
