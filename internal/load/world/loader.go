package world

import (
	"encoding/json"
	"fmt"
	"sync"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Loader builds the graph and signals of one point after another. It keeps only
// the latest of each, since a sweep may have many large ones.
type Loader struct {
	Files Files
	// Notes is what the user should know of the input. It may repeat itself.
	Notes    text.Notes
	world    cached[*World]
	signals  cached[*Source]
	matrices cached[*bank.Matrices]
}

// Note adds a note that is about no file.
func (l *Loader) Note(note string) { l.Notes = append(l.Notes, note) }

// KeyOf identifies a section of a scenario by its contents.
func KeyOf[Section config.Graph | config.Signal | config.Bank](section Section) string {
	encoded, _ := json.Marshal(section) // plain data with finite numbers
	return string(encoded)
}

func signalKey(p *spec.Point) string {
	signal := p.Signal
	signal.NoiseSD = 0 // which changes no value
	return KeyOf(signal)
}

// IsRandom reports whether a graph depends on the seed.
func IsRandom(g config.Graph) bool {
	return (g.Kind == "rgg" || g.Kind == "knn") && g.Coordinates == ""
}

// Load returns the graph and the signals of a point.
func (l *Loader) Load(p *spec.Point) (*World, *Source, error) {
	key := KeyOf(p.Graph) + p.Encoding
	if IsRandom(p.Graph) {
		key += fmt.Sprint(*p.Seed)
	}
	if fromFiles(p) || p.Signal.Unmatched != "" {
		key += signalKey(p)
	}
	w, err := l.world.get(key, func() (*World, error) {
		w := &World{Key: key, dimension: p.Graph.Dimension, samples: map[int]*Sample{}}
		w.Growth = sync.OnceValue(func() network.Growth { return w.Graph.Growth() })
		w.Centre = sync.OnceValue(func() Centre { return findCentre(w.Graph) })
		w.Drawing = sync.OnceValue(func() []network.Point { return drawLayout(w.Graph) })
		return w, l.build(w, p)
	})
	if err != nil {
		return nil, nil, err
	}
	if w.readings != nil {
		return w, w.readings.first(p.Trials), nil
	}
	source, err := l.signals.get(key+signalKey(p), func() (*Source, error) { return w.generate(p) })
	return w, source, err
}

// cached remembers the last value built.
type cached[T any] struct {
	key   string
	value T
}

func (c *cached[T]) get(key string, build func() (T, error)) (T, error) {
	if key != c.key {
		*c = cached[T]{} // let the old value go before the new one is built
		value, err := build()
		if err != nil {
			return value, err
		}
		*c = cached[T]{key, value}
	}
	return c.value, nil
}
