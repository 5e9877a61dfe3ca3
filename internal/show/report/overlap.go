package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

// Curves that coincide would hide each other. So one that a later curve covers is drawn wider, and
// shows on both sides of it.

// swells returns by how much each series is to be wider than usual.
func (c *chart) swells() []vg.Length {
	placed := make([]plotter.XYs, len(c.series))
	var all plotter.XYs
	for i, s := range c.series {
		if !s.crosses {
			placed[i] = s.placed(c)
			all = append(all, placed[i]...)
		}
	}
	xMin, xMax, yMin, yMax := plotter.XYRange(all)
	if c.percent && c.categories == nil {
		yMin, yMax = 0, 100
	}
	// A line is about this share of the chart wide.
	const width = 0.008
	near := plotter.XY{X: width * (xMax - xMin), Y: width * max(yMax-yMin, flatness*max(-yMin, yMax)/width)}

	depths, deepest := make([]int, len(c.series)), 0
	for i := len(placed) - 1; i >= 0; i-- {
		for later := i + 1; later < len(placed); later++ {
			if c.series[i].style != c.series[later].style && covers(placed[later], placed[i], near) {
				depths[i] = max(depths[i], depths[later]+1)
			}
		}
		deepest = max(deepest, depths[i])
	}
	const step, most = 2.2, 9
	swells := make([]vg.Length, len(depths))
	for i, depth := range depths {
		swells[i] = vg.Length(depth) * min(step, most/vg.Length(max(deepest, 1)))
	}
	return swells
}

// covers reports whether a quarter of some points, and two unless there is only one, have one of another
// series near them.
func covers(upper, lower plotter.XYs, near plotter.XY) bool {
	from, to, _, _ := plotter.XYRange(upper)
	covered := 0
	for _, p := range lower {
		isNear := func(q plotter.XY) bool { return math.Abs(p.X-q.X) <= near.X && math.Abs(p.Y-q.Y) <= near.Y }
		if p.X >= from-near.X && p.X <= to+near.X && slices.ContainsFunc(upper, isNear) {
			covered++
		}
	}
	return covered > 0 && covered >= min(2, len(lower)) && 4*covered >= len(lower)
}
