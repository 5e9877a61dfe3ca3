package byhand

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Network steps an agent at every vertex through a method's schedule.
type Network struct {
	Graph *network.Graph
	// Inputs are by vertex.
	Inputs []method.Input
	// Absences lists when agents are dead.
	Absences []Absence
	// Fate, if not nil, may take trials from a letter to another vertex. It returns the steps by which that is late.
	Fate func(*Letter) (late int)
	// Agents holds the last run's. The next takes over their machines.
	Agents []*Agent
}

// Absence lasts from one moment until another, or for good if that is 0.
type Absence struct {
	Vertex      int32
	Lanes       fabric.Lanes
	From, Until int
}

// Outcome is the result of one trial.
type Outcome struct {
	// Values has at a dead vertex its keeper's value, or NaN. Iterates has them after each look.
	Values     []float64
	Iterates   [][]float64
	Status     method.Status
	Iterations int
	// Sent counts the letters to other vertices.
	Sent    map[fabric.Phase]int
	Repairs []method.Repair

	changes []float64
}

// Require fails the test unless the trial has come to rest at some values.
func (o *Outcome) Require(t *testing.T, want []float64) {
	t.Helper()
	if o.Status > method.Converged || !dense.Near(o.Values, want, 1e-6) {
		t.Errorf("it is %s after %d iterations, at\n%.4f, want\n%.4f", o.Status, o.Iterations, o.Values, want)
	}
}

// Run returns the outcome of each trial.
func (n *Network) Run(t *testing.T, m method.Method) []*Outcome {
	t.Helper()
	c := &clock{Network: n, method: m, dead: make([]fabric.Lanes, n.Graph.Len()), mail: map[[2]int][]Letter{}}
	for range n.Inputs[0].Reading {
		c.outcomes = append(c.outcomes, &Outcome{Values: make([]float64, n.Graph.Len()), Sent: map[fabric.Phase]int{}})
	}
	if err := cmp.Or(m.Check(), m.Play(c)); err != nil {
		t.Fatal(err)
	}
	for v, a := range n.Agents {
		for _, repair := range a.Repairs() {
			repair.Vertex = int32(v)
			c.outcomes[repair.Lane].Repairs = append(c.outcomes[repair.Lane].Repairs, repair)
		}
	}
	return c.outcomes
}

// Readings returns the inputs of some trials, from a signal for each.
func Readings(signals ...[]float64) []method.Input {
	inputs := make([]method.Input, len(signals[0]))
	for _, signal := range signals {
		for v, value := range signal {
			inputs[v].Reading = append(inputs[v].Reading, value)
		}
	}
	return inputs
}

// clock is a method.Synchronizer.
type clock struct {
	*Network
	method        method.Method
	outcomes      []*Outcome
	dead          []fabric.Lanes
	steps, solves int
	before        fabric.Step
	mail          map[[2]int][]Letter // by the step in which it is read, and its receiver
}

func (c *clock) Trials() fabric.Lanes        { return fabric.AllLanes(len(c.outcomes)) }
func (c *clock) Changes(trial int) []float64 { return c.outcomes[trial].changes }

func (c *clock) Step(step fabric.Step, options method.Options) (echo method.Echo, err error) {
	const endless = 1e5
	if c.steps++; c.steps > endless {
		return echo, errors.New("the schedule does not end")
	}
	if c.steps == 1 {
		c.start()
	}
	for v, a := range c.Agents {
		own, mail := step, c.mail[[2]int{c.steps, v}]
		delete(c.mail, [2]int{c.steps, v})
		if own.Lanes &^= c.dead[v]; own.Lanes == 0 {
			a.turn.Back = true
			continue
		}
		sent, err := a.Step(own, c.before, mail)
		if err != nil {
			return echo, err
		}
		echo.Busy |= a.Busy() & own.Lanes
		for _, l := range sent {
			echo.Sent |= l.Lanes
			echo.Longest = max(echo.Longest, float64(1+c.carry(l)))
		}
	}
	for when := range c.mail {
		echo.Late = echo.Late || when[0] > c.steps+1
	}
	if c.before = step; options&method.Observe != 0 {
		c.observe(step.Lanes)
	}
	return echo, nil
}

// start waits for the first step, as the engine does.
func (c *clock) start() {
	c.Agents = append(c.Agents, make([]*Agent, c.Graph.Len()-len(c.Agents))...)
	for v, last := range c.Agents {
		c.Agents[v] = Start(c.method, c.Graph, int32(v), c.Inputs[v], cmp.Or(last, new(Agent)).Machine)
	}
}

func (c *clock) carry(l Letter) (late int) {
	if l.To != l.From {
		for lane := range l.Lanes.All() {
			c.outcomes[lane].Sent[l.Phase]++
		}
		if c.Fate != nil {
			late = c.Fate(&l)
		}
	}
	l.Lanes &^= c.dead[l.To]
	if l.Parcel = l.Parcel || late > 0; l.Lanes != 0 {
		when := [2]int{c.steps + 1 + late, int(l.To)}
		c.mail[when] = append(c.mail[when], l)
	}
	return late
}

func (c *clock) observe(lanes fabric.Lanes) {
	row := make([]float64, len(c.outcomes))
	for lane := range lanes.All() {
		o, values, change := c.outcomes[lane], slices.Repeat([]float64{math.NaN()}, len(c.Agents)), 0.0
		for v, a := range c.Agents {
			if c.dead[v].Has(lane) {
				continue
			}
			a.Value(row)
			if values[v] = row[lane]; math.Abs(values[v]-o.Values[v]) > change {
				change = math.Abs(values[v] - o.Values[v])
			}
			for _, ward := range a.Wards() {
				if ward.Lane == lane && c.dead[ward.Vertex].Has(lane) {
					values[ward.Vertex] = ward.Value
				}
			}
		}
		o.Values, o.Iterates, o.changes = values, append(o.Iterates, values), append(o.changes, change)
	}
}

func (c *clock) Arrive(moment int) {
	for _, a := range c.Absences {
		if c.solves <= 1 && moment == a.From {
			c.dead[a.Vertex] |= a.Lanes
		} else if c.solves <= 1 && moment == a.Until && a.Until > 0 {
			c.dead[a.Vertex] &^= a.Lanes
		}
	}
}

func (c *clock) LastFault() (iteration int) {
	for _, a := range c.Absences {
		if c.solves <= 1 {
			iteration = max(iteration, a.From, a.Until)
		}
	}
	return iteration
}

func (c *clock) BeginSolve() {
	c.solves++
	for _, o := range c.outcomes {
		o.changes, o.Iterates = nil, nil
	}
}

func (c *clock) CountIteration(_ int, running fabric.Lanes) {
	for lane := range running.All() {
		c.outcomes[lane].Iterations++
	}
}

func (c *clock) End(lanes fabric.Lanes, status method.Status) {
	for lane := range lanes.All() {
		c.outcomes[lane].Status = max(c.outcomes[lane].Status, status)
	}
}
