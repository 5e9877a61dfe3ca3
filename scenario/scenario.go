package scenario

import (
	"errors"
	"io"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// IsBadInput reports whether err is a fault in a scenario, in a file that it
// names or in an option, as opposed to a failure of the machine or of sdnsim.
func IsBadInput(err error) bool {
	_, ok := errors.AsType[*text.Error](err)
	return ok
}

// Schema returns a JSON Schema of scenario files.
func Schema() ([]byte, error) { return spec.Schema() }

// WriteResults prints results as tables for a terminal.
func WriteResults(w io.Writer, r *results.Results) error { return present.Write(w, present.Results(r)) }

// WriteInspection prints an inspection as tables for a terminal.
func WriteInspection(w io.Writer, i *results.Inspection) error {
	return present.Write(w, present.Inspection(i))
}

// LoadOptions changes how a scenario is read.
type LoadOptions struct {
	// Set holds overrides of the form key=value.
	Set []string
	// DataDir is searched for files that are not beside the scenario.
	DataDir string
	// MaxMemory, if not 0, refuses a generated graph at once if its agents alone
	// would take more bytes. CheckMemory knows more, but needs the graph built.
	MaxMemory int64
}

// Scenario is a checked scenario. It serves one goroutine at a time.
type Scenario struct {
	document *spec.Document
	dataDir  string
	notes    text.Notes      // may repeat itself
	files    map[string]bool // the paths read
	// needs estimates each point's memory. The caches keep only the latest
	// graph and signal, since a sweep may have many large ones.
	needs   []need
	world   cached[*world]
	signals cached[*source]
	banks   map[string]*design
}

// Load reads a scenario, and checks every point of its sweep against the files
// that it names. For bad input, the error names the file, the line and the cause.
func Load(path string, options LoadOptions) (*Scenario, error) {
	var notes text.Notes
	document, err := spec.Load(path, options.Set, &notes)
	if err != nil {
		return nil, err
	}
	s := &Scenario{document: document, notes: notes, dataDir: options.DataDir, files: map[string]bool{}, banks: map[string]*design{}}
	for _, point := range document.Points {
		s.notes = append(s.notes, point.Notes...)
		if err := checkSize(point, options.MaxMemory); err != nil {
			return nil, err
		}
		p, err := s.plan(point)
		if err != nil {
			return nil, err
		}
		s.needs = append(s.needs, p.estimateNeed())
	}
	return s, nil
}

// Len returns the number of runs in the sweep.
func (s *Scenario) Len() int { return len(s.document.Points) }

// Notes returns what the user should know about the input, each point once:
// changes made to a graph, missing readings, and keys that have no effect.
func (s *Scenario) Notes() (notes []string) {
	seen := map[string]bool{}
	for _, note := range s.notes {
		if !seen[note] {
			notes, seen[note] = append(notes, note), true
		}
	}
	return notes
}

func (s *Scenario) note(note string) { s.notes = append(s.notes, note) }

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
