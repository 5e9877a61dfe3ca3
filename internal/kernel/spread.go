package kernel

import "gonum.org/v1/gonum/floats"

// Entry is one of a sparse matrix.
type Entry struct {
	Row, Column int32
	Value       float64
}

// Spread adds A·B to dst, for the sparse A that entries lists. B and dst are row-major, and of one width.
// It sums in the order of the list, with the rounding of Combine. Where A's rows are short, it is much
// quicker than a Combine for each.
func Spread(dst []float64, entries []Entry, b []float64, width int) {
	if best == nil || len(entries) == 0 {
		spreadSingly(dst, entries, b, width)
		return
	}
	mustBe(spreadRows(&dst[0], &b[0], &entries[0], len(entries), width, len(dst)/width, len(b)/width))
}

// spreadSingly is the portable twin of the assembly.
func spreadSingly(dst []float64, entries []Entry, b []float64, width int) {
	for _, e := range entries {
		floats.AddScaled(dst[int(e.Row)*width:][:width], e.Value, b[int(e.Column)*width:][:width])
	}
}
