package sensor

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// smoothing is the least of methods. In one exchange it applies H₀ of order 1 to the scaled readings,
// and in another it does that again with the weights of a Row.
type smoothing struct {
	method.Method
	links method.Links
}

func (m *smoothing) Check() error { return Check(m.links) }

func (m *smoothing) Traits() *method.Traits {
	return Traits(m.links, 2, 1, Analysis(1, 1), method.Exchange{Phase: method.PhaseGather, Name: "gather", Radius: 1, Values: 1})
}

func (m *smoothing) Play(clock method.Synchronizer) error {
	s := Open(clock, m.links, m.Traits())
	s.Repeat(1, method.PhaseAnalysis)
	s.Repeat(1, method.PhaseGather)
	s.Conclude()
	return s.Err
}

func (m *smoothing) Start(last method.Machine, in method.Input) method.Machine {
	s := Recycle[smoother](last)
	s.sensor.Reset(s, &m.links, 1, in)
	return &s.sensor
}

type smoother struct{ sensor Sensor }

func lowpass(ball *network.Ball) []float64 {
	weights := EdgeWeights(ball)
	for place := range weights {
		weights[place] /= 2 * math.Sqrt(ball.Mass(0)*ball.Mass(int32(place)))
	}
	weights[0] = 1 - 0.5*float64(min(ball.Len()-1, 1))
	return weights
}

func (s *smoother) Begin(t *method.Turn) {
	s.sensor.ScaleByDegree(t)
	s.sensor.Send(t, s.sensor.X)
}

func (s *smoother) Finish(t *method.Turn) {
	s.sensor.Row(t, s.sensor.Altered(1), lowpass).Apply(s.sensor.X, s.sensor.Received(t))
}

var (
	repeating = method.Links{Reliable: true, Repeats: 9}
	finding   = method.Links{Reliable: true, Repeats: 9, Discover: true}
)

// Vertex 0 of a triangle reads 8. The values sent are √2 times the readings, and x is half its own and a quarter of each other's.
func TestExchanges(t *testing.T) {
	triangle, _ := network.Circulant(3, 1)
	const opens = `
		analysis |  | analysis 11.314 to 1 2
	`
	for _, c := range []struct {
		name  string
		links method.Links
		text  string
	}{
		{"without repeats, what is missing counts as 0", method.Links{}, opens + `
			gather | analysis 4 from 1 | gather 6.657 to 1 2 | idle`},
		{"and what is late is missing", method.Links{}, opens + `
			gather | analysis 4 from 1; analysis 8 from 2 of 0 | gather 6.657 to 1 2`},
		{"it asks for what it lacks, until that comes", repeating, opens + `
			request 1 | analysis 4 from 1 | request to 2 | busy
			resend 1
			request 2 |                   | request to 2 | busy
			resend 2
			request 3 | resend 8 from 2   |              | idle
			gather    |                   | gather 8.657 to 1 2`},
		{"a late message is as good as an answer", repeating, opens + `
			request 1 |                        | request to 1 2
			resend 1  | analysis 4 from 1 of 0
			request 2 |                        | request to 2
			gather    | analysis 8 from 2 of 0 | gather 8.657 to 1 2`},
		{"a doubled message counts once", repeating, opens + `
			request 1 | analysis 4 from 1; analysis 4 from 1 | request to 2
			gather    | resend 4 from 1; resend 8 from 2     | gather 8.657 to 1 2`},
		{"it answers each request once", repeating, opens + `
			request 1 | analysis 4 from 1; analysis 8 from 2
			resend 1  | request from 2; request from 2 | resend 11.314 to 2
			request 2 | request from 1 of 1
			resend 2  |                                | resend 11.314 to 1
			request 3
			resend 3`},
		{"one who gives no degree is left out of the graph", finding, `
			hello     |                                            | hello to 1 2
			degree    | hello from 1                               | degree 1 to 1 2
			analysis  | degree 1 from 1                            | analysis 8 to 1
			request 1 |                                            | request to 1
			gather    | analysis 4 from 1 of 0; analysis 99 from 2 | gather 6 to 1 | x=6`},
		{"a reading too far from the median is replaced", method.Links{SpikeLevel: 3.9}, `
			median   |                                  | median 8 to 1 2
			analysis | median 4 from 1; median 0 from 2 | analysis _ to 1 2 | x=4`},
		{"one at just that distance is kept", method.Links{SpikeLevel: 4}, `
			median   |                                  | median 8 to 1 2
			analysis | median 4 from 1; median 0 from 2 | analysis _ to 1 2 | x=8`},
		{"a reading that did not come has no vote", method.Links{SpikeLevel: 1}, `
			median   |                 | median 8 to 1 2
			analysis | median 4 from 1 | analysis _ to 1 2 | x=6`},
	} {
		t.Run(c.name, func(t *testing.T) {
			byhand.Script{Method: &smoothing{links: c.links}, Graph: triangle, Input: method.Input{Reading: []float64{8}}}.Play(t, c.text)
		})
	}
}

// smoothed returns what the method gives, by dense matrices, on the graph without some vertices.
func smoothed(g *network.Graph, signal []float64, dead []int32) []float64 {
	adjacency := dense.Adjacency(g)
	x := slices.Clone(signal)
	for _, v := range dead {
		adjacency.SetCol(int(v), make([]float64, g.Len()))
	}
	for range 2 {
		sums := dense.Apply(adjacency, x)
		for v, sum := range sums {
			if degree := floats.Sum(adjacency.RawRowView(v)); degree > 0 {
				x[v] = (x[v] + sum/degree) / 2
			}
		}
	}
	for _, v := range dead {
		x[v] = math.NaN()
	}
	return x
}

func TestEachTrialWorksOnTheGraphThatItsOwnDeadLeave(t *testing.T) {
	grid, _ := network.Grid(4, 5)
	weighted, _ := network.Grid(4, 5)
	weighted.Weigh(func(v, w int32) float64 { return 1 + float64(v*w%3) })
	signal, random := dense.Wave(grid.Len()), rand.New(rand.NewPCG(1, 2))
	dead := [][]int32{{}, {6}, {6}, {7}, {1, 5}, {6, 7, 8, 19}}
	lose := func(l *byhand.Letter) int {
		l.Lanes &^= fabric.Lanes(random.Uint64() & random.Uint64() & random.Uint64())
		return 0
	}
	for _, g := range []*network.Graph{grid, weighted} {
		n := byhand.Network{Graph: g, Inputs: byhand.Readings(slices.Repeat([][]float64{signal}, len(dead))...)}
		for lane, vertices := range dead {
			for _, v := range vertices {
				n.Absences = append(n.Absences, byhand.Absence{Vertex: v, Lanes: 1 << lane, From: method.AtStart})
			}
		}
		for _, n.Fate = range []func(*byhand.Letter) int{nil, lose} { // the second run has the first one's machines
			for lane, o := range n.Run(t, &smoothing{links: finding}) {
				o.Require(t, smoothed(g, signal, dead[lane]))
			}
		}
	}
}

func TestItAsksAsOftenAsItMayAndNoMore(t *testing.T) {
	pair, _ := network.Grid(1, 2)
	n := byhand.Network{Graph: pair, Inputs: byhand.Readings([]float64{6, 2})}
	if o := n.Run(t, &smoothing{links: repeating})[0]; o.Sent[method.PhaseRequest] != 0 {
		t.Errorf("with nothing lost it sends %v", o.Sent)
	}
	n.Absences = []byhand.Absence{{Vertex: 1, Lanes: 1, From: method.AtStart}}
	if o := n.Run(t, &smoothing{links: repeating})[0]; o.Sent[method.PhaseRequest] != 2*repeating.Repeats {
		t.Errorf("in two exchanges with the dead it sends %v", o.Sent)
	}
}

func TestAnOverflowIsDivergence(t *testing.T) {
	pair, _ := network.Grid(1, 2)
	n := byhand.Network{Graph: pair, Inputs: byhand.Readings([]float64{6, 2}, []float64{6, math.Inf(1)})}
	if o := n.Run(t, new(smoothing)); o[0].Status != method.Completed || o[1].Status != method.Diverged {
		t.Errorf("they are %s and %s", o[0].Status, o[1].Status)
	}
}

func TestMailHasSlotsAndParcelsButNotTheAgentsOwn(t *testing.T) {
	turn := &method.Turn{Step: fabric.Step{Round: 5}, Inbox: &fabric.Inbox{
		Rows:    kernel.Rows{Index: []int32{1, 0, 2}, Values: []float64{0, 7, 8}, Stride: 1},
		Headers: []fabric.Header{{}, Single(method.PhaseV, 7).Header, Single(method.PhaseU, 8).Header},
		Parcels: []fabric.Parcel{{Slot: 1, Round: 2, Phase: method.PhaseV, Parts: 1, Values: [2]float64{9}}},
	}}
	want := []Letter{
		{From: 2, Round: 4, Phase: method.PhaseU, Values: []float64{8}}, {From: 1, Round: 2, Phase: method.PhaseV, Values: []float64{9}},
	}
	if got := slices.Collect(Mail(turn)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestFindingTheDeadNeedsRepeats(t *testing.T) {
	if Check(method.Links{Discover: true}) == nil || Check(finding) != nil {
		t.Error("the wrong links are refused")
	}
}
