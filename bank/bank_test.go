package bank_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/sdnsim/sdnsim/bank"
	_ "github.com/sdnsim/sdnsim/internal/testkit/seeded"
)

func Example() {
	analysis, err := bank.Spline(2)
	if err != nil {
		panic(err)
	}
	synthesis, err := analysis.Bezout(true, nil)
	if err != nil {
		panic(err)
	}
	const t = 0.7
	fmt.Printf("κ = %.0f\n", analysis.Condition())
	fmt.Printf("P₀Q₀ + P₁Q₁ = %.6f\n", analysis.Low.At(t)*synthesis.Low.At(t)+analysis.High.At(t)*synthesis.High.At(t))
	// Output:
	// κ = 8
	// P₀Q₀ + P₁Q₁ = 1.000000
}

// worst returns the largest |f| on a grid over [0, 2].
func worst(f func(t float64) float64) (largest float64) {
	for i := range 2001 {
		largest = max(largest, math.Abs(f(float64(i)/1000)))
	}
	return largest
}

func identityError(a *bank.Analysis, s bank.Pair) float64 {
	return worst(func(t float64) float64 { return a.Low.At(t)*s.Low.At(t) + a.High.At(t)*s.High.At(t) - 1 })
}

func binomial(n, k int) float64 {
	return math.Round(math.Gamma(float64(n+1)) / math.Gamma(float64(k+1)) / math.Gamma(float64(n-k+1)))
}

func TestSplinesMatchThePapersClosedForms(t *testing.T) {
	for n := 1; n <= 8; n++ {
		a, err := bank.Spline(n)
		if err != nil {
			t.Fatal(err)
		}
		s, err := a.Bezout(true, nil)
		if err != nil {
			t.Fatal(err)
		}
		power := func(x float64, k int) float64 { return math.Pow(x, float64(k)) }
		closed := func(u, sign float64) (q float64) {
			for l := range n {
				q += binomial(2*n-1, l) * power(1-u, n-1-l) * power(u, l)
			}
			return q + sign*binomial(2*n-1, n-1)*power(u, n)
		}
		for name, difference := range map[string]float64{
			"P₀":       worst(func(t float64) float64 { return a.Low.At(t) - power(1-t/2, n) }),
			"P₁":       worst(func(t float64) float64 { return a.High.At(t) - power(t/2, n) }),
			"Q₀":       worst(func(t float64) float64 { return s.Low.At(t) - closed(t/2, 1) }),
			"Q₁":       worst(func(t float64) float64 { return s.High.At(t) - closed(1-t/2, -1) }),
			"identity": identityError(a, s),
			"κ":        a.Condition()/power(2, 2*n-1) - 1,
		} {
			if math.Abs(difference) > 2e-11 {
				t.Errorf("order %d: %s is off by %g", n, name, difference)
			}
		}
		// The general solver must find the same filters from the coefficients.
		low, high := make([]float64, n+1), make([]float64, n+1)
		for k := range low {
			low[k], high[n] = binomial(n, k)*power(-0.5, k), power(0.5, n)
		}
		general, err := bank.New(low, high)
		if err != nil {
			t.Fatal(err)
		}
		if solved, err := general.Bezout(true, nil); err != nil || fmt.Sprint(solved) != fmt.Sprint(s) {
			t.Errorf("order %d: the solver gave %v, %v", n, solved, err)
		}
	}
}

// sylvesterCondition is that of the matrix which is singular exactly when two polynomials
// have a common root.
func sylvesterCondition(p, q []float64) float64 {
	degree := func(c []float64) (d int) {
		for i, coefficient := range c {
			if coefficient != 0 {
				d = i
			}
		}
		return d
	}
	m, n := degree(p), degree(q)
	if n == 0 { // q is 0
		return math.Inf(1)
	}
	sylvester := mat.NewDense(m+n, m+n, nil)
	for shift := range n {
		copy(sylvester.RawRowView(shift)[shift:], p[:m+1])
	}
	for shift := range m {
		copy(sylvester.RawRowView(n + shift)[shift:], q[:n+1])
	}
	return mat.Cond(sylvester, 2)
}

func TestBezoutSolvesAnyCoprimePair(t *testing.T) {
	coefficients := func(size int) *rapid.Generator[[]float64] {
		return rapid.SliceOfN(rapid.Map(rapid.IntRange(-20, 20), func(c int) float64 { return float64(c) / 10 }), size, 4)
	}
	rapid.Check(t, func(t *rapid.T) {
		low, high := append([]float64{1}, coefficients(1).Draw(t, "low")...), append([]float64{0}, coefficients(1).Draw(t, "high")...)
		// A refusal is right only if the pair has, or all but has, a common root.
		if sylvesterCondition(low, high) > 1e4 {
			t.Skip("the pair is not clearly coprime")
		}
		a, err := bank.New(low, high)
		if err != nil {
			t.Fatal(err)
		}
		free := coefficients(0).Draw(t, "free")
		plain, err := a.Bezout(true, nil)
		if err != nil {
			t.Fatal(err)
		}
		shifted, err := a.Bezout(true, free)
		if err != nil {
			t.Fatal(err)
		}
		size := 1 + a.Low.Gain()*shifted.Low.Gain() + a.High.Gain()*shifted.High.Gain() + plain.Low.Gain() + plain.High.Gain()
		r := 0.0 // R(1)
		for _, c := range free {
			r += c
		}
		off := max(identityError(a, shifted), math.Abs(plain.High.At(0)), math.Abs(shifted.Low.At(1)-plain.Low.At(1)-r*a.High.At(1)))
		if off > 1e-14*size {
			t.Fatalf("off by %g", off)
		}
		if plain.Bandwidth() > a.Bandwidth() {
			t.Fatalf("the synthesis is wider than the analysis: %v", plain)
		}
	})
}

func TestBadBanksAreRefusedWithTheReason(t *testing.T) {
	for want, pair := range map[string][2][]float64{
		"bandwidth 0":                     {{1}, {0.5}},
		"unstable":                        {{1, -1}, {0, 1, -1}},
		"common root t = 0.5":             {{1, -2}, {0, 1, -2}},
		"have the common root t = 4":      {{1, -0.25}, {0, 1, -0.25}},
		"but have the common root t = 10": {{1, -0.1}, {0, 0.3, -0.03}}, // inexact in binary
		"± 1i":                            {{1, 0, 1}, {0, 1, 0, 1}},
		"neither 0 nor":                   {{1, math.NaN()}, {0, 1}},
	} {
		a, err := bank.New(pair[0], pair[1])
		if err == nil {
			_, err = a.Bezout(true, nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", pair, err, want)
		}
	}
}

func TestInverseMeetsItsToleranceAtTheRateOfTheTheory(t *testing.T) {
	a, _ := bank.Spline(1)
	for _, tolerance := range []float64{1e-2, 1e-6, 1e-12} {
		p, err := a.Inverse(tolerance)
		if err != nil {
			t.Fatal(err)
		}
		// 1/h has its poles at 1 ± i, so the error falls by 1 + √2 with each degree.
		predicted := math.Log(1/tolerance) / math.Log(1+math.Sqrt2)
		off := worst(func(t float64) float64 { return 1 - p.At(t)*a.Gram.At(t) })
		if off > tolerance || math.Abs(float64(p.Degree())-predicted) > 2 {
			t.Errorf("tolerance %g: degree %d has error %g; predicted %.1f", tolerance, p.Degree(), off, predicted)
		}
	}
	if _, err := a.Inverse(1e-20); err == nil {
		t.Error("a tolerance below rounding was accepted")
	}
}

func TestOperators(t *testing.T) {
	inputs := [4]float64{-1.25, -0.5, 0.3, 0.75}
	for rule, want := range map[bank.Rule][4]float64{
		bank.Keep: inputs, bank.Hard: {-1.25, 0, 0, 0.75}, bank.Soft: {-0.75, 0, 0, 0.25}, bank.Quantize: {-1.5, -0.5, 0.5, 1},
	} {
		for i, in := range inputs {
			o := bank.Operator{Rule: rule, Level: 0.5}
			if got := o.Apply(in); got != want[i] || math.Abs(got-in) > o.MaxChange() {
				t.Errorf("rule %d maps %v to %v, want %v", rule, in, got, want[i])
			}
		}
	}
}

func TestBoundsMatchThePapersFormulasForSplines(t *testing.T) {
	const density = 2.1378
	for n := 1.0; n <= 3; n++ {
		a, _ := bank.Spline(int(n))
		b := bank.Bounds{Bank: a, Dimension: 2, Density: density}
		kappa := math.Pow(2, 2*n-1)
		root := density * (2*n + 1) * kappa * (10 + 2*n)
		theta := math.Log(kappa / (kappa - 1))
		lower2, _ := b.StabilityL2()
		lowerP, _ := b.StabilityLp()
		scale, rate := b.Decay()
		for name, ratio := range map[string]float64{
			"C₂":    lower2 / math.Pow(2, 0.5-n),
			"C_p":   lowerP * math.Pow(2, 8*n-1) * 2 * math.Pow(n+1, 4) * density * density,
			"scale": scale / (math.Pow(2, 3*n-1.5) / math.Sqrt(kappa-1) * (n + 1) * (n + 1) * density),
			"rate":  rate / (theta / (2 * n)),
			"δ":     b.Contraction(3) / (root * root / (kappa - 1) * math.Exp(-3*theta/(2*n))),
		} {
			if math.Abs(ratio-1) > 1e-12 {
				t.Errorf("order %v: %s is %v times the paper's", n, name, ratio)
			}
		}
	}
}
