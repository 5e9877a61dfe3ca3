package sensors

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// convertAngles rewrites degrees, minutes and seconds as decimals, and reports
// whether there were any.
func (s *sheet) convertAngles(x, y int) (found bool, err error) {
	for axis, i := range []int{x, y} {
		letters := []string{"EW", "NS"}[axis]
		if !slices.ContainsFunc(input.Column(s.data, i), input.IsAngle) && !input.IsLongitude(s.heading(x)) {
			continue
		}
		for _, r := range s.data {
			degrees, hemisphere, ok := input.ParseAngle(r.Cell(i))
			if !ok || input.LooksNumeric(r.Cell(i)) {
				continue
			}
			if !strings.Contains(letters, hemisphere) {
				return false, s.errorAt(r, "column %s holds %s, but should be in the hemisphere %c or %c", s.columnName(i),
					text.Excerpt(r.Cell(i)), letters[0], letters[1])
			}
			r.Cells[i], found = spellNeutrally(degrees), true
		}
	}
	return found, nil
}
