package study_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// companions has what some keys need beside them.
var companions = map[string][]string{
	"faults.crash.0.until": {"faults.crash=[{fraction: 0.2}]"},
	"network.energy.sleep": {"network.energy={battery: 10, interval: 600}"},
	"graph.rows":           {"graph.vertices=null", "graph.columns=5"},
	"graph.columns":        {"graph.vertices=null", "graph.rows=5"},
}

// ends returns the overrides that put each key of a section at each end of its range. It leaves out the keys
// for files, and the largest counts, which are limits of size and would only take long.
func ends(section reflect.Type, prefix string) (all [][]string) {
	const largestCount = 4000
	for _, f := range spec.Fields(section) {
		key, element := prefix+f.Tag.Get("key"), f.Type
		for ; element.Kind() == reflect.Pointer || element.Kind() == reflect.Slice; element = element.Elem() {
			if element.Kind() == reflect.Slice && element.Elem().Kind() == reflect.Struct {
				key += ".0"
			}
		}
		if element.Kind() == reflect.Struct {
			all = append(all, ends(element, key+".")...)
		}
		needs := companions[key]
		if kind, _, _ := strings.Cut(f.Tag.Get("for"), " "); kind == "file" {
			continue
		} else if kind != "" {
			needs = append([]string{prefix + "kind=" + kind}, needs...)
		}
		for _, end := range []string{f.Tag.Get("min"), f.Tag.Get("max")} {
			value, err := strconv.ParseFloat(end, 64)
			if f.Type.Kind() == reflect.Slice {
				end = "[" + end + "]"
			}
			if err == nil && (element.Kind() == reflect.Float64 || value <= largestCount) {
				all = append(all, slices.Concat(needs, []string{key + "=" + end}))
			}
		}
	}
	return all
}

func TestEveryFindingHoldsAtTheEndsOfEveryRange(t *testing.T) {
	const mostDraws = 60
	for i, end := range ends(reflect.TypeFor[config.Config](), "") {
		t.Run(end[len(end)-1], func(t *testing.T) {
			t.Parallel()
			random, ran := rand.New(rand.NewPCG(42, uint64(i))), 0
			for draws := 0; draws < mostDraws && ran < effort.Of(1, 3); draws++ {
				s, atEnd := drawSketch(random), writing{unit: 1, more: end}
				s.axes, s.signal = nil, nil
				t.Logf("%q", s.overrides(atEnd))
				if r := s.run(t, atEnd); r != nil {
					checkStudy(t, r, nil)
					ran++
				}
			}
			if ran == 0 {
				t.Error("every scenario was refused")
			}
		})
	}
}
