package localsolve

import (
	"math"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Shift returns the first row of L − I on the ball, into row: the weights with
// which the centre and its neighbours enter a Chebyshev recurrence. An
// isolated vertex has a zero row in L.
func Shift(ball *network.Ball, row []float64) []float64 {
	row = kernel.Zeros(row, ball.Shells.Within(1))
	if ball.Degrees[0] == 0 {
		row[0] = -1
	}
	for i := 1; i < len(row); i++ {
		row[i] = -inverseRoot(ball.Degrees[0]) * inverseRoot(ball.Degrees[i])
	}
	return row
}

func inverseRoot(degree int32) float64 { return 1 / math.Sqrt(float64(max(degree, 1))) }

// Rows returns the centre's rows of both filters, over the ball's vertices.
// The ball must reach as far as the filters do. The rows are valid until the
// workspace is next used.
func (w *Workspace) Rows(ball *network.Ball, filters bank.Pair) (low, high []float64) {
	e := &w.expansion
	e.use(ball)
	e.add(0, 1)
	e.expand(filters.Bandwidth(), filters.Low, filters.High, nil)
	n := ball.Shells.Within(filters.Bandwidth())
	w.rows = kernel.Resize(w.rows, 2*n)
	for i, v := range e.vertices[:n] {
		w.rows[i], w.rows[n+i] = v.sums[0], v.sums[1]
	}
	return w.rows[:n], w.rows[n:]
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
	values  [2]float64 // Tⱼ for the latest even and odd j
	sums    [3]float64 // the filters' outputs
	scale   float64    // degree^−½
	reached bool
}

// use moves the expansion to a ball, with the zero vector.
func (e *expansion) use(ball *network.Ball) {
	e.ball, e.vertices, e.support = ball, kernel.Resize(e.vertices, ball.Len()), e.support[:0]
	for i, degree := range ball.Degrees {
		e.vertices[i] = term{scale: inverseRoot(degree)}
	}
}

// reset returns to the zero vector.
func (e *expansion) reset() {
	for _, i := range e.support {
		e.vertices[i] = term{scale: e.vertices[i].scale}
	}
	e.support = e.support[:0]
}

// add sets one entry of the vector to be filtered.
func (e *expansion) add(i int32, value float64) {
	e.vertices[i].values[0], e.vertices[i].reached = value, true
	e.support = append(e.support, i)
}

// expand leaves the filters' outputs in sums. The vector must lie at least
// degree hops inside the ball's rim.
func (e *expansion) expand(degree int, first, second, third bank.Series) {
	vertices, support := e.vertices, e.support
	start, adjacent := e.ball.Start, e.ball.Adjacent
	for j := 0; ; j++ {
		now, next := j&1, j&1^1
		c0, c1, c2 := first.Coefficient(j), second.Coefficient(j), third.Coefficient(j)
		for _, i := range support {
			v := &vertices[i]
			value := v.values[now]
			v.sums[0] += c0 * value
			v.sums[1] += c1 * value
			v.sums[2] += c2 * value
			v.values[next] = -v.values[next]
		}
		if j == degree {
			break
		}
		factor := -float64(min(j+1, 2))
		for _, i := range support { // not the vertices that this loop appends
			v := &vertices[i]
			value := factor * v.scale * v.values[now]
			if e.ball.Degrees[i] == 0 {
				v.values[next] += value
			}
			for _, k := range adjacent[start[i]:start[i+1]] {
				u := &vertices[k]
				u.values[next] += value * u.scale
				if !u.reached {
					u.reached, support = true, append(support, k)
				}
			}
		}
	}
	e.support = support
}
