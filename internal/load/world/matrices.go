package world

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
)

// filterEntry is an entry of either filter.
type filterEntry struct {
	graphs.Entry
	high bool
	file string
}

// Matrices reads a point's bank.matrices, measures their bandwidth, and refuses a pair
// that is not stable.
func (l *Loader) Matrices(p *spec.Point, w *World) (*bank.Matrices, error) {
	return l.matrices.get(fmt.Sprintf("%s%q", w.Key, p.Bank.Matrices), func() (*bank.Matrices, error) {
		entries, err := l.readFilters(p, w)
		if err != nil {
			return nil, err
		}
		m := pack(entries, w.Len())
		if m.Bandwidth, err = w.bandwidth(entries); err != nil {
			return nil, err
		}
		return m, l.checkStability(p, w, m)
	})
}

// readFilters returns the entries of both, by row and column.
func (l *Loader) readFilters(p *spec.Point, w *World) (entries []filterEntry, err error) {
	for i, name := range p.Bank.Matrices {
		file, err := l.Files.open(p, fmt.Sprint("bank.matrices.", i), name, "")
		if err != nil {
			return nil, err
		}
		opened, err := input.Open(file, input.Settings{Section: "bank", Encoding: p.DataEncoding()})
		if err != nil {
			return nil, err
		}
		read, err := graphs.ReadMatrix(opened, w.Len())
		if err != nil {
			return nil, err
		}
		for _, e := range read {
			entries = append(entries, filterEntry{e, i == 1, file.Path})
		}
	}
	slices.SortStableFunc(entries, func(a, b filterEntry) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column)) })
	return entries, nil
}

// pack sums an entry that is given twice, as SciPy does.
func pack(entries []filterEntry, n int) *bank.Matrices {
	m := &bank.Matrices{Start: make([]int32, n+1)}
	for i, e := range entries {
		if i == 0 || e.Row != entries[i-1].Row || e.Column != entries[i-1].Column {
			m.Column, m.Low, m.High = append(m.Column, e.Column), append(m.Low, 0), append(m.High, 0)
			m.Start[e.Row+1]++
		}
		if last := len(m.Column) - 1; e.high {
			m.High[last] += e.Value
		} else {
			m.Low[last] += e.Value
		}
	}
	for row := range n {
		m.Start[row+1] += m.Start[row]
	}
	return m
}

func (w *World) bandwidth(entries []filterEntry) (hops int, err error) {
	walker, nearTo := network.NewWalker(w.Graph), make([]int32, w.Len()) // one more than a row
	for _, e := range entries {
		for nearTo[e.Column] != e.Row+1 {
			if nearTo[e.Row] == e.Row+1 { // the row's ball has been marked, and is too small
				hops++
			}
			if hops > bank.MaxOrder {
				at := text.Place{File: e.file, Line: e.Line}
				return 0, at.Errorf("the entry in row %d and column %d joins the vertices %q and %q, which are more than %d hops "+
					"apart, or not connected; the rows must follow the order of the labels",
					e.Row+1, e.Column+1, w.Labels.Name(e.Row), w.Labels.Name(e.Column), bank.MaxOrder)
			}
			near, _ := walker.Walk(hops, e.Row)
			for _, v := range near {
				nearTo[v] = e.Row + 1
			}
		}
	}
	return hops, nil
}

func (l *Loader) checkStability(p *spec.Point, w *World, m *bank.Matrices) error {
	const maxCondition, leastEntry = 1e10, 1e-45
	place, pair := p.At("bank.matrices"), central.Matrices(m)
	if m.Bandwidth == 0 {
		return place.Errorf("both matrices are diagonal, so the bank has bandwidth 0; at least one must reach a neighbour")
	}
	// The solvers work with the sixth powers of the entries.
	if largest := max(floats.Norm(m.Low, math.Inf(1)), floats.Norm(m.High, math.Inf(1))); largest < leastEntry {
		return place.Errorf("the largest entry is %g, which is too small to compute with; scale both matrices alike, to above %g",
			largest, leastEntry)
	}
	least, most := central.Range(pair, 4*len(m.Column))
	m.Norm = most
	// Lanczos can miss the least eigenvalue, but then a signal is left that the bank cannot see.
	unseen := central.NewSystem(pair, func() bool { return false }).Unseen()
	switch {
	case unseen != nil:
		return place.Errorf("the bank is unstable: both filters block a signal that is not 0 at the vertex %q, so it cannot be reconstructed",
			w.Labels.Name(unseen[0]))
	case !(least*maxCondition > most):
		return place.Errorf("the bank is unstable: both filters all but block some signal, and its condition number is %g or more", maxCondition)
	}
	l.Note(fmt.Sprintf("bank.matrices has the bandwidth %d, and a condition number of about %.3g", m.Bandwidth, most/least))
	return nil
}
