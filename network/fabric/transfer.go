package fabric

import (
	"errors"

	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// Transfer holds one step's messages from one part of a network to another.
type Transfer struct {
	// Pairs says which of the pairs between the two parts have a message, and
	// Rows where each one begins in Headers and Values.
	Pairs, Rows []int32
	Headers     []Header
	Values      []float64
	Parcels     []Parcel
	Charges     []Charge
	// Missed is empty, or has the trials in which each message did not come.
	Missed []Lanes
	// Freight is all that a transfer from ExportFreight has.
	Freight []link.Consignment
}

// Charge is the work of one part's radio for another part's messages.
type Charge struct {
	// Vertex is an ID. Lane is -1 for all trials.
	Vertex, Lane int32
	Usage        Usage
}

// Export returns what this step has for each part. Call it after Settle, and
// before any Import.
func (f *Fabric) Export() []Transfer {
	transfers, width := make([]Transfer, f.region.Parts), f.setting.Width()
	for part := range transfers {
		t := &transfers[part]
		t.Parcels, f.exports[part] = f.exports[part], nil
		slots := f.wiring.Slots[f.clock&1][f.wiring.Outbound[part]:f.wiring.Outbound[part+1]]
		// A broadcast's pairs are adjacent, so its values cross only once.
		copied, at := int32(0), int32(0)
		for pair, row := range slots {
			if row == 0 {
				continue
			}
			if row != copied {
				copied, at = row, int32(len(t.Headers))
				end := int(row) + rowsOf(f.headers[row])
				t.Headers = append(t.Headers, f.headers[row:end]...)
				t.Values = append(t.Values, f.values[int(row)*width:end*width]...)
			}
			t.Pairs, t.Rows = append(t.Pairs, int32(pair)), append(t.Rows, at)
			if f.anyMissed {
				missed := &f.missed.Of(f.clock & 1)[int(f.wiring.Outbound[part])+pair]
				t.Missed, *missed = append(t.Missed, *missed), 0
			}
		}
		clear(slots)
	}
	f.values, f.headers = f.values[:f.ownRows*width], f.headers[:f.ownRows]
	f.exportCharges(transfers)
	return transfers
}

func (f *Fabric) exportCharges(transfers []Transfer) {
	spent := &f.meter.Spent
	for v := f.region.Own; v < len(spent.All); v++ {
		t := &transfers[f.region.Owners[v]]
		move := func(u *usage.Count, lane int) {
			if *u != (usage.Count{}) {
				t.Charges = append(t.Charges, Charge{f.region.IDs[v], int32(lane), Usage(*u)})
				*u = usage.Count{}
			}
		}
		move(&spent.All[v], -1)
		for lane := 0; lane < spent.Width && spent.Each != nil; lane++ {
			move(&spent.Each[v*spent.Width+lane], lane)
		}
	}
}

func (f *Fabric) importCharges(charges []Charge) error {
	spent := &f.meter.Spent
	for _, c := range charges {
		v, ok := f.find(c.Vertex)
		switch {
		case !ok || int(v) >= min(f.region.Own, len(spent.All)) || int(c.Lane) >= spent.Width:
			return errors.New("a transfer has a charge that is not for this part")
		case c.Lane < 0:
			spent.All[v].Add((*usage.Count)(&c.Usage))
		default:
			spent.ByTrial()[int(v)*spent.Width+int(c.Lane)].Add((*usage.Count)(&c.Usage))
		}
	}
	return nil
}

// rowsOf gives even a message without values a row, to hold its header.
func rowsOf(h Header) int { return max(1, int(h.Parts)) }

// Import checks and delivers what another part exported in this step.
func (f *Fabric) Import(part int, t Transfer) error {
	if part < 0 || part >= len(f.wiring.Inbound) || len(t.Pairs) != len(t.Rows) || len(t.Values) != len(t.Headers)*f.setting.Width() ||
		len(t.Missed) > 0 && (len(t.Missed) != len(t.Pairs) || f.setting.Width() == 1) {
		return errors.New("a transfer's arrays disagree in size")
	}
	for i, pair := range t.Pairs {
		row := int(t.Rows[i])
		if pair < 0 || int(pair) >= len(f.wiring.Inbound[part]) || row < 0 || row >= len(t.Headers) {
			return errors.New("a transfer has an index out of range")
		}
		if h := t.Headers[row]; h.Phase >= MaxPhases || int(h.Parts) > f.setting.Parts || row+rowsOf(h) > len(t.Headers) {
			return errors.New("a transfer has a malformed header")
		}
		f.arrived.add(t.Headers[row])
		slot := f.wiring.Inbound[part][pair]
		f.wiring.Slots[f.clock&1][slot] = int32(len(f.headers) + row)
		if len(t.Missed) > 0 {
			f.missed.Of(f.clock & 1)[slot], f.anyMissed = t.Missed[i], true
		}
	}
	f.headers, f.values = append(f.headers, t.Headers...), append(f.values, t.Values...)
	for _, p := range t.Parcels {
		to, ok := f.find(p.To)
		if !ok || int(to) >= f.region.Own || p.Phase >= MaxPhases || int(p.Lane) >= f.setting.Width() {
			return errors.New("a transfer has a parcel that is not for this part")
		}
		f.arrive([]delivery{{Kept: &Kept{Message: p}, To: to, Slot: -1}})
	}
	return errors.Join(f.importFreight(t.Freight), f.importCharges(t.Charges))
}
