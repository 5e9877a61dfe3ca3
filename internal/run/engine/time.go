package engine

import (
	"errors"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// A step lasts for its deadline or its tick, if there is one. Otherwise it lasts for the longer of its
// longest journey and, with a bitrate, its airtime. That is the busiest radio's. On a shared channel it is
// the most that any radio and its neighbours send in all, since no two of those may send at once.
//
// A radio's work for another part's messages is known only once the step is over, so each step's airtime
// comes with the next step's report.

// Air is what a part's radios have handled in a step. It is empty without a bitrate.
type Air struct {
	// Busiest has, by trial, the longest airtime of what any one radio has sent and received.
	Busiest []float64
	// Sent, on a shared channel, has in its place a row of trials for each own vertex.
	Sent []Aired
}

// Aired counts some tries and their bytes. Unlike times, counts add up to the same in any order, and so with any number of workers.
type Aired struct{ Tries, Bytes int64 }

func (a Aired) plus(more Aired) Aired { return Aired{a.Tries + more.Tries, a.Bytes + more.Bytes} }

func (a Aired) time(c *fabric.Conditions) float64 {
	return c.Airtime(float64(a.Tries), float64(a.Bytes))
}

// air returns what the radios have handled since the last call.
func (s *Shard) air() (air Air) {
	setting := &s.batch.Setting
	if setting.Bitrate == 0 || !setting.Metered {
		return air
	}
	if s.aired == nil {
		s.aired = make([]Aired, s.region.Own*setting.Width())
	}
	if setting.SharedChannel {
		air.Sent = make([]Aired, len(s.aired))
	} else {
		air.Busiest = make([]float64, setting.Width())
	}
	for i, before := range s.aired {
		usage, lane := s.fabric.Usage(int32(i/setting.Width()), i%setting.Width()), i%setting.Width()
		if s.aired[i] = (Aired{usage.Sent, usage.SentBytes}); !setting.SharedChannel {
			s.aired[i] = s.aired[i].plus(Aired{usage.Received, usage.ReceivedBytes})
		}
		if inStep := s.aired[i].plus(Aired{-before.Tries, -before.Bytes}); setting.SharedChannel {
			air.Sent[i] = inStep
		} else {
			air.Busiest[lane] = max(air.Busiest[lane], inStep.time(&setting.Conditions))
		}
	}
	return air
}

// airtimes returns the airtime of the last step in each trial.
func (s *synchronizer) airtimes(of func(part int) Air) ([]float64, error) {
	width, g := len(s.trials), s.job.Graph
	longest := make([]float64, width)
	for part, own := range s.engine.own {
		air, busiest, sent := of(part), width, 0
		if s.job.Conditions.SharedChannel {
			busiest, sent = 0, len(own)*width
		}
		if len(air.Busiest) != busiest || len(air.Sent) != sent {
			return nil, errors.New("a worker's airtimes do not fit the job")
		}
		raise(longest[:busiest], air.Busiest)
		for i, aired := range air.Sent {
			if s.heard == nil {
				s.heard = make([]Aired, g.Len()*width)
			}
			v, heard := own[i/width], s.heard[i%width:]
			heard[int(v)*width] = heard[int(v)*width].plus(aired)
			for _, w := range g.Neighbours(v) {
				heard[int(w)*width] = heard[int(w)*width].plus(aired)
			}
		}
	}
	for i, aired := range s.heard {
		longest[i%width], s.heard[i] = max(longest[i%width], aired.time(&s.job.Conditions)), Aired{}
	}
	return longest, nil
}

// advanceTime counts a step that has just been taken, but for its airtime.
func (s *synchronizer) advanceTime(c *Command, r *Report) {
	deadline, tick := s.job.Conditions.Deadline, s.job.Conditions.Tick
	for lane, t := range s.trials {
		switch {
		case deadline+tick == 0:
			t.lastStep = r.Longest[lane]
		case c.Phase == method.PhaseClose, tick == 0 && r.Sent == 0 && r.Late == 0:
			t.lastStep = 0
		default:
			t.lastStep = deadline + tick
		}
		t.Time += t.lastStep
	}
}

// addAirtimes stretches the last step to its airtime.
func (s *synchronizer) addAirtimes(of func(part int) Air) error {
	if s.job.Conditions.Bitrate == 0 || s.job.Rates == nil {
		return nil
	}
	airtimes, err := s.airtimes(of)
	for lane, airtime := range airtimes {
		t := s.trials[lane]
		t.Airtime = max(t.Airtime, airtime)
		if s.job.Conditions.Deadline == 0 && airtime > t.lastStep {
			t.Time += airtime - t.lastStep
		}
	}
	return err
}

// awaitSlowest ends the iteration of some trials, which lasts at least a period of the slowest clock.
func (s *synchronizer) awaitSlowest(lanes fabric.Lanes) {
	for lane := range lanes.All() {
		t := s.trials[lane]
		t.Time = max(t.Time, t.iterationEnd)
	}
}

// endTime counts the airtime of the last step.
func (s *synchronizer) endTime(outcomes []*Outcome) error {
	err := s.addAirtimes(func(part int) Air { return outcomes[part].Air })
	s.awaitSlowest(s.Trials())
	return err
}

// raise takes the larger of each pair.
func raise(largest, more []float64) {
	for i := range largest {
		largest[i] = max(largest[i], more[i])
	}
}
