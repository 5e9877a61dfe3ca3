package sensor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
)

func TestTheStatusAtTheLimit(t *testing.T) {
	for name, c := range map[string]struct {
		changes []float64
		want    method.Status
	}{
		"falling":                     {[]float64{1, 0.5, 0.25, 0.1}, method.MaxIterations},
		"a bump":                      {[]float64{1, 3, 2, 1}, method.MaxIterations},
		"rising past twice the first": {[]float64{1, 1.2, 1.7, 2.5}, method.Diverged},
		"rising while it oscillates":  {[]float64{1, 0.2, 2, 0.4, 4}, method.Diverged},
		"a million times the first":   {[]float64{1, 2e6}, method.Diverged},
		"not a number":                {[]float64{1, math.NaN()}, method.Diverged},
	} {
		if got := StatusAtEnd(c.changes, method.MaxIterations); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func series(length int, at func(i float64) float64) (changes []float64) {
	for i := range length {
		changes = append(changes, at(float64(i)))
	}
	return changes
}

var soft = method.Limit{Iterations: 100, Soft: true}

func TestOnlyChangesThatShrinkGoOn(t *testing.T) {
	for name, c := range map[string]struct {
		at      func(i float64) float64
		stalled bool
	}{
		"a slow decline":                {func(i float64) float64 { return math.Pow(0.9999, i) }, false},
		"one that would take for ever":  {func(i float64) float64 { return math.Pow(1-1e-6, i) }, true},
		"a decline with waits between":  {func(i float64) float64 { return math.Pow(0.9, i) * max(0, 5-math.Mod(i, 12)) }, false},
		"a decline that has levelled":   {func(i float64) float64 { return max(math.Pow(0.5, i), 1e-9) }, true},
		"a cycle":                       {func(i float64) float64 { return 1 + math.Mod(i, 7) }, true},
		"growth":                        {func(i float64) float64 { return i }, true},
		"standing still without a rest": {func(float64) float64 { return 0 }, true},
	} {
		if Stalled(series(100, c.at), 0, soft) != c.stalled {
			t.Errorf("%s: want stalled to be %v", name, c.stalled)
		}
	}
}

func TestASoftLimitAsksAtEachDoublingSinceTheLastFault(t *testing.T) {
	const lastFault = 30
	var asked []int
	for length := range 900 {
		if Stalled(make([]float64, length), lastFault, soft) {
			asked = append(asked, length-lastFault)
		}
		if Stalled(make([]float64, length), 0, method.Limit{Iterations: 100}) {
			t.Fatalf("a limit that is not soft gave up after %d", length)
		}
	}
	if !slices.Equal(asked, []int{100, 200, 400, 800}) {
		t.Errorf("it asked after %v", asked)
	}
}

func TestScatterIsRarelyTakenForADeclineAndDoesNotHideOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	wentOn := func(rate float64) (count int) {
		for range 1000 {
			if !Stalled(series(100, func(i float64) float64 { return math.Pow(rate, i) * random.ExpFloat64() }), 0, soft) {
				count++
			}
		}
		return count
	}
	if level, declining := wentOn(1), wentOn(0.9); level > 25 || declining < 1000 {
		t.Errorf("of 1000 runs, %d went on round a level, and %d in a decline", level, declining)
	}
}
