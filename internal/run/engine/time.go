package engine

import "github.com/sdnsim/sdnsim/network/fabric"

// A step lasts for its deadline or its tick, if there is one. Otherwise it lasts for the longer of its
// longest journey and, with a bitrate, the airtime of its busiest radio. A radio's work for
// another part's messages is known only once the step is over, so each step's airtime comes
// with the next step's report.

// airtimes returns, by trial, the most that an own vertex's radio has been on the air since
// the last call.
func (s *Shard) airtimes() []float64 {
	setting := &s.batch.Setting
	airtimes := make([]float64, setting.Width)
	if setting.Bitrate == 0 || !setting.Metered {
		return airtimes
	}
	if s.aired == nil {
		s.aired = make([]int64, s.region.Own*setting.Width)
	}
	for i, before := range s.aired {
		usage, lane := s.fabric.Usage(int32(i/setting.Width), i%setting.Width), i%setting.Width
		s.aired[i] = usage.SentBytes + usage.ReceivedBytes
		airtimes[lane] = max(airtimes[lane], 8*float64(s.aired[i]-before)/setting.Bitrate)
	}
	return airtimes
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
func (s *synchronizer) addAirtimes(airtimes []float64) {
	for lane, t := range s.trials {
		t.Airtime = max(t.Airtime, airtimes[lane])
		if s.job.Conditions.Deadline == 0 && airtimes[lane] > t.lastStep {
			t.Time += airtimes[lane] - t.lastStep
		}
	}
}

// awaitSlowest ends the iteration of some trials, which lasts at least a period of the slowest clock.
func (s *synchronizer) awaitSlowest(lanes fabric.Lanes) {
	for lane := range lanes.All() {
		t := s.trials[lane]
		t.Time = max(t.Time, t.iterationEnd)
	}
}

// endTime counts the airtime of the last step.
func (s *synchronizer) endTime(outcomes []*Outcome) {
	airtimes := make([]float64, len(s.trials))
	for _, o := range outcomes {
		raise(airtimes, o.Airtime)
	}
	s.addAirtimes(airtimes)
	s.awaitSlowest(s.Trials())
}

// raise takes the larger of each pair.
func raise(largest, more []float64) {
	for i := range largest {
		largest[i] = max(largest[i], more[i])
	}
}
