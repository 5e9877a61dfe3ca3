package rivals

import "math"

// Channel is a pair of polynomials in t = 1 − λ, by their coefficients of 1, t, t², ….
// Over a bank's channels, q = Σ Analysis·Synthesis must satisfy q(t) + q(−t) = 2.
type Channel struct{ Analysis, Synthesis []float64 }

// GraphBior returns Narang and Ortega's graphBior(5,5). That order was chosen because
// it matches Table III of Jiang, Cheng and Sun best.
func GraphBior() []Channel {
	return []Channel{{
		Analysis: []float64{
			1, 2.21387950210124, -0.781692289997263, -3.78538305823583, 0.628720334073078, 3.59355224691203,
			-0.284173250225773, -1.75004816665844, 0.0536144320189361, 0.344468701749978,
		},
		Synthesis: []float64{
			1, 1.31006153793782, -2.11862609533451, -1.07199217317555, 5.04751223137945, 0.922797703200087,
			-5.24684056225378, -0.433599117792716, 2.66744997989514, 0.0838025445419021, -0.53842505897475,
		},
	}}
}

// OSGFB returns a stand-in for Tanaka and Sakiyama's oversampled bank, whose coefficients
// were not available. Its gain of 4/3 was fitted to the same table.
func OSGFB() []Channel {
	const root, gain, unit = math.Sqrt2 / 8, 4.0 / 3, 3.0 / 128
	low := []float64{root, 3 * root, 3 * root, root}
	return []Channel{
		{Analysis: low, Synthesis: low},
		{Analysis: []float64{gain, gain, -gain, -gain}, Synthesis: []float64{31 * unit, 33 * unit, -17 * unit, -9 * unit, 10 * unit}},
	}
}

// analysis returns the coefficient of a power in the filter of a low or a high vertex.
func (c Channel) analysis(power int, high bool) float64 {
	if high {
		return mirrored(c.Synthesis, power)
	}
	return coefficient(c.Analysis, power)
}

// synthesis is the same for the filter that is applied to that vertex's coefficient.
func (c Channel) synthesis(power int, high bool) float64 {
	return Channel{c.Synthesis, c.Analysis}.analysis(power, high)
}

func coefficient(polynomial []float64, power int) float64 {
	if power >= len(polynomial) {
		return 0
	}
	return polynomial[power]
}

// mirrored is coefficient for the polynomial of −t.
func mirrored(polynomial []float64, power int) float64 {
	return coefficient(polynomial, power) * float64(1-2*(power%2))
}
