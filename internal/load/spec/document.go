// Package spec reads scenarios: YAML or Go values in, one checked Point out for
// each combination of the sweep.
package spec

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/config"
)

const (
	// maxPoints limits the size of a sweep, and maxSweepValues the values in
	// all its points together.
	maxPoints      = 10_000
	maxSweepValues = 20_000_000
	// SetFlag begins the Place.File of a value from the command line.
	SetFlag = "--set "
)

// Document is a scenario file with its overrides applied.
type Document struct {
	Path string
	// Keys are the swept keys, and Points their combinations, the last key
	// changing fastest.
	Keys      []string
	Points    []*Point
	Published []Published
	// Notes lists the keys that were given but have no effect in any point.
	Notes []string

	base, sweep, published *Node
	// axes is the sweep, and the seeds of any repeats.
	axes *Node
}

// Point is one combination of the swept values.
type Point struct {
	config.Config
	// Values has the value of each swept key.
	Values []*Node
	// Problem and Design tell rivals apart; see results.Run.
	Problem, Design int

	// ignored lists the keys that were given but have no effect here.
	ignored []ignoredKey

	file string
	root *Node
}

// Load reads a scenario and applies overrides of the form key=value. An
// override of a swept key takes that key out of the sweep.
func Load(file text.File, overrides []string) (*Document, error) {
	source, err := file.Text(maxFileSize)
	if errors.Is(err, text.ErrNotUTF8) || errors.Is(err, text.ErrBinary) {
		return nil, fmt.Errorf("%w; save the scenario as UTF-8", err)
	} else if err != nil {
		return nil, err
	}
	return Parse(file.Path, source, overrides)
}

// Parse is Load for text that has been read already.
func Parse(path, source string, overrides []string) (*Document, error) {
	root, err := parse(path, source, true)
	if err != nil {
		return nil, err
	}
	return newDocument(path, root, overrides)
}

func newDocument(path string, root *Node, overrides []string) (*Document, error) {
	if root.kind == null && len(overrides) > 0 {
		root.kind = mapping // the overrides may say all that is needed
	}
	if root.kind != mapping {
		return nil, root.place.Errorf("a scenario is a mapping with at least the key graph, but this is %s", root.describe())
	}
	root, err := root.nested()
	if err != nil {
		return nil, err
	}
	d := &Document{Path: path, base: root.without("sweep").without("published"), sweep: root.get("sweep"), published: root.get("published")}
	var pinned [][]string
	for _, setting := range overrides {
		more, err := d.set(setting)
		if err != nil {
			return nil, err
		}
		pinned = append(pinned, more...)
	}
	if err := d.expand(pinned); err != nil {
		return nil, err
	}
	d.numberRivals()
	d.noteIgnored()
	return d, d.matchPublished()
}

func (d *Document) set(setting string) (pinned [][]string, err error) {
	key, source, ok := strings.Cut(setting, "=")
	place := text.Place{File: SetFlag + setting}
	if key = strings.TrimSpace(key); !ok || key == "" || strings.TrimSpace(source) == "" {
		return nil, place.Errorf("expected key=value; the value null restores a default")
	}
	value, err := parse(place.File, source, false)
	if err != nil {
		return nil, err
	}
	if d.sweep.absent() {
		d.sweep = &Node{kind: mapping}
	}
	axis, isAxis := strings.CutPrefix(key, "sweep.")
	switch {
	case key == "published":
		d.published = value
	case key == "sweep":
		d.sweep = value
	case d.sweep.kind != mapping:
	case isAxis && value.absent():
		d.sweep = d.sweep.without(axis)
	case isAxis:
		d.sweep = d.sweep.put(axis, value)
	default:
		value.leaves(splitKey(key), func(path []string, _ *Node) {
			pinned = append(pinned, path)
			if setByAnyCase(d.sweep.get(caseKey), path) {
				d.sweep = d.sweep.without(caseKey)
			}
			for _, axis := range d.sweep.keys {
				if swept := splitKey(axis); len(swept) >= len(path) && slices.Equal(swept[:len(path)], path) {
					d.sweep = d.sweep.without(axis)
				}
			}
		})
		d.base, err = d.base.with(splitKey(key), value)
	}
	return pinned, err
}

// expand decodes and checks every point of the sweep.
func (d *Document) expand(pinned [][]string) (err error) {
	if d.sweep.absent() {
		d.sweep = &Node{kind: mapping}
	}
	if d.sweep.kind != mapping {
		return d.sweep.place.Errorf("sweep must map keys to lists of values, not be %s", d.sweep.describe())
	}
	if d.axes, err = d.withRepeats(); err != nil {
		return err
	}
	d.Keys = d.axes.keys
	// Repeats count up from a seed that was set, and do not hide it.
	pinned = slices.DeleteFunc(pinned, func(path []string) bool { return d.axes != d.sweep && path[0] == seedKey })
	count := 1
	for i, axis := range d.axes.items {
		if axis.kind != list || len(axis.items) == 0 {
			return axis.place.Errorf("the sweep over %s needs a list of at least one value, as in %q", d.Keys[i], "solver.radius: [1, 2]")
		}
		if count *= len(axis.items); count > maxPoints {
			return axis.place.Errorf("the sweep has more than the limit of %d points, with any repeats", maxPoints)
		}
	}
	work := 0
	for index := range count {
		p, err := d.point(index, count, pinned)
		if err != nil {
			return err
		}
		if work += p.root.size(); work > maxSweepValues {
			return d.sweep.place.Errorf("the sweep's points hold more than %d values in all; use fewer points or shorter lists", maxSweepValues)
		}
		d.Points = append(d.Points, p)
	}
	return nil
}

func (n *Node) size() int {
	size := 1
	for _, item := range n.items {
		size += item.size()
	}
	return size
}

func (d *Document) point(index, count int, pinned [][]string) (p *Point, err error) {
	root := d.base
	var values []*Node
	for i, axis := range d.axes.items {
		count /= len(axis.items)
		value := axis.items[index/count%len(axis.items)]
		if d.Keys[i] == caseKey && (value.get(caseName).absent() || value.get(caseName).kind != scalar) {
			return nil, value.place.Errorf("each case needs a name and its sections, as in {name: small, solver: {radius: 1}}")
		}
		if root, err = root.with(pathOf(d.Keys[i]), settingsOf(d.Keys[i], value)); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	// A value that the sweep hides would label the run with a setting it lacks.
	expect := func(path []string, value *Node) {
		if value.kind == scalar && root.lookup(path) != value && err == nil {
			err = value.place.Errorf("%s is also set by a key of the sweep, which hides this value", strings.Join(path, "."))
		}
	}
	for i, value := range values {
		settingsOf(d.Keys[i], value).leaves(pathOf(d.Keys[i]), expect)
	}
	for _, path := range pinned {
		if value := d.base.lookup(path); value != nil {
			expect(path, value)
		}
	}
	if err != nil {
		return nil, err
	}
	if p, err = newPoint(d.Path, root); err == nil {
		p.Values = values
	}
	return p, err
}

func newPoint(file string, root *Node) (*Point, error) {
	p := &Point{file: file, root: root}
	return p, p.read("none")
}

// read fills in the point's settings, given the recovery that it has if it names none.
func (p *Point) read(recovery string) error {
	p.Config, p.ignored = config.Config{}, nil
	if err := decode(reflect.ValueOf(&p.Config).Elem(), p.root, "", ""); err != nil {
		return err
	}
	p.Faults.Recovery = cmp.Or(p.Faults.Recovery, recovery)
	p.inferDefaults()
	p.findIgnored(reflect.ValueOf(p.Config), "")
	return p.check()
}

// AllowForGaps makes erasure the point's recovery, unless it names one. A gap would otherwise be taken for 0.
func (p *Point) AllowForGaps() error {
	if p.Has("faults.recovery") || p.erasure() {
		return nil
	}
	return p.BlameGaps(p.read("erasure"))
}

// BlameGaps says, of an error about erasure, why a point has that without naming it.
func (p *Point) BlameGaps(err error) error {
	if err == nil || p.Has("faults.recovery") {
		return err
	}
	return fmt.Errorf("%w. It is in use because the readings have gaps; with faults.recovery: none they are taken for 0", err)
}

// Has reports whether a key was given.
func (p *Point) Has(key string) bool { return !p.root.lookup(splitKey(key)).absent() }

// Sweeps reports whether a key has its value from the sweep.
func (p *Point) Sweeps(key string) (swept bool) {
	value := p.root.lookup(splitKey(key))
	for _, chosen := range p.Values {
		chosen.leaves(nil, func(_ []string, leaf *Node) { swept = swept || leaf == value })
	}
	return swept
}

// At returns where a key was given, or failing that its nearest section.
func (p *Point) At(key string) text.Place {
	for path := splitKey(key); len(path) > 0; path = path[:len(path)-1] {
		if n := p.root.lookup(path); n != nil {
			return n.place
		}
	}
	return text.Place{File: p.file}
}
