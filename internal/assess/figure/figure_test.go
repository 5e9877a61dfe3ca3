package figure

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// numbersIn visits each Number of a struct, with its path.
func numbersIn(value reflect.Value, path string, visit func(path string, n reflect.Value)) {
	switch {
	case value.Type() == reflect.TypeFor[results.Number]():
		visit(path, value)
	case value.Type() == reflect.TypeFor[[]results.Number]():
		if value.Len() == 0 {
			value.Set(reflect.ValueOf([]results.Number{0}))
		}
		visit(path, value.Index(0))
	case value.Kind() == reflect.Struct:
		for field, inner := range value.Fields() {
			numbersIn(inner, path+"."+field.Name, visit)
		}
	}
}

func TestEveryFigureIsDeclaredAndSoReduced(t *testing.T) {
	var low, high results.Figures
	numbersIn(reflect.ValueOf(&low).Elem(), "", func(_ string, n reflect.Value) { n.SetFloat(1) })
	numbersIn(reflect.ValueOf(&high).Elem(), "", func(_ string, n reflect.Value) { n.SetFloat(3) })
	mean := reduced(&low, &high).By((*Tally).Mean)
	numbersIn(reflect.ValueOf(&mean).Elem(), "", func(path string, n reflect.Value) {
		// Only Busiest has a radio's figures.
		ofRadio := strings.HasPrefix(path, ".RecoveryTraffic.Load.Radio") || path == ".RecoveryTraffic.Load.Energy"
		if n.Float() != 2 && !ofRadio {
			t.Errorf("Figures%s is reduced to %v; declare it in declarations.go", path, n.Float())
		}
	})
}

func TestEveryPooledFigureIsDeclared(t *testing.T) {
	var p results.Pool
	var c results.Costs
	for _, f := range All {
		if f.Pooled != nil {
			f.Pooled(&p).Mean++
		}
	}
	for _, f := range Costs {
		f.PooledPrice(&c).Mean++
	}
	// Package study works these out from verdicts, from sums and from rivals.
	p.MetTolerance.Mean, p.WrongAnswer.Mean, p.TrialsMet.Mean, p.ShotsUndone.Mean, p.EstimatedGain.Mean, p.Ratio.Mean = 1, 1, 1, 1, 1, 1
	for _, fields := range []reflect.Value{reflect.ValueOf(p), reflect.ValueOf(c)} {
		for field, value := range fields.Fields() {
			if e, ok := reflect.TypeAssert[results.Estimate](value); ok && e.Mean != 1 {
				t.Errorf("%s is declared %v times", field.Name, e.Mean)
			}
		}
	}
}

func TestATrialThatEndsEarlyKeepsItsErrorButHasNoMoreChanges(t *testing.T) {
	short := &results.Figures{Error: []results.Number{4}, Change: []results.Number{4}}
	long := &results.Figures{Error: []results.Number{2, 1}, Change: []results.Number{2, 1}}
	got := reduced(short, long).By((*Tally).Mean)
	if !slices.Equal(got.Error, []results.Number{3, 2.5}) || !slices.Equal(got.Change, []results.Number{3, 1}) {
		t.Errorf("the errors are %v, and the changes %v", got.Error, got.Change)
	}
}

func TestAFigureIsReducedOverTheTrialsThatHaveIt(t *testing.T) {
	hit := &results.Figures{
		Faults: results.Faults{Affected: 4, AffectedRadius: 3}, Traffic: map[string]results.Traffic{"request": {Dropped: 6}},
	}
	spared := &results.Figures{Faults: results.Faults{AffectedRadius: Missing}}
	got := reduced(hit, spared).By((*Tally).Mean)
	if got.Faults.Affected != 2 || got.Faults.AffectedRadius != 3 || got.Traffic["request"].Dropped != 3 {
		t.Errorf("got %+v and %+v", got.Faults, got.Traffic)
	}
}

func reduced(trials ...*results.Figures) *Reduction {
	r := new(Reduction)
	for _, trial := range trials {
		r.Add(trial)
	}
	return r
}

func TestCurvesOfAnyLengthsAreReducedAsIfAllWereKept(t *testing.T) {
	random := rand.New(rand.NewPCG(33, 2))
	trials := make([]*results.Figures, 40)
	for i := range trials {
		trials[i] = new(results.Figures)
		for range 1 + random.IntN(9) {
			trials[i].Error = append(trials[i].Error, results.Number(1e6+random.NormFloat64()))
		}
	}
	all := reduced(trials...)
	means, deviations := all.By((*Tally).Mean).Error, all.By((*Tally).Deviation).Error
	for i := range 9 {
		held := lists.Map(trials, func(trial *results.Figures) float64 { return float64(trial.Error[min(i, len(trial.Error)-1)]) })
		if mean, deviation := stat.MeanStdDev(held, nil); math.Abs(float64(means[i])-mean)+math.Abs(float64(deviations[i])-deviation) > 1e-8 {
			t.Errorf("entry %d is %v ± %v, want %v ± %v", i, means[i], deviations[i], mean, deviation)
		}
	}
}
