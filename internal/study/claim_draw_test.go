package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// sketch is a scenario that can be written in several ways.
type sketch struct {
	// settings has overrides, in which U(x) is x in the signal's unit.
	settings []string
	axes     []axis
	signal   []float64
	// scales is false if a key is given whose meaning differs between solvers.
	scales bool
}

// axis is a swept key of a section. label is how a finding names one of its values.
type axis struct {
	section, key, label string
	values              []string
}

var axes = []axis{
	{"solver", "radius", "r = ", []string{"0", "1", "2"}},
	{"solver", "radius", "r = ", []string{"1", "2"}},
	{"solver", "kind", "", []string{"local", "chebyshev"}},
	{"solver", "kind", "", []string{"local", "async", "chebyshev"}},
	{"solver", "damping", "damping = ", []string{"1", "0.7"}},
	{"solver", "stop", "stop = ", []string{"local", "final"}},
	{"solver", "updates", "", []string{"increments", "totals"}},
	{"graph", "vertices", "N = ", []string{"16", "25", "49"}},
	{"bank", "order", "n = ", []string{"1", "2"}},
	{"bank", "synthesis", "", []string{"bezout", "least-squares"}},
	{"subband.highpass", "kind", "", []string{"garrote", "soft", "hard"}},
	{"faults", "recovery", "recovery = ", []string{"none", "erasure"}},
	{"faults", "repair", "repair = ", []string{"none", "parity"}},
	{"network", "loss", "loss = ", []string{"0", "0.05"}},
	{"network", "cut_fraction", "cut fraction = ", []string{"0.05", "0.2"}},
	{"faults.crash.0", "fraction", "crash fraction = ", []string{"0.01", "0.1", "0.3"}},
}

const vertices = 25

// drawSketch draws from every section of a scenario. Some of its keys do not go together.
func drawSketch(random *rand.Rand) sketch {
	var s sketch
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	// set gives a key one of some values, once in so many times.
	set := func(key string, times int, values ...string) bool {
		given := random.IntN(times) == 0
		if given {
			s.settings = append(s.settings, key+"="+pick(values...))
		}
		return given
	}
	for _, i := range random.Perm(len(axes))[:random.IntN(3)] {
		if !slices.ContainsFunc(s.axes, func(a axis) bool { return a.section == axes[i].section && a.key == axes[i].key }) {
			s.axes = append(s.axes, axes[i])
		}
	}
	for range vertices {
		s.signal = append(s.signal, 1+random.Float64())
	}
	s.settings = []string{fmt.Sprint("seed=", random.IntN(1000)), fmt.Sprint("graph.vertices=", vertices)}
	set("graph", 2, "{kind: grid}", "{kind: ring}", "{kind: knn, k: 3, weights: gaussian}")
	set("repeats", 2, "2", "4")
	set("trials", 4, "2", "3")
	set("accuracy", 4, "1e-2", "3e-5")
	if set("noise", 2, "{kind: gaussian, level: U(0.3)}") {
		set("signal.noise_sd", 3, "U(0.3)")
	}
	set("subband.highpass", 2, "{level: U(0.2)}", "{kind: soft, level: U(0.1)}", "{kind: garrote, level: U(2)}")
	set("bank", 3, "{order: 2}", "{levels: 2}", "{scaling: none}", "{synthesis: bezout}", "{kind: pyramid, levels: 2}", "{kind: osgfb}")
	set("solver.kind", 6, "async", "chebyshev")
	set("solver.radius", 2, "0", "1", "1")
	set("solver.stop", 8, "final", "fixed")
	set("solver.damping", 8, "0.7", "1.3")
	set("solver.updates", 4, "totals")
	set("solver.patience", 10, "2")
	set("solver.max_iterations", 1, "6", "40", "40")
	s.scales = !set("solver.tolerance", 4, "1e-2", "1e-6") && !s.sweepsSize()
	set("network", 4, "{loss: 0.02}", "{link_loss: 0.05, retries: 2}", "{loss: 0.1, burst: 3}", "{jitter: 1, deadline: 5}")
	set("network", 6, "{cut_fraction: 0.1}", "{cut_fraction: 0.1, routing: fixed}")
	set("network.max_detour", 6, "0")
	set("network.delivery", 5, "multicast", "broadcast")
	if set("network.bitrate", 5, "1000") {
		set("network.channel", 2, "shared")
	}
	set("network.frame", 6, "60", "127")
	set("network.energy", 6, "{battery: 10}", "{battery: 10, idle: 50}", "{battery: 10, idle: 50, interval: 600}")
	set("network.clocks", 6, "{spread: 0.3}", "{period: 8, slow_fraction: 0.1, slow_factor: 3}")
	crashes := []string{"[{fraction: 0.1}]", "[{fraction: 0.1, at: start}]", "[{fraction: 0.2, relays: false}]",
		"[{fraction: 0.1, at: 2, pick: degree}]", "[{fraction: 0.1, at: 2, until: 4}]", "[{region: {hops: 1}, relays: false}]"}
	if slices.ContainsFunc(s.axes, func(a axis) bool { return a.section == "faults.crash.0" }) {
		set("faults.crash", 1, crashes[:5]...)
	} else {
		set("faults.crash", 3, crashes...)
	}
	set("faults.shot", 5, "[{fraction: 0.1, amplitude: U(2)}]", "[{fraction: 0.05, amplitude: U(1), target: highpass}]")
	set("faults.recovery", 3, "erasure")
	set("faults.repair", 8, "parity")
	set("faults.spike_level", 10, "U(0.7)")
	return s
}

// sweepsSize reports whether the sketch cannot have its own signal.
func (s sketch) sweepsSize() bool {
	return slices.ContainsFunc(s.axes, func(a axis) bool { return a.key == "vertices" })
}

// writing is one way to write a sketch.
type writing struct {
	unit float64
	// reversed turns the sweep round, and inSections sweeps whole sections in place of their keys.
	reversed, inSections bool
	more                 []string
}

var inUnit = regexp.MustCompile(`U\(([\d.]+)\)`)

func (s sketch) overrides(w writing) (overrides []string) {
	for _, setting := range slices.Concat(s.settings, w.more) {
		overrides = append(overrides, inUnit.ReplaceAllString(setting, fmt.Sprintf("${1}e%.0f", math.Log10(w.unit))))
	}
	swept := slices.Clone(s.axes)
	if w.reversed {
		slices.Reverse(swept)
	}
	spelt := map[string]bool{}
	for _, a := range swept {
		key, values := a.section+"."+a.key, slices.Clone(a.values)
		if w.reversed {
			slices.Reverse(values)
		}
		if w.inSections && !spelt[a.section] {
			key, spelt[a.section] = a.section, true
			for i, value := range values {
				values[i] = fmt.Sprintf("{%s: %s}", a.key, value)
			}
		}
		overrides = append(overrides, fmt.Sprintf("sweep.%s=[%s]", key, strings.Join(values, ", ")))
	}
	return overrides
}

// run returns nil if the keys do not go together.
func (s sketch) run(t *testing.T, w writing) *results.Results {
	t.Helper()
	signal := floats.ScaleTo(make([]float64, len(s.signal)), w.unit, s.signal)
	options := scenario.LoadOptions{Set: s.overrides(w), Data: &scenario.Data{Signals: [][]float64{signal}}}
	if s.sweepsSize() || s.signal == nil {
		options.Data = nil
	}
	loaded, err := scenario.Parse("s.yaml", nil, options)
	if scenario.IsBadInput(err) {
		return nil
	} else if err != nil {
		t.Fatal(err)
	}
	r, err := loaded.Run(t.Context(), scenario.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}
