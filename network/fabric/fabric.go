package fabric

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// MaxRadius is the radius of the largest ball that a fabric can serve.
const MaxRadius = 30_000

// Conditions describes the links. Times are virtual, in any one unit.
type Conditions struct {
	// Loss is the chance of losing a message, and LinkLoss that of losing it
	// on each hop.
	Loss, LinkLoss float64
	// A hop takes Latency plus a time drawn uniformly from [0, Jitter).
	Latency, Jitter float64
	// Deadline is the length of a step. If it is 0, a step lasts until its
	// last message has arrived.
	Deadline float64
	// Multicast sends a message with many receivers once along each edge of
	// the tree of their routes.
	Multicast bool
	// HopLimit is the longest route round dead agents and cut links.
	HopLimit int
	// Broadcast is like Multicast, but a vertex of the tree transmits once for all its
	// children. Its other neighbours' radios hear that too.
	Broadcast bool
	// FixedRoutes keeps the routes of the intact network. A message is lost where its
	// route is broken.
	FixedRoutes bool
	// Burst, if not 0, is the mean number of steps for which a link that loses
	// messages goes on losing all of them. With Loss, a link is a pair of agents.
	Burst float64
	// Retries is how many further times a hop is tried. If it is not 0, each hop that gets
	// through is acknowledged. A Broadcast is tried once, and is not.
	Retries int
	// Bitrate, if not 0, is the bits that one radio handles in a unit of time. It changes
	// only how long a step is taken to last.
	Bitrate float64
	// Gap is the silence after each try. It adds to the Airtime, and no radio is charged for it.
	Gap float64
	// Tick, if not 0, is the length of a step for agents on their own clocks. A message
	// arrives when its journey ends, and is not late. A burst counts TicksInPhase as one step.
	Tick         float64
	TicksInPhase int
	// Frame, if not 0, is the most bytes in a frame; see frames.go. It needs a single trial, and no Tick.
	Frame int
	// Overhead is the further bytes that radios are charged for each try.
	Overhead int
	// LossBytes, if not 0, is the length at which a hop's chance of loss holds.
	LossBytes int
	// Measured gives each link the quality that the Region has for it, and LeastTries routes by those.
	Measured, LeastTries bool
	// SharedChannel makes radios within two hops take turns. Like Bitrate, it changes only the time.
	SharedChannel bool
}

// stepLength is 0 if a step lasts until its last message has arrived.
func (c *Conditions) stepLength() float64 { return cmp.Or(c.Tick, c.Deadline) }

// Ideal reports whether every message goes by unicast and arrives after a time
// fixed by its distance.
func (c Conditions) Ideal() bool {
	return !c.Lossy() && c.Jitter == 0 && c.stepLength() == 0 && c.Retries == 0 && !c.onTrees()
}

// Shareable reports whether trials may share messages. A late message, or the state of a
// link in a burst, belongs to one trial's own clock, and a frame to one trial's other messages.
func (c Conditions) Shareable() bool {
	return c.stepLength() == 0 && c.Frame == 0 && (c.Burst == 0 || !c.Lossy())
}

// Lossy reports whether messages are lost by chance.
func (c Conditions) Lossy() bool { return c.Loss > 0 || c.LossyHops() }

// LossyHops reports whether that can happen on a hop.
func (c Conditions) LossyHops() bool { return c.LinkLoss > 0 || c.Measured }

func (c Conditions) onTrees() bool { return c.Multicast || c.Broadcast }

// Setting is what a fabric needs for one batch of trials.
type Setting struct {
	Conditions
	Seed int64
	// Trials numbers the trials of the batch, for their random draws.
	Trials []int
	// Ball is the radius of the agents' balls.
	Ball int
	// ScatterRadius is the most hops of a Scatter.
	ScatterRadius int
	// Parts, if it is above MaxParts, is the most values in a broadcast.
	Parts int
	// Metered counts what each vertex's radio does. Every own vertex must then be
	// opened and closed in every step, but see HasMail.
	Metered bool
	// Uncounted spares a run whose values alone matter the counting. Its Loads then mean nothing.
	Uncounted bool
	// CanWait, with a Tick, has a bit for each phase whose messages need not be read at once. If it is
	// not 0, every message is a parcel, and is held until its receiver is opened; see mailbox.go.
	CanWait uint64
}

// Width returns the number of trials.
func (s *Setting) Width() int { return len(s.Trials) }

// Fabric carries the messages that a region's own vertices send and receive.
// Its methods are for use between steps, when no radio is open.
type Fabric struct {
	region  *Region
	byID    []int32 // the region's vertices in order of ID, made on first use
	wiring  wiring
	setting Setting
	radios  []*Radio

	step, previous Step
	clock          int // steps so far; its parity picks the buffers being written
	// missed is for batches of several trials. It is all zeros unless anyMissed.
	missed     Misses
	anyMissed  bool // of the last step settled
	values     []float64
	headers    []Header // of each row of values
	ownRows    int      // rows beyond these came from other parts
	scatterRow []int32
	arrived    headerMix // of the last step settled

	late    timetable
	board   board      // of the last step settled
	exports [][]Parcel // by part
	// These are by own vertex, and are nil until a parcel comes.
	held   [][]letter
	urgent []bool

	net     link.Net
	faults  faults
	draws   draws
	loads   []usage.Loads
	meter   usage.Meter
	freight freight
	tap     *tap // nil unless a vertex is traced
}

// New returns a fabric on the region, with the given number of radios. That
// many agents can take their turns at once.
func New(region *Region, radios int) *Fabric {
	f := &Fabric{region: region}
	f.wiring.Ball = -1
	for range radios {
		f.radios = append(f.radios, newRadio(f))
	}
	return f
}

// Within returns the number of vertices within the given hops of own vertex v,
// up to the reach.
func (f *Fabric) Within(v int32, hops int) int { return int(f.wiring.Within(v, hops)) }

// Radios returns the fabric's radios.
func (f *Fabric) Radios() []*Radio { return f.radios }

// Reset starts a batch of trials with every agent alive and nothing counted.
func (f *Fabric) Reset(s Setting) error {
	r := f.region
	if (s.Measured || s.LeastTries) && len(r.Qualities) != len(r.Adjacent) || s.Frame > 0 && (s.Width() > 1 || s.Tick > 0) {
		return errors.New("the links lack their qualities, or frames are to carry several trials or to keep no step")
	}
	if s.Ball != f.wiring.Ball {
		if err := f.wiring.Build(r, s.Ball); err != nil {
			f.wiring.Ball = -1
			return err
		}
	}
	s.Parts = max(s.Parts, MaxParts)
	f.setting, f.clock, f.step, f.anyMissed = s, 0, Step{}, false
	// The rows are: zeros, each vertex's broadcast in even and in odd steps,
	// then each vertex's scattered messages.
	f.ownRows, f.scatterRow = s.Parts*(1+2*r.Own), f.scatterRow[:0]
	for v := range int32(r.Own) {
		f.scatterRow = append(f.scatterRow, int32(f.ownRows))
		f.ownRows += int(f.wiring.Within(v, s.ScatterRadius))
	}
	f.scatterRow = append(f.scatterRow, int32(f.ownRows))
	f.values, f.headers = kernel.Resize(f.values, f.ownRows*s.Width()), kernel.Zeros(f.headers, f.ownRows)
	clear(f.values[:s.Parts*s.Width()])
	for parity := range 2 {
		f.wiring.Slots[parity] = kernel.Zeros(f.wiring.Slots[parity], int(f.wiring.Outbound[r.Parts]))
	}
	f.missed.Reset(len(f.wiring.Slots[0]))
	f.resetMailboxes()
	f.exports = make([][]Parcel, r.Parts)
	f.loads = kernel.Zeros(f.loads, r.Own)
	for _, radio := range f.radios {
		radio.counts, radio.split, radio.consigned, radio.posted = [MaxPhases]counts{}, split{}, nil, radio.posted[:0]
		radio.announced = notices{}
	}
	metered := 0
	if s.Metered {
		metered = r.Len()
	}
	f.meter.Reset(metered, r.Own, s.Width(), s.Metered && s.Frame == 0)
	f.tap, f.freight = nil, freight{Fabric: f, mover: link.Mover{Graph: &r.Graph, Fateful: s.fatesWait()}}
	f.resetLinks()
	f.resetFaults()
	return nil
}

func (f *Fabric) broadcastRow(v int32) int32 {
	return int32(f.setting.Parts) * (1 + 2*v + int32(f.clock&1))
}

// Advance begins a step.
func (f *Fabric) Advance(step Step) {
	f.previous, f.step = f.step, step
	f.clock++
	f.reroute()
	f.drawKeys()
	f.meter.Begin(step.Radius, step.Routine)
}

// Activity describes the messages of one step.
type Activity struct {
	// Sent holds the trials in which any message was sent.
	Sent Lanes
	// Longest is the longest journey of any message that arrives, by trial.
	Longest []float64
	// Late is the number of late messages that arrived or were under way.
	Late int
}

// Settle ends a step: it hands on the late messages that arrive in it.
func (f *Fabric) Settle() Activity {
	if f.setting.Frame > 0 {
		f.freight.settle()
	}
	activity := Activity{Longest: make([]float64, f.setting.Width())}
	f.arrived, f.anyMissed = headerMix{}, false
	f.board.Clear()
	for _, r := range f.radios {
		f.anyMissed, r.anyMissed = f.anyMissed || r.anyMissed, false
		f.arrived.add(r.headerMix.header)
		f.arrived.varied, r.headerMix = f.arrived.varied || r.headerMix.varied, headerMix{}
		r.pending.Flush()
		f.late.Enter(&r.departures)
		f.arrive(r.posted)
		f.board.Enter(&r.announced)
		activity.Sent |= r.sent
		for lane := range activity.Longest {
			activity.Longest[lane] = max(activity.Longest[lane], r.journeys.longest[lane])
		}
		r.sent, r.journeys, r.posted = 0, journeys{}, r.posted[:0]
	}
	if !f.board.Empty() {
		f.wiring.SortByID(f.region.IDs)
	}
	f.meter.End()
	f.faults.forgetNewDeaths()
	activity.Late = f.late.Count
	f.arrive(f.late.Take(f.clock))
	return activity
}

// find returns the region's number for a vertex ID.
func (f *Fabric) find(id int32) (v int32, ok bool) {
	ids := f.region.IDs
	if f.byID == nil {
		f.byID = lists.Indices(int32(len(ids)))
		slices.SortFunc(f.byID, func(a, b int32) int { return cmp.Compare(ids[a], ids[b]) })
	}
	i, ok := slices.BinarySearchFunc(f.byID, id, func(v, id int32) int { return cmp.Compare(ids[v], id) })
	if !ok {
		return 0, false
	}
	return f.byID[i], true
}
