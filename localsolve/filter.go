package localsolve

import (
	"math"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Shift returns the first row of L − I on the ball: the weights with
// which the centre and its neighbours enter a Chebyshev recurrence. An
// isolated vertex has a zero row in L.
func Shift(ball *network.Ball) []float64 {
	row := make([]float64, ball.Shells.Within(1))
	if ball.Degrees[0] == 0 {
		row[0] = -1
	}
	for i := 1; i < len(row); i++ {
		row[i] = -inverseRoot(ball, 0) * inverseRoot(ball, i) * ball.Weight(0, i-1)
	}
	return row
}

func inverseRoot(ball *network.Ball, i int) float64 { return 1 / math.Sqrt(ball.Mass(int32(i))) }

// Rows returns the centre's rows of both filters, over the ball's vertices.
// The ball must reach as far as the filters do. The rows are valid until the
// workspace is next used.
func (w *Workspace) Rows(ball *network.Ball, filters bank.Pair) (low, high []float64) {
	e := &w.expansion
	e.use(ball)
	e.add(0, 1)
	e.expand(filters, nil)
	n := ball.Shells.Within(filters.Bandwidth())
	w.rows = kernel.Resize(w.rows, 2*n)
	for i, v := range e.vertices[:n] {
		w.rows[i], w.rows[n+i] = v.low, v.high
	}
	return w.rows[:n], w.rows[n:]
}

// EachEntry visits the entries of both filters in the ball's first rows. The ball must
// reach as far beyond those as the filters do.
func (w *Workspace) EachEntry(ball *network.Ball, filters bank.Pair, rows int, visit func(row, column int32, low, high float64)) {
	w.expansion.use(ball)
	for row := range int32(rows) {
		w.expansion.eachInRow(filters, row, func(column int32, low, high float64) { visit(row, column, low, high) })
	}
}

// EachInRow visits the entries of both filters in the row of one of the ball's vertices. The ball
// must reach as far beyond that vertex as the filters do.
func (w *Workspace) EachInRow(ball *network.Ball, p *Problem, row int32, visit func(column int32, low, high float64)) {
	if p.Matrices != nil {
		w.placed.load(ball, p.Matrices, int(row), int(row)+1, nil)
		columns, low := w.placed.row(0)
		_, high := w.placed.row(1)
		for k, column := range columns {
			visit(column, low[k], high[k])
		}
		return
	}
	w.expansion.use(ball)
	w.expansion.eachInRow(p.Pair, row, visit)
}

// expansion applies up to three filters at once to a sparse vector on a ball,
// by the recurrence Tⱼ₊₁ = 2(L − I)Tⱼ − Tⱼ₋₁.
type expansion struct {
	ball     *network.Ball
	vertices []term
	support  []int32 // the vertices reached so far, nearest to the start first
}

// term is an expansion's state at one vertex.
type term struct {
	current, next float64 // Tⱼ, and as much of Tⱼ₊₁ as is known
	low, high     float64 // the filters' outputs
	gram          float64
	scale         float64 // degree^−½
	reached       int
}

// use moves the expansion to a ball, with the zero vector.
func (e *expansion) use(ball *network.Ball) {
	e.ball, e.vertices, e.support = ball, kernel.Resize(e.vertices, ball.Len()), kernel.Resize(e.support, ball.Len()+1)[:0]
	for i := range e.vertices {
		e.vertices[i] = term{scale: inverseRoot(ball, i)}
	}
}

// take returns H's entry at a vertex of the support, and zeroes the vertex.
func (v *term) take() (gram float64) {
	gram, v.current, v.next, v.low, v.high, v.gram, v.reached = v.gram, 0, 0, 0, 0, 0, 0
	return gram
}

// reset returns to the zero vector.
func (e *expansion) reset() {
	for _, i := range e.support {
		e.vertices[i].take()
	}
	e.support = e.support[:0]
}

// eachInRow visits the entries of both filters in one row. It starts from the zero vector, and returns to it.
func (e *expansion) eachInRow(filters bank.Pair, row int32, visit func(column int32, low, high float64)) {
	e.add(row, 1)
	e.expand(filters, nil)
	for _, column := range e.support {
		visit(column, e.vertices[column].low, e.vertices[column].high)
	}
	e.reset()
}

// add sets one entry of the vector to be filtered.
func (e *expansion) add(i int32, value float64) {
	e.vertices[i].next, e.vertices[i].reached = value, 1
	e.support = append(e.support, i)
}

// expand computes the filters' outputs, and returns how much of the support the
// low-pass and high-pass ones cover. The vector must lie at least as many hops
// inside the ball's rim as the highest degree.
func (e *expansion) expand(filters bank.Pair, gram bank.Series) (covered int) {
	vertices, support, size := e.vertices, e.support[:cap(e.support)], len(e.support)
	start, adjacent, degrees, weights := e.ball.Start, e.ball.Adjacent, e.ball.Degrees, e.ball.Weights
	bandwidth := max(len(filters.Low), len(filters.High)) - 1
	for j := 0; ; j++ {
		if j <= bandwidth {
			low, high := filters.Low.Coefficient(j), filters.High.Coefficient(j)
			for _, i := range support[:size] {
				v := &vertices[i]
				v.low += low * v.next
				v.high += high * v.next
			}
			covered = size
		}
		coefficient := gram.Coefficient(j)
		for _, i := range support[:size] {
			v := &vertices[i]
			v.gram += coefficient * v.next
			v.current, v.next = v.next, -v.current
		}
		if j >= max(bandwidth, gram.Degree()) {
			e.support = support[:size]
			return covered
		}
		factor := -float64(min(j+1, 2))
		for _, i := range support[:size] { // not the vertices that this loop adds
			v := &vertices[i]
			value := factor * v.scale * v.current
			if degrees[i] == 0 {
				v.next += value
			}
			neighbours := adjacent[start[i]:start[i+1]]
			if len(weights) > 0 {
				for at, k := range neighbours {
					vertices[k].next += value * (vertices[k].scale * weights[int(start[i])+at])
				}
				value = 0 // what follows only extends the support
			}
			for _, k := range neighbours {
				u := &vertices[k]
				u.next += value * u.scale
				support[size] = k // kept only if it is new, which avoids a branch
				size, u.reached = size+1-u.reached, 1
			}
		}
	}
}
