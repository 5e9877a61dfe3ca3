package input

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Part is a worksheet, or an array of real numbers. A vector has one row or one column.
type Part struct {
	// Name is the path to it in its file, such as G.W. It is "" in a .npy file.
	Name          string
	Rows, Columns int
	// Cells is nil but for a worksheet. Cells[i] is its row i+1.
	Cells          [][]string
	Hidden, Sparse bool
	// A dense array has values, by rows or by columns. A sparse one has entries, in order.
	values   numbers
	byColumn bool
	entries  []Entry
	// Unread, if not empty, says why the part cannot be read. UnreadShape is then its shape, if it may hold numbers.
	Unread      string
	UnreadShape []int
}

// String describes the part for a message.
func (p *Part) String() string {
	if p.Cells != nil {
		return "the sheet " + text.Excerpt(p.Name)
	}
	return fmt.Sprintf("%s (%s)", strings.TrimSpace("the array "+p.Name), cmp.Or(p.Unread, fmt.Sprintf("%d × %d", p.Rows, p.Columns)))
}

// Row returns the cells of a row. An array's numbers are written out exactly, so that the rules for text apply.
func (p *Part) Row(row int) []string {
	if p.Cells != nil {
		return p.Cells[row]
	}
	return lists.Map(lists.Indices(p.Columns), func(column int) string { return p.spell(row, column) })
}

// Entry is an element of an array, numbered from 0.
type Entry struct {
	Row, Column int32
	Value       float64
}

func byPlace(d, e Entry) int {
	return cmp.Or(cmp.Compare(d.Row, e.Row), cmp.Compare(d.Column, e.Column))
}

// spell writes an element exactly, even a 64-bit integer that a float64 would round.
func (p *Part) spell(row, column int) string {
	at := row*p.Columns + column
	if p.byColumn {
		at = column*p.Rows + row
	}
	switch i, found := slices.BinarySearchFunc(p.entries, Entry{Row: int32(row), Column: int32(column)}, byPlace); {
	case found:
		return text.Exact(p.entries[i].Value)
	case p.Sparse:
		return "0"
	case p.values.Index(at).CanInt(), p.values.Index(at).CanUint():
		return fmt.Sprint(p.values.Index(at))
	}
	return text.Exact(p.values.at(at))
}

// NonZero yields the elements that are not 0.
func (p *Part) NonZero() iter.Seq[Entry] {
	if !p.values.IsValid() {
		return slices.Values(p.entries)
	}
	return func(yield func(Entry) bool) {
		for i := range p.values.Len() {
			row, column := i/p.Columns, i%p.Columns
			if p.byColumn {
				row, column = i%p.Rows, i/p.Rows
			}
			if value := p.values.at(i); value != 0 && !yield(Entry{int32(row), int32(column), value}) {
				return
			}
		}
	}
}

// numbers is a slice of any real type, so that small types stay small.
type numbers struct{ reflect.Value }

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

// index returns value i, which must be a whole number below limit.
func (n numbers) index(i, limit int) int {
	value := n.at(i)
	expect(value >= 0 && value < float64(limit) && value == math.Trunc(value), "an index is out of range")
	return int(value)
}

// shape sets the size from any number of dimensions. Beyond two, those of length 1
// do not count. It reports false if more than two are left.
func (p *Part) shape(dimensions []int) bool {
	kept := slices.DeleteFunc(slices.Clone(dimensions), func(length int) bool { return length == 1 && len(dimensions) > 2 })
	kept = append(kept, 1, 1)
	p.Rows, p.Columns = kept[0], kept[1]
	return len(kept) <= 4 && slices.Min(kept) >= 0 && slices.Max(kept) <= math.MaxInt32
}

// maxEntries keeps a sparse array within 2 GiB.
const maxEntries = 1 << 27

// enter makes the array sparse, with so many entries. Those for one element are summed, as in SciPy.
func (p *Part) enter(count int, entry func(k int) Entry) {
	expect(count <= maxEntries, "it has more than the limit of 134 million entries")
	all := make([]Entry, count)
	for k := range all {
		all[k] = entry(k)
	}
	slices.SortFunc(all, func(d, e Entry) int { return cmp.Or(byPlace(d, e), cmp.Compare(d.Value, e.Value)) })
	for k := 1; k < count; k++ {
		if byPlace(all[k-1], all[k]) == 0 {
			all[k-1].Value, all[k].Value = 0, all[k-1].Value+all[k].Value
		}
	}
	p.Sparse, p.entries = true, slices.DeleteFunc(all, func(e Entry) bool { return e.Value == 0 })
}

// enterCompressed is enter for columns, or rows, that begin at some offsets in a list of indices and values.
func (p *Part) enterCompressed(starts, indices, values numbers, byColumn bool) {
	lines, line := p.Rows, 0
	if byColumn {
		lines = p.Columns
	}
	expect(starts.Len() == lines+1 && starts.at(0) == 0, "the parts of a sparse matrix do not fit together")
	p.enter(starts.index(lines, values.Len()+1), func(k int) Entry {
		for starts.at(line+1) <= float64(k) {
			line++
		}
		if byColumn {
			return Entry{int32(indices.index(k, p.Rows)), int32(line), values.at(k)}
		}
		return Entry{int32(line), int32(indices.index(k, p.Columns)), values.at(k)}
	})
}
