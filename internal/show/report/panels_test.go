package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// grid returns a setting for each of so many orders and radii, with so many curves each.
func grid(orders, radii, curves int) (settings []setting) {
	for i := range orders * radii {
		line := series{points: []point{{x: 0, y: 1}, {x: 1, y: float64(i)}}}
		parts := []string{fmt.Sprint("n = ", i/radii), fmt.Sprint("r = ", i%radii)}
		settings = append(settings, setting{parts, slices.Repeat([]series{line}, curves)})
	}
	return settings
}

func TestAPanelHasAtMostSixCurves(t *testing.T) {
	for want, settings := range map[string][]setting{
		"[[] 6]":                grid(2, 3, 1),
		"[[n = 0] 4 [n = 1] 4]": grid(2, 4, 1),
		"[[n = 0] 3 [n = 1] 3]": grid(2, 3, 2),
		"[[n = 0] 4 [n = 0] 3 [n = 1] 4 [n = 1] 3]": grid(2, 7, 1),
	} {
		got := lists.Map(panel{settings: settings}.split(), func(p panel) string { return fmt.Sprint(p.title, len(p.settings)) })
		if fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestASettingKeepsItsStyleAndEveryLineHasALegend(t *testing.T) {
	a := new(artist)
	svgOf := func(figure *picture) string {
		var svg strings.Builder
		if err := figure.writeSVG(&svg); err != nil {
			t.Fatal(err)
		}
		return svg.String()
	}
	first := a.panels(chart{}, "a", "", grid(2, 4, 1))
	alone := svgOf(a.panels(chart{}, "b", "", []setting{{[]string{"r = 1"}, grid(1, 2, 1)[1].curves}})[0])
	const blue, orange = "#0072B2", "#D55E00"
	if len(a.styles) != 4 || strings.Contains(alone, blue) || !strings.Contains(alone, orange) {
		t.Errorf("the styles are %q, and r = 1 alone is drawn as\n%s", a.styles, alone)
	}
	for radius := range 4 {
		if !strings.Contains(svgOf(first[1]), fmt.Sprintf(">r = %d<", radius)) {
			t.Errorf("r = %d has no legend", radius)
		}
	}
}

func TestMapsThatAreComparedShareAScale(t *testing.T) {
	run := func(number int, status string, largest float64) mapped {
		errors := field{title: "Error", span: []float64{0, largest}, rule: centred}
		return mapped{number: number, run: &results.Run{Statuses: map[string]int{status: 1}}, fields: []field{errors}}
	}
	all := []mapped{run(1, "converged", 1), run(2, "converged", 3), run(3, "diverged", 1e9)}
	if got := lists.Map(all, func(m mapped) float64 { return m.scaleOf(m.fields[0], all).high }); !slices.Equal(got, []float64{3, 3, 1e9}) {
		t.Errorf("the scales end at %v", got)
	}
}
