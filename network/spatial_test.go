package network_test

import (
	"testing"

	"github.com/sdnsim/sdnsim/network"
)

func TestPointsAtTheRadiusAreJoinedWhereverTheGridLies(t *testing.T) {
	const side, spacing = 12, 0.6
	for _, origin := range []float64{0, 1.2, -37.3, 5_412_345.1} {
		var points []network.Point
		for i := range side * side {
			points = append(points, network.Point{X: origin + spacing*float64(i%side), Y: origin + spacing*float64(i/side)})
		}
		for radius, want := range map[float64]int{spacing: 2 * side * (side - 1), spacing - 1e-6: 0} {
			if g, err := network.Geometric(points, nil, radius); err != nil || g.EdgeCount() != want {
				t.Errorf("from %g, a radius of %g gives %d edges, want %d (%v)", origin, radius, g.EdgeCount(), want, err)
			}
		}
	}
}
