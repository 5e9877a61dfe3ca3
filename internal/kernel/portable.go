package kernel

// Arithmetic names the rounding of this processor's kernels. Results repeat bit
// for bit only where it is the same.
func Arithmetic() string { return "gonum" }

func multiply(dst []float64, width, height int, a []float64, rows Rows) {
	multiplyGonum(dst, width, height, a, rows)
}
