package engine

import (
	"errors"

	"github.com/sdnsim/sdnsim/network/fabric"
)

// A step lasts for its deadline or its tick, if there is one. Otherwise it lasts for the longer of its
// longest journey and, with a bitrate, its airtime. That is the busiest radio's. On a shared channel it is
// the most that any radio and its neighbours send in all, since no two of those may send at once.
//
// A radio's work for another part's messages is known only once the step is over, so each step's airtime
// comes with the next step's report.

// Air is the bytes that a part's radios have handled in a step. It is empty without a bitrate.
type Air struct {
	// Busiest has, by trial, the most that any one has sent and received.
	Busiest []int64
	// Sent, on a shared channel, has in its place a row of trials for each own vertex.
	Sent []int64
}

// air returns that since the last call.
func (s *Shard) air() (air Air) {
	setting := &s.batch.Setting
	if setting.Bitrate == 0 || !setting.Metered {
		return air
	}
	if s.aired == nil {
		s.aired = make([]int64, s.region.Own*setting.Width)
	}
	if setting.SharedChannel {
		air.Sent = make([]int64, len(s.aired))
	} else {
		air.Busiest = make([]int64, setting.Width)
	}
	for i, before := range s.aired {
		usage, lane := s.fabric.Usage(int32(i/setting.Width), i%setting.Width), i%setting.Width
		if s.aired[i] = usage.SentBytes; setting.SharedChannel {
			air.Sent[i] = s.aired[i] - before
			continue
		}
		s.aired[i] += usage.ReceivedBytes
		air.Busiest[lane] = max(air.Busiest[lane], s.aired[i]-before)
	}
	return air
}

// airBytes returns, by trial, those that take the longest to get through.
func (s *synchronizer) airBytes(of func(part int) Air) ([]int64, error) {
	width, g := len(s.trials), s.job.Graph
	most := make([]int64, width)
	for part, own := range s.engine.own {
		air, busiest, sent := of(part), width, 0
		if s.job.Conditions.SharedChannel {
			busiest, sent = 0, len(own)*width
		}
		if len(air.Busiest) != busiest || len(air.Sent) != sent {
			return nil, errors.New("a worker's airtimes do not fit the job")
		}
		for lane, bytes := range air.Busiest {
			most[lane] = max(most[lane], bytes)
		}
		for i, bytes := range air.Sent {
			if s.heard == nil {
				s.heard = make([]int64, g.Len()*width)
			}
			v, lane := own[i/width], i%width
			s.heard[int(v)*width+lane] += bytes
			for _, w := range g.Neighbours(v) {
				s.heard[int(w)*width+lane] += bytes
			}
		}
	}
	for i, bytes := range s.heard {
		most[i%width], s.heard[i] = max(most[i%width], bytes), 0
	}
	return most, nil
}

// advanceTime counts a step that has just been taken, but for its airtime.
func (s *synchronizer) advanceTime(c *Command, r *Report) {
	deadline, tick := s.job.Conditions.Deadline, s.job.Conditions.Tick
	for lane, t := range s.trials {
		switch {
		case deadline+tick == 0:
			t.lastStep = r.Longest[lane]
		case c.Phase == fabric.Close, tick == 0 && r.Sent == 0 && r.Late == 0:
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
	most, err := s.airBytes(of)
	for lane, bytes := range most {
		t, airtime := s.trials[lane], 8*float64(bytes)/s.job.Conditions.Bitrate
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
