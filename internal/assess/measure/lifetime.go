package measure

import (
	"cmp"

	"github.com/sdnsim/sdnsim/scenario/config"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const microjoulesInJoule = 1e6

// cycle is a trial and the sleep until the next reading, or the mean of several. Its energy is the busiest radio's.
type cycle struct{ energy, time float64 }

// cycleOf adds the sleep to a trial. One that outlasts the interval is followed at once.
func cycleOf(keys *config.Energy, energy, time float64) cycle {
	asleep := max(0, keys.Interval-time)
	return cycle{energy + asleep**cmp.Or(keys.Sleep, &keys.Idle), time + asleep}
}

// lifetime returns the number of cycles that a battery of so many joules lasts, and their time. Both are 0 without a battery.
func (c cycle) lifetime(battery float64) (trials, time results.Number) {
	if battery == 0 {
		return 0, 0
	}
	trials = results.Number(battery * microjoulesInJoule / c.energy)
	return trials, trials * results.Number(c.time)
}
