package spec

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/agent/rivals"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

const ring = "graph: {kind: ring, vertices: 9}\n"

func mustParse(t *testing.T, source string, set ...string) *Document {
	t.Helper()
	d, err := Parse("s.yaml", source, set)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestNumbersAndDefaults(t *testing.T) {
	p := mustParse(t, "graph: {vertices: 1e3}\nnoise: {level: 1/32}\nsolver:\n  tolerance: 1e-9\n  stop: FIXED\n"+
		"faults: {crash: [{vertices: [007, a]}]}").Points[0]
	got := fmt.Sprintln(p.Graph.Kind, p.Graph.Vertices, p.Noise, p.Solver.Tolerance, p.Solver.Stop, *p.Solver.Radius, p.Bank.Scaling,
		p.Faults.Crash[0].Vertices, *p.Faults.Crash[0].Relays)
	if want := "rgg 1000 {uniform 0.03125} 1e-09 fixed 2 degree [007 a] true\n"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestSweepsAndOverrides(t *testing.T) {
	const source = ring + "solver: {radius: 7}\nsweep:\n  bank.order: [1, 2]\n  solver.radius: [0, 3]\n"
	for want, set := range map[string][]string{
		"1/0 1/3 2/0 2/3 ": nil, "1/5 2/5 ": {"solver.radius=5"}, "1/2 2/2 ": {"solver=null"}, "3/0 3/3 ": {"bank={order: 3}"},
		"1/4 2/4 ": {"sweep.solver.radius=[4]"}, "1/7 ": {"sweep=null"}, "1/7 2/7 ": {"sweep.solver.radius=null"},
	} {
		got := ""
		for _, p := range mustParse(t, source, set...).Points {
			got += fmt.Sprintf("%d/%d ", p.Bank.Order, *p.Solver.Radius)
		}
		if got != want {
			t.Errorf("%v: got %s, want %s", set, got, want)
		}
	}
	d := mustParse(t, ring+"faults: {crash: [{at: 3}]}\nsweep:\n  faults.crash[0].fraction: [0.25]")
	if crash := d.Points[0].Faults.Crash[0]; *crash.Fraction != 0.25 || crash.At != 3 {
		t.Errorf("got %+v", crash)
	}
}

var badScenarios = map[string]string{
	`s.yaml:3: unknown key "solver.raduis"; did you mean "solver.radius"?`: ring + "solver:\n  raduis: 2",
	`s.yaml:2: unknown key "tolerance"; did you mean "solver.tolerance"`:   ring + "tolerance: 2",
	`s.yaml:3: unknown key "bank.oder"; did you mean "bank.order"?`:        ring + "sweep:\n  bank.oder: [1]",
	`s.yaml:2: solver.radius must be a whole number, at least 0`:           ring + "solver: {radius: 1.5}",
	`s.yaml:5: network.loss must be a number, at least 0, at most 1`:       ring + "sweep:\n  network.loss:\n  - 0\n  - 2",
	`s.yaml:2: noise.level must be a number`:                               ring + "noise: {level: 1/0}",
	`s.yaml:2: trials must be a whole number`:                              ring + "trials: .inf",
	`s.yaml:2: solver.stop must be one of local, final, fixed (the neares`: ring + "solver: {stop: fixd}",
	`s.yaml:2: solver must be a mapping`:                                   ring + "solver: local",
	`s.yaml:2: this is not valid YAML`:                                     ring + "graph: {}",
	`s.yaml:3: a second YAML document`:                                     ring + "---\n" + ring,
	`s.yaml: the key graph is missing`:                                     "seed: 1",
	`s.yaml: a scenario is a mapping`:                                      "",
	`s.yaml:2: the alias *a has no anchor`:                                 ring + "seed: *a",
	`s.yaml:2: faults.crash.0 needs exactly one`:                           ring + "faults: {crash: [{vertices: [1], fraction: 0.1}]}",
	`s.yaml:2: subband.highpass.noise_multiple multiplies`:                 ring + "subband: {highpass: {noise_multiple: 3}}",
	`s.yaml:3: this synthesis uses fixed filters`: ring +
		"bank: {synthesis: bezout}\nfaults: {recovery: erasure, crash: [{fraction: 0.1}]}",
	`s.yaml:3: erasure recovery and parity repair over links that lose`: ring +
		"network: {loss: 0.1}\nsolver: {updates: increments}\nfaults: {recovery: erasure}",
	`s.yaml:2: solver.radius is also set by a key of the sweep`: ring + "sweep: {solver.radius: [1], solver: [{radius: 2}]}",
	`s.yaml:2: the YAML is nested more than`:                    ring + "seed: " + strings.Repeat("[", 100_000),
	`s.yaml:2: the sweep has more than the limit`: ring + "sweep: {seed: &a [" +
		strings.Repeat("1,", 101) + "1], trials: *a}",
	`s.yaml:7: the aliases expand to more than`: "a: &a [1,1,1,1,1,1,1,1]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a]\n" +
		"c: &c [*b,*b,*b,*b,*b,*b,*b,*b]\n" +
		"d: &d [*c,*c,*c,*c,*c,*c,*c,*c]\ne: &e [*d,*d,*d,*d,*d,*d,*d,*d]\nf: &f [*e,*e,*e,*e,*e,*e,*e,*e]\ng: [*f,*f,*f,*f]",
}

func TestBadScenariosNameTheLineAndTheCause(t *testing.T) {
	for want, source := range badScenarios {
		if _, err := Parse("s.yaml", source, nil); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestAKeyOfAnotherKindIsNoted(t *testing.T) {
	notes := mustParse(t, "graph:\n  kind: ring\n  vertices: 9\n  radius: 2").Notes
	if want := "[s.yaml:4: graph.radius has no effect when graph.kind is ring]"; fmt.Sprint(notes) != want {
		t.Errorf("got %v", notes)
	}
}

// A scenario that is accepted must mean the same once it has been written out.
func FuzzParse(f *testing.F) {
	f.Add(ring +
		"title: \"a: b\"\nsubband: {lowpass: &o {level: 1/8}, highpass: {<<: *o, kind: soft}}\nsweep: {solver: [{radius: 1}, {kind: chebyshev}]}")
	f.Add("graph: {path: a b.csv, add_edges: [['=1', null_]]}\nfaults:\n  shot:\n  - region: {center: -1}\n" +
		"published: [{label: x, field: error, over: seed, at: [1], values: [2]}]")
	for _, source := range badScenarios {
		f.Add(source[:min(len(source), 500)])
	}
	f.Fuzz(func(t *testing.T, source string) {
		d, err := Parse("s.yaml", source, nil)
		if _, placed := errors.AsType[*text.Error](err); placed {
			return
		} else if err != nil {
			t.Fatalf("the error has no place: %v", err)
		}
		resolved := d.Resolved(func(string, text.Place) string { return "" })
		again, err := Parse("r.yaml", resolved, nil)
		if err != nil {
			t.Fatalf("%v in\n%s", err, resolved)
		}
		for i, p := range d.Points {
			if !reflect.DeepEqual(p.Config, again.Points[i].Config) {
				t.Fatalf("%+v became %+v in\n%s", p.Config, again.Points[i].Config, resolved)
			}
		}
	})
}

func TestTheLimitOnAPyramidsLevelsIsTheMethodsOwn(t *testing.T) {
	for levels, refused := range map[int]bool{rivals.MaxPyramidLevels: false, rivals.MaxPyramidLevels + 1: true} {
		yaml := fmt.Sprintf("graph: {kind: ring, vertices: 8}\nbank: {kind: pyramid, levels: %d}", levels)
		if _, err := Parse("s.yaml", yaml, nil); (err != nil) != refused {
			t.Errorf("%d levels: %v", levels, err)
		}
	}
}

func TestYAMLAsItsSpecificationReadsIt(t *testing.T) {
	const ring = "graph: {kind: ring, vertices: 8}\n"
	for _, source := range []string{
		"%YAML 1.2\n---\n" + ring + "...\n", "---\n# nothing\n---\n" + ring + "---\n", "graph: {kind:\tring\t, vertices: 8}",
	} {
		if got := mustParse(t, source).Points[0].Graph; got.Kind != "ring" || got.Vertices != 8 {
			t.Errorf("%q gives %+v", source, got)
		}
	}
	if got := mustParse(t, ring+"title: two\twords").Points[0].Title; got != "two words" {
		t.Errorf("the title is %q", got)
	}
	merged := mustParse(t, ring+"sweep: {solver: [&a {radius: 1}, &b {radius: 3, damping: 0.5}, {<<: [*a, *b]}]}").Points[2].Solver
	if *merged.Radius != 1 || merged.Damping != 0.5 {
		t.Errorf("the merged solver is %+v", merged)
	}
}
