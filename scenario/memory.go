package scenario

import (
	"math"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// MachineMemory returns the bytes of memory that this machine or container has, or that a
// limit on the address space leaves, or the largest int64 if that is unknown.
func MachineMemory() int64 {
	limit := uint64(math.MaxInt64)
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup, addressRoom} {
		if bytes, err := provider(); err == nil && bytes > 0 {
			limit = min(limit, bytes)
		}
	}
	return int64(limit)
}

// EstimateMemory returns the bytes that the largest run needs in one process.
func (s *Scenario) EstimateMemory() int64 {
	largest := 0.0
	for _, n := range s.needs {
		largest = max(largest, n.Least(1))
	}
	return int64(min(largest, 1<<60))
}

// CheckMemory refuses the scenario if any of its runs is estimated to need more
// than limit bytes on each of the given number of machines. Run calls it too.
func (s *Scenario) CheckMemory(limit int64, machines int) error {
	for i, n := range s.needs {
		if err := n.Check(s.document.Points[i], float64(limit), machines); err != nil {
			return err
		}
	}
	return nil
}
