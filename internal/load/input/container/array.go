package container

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"strconv"
)

// Array is a matrix of real numbers. A vector has one row or one column.
type Array struct {
	// Name is the path to it in its file, such as G.W. It is "" in a .npy file.
	Name          string
	Rows, Columns int
	// A dense array has values, by rows or by columns. A sparse one has entries.
	values   numbers
	byColumn bool
	entries  []Entry
	Sparse   bool
}

// Entry is an element of an array, numbered from 0.
type Entry struct {
	Row, Column int32
	Value       float64
}

// maxEntries keeps a sparse array within 2 GiB.
const maxEntries = 1 << 27

// sumRepeats adds up the entries for one element, as SciPy does.
func (a *Array) sumRepeats() {
	slices.SortStableFunc(a.entries, func(d, e Entry) int { return cmp.Or(cmp.Compare(d.Row, e.Row), cmp.Compare(d.Column, e.Column)) })
	kept := a.entries[:0]
	for _, e := range a.entries {
		if last := len(kept) - 1; last >= 0 && kept[last].Row == e.Row && kept[last].Column == e.Column {
			kept[last].Value += e.Value
		} else {
			kept = append(kept, e)
		}
	}
	a.entries = kept
}

// Whole writes an element of an array of 64-bit integers, which a float64 might round. For
// any other array it returns "".
func (a *Array) Whole(row, column int) string {
	at, n := row*a.Columns+column, a.values
	if a.byColumn {
		at = column*a.Rows + row
	}
	switch {
	case n.size != 8 || n.kind == 'f':
		return ""
	case n.kind == 'u':
		return strconv.FormatUint(n.order.Uint64(n.data[8*at:]), 10)
	}
	return strconv.FormatInt(int64(n.order.Uint64(n.data[8*at:])), 10)
}

// NonZero yields the elements that are not 0.
func (a *Array) NonZero() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for _, e := range a.entries {
			if e.Value != 0 && !yield(e) {
				return
			}
		}
		for i := range a.values.len() {
			row, column := i/a.Columns, i%a.Columns
			if a.byColumn {
				row, column = i%a.Rows, i/a.Rows
			}
			if value := a.values.at(i); value != 0 && !yield(Entry{int32(row), int32(column), value}) {
				return
			}
		}
	}
}

// Dense returns all elements, by rows.
func (a *Array) Dense() []float64 {
	dense := make([]float64, a.Rows*a.Columns)
	for e := range a.NonZero() {
		dense[int(e.Row)*a.Columns+int(e.Column)] += e.Value
	}
	return dense
}

// numbers reads packed values where they lie, so that small types stay small.
type numbers struct {
	data  []byte
	order binary.ByteOrder
	kind  byte // 'f', 'i' or 'u', as in NumPy
	size  int
}

func (n numbers) len() int { return len(n.data) / max(n.size, 1) }

func (n numbers) at(i int) float64 {
	var bits uint64
	switch data := n.data[i*n.size:]; n.size {
	case 1:
		bits = uint64(data[0])
	case 2:
		bits = uint64(n.order.Uint16(data))
	case 4:
		bits = uint64(n.order.Uint32(data))
	default:
		bits = n.order.Uint64(data)
	}
	unused := 64 - 8*n.size
	switch {
	case n.kind == 'u':
		return float64(bits)
	case n.kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case n.size == 2:
		return halfFloat(bits)
	case n.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// halfFloat reads the 16-bit format of IEEE 754.
func halfFloat(bits uint64) float64 {
	// Its fields, moved to their places in 64 bits, lack only a larger bias.
	wide := bits>>15<<63 | bits&0x7fff<<42
	if infiniteOrNaN := bits>>10&31 == 31; infiniteOrNaN {
		wide |= 0x7ff << 52
	}
	return math.Float64frombits(wide) * 0x1p1008
}

// index returns value i if it is a whole number below limit, and otherwise -1.
func (n numbers) index(i, limit int) int {
	if i < n.len() {
		if value := n.at(i); value >= 0 && value < float64(limit) && value == math.Trunc(value) {
			return int(value)
		}
	}
	return -1
}

// shape sets the size from any number of dimensions. Beyond two, those of length 1
// do not count. It reports false if more than two are left.
func (a *Array) shape(dimensions []int) bool {
	var kept []int
	for _, length := range dimensions {
		if length < 0 || length > math.MaxInt32 {
			return false
		}
		if length != 1 || len(dimensions) <= 2 {
			kept = append(kept, length)
		}
	}
	kept = append(kept, 1, 1)
	a.Rows, a.Columns = kept[0], kept[1]
	return len(kept) <= 4
}

// compress fills in a sparse array whose columns, or rows, begin at the given
// offsets in a list of indices and values. It reports false if they disagree.
func (a *Array) compress(starts, indices, values numbers, byColumn bool) bool {
	outer, inner := a.Rows, a.Columns
	if byColumn {
		outer, inner = inner, outer
	}
	if starts.len() != outer+1 || indices.len() > maxEntries {
		return false
	}
	a.Sparse = true
	count := min(indices.len(), values.len())
	for line := range outer {
		from, to := starts.index(line, count+1), starts.index(line+1, count+1)
		if from != len(a.entries) || to < from {
			return false
		}
		for k := from; k < to; k++ {
			e := Entry{int32(line), int32(indices.index(k, inner)), values.at(k)}
			if e.Column < 0 {
				return false
			}
			if byColumn {
				e.Row, e.Column = e.Column, e.Row
			}
			a.entries = append(a.entries, e)
		}
	}
	return true
}
