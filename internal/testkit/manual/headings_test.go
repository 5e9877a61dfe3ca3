package manual

import (
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

func TestTheListsOfHeadingsAreThoseOfTheSource(t *testing.T) {
	pairs := func(names [][2]input.Names) []string {
		return lists.Map(names, func(pair [2]input.Names) string {
			return strings.Join(pair[0], "/") + " and " + strings.Join(pair[1], "/")
		})
	}
	page := readFile(t, root+"docs/your-data.md")
	for _, names := range [][]string{
		pairs(input.EndNames), pairs(input.PlaceNames), input.WeightNames, input.QualityNames, input.LabelNames, input.TimeNames,
		input.ValueNames, input.QuantityNames,
	} {
		if cell := "| " + strings.Join(names, ", ") + " |"; !strings.Contains(page, cell) {
			t.Errorf("the manual lacks %s", cell)
		}
	}
}
