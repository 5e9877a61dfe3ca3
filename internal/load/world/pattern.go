package world

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/spec"
)

const wildcards = "*?["

// notData matches the names of files that come with an archive and hold no readings.
var notData = regexp.MustCompile(`(?i)^(\.|readme|lisez|licen[cs]e|changelog|~\$)`)

// Matches is the files of a pattern.
type Matches struct {
	// Pattern and the keys of Files are relative to the last folder that has no wildcard.
	Pattern string
	Files   map[string]text.File
}

// Matched returns the files that a pattern has given, or nil.
func (f *Files) Matched(pattern string) *Matches { return f.patterns[pattern] }

// part is one file of readings. name is what tells it from the others of its pattern.
type part struct {
	text.File
	name string
}

// openAll returns the files of signal.path, and a name for them all.
func (f *Files) openAll(p *spec.Point, notes *text.Notes) (name string, parts []part, err error) {
	name = p.Signal.Path
	file, err := f.open(p, "signal.path", name, p.Signal.Source)
	if err == nil || !strings.ContainsAny(name, wildcards) {
		return file.Path, []part{{File: file}}, err
	}
	slashed := filepath.ToSlash(name)
	fixed := strings.LastIndex(slashed[:strings.IndexAny(slashed, wildcards)], "/") + 1
	m := &Matches{Pattern: slashed[fixed:], Files: map[string]text.File{}}
	for _, folder := range f.folders(name, p.At("signal.path")) {
		root := join(folder, name[:fixed])
		names, badPattern := fs.Glob(os.DirFS(root), m.Pattern)
		if badPattern != nil {
			return "", nil, p.At("signal.path").Errorf("signal.path: %w", badPattern)
		}
		for _, match := range f.onlyData(p, root, names, notes) {
			file := text.File{Path: filepath.Join(root, match)}
			m.Files[match] = file
			parts = append(parts, part{file, wildPart(m.Pattern, match)})
		}
		if parts != nil {
			if f.patterns == nil {
				f.patterns = map[string]*Matches{}
			}
			f.patterns[name] = m
			return filepath.Join(root, m.Pattern), parts, nil
		}
	}
	return "", nil, err
}

// onlyData leaves out folders, the graph's own files, and those about the data. It
// sorts the rest with their numbers by value, so that day2 comes before day10.
func (f *Files) onlyData(p *spec.Point, root string, names []string, notes *text.Notes) []string {
	graph, _ := f.locate(p.Graph.Path, p.At("graph.path"))
	positions, _ := f.locate(p.Graph.Coordinates, p.At("graph.coordinates"))
	names = slices.DeleteFunc(names, func(name string) bool {
		full := filepath.Join(root, name)
		if info, err := os.Stat(full); err == nil && info.IsDir() {
			return true
		}
		skipped := notData.MatchString(path.Base(name)) || full == graph.Path || full == positions.Path
		if skipped {
			notes.Add(full, "left out of the readings")
		}
		return skipped
	})
	collate.New(language.Und, collate.Numeric).SortStrings(names)
	return names
}

// wildPart returns what the wildcards of a pattern stand for in a name.
func wildPart(pattern, name string) string {
	name = strings.TrimPrefix(name, pattern[:strings.IndexAny(pattern, wildcards)])
	suffix := pattern[strings.LastIndexAny(pattern, "*?]")+1:]
	if suffix == "" {
		suffix = path.Ext(name)
	}
	return strings.TrimSuffix(name, suffix)
}
