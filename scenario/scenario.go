package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/assess/inspect"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/show/present"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/config"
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

// WriteResults prints the findings for a terminal, and then one table of the figures that
// matter to the study.
func WriteResults(w io.Writer, r *results.Results) error {
	s := study.New(r)
	return present.Write(w, s.Findings, present.Summary(s))
}

// WriteDetails is WriteResults with every finding and every table.
func WriteDetails(w io.Writer, r *results.Results) error {
	s := study.New(r)
	return present.Write(w, s.Findings, present.Details(s, present.Keys))
}

// WriteInspection prints an inspection as tables for a terminal.
func WriteInspection(w io.Writer, i *results.Inspection) error {
	return present.Write(w, nil, present.Inspection(i))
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
	// Data, if not nil, takes the place of the scenario's files.
	Data *Data
	// Algorithms are the program's own. The key method.name picks one, by default
	// the first.
	Algorithms []rounds.Algorithm
}

// Scenario is a checked scenario. It serves one goroutine at a time.
type Scenario struct {
	file     text.File
	document *spec.Document
	planner  *plan.Planner
	needs    []plan.Need // of each point
}

// Load reads a scenario, and checks every point of its sweep against the files
// that it names. For bad input, the error names the file, the line and the cause.
func Load(path string, options LoadOptions) (*Scenario, error) {
	return loadYAML(text.File{Path: path}, options)
}

// Parse is Load for YAML in memory. Messages call it by name, and it is taken to
// lie beside a file of that name.
func Parse(name string, yaml []byte, options LoadOptions) (*Scenario, error) {
	return loadYAML(text.File{Path: name, Data: append([]byte{}, yaml...)}, options)
}

// New is Load for Go values. Paths are relative to the current folder.
func New(values config.Config, options LoadOptions) (*Scenario, error) {
	return load(text.File{}, options, func(overrides []string) (*spec.Document, error) {
		return spec.FromValues(values, overrides)
	})
}

func loadYAML(file text.File, options LoadOptions) (*Scenario, error) {
	return load(file, options, func(overrides []string) (*spec.Document, error) {
		return spec.Load(file, overrides)
	})
}

type reader = func(overrides []string) (*spec.Document, error)

func load(file text.File, options LoadOptions, read reader) (*Scenario, error) {
	supplied, err := options.Data.supplied()
	if err != nil {
		return nil, err
	}
	planner := &plan.Planner{Algorithms: options.Algorithms}
	beside, _ := filepath.Split(file.Path) // which, unlike Dir, leaves ".." for the system to follow
	planner.Files = world.Files{Dir: cmp.Or(beside, "."), DataDir: options.DataDir, Supplied: *supplied}
	document, err := read(slices.Concat(supplied.Overrides, options.Set))
	if err != nil {
		return nil, err
	}
	s := &Scenario{file: file, document: document, planner: planner}
	planner.Notes = append(planner.Notes, document.Notes...)
	heeded := map[string]bool{} // by swept key, whether any point's method reads it
	for _, point := range document.Points {
		if err := errors.Join(supplied.CheckUsed(point), plan.CheckSize(point, options.MaxMemory)); err != nil {
			return nil, err
		}
		p, err := planner.Plan(point)
		if err != nil {
			return nil, err
		}
		s.needs = append(s.needs, p.Need())
		for _, swept := range words.Settings(document.Params(point), document.Keys) {
			heeded[swept.Key] = heeded[swept.Key] || !p.Ignores(swept.Key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(heeded)) {
		if !heeded[key] {
			planner.Note(fmt.Sprintf("%s: warning: the sweep varies %s, which the method ignores", document.Points[0].At(key), key))
		}
	}
	return s, nil
}

// Inspect describes each different graph and bank in the sweep, and predicts
// the cost of each radius. dimension is the Beurling dimension for the bounds,
// or 0 to estimate it.
func (s *Scenario) Inspect(ctx context.Context, dimension int) (*results.Inspection, error) {
	return inspect.Sweep(ctx, s.document, s.planner, dimension)
}

// WriteFiles prints how each file was read: its format, what its columns became, its first few
// edges, positions or readings, and the counts. A misread should be plain at a glance.
func (s *Scenario) WriteFiles(w io.Writer) error {
	const most = 4 // so that it fits one screen
	var all []string
	for _, point := range s.document.Points {
		paragraphs, err := s.planner.Describe(point)
		if err != nil {
			return err
		}
		paragraphs = slices.DeleteFunc(paragraphs, func(p string) bool { return slices.Contains(all, p) })
		if len(all) > 0 && len(all)+len(paragraphs) > max(most, len(all)) {
			all = append(all, "Later runs read other files, or read these in other ways.\n")
			break
		}
		all = append(all, paragraphs...)
	}
	_, err := io.WriteString(w, strings.Join(append(all, ""), "\n"))
	return err
}

// Len returns the number of runs in the sweep.
func (s *Scenario) Len() int { return len(s.document.Points) }

// Notes returns what the user should know about the input, each point once:
// changes made to a graph, missing readings, and keys that have no effect.
func (s *Scenario) Notes() (notes []string) {
	seen := map[string]bool{}
	for _, note := range s.planner.Notes {
		if !seen[note] {
			notes, seen[note] = append(notes, note), true
		}
	}
	return notes
}
