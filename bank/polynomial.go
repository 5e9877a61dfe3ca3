package bank

import (
	"math/big"

	"gonum.org/v1/gonum/mat"
)

// polynomial holds exact coefficients, constant term first, with no zero at
// the end. Its methods never change their operands.
type polynomial []*big.Rat

// newPolynomial converts finite coefficients exactly.
func newPolynomial(coefficients ...float64) polynomial {
	p := make(polynomial, len(coefficients))
	for i, c := range coefficients {
		p[i] = new(big.Rat).SetFloat64(c)
	}
	return p.trim()
}

func (p polynomial) trim() polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p polynomial) coefficient(i int) *big.Rat {
	if i < 0 || i >= len(p) {
		return new(big.Rat)
	}
	return p[i]
}

func (p polynomial) plus(q polynomial) polynomial {
	sum := make(polynomial, max(len(p), len(q)))
	for i := range sum {
		sum[i] = new(big.Rat).Add(p.coefficient(i), q.coefficient(i))
	}
	return sum.trim()
}

func (p polynomial) minus(q polynomial) polynomial { return p.plus(q.times(newPolynomial(-1))) }

func (p polynomial) times(q polynomial) polynomial {
	product := make(polynomial, len(p)+len(q))
	for k := range product {
		product[k] = new(big.Rat)
		for i, c := range p {
			product[k].Add(product[k], new(big.Rat).Mul(c, q.coefficient(k-i)))
		}
	}
	return product.trim()
}

func (p polynomial) power(n int) polynomial {
	result := newPolynomial(1)
	for range n {
		result = result.times(p)
	}
	return result
}

// divide returns the quotient and remainder of p by q, which must not be zero.
func (p polynomial) divide(q polynomial) (quotient, remainder polynomial) {
	for remainder = p; len(remainder) >= len(q); {
		lead := polynomial{new(big.Rat).Quo(remainder[len(remainder)-1], q[len(q)-1])}
		term := lead.times(newPolynomial(0, 1).power(len(remainder) - len(q)))
		quotient, remainder = quotient.plus(term), remainder.minus(term.times(q))
	}
	return quotient, remainder
}

// series rewrites p in the Chebyshev basis, by Horner's rule with
// t·Tⱼ = Tⱼ + (Tⱼ₊₁ + T|ⱼ₋₁|)/2.
func (p polynomial) series() Series {
	var sum polynomial
	half := big.NewRat(1, 2)
	for i := len(p) - 1; i >= 0; i-- {
		next := make(polynomial, len(sum)+1)
		for j := range next {
			next[j] = new(big.Rat).Set(sum.coefficient(j))
		}
		for j, c := range sum {
			share, below := new(big.Rat).Mul(c, half), max(j-1, 1-j)
			next[j+1].Add(next[j+1], share)
			next[below].Add(next[below], share)
		}
		next[0].Add(next[0], p[i])
		sum = next
	}
	s := make(Series, max(len(sum), 1))
	for j, c := range sum {
		s[j], _ = c.Float64()
	}
	return s
}

// roots returns the eigenvalues of p's companion matrix, or nil if they cannot
// be found.
func (p polynomial) roots() []complex128 {
	n := len(p) - 1
	if n < 1 {
		return nil
	}
	companion := mat.NewDense(n, n, nil)
	for i := range n {
		c, _ := new(big.Rat).Quo(p[i], p[n]).Float64()
		if !(c > -1e150 && c < 1e150) {
			return nil
		}
		companion.Set(i, n-1, -c)
		if i > 0 {
			companion.Set(i, i-1, 1)
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(companion, mat.EigenNone) {
		return nil
	}
	return eigen.Values(nil)
}
