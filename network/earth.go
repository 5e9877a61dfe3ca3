package network

import "math"

// On the earth, a Point's X is its longitude and Y its latitude, in degrees.
// Distances are great circles, in metres, on a sphere of the earth's mean radius.
const earthRadius = 6_371_008.8

// onSphere returns a point of the unit sphere. The chord between two of them grows
// with the great circle, so searches can use straight lines.
func onSphere(p Point) spot {
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	return spot{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func allOnSphere(points []Point) []spot {
	spots := make([]spot, len(points))
	for v, p := range points {
		spots[v] = onSphere(p)
	}
	return spots
}

// GreatCircle returns the metres between two longitudes and latitudes.
func GreatCircle(a, b Point) float64 {
	return 2 * earthRadius * math.Asin(min(onSphere(a).distance(onSphere(b))/2, 1))
}

// GeometricOnEarth is Geometric for longitudes and latitudes, and a radius in metres.
func GeometricOnEarth(points []Point, metres float64) (*Graph, error) {
	chord := 2 * math.Sin(metres/earthRadius/2)
	if metres >= math.Pi*earthRadius {
		chord = 3
	}
	return geometric(allOnSphere(points), chord)
}

// NearestOnEarth is Nearest for longitudes and latitudes.
func NearestOnEarth(points []Point, k int) (*Graph, error) { return nearest(allOnSphere(points), k) }
