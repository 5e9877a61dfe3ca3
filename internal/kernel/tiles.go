package kernel

import "runtime"

// tile adds to a block of dst that is a few rows high and a few vectors wide,
// holding it in registers while it runs through count rows of values:
//
//	dst[i·dstStride + j] += Σₖ a[k·aStride + i] · values[index[k]·stride + j]
//
// Only the first tail lanes of its last vector are touched. count must not be 0.
// It gives up, and returns false, at a row that starts beyond values[last].
type tile func(dst *float64, dstStride int, a *float64, aStride int,
	index *int32, count int, values *float64, stride, last, tail int) (inside bool)

// instructionSet is the assembly for one kind of processor.
type instructionSet struct {
	name string
	// shift is log₂ of the lanes in a vector.
	shift int
	// shapes lists the tiles by falling height, down to 1.
	shapes []shape
}

// shape holds the tiles of one height that are 1, 2, … vectors wide.
type shape struct {
	height int
	tiles  []tile
}

// Arithmetic names the rounding of this processor's kernels. Results repeat bit
// for bit only where it is the same. AVX2 and AVX-512 give equal bits.
func Arithmetic() string {
	if best != nil {
		return runtime.GOARCH + "-fma"
	}
	return runtime.GOARCH + "-gonum"
}

// best is the instruction set in use, or nil for gonum.
var best = append(sets[:len(sets):len(sets)], nil)[0]

// multiply is Multiply for a dst of the given width and height.
func (s *instructionSet) multiply(dst []float64, width, height int, a []float64, rows *Rows) {
	if s == nil || len(rows.Index) == 0 || width == 0 {
		multiplyGonum(dst, width, height, a, rows)
		return
	}
	// The assembly checks only the indices, so check the last element of each operand.
	// Take its address, and do not read it: another agent may be writing that row.
	count, last := len(rows.Index), len(rows.Values)-width
	_, _, _ = &dst[width*height-1], &a[count*height-1], &rows.Values[last]
	shift := uint(s.shift) & 7
	lanes := 1 << shift
	if single := s.shapes[len(s.shapes)-1].tiles; height == 1 && width <= len(single)*lanes {
		whole := (width - 1) >> shift // the commonest call needs only one tile
		mustBe(single[whole](&dst[0], width, &a[0], 1, &rows.Index[0], count, &rows.Values[0], rows.Stride, last, width-whole*lanes))
		return
	}
	for i, shapes := 0, s.shapes; i < height; i += shapes[0].height {
		for shapes[0].height > height-i {
			shapes = shapes[1:]
		}
		tiles := shapes[0].tiles
		for j := 0; j < width; j += len(tiles) * lanes {
			columns := min(width-j, len(tiles)*lanes)
			whole := (columns - 1) >> shift
			tail := columns - whole*lanes
			mustBe(tiles[whole](&dst[i*width+j], width, &a[i], height, &rows.Index[0], count, &rows.Values[j], rows.Stride, last, tail))
		}
	}
}

func mustBe(inside bool) {
	if !inside {
		panic("kernel: a row's index is out of range")
	}
}
