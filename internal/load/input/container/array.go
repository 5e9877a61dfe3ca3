package container

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"reflect"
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

// Spell writes an element of a dense array exactly, even a 64-bit integer that a float64 would round.
func (a *Array) Spell(row, column int) string {
	at := row*a.Columns + column
	if a.byColumn {
		at = column*a.Rows + row
	}
	if value := a.values.Index(at); value.CanInt() || value.CanUint() {
		return fmt.Sprint(value)
	}
	return Spell(a.values.at(at))
}

// Spell writes a number exactly.
func Spell(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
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

// Dense returns the array with all its elements.
func (a *Array) Dense() *Array {
	if !a.Sparse {
		return a
	}
	values := make([]float64, a.Rows*a.Columns)
	for _, e := range a.entries {
		values[int(e.Row)*a.Columns+int(e.Column)] += e.Value
	}
	return &Array{Rows: a.Rows, Columns: a.Columns, values: numbers{reflect.ValueOf(values)}}
}

// numbers is a slice of any real type, so that small types stay small.
type numbers struct{ reflect.Value }

func (n numbers) len() int {
	if !n.IsValid() {
		return 0
	}
	return n.Len()
}

func (n numbers) at(i int) float64 {
	switch value := n.Index(i); {
	case value.CanFloat():
		return value.Float()
	case value.CanInt():
		return float64(value.Int())
	case value.CanUint():
		return float64(value.Uint())
	case value.Kind() == reflect.Struct:
		return halfFloat(value.Field(0).Uint())
	case value.Bool():
		return 1
	}
	return 0
}

// halfFloat reads the 16-bit format of IEEE 754. npyio's own conversion loses the smallest numbers.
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
