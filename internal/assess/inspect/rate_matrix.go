package inspect

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

// This file computes how fast Algorithm 1 converges on a graph, without running it.
//
// Agent k's proposal for a vertex i is a constant, plus a matrix M_k times its view of x. An
// iteration takes the mean of the proposals, so it multiplies the error by E = I − JH, whose
// row i is the mean of the M_k's rows for i. This file builds E from the agents' own local
// solves, and looks at its spectrum.

// matrix is E on a patch of the graph, by rows. magnitudes has the same entries with each
// M_k taken in absolute value.
type matrix struct {
	columns            [][]int32
	values, magnitudes [][]float64
	// norm is ‖E‖∞ over the patch's rows, with their columns outside it too.
	norm float64
}

// proposals is one agent's M_k: a row for each of the first inner vertices of its ball.
type proposals struct {
	ball   []int32
	inner  int
	values []float64
}

// build returns E on the patch.
func build(ctx context.Context, g *network.Graph, problem *localsolve.Problem, patch []int32) (*matrix, error) {
	agents, _ := network.NewWalker(g).Walk(problem.Radius, patch...)
	solved := make([]*proposals, g.Len())
	ids, degrees, strengths := lists.Indices(int32(g.Len())), make([]int32, g.Len()), g.Strengths()
	for v := range degrees {
		degrees[v] = int32(g.Degree(int32(v)))
	}
	kernel.Parallel(len(agents), func(from, to int) {
		s := solver{walker: network.NewWalker(g), cutter: network.NewCutter(g, ids, degrees).Weighted(strengths)}
		for i := from; i < to && ctx.Err() == nil; i++ {
			solved[agents[i]] = s.solve(problem, agents[i])
		}
	})
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	return average(g, solved, patch), nil
}

// solver is the scratch memory of one core.
type solver struct {
	walker   *network.Walker
	cutter   *network.Cutter
	work     localsolve.Workspace
	coupling localsolve.Coupling
	identity kernel.Rows
}

func (s *solver) solve(problem *localsolve.Problem, agent int32) *proposals {
	members, shells := s.walker.Walk(problem.UpdateRadius(), agent)
	ball := s.cutter.Cut(problem.UpdateRadius(), members, shells)
	s.work.Factor(ball, problem, nil, &s.coupling)
	size := len(members)
	if size > s.identity.Stride {
		s.identity = kernel.Rows{Index: lists.Indices(int32(2 * size)), Values: make([]float64, 4*size*size), Stride: 2 * size}
		for i := range 2 * size {
			s.identity.Values[i*(2*size+1)] = 1
		}
	}
	// A proposal is x(i) + u_k(i), and u_k loses F⁻¹H times any change of x.
	p := &proposals{ball: slices.Clone(members), inner: shells.Within(problem.Radius)}
	p.values = make([]float64, p.inner*size)
	for i := range p.inner {
		p.values[i*size+i] = 1
	}
	s.coupling.Update(p.values, size, s.identity.Slice(0, size), &s.work)
	return p
}

// average takes the mean of the proposals for each vertex of the patch.
func average(g *network.Graph, solved []*proposals, patch []int32) *matrix {
	n := len(patch)
	e := &matrix{columns: make([][]int32, n), values: make([][]float64, n), magnitudes: make([][]float64, n)}
	position, norms := slices.Repeat([]int32{-1}, g.Len()), make([]float64, n)
	for i, v := range patch {
		position[v] = int32(i)
	}
	kernel.Parallel(n, func(from, to int) {
		sums, magnitudes := make([]float64, g.Len()), make([]float64, g.Len())
		for i := from; i < to; i++ {
			own := solved[patch[i]]
			touched := addRows(sums, magnitudes, solved, own.ball[:own.inner])
			room := len(touched)
			e.columns[i], e.values[i], e.magnitudes[i] = make([]int32, 0, room), make([]float64, 0, room), make([]float64, 0, room)
			for _, v := range touched {
				value, magnitude := sums[v]/float64(own.inner), magnitudes[v]/float64(own.inner)
				sums[v], magnitudes[v] = 0, 0
				if norms[i] += math.Abs(value); position[v] >= 0 {
					e.columns[i] = append(e.columns[i], position[v])
					e.values[i], e.magnitudes[i] = append(e.values[i], value), append(e.magnitudes[i], magnitude)
				}
			}
		}
	})
	e.norm = slices.Max(norms)
	return e
}

// addRows adds the rows that some agents have for the first of them, and returns the columns
// that are not 0.
func addRows(sums, magnitudes []float64, solved []*proposals, agents []int32) (touched []int32) {
	for _, agent := range agents {
		p := solved[agent]
		row := p.values[slices.Index(p.ball, agents[0])*len(p.ball):]
		for slot, v := range p.ball {
			if row[slot] != 0 && magnitudes[v] == 0 {
				touched = append(touched, v)
			}
			sums[v] += row[slot]
			magnitudes[v] += math.Abs(row[slot])
		}
	}
	return touched
}

// times returns the product of a vector with the values or the magnitudes.
func (e *matrix) times(entries [][]float64, x []float64) []float64 {
	product := make([]float64, len(x))
	kernel.Parallel(len(x), func(from, to int) {
		for i := from; i < to; i++ {
			row, sum := entries[i][:len(e.columns[i])], 0.0
			for k, j := range e.columns[i] {
				sum += row[k] * x[j]
			}
			product[i] = sum
		}
	})
	return product
}
