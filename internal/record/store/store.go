// Package store keeps the results of a scenario in a folder.
package store

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"
	"golang.org/x/text/unicode/norm"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The entries of a results folder.
const (
	inputsDir    = "inputs"
	FiguresDir   = "figures"
	ReportFile   = "report.html"
	runsDir      = "runs"
	manifestFile = "manifest.json"
	scenarioFile = "scenario.yaml"
	resultsFile  = "results.json"
	summaryFile  = "summary.csv"
	pooledFile   = "pooled.csv"

	maxStoredSize = 16 << 30
)

var entries = []string{resultsFile, summaryFile, pooledFile, ReportFile, FiguresDir, runsDir, inputsDir, scenarioFile}

// Record is what it takes to repeat a run.
type Record struct {
	Version, Arithmetic string
	Scenario            string
	Notes               []string
	Runs                int
	// Inputs maps the name of each input's copy to the original.
	Inputs   map[string]text.File
	patterns []string
}

// AddFolder returns the folder for the copies of a pattern's files, given by name.
func (r *Record) AddFolder(pattern string, files map[string]text.File) (folder string) {
	if r.Inputs == nil {
		r.Inputs = map[string]text.File{}
	}
	if !slices.Contains(r.patterns, pattern) {
		r.patterns = append(r.patterns, pattern)
	}
	folder = fmt.Sprintf("%s/readings-%d", inputsDir, slices.Index(r.patterns, pattern)+1)
	for name, file := range files {
		r.Inputs[folder+"/"+name] = file
	}
	return folder
}

// AddInput returns the name of a file's copy. Files of one name go in folders, also if they differ in case,
// as they do not on macOS and Windows.
func (r *Record) AddInput(file text.File) (name string) {
	if r.Inputs == nil {
		r.Inputs = map[string]text.File{}
	}
	name = inputsDir + "/" + filepath.Base(file.Path)
	clashes := func(taken string) bool {
		return strings.EqualFold(norm.NFC.String(taken), norm.NFC.String(name)) && r.Inputs[taken].Path != file.Path
	}
	for n := 2; slices.ContainsFunc(slices.Collect(maps.Keys(r.Inputs)), clashes); n++ {
		name = fmt.Sprintf("%s/%d/%s", inputsDir, n, filepath.Base(file.Path))
	}
	r.Inputs[name] = file
	return name
}

// Manifest is the content of manifest.json.
type Manifest struct {
	Format     int      `json:"format"`
	Version    string   `json:"version"`
	Arithmetic string   `json:"arithmetic"`
	Notes      []string `json:"notes"`
	// SHA256 has the digest of the scenario and of each input.
	SHA256 map[string]string `json:"sha256"`
}

// Store is a results folder, locked for one writer. The caller must Close it.
type Store struct {
	Manifest
	dir     string
	held    *flock.Flock
	written map[string]bool // the list of files
	// permissions go to each new file.
	permissions fs.FileMode
	// The series that was saved last is kept, since reading it back would be much of a report's time.
	series    []results.Column
	seriesRun int
}

func (s *Store) path(name string) string      { return filepath.Join(s.dir, filepath.FromSlash(name)) }
func (s *Store) place(name string) text.Place { return text.Place{File: s.path(name)} }

func (s *Store) has(name string) bool {
	_, err := os.Lstat(s.path(name))
	return err == nil
}

// readManifest reads the manifest, and makes sure that sdnsim wrote it.
func (s *Store) readManifest() (*Manifest, error) {
	if !s.has(manifestFile) {
		return nil, s.place("").Errorf("this is not a folder of sdnsim results: it has no %s", manifestFile)
	}
	m, err := readJSON[Manifest](s, manifestFile)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return nil, err
	case err != nil || m.Format < 1 || m.Version == "" || m.Arithmetic == "" || m.SHA256[scenarioFile] == "":
		return nil, s.place("").Errorf("the folder has a %s that sdnsim did not write, or that is damaged; choose another folder", manifestFile)
	case m.Format != results.Format:
		return nil, s.place(manifestFile).Errorf("the results have format %d, but this sdnsim reads format %d", m.Format, results.Format)
	}
	return m, nil
}

// Open opens a folder that a run has written.
func Open(dir string) (*Store, error) {
	s := &Store{dir: dir}
	s.permissions = s.permissionsOfOwn(manifestFile)
	// The first look keeps the lock file out of a folder that is not sdnsim's.
	if _, err := s.readManifest(); err != nil {
		return nil, err
	}
	if err := s.lock(); err != nil {
		return nil, s.abandon(err)
	}
	manifest, err := s.readManifest()
	if err == nil {
		s.Manifest = *manifest
		err = s.readFileList(manifest)
	}
	if err == nil {
		s.permissions &= s.permissionsOfOwn(slices.Collect(maps.Keys(s.written))...)
		err = s.takeOver()
	}
	if err != nil {
		return nil, s.abandon(err)
	}
	return s, nil
}

// Create prepares a folder for a run. One that holds results is refused, unless
// resume finds that they come from the same record or overwrite removes them.
// The user's scenario must survive an overwrite.
func Create(dir string, record Record, resume, overwrite bool, scenario text.File) (*Store, error) {
	sources := slices.Collect(maps.Values(record.Inputs))
	if scenario.Path != "" && scenario.Data == nil {
		sources = append(sources, scenario)
	}
	s := &Store{dir: dir, written: map[string]bool{}, permissions: permissionsFor(dir, sources)}
	if err := s.describe(record); err != nil {
		return nil, err
	}
	if _, err := s.earlierResults(); err != nil {
		return nil, err
	}
	err := s.lock()
	if err == nil {
		err = s.makeRoom(resume, overwrite, record.Runs, sources)
	}
	if err == nil {
		err = s.saveRecord(record)
	}
	if err != nil {
		return nil, s.abandon(err)
	}
	return s, nil
}

// earlierResults returns the manifest of the results in the folder, or nil.
func (s *Store) earlierResults() (*Manifest, error) {
	if info, err := os.Stat(s.dir); err == nil && !info.IsDir() {
		return nil, s.place("").Errorf("--out must name a folder, but this is a file")
	}
	taken := slices.IndexFunc(entries, s.has)
	switch {
	case s.has(manifestFile):
		return s.readManifest()
	case taken >= 0:
		return nil, s.place("").Errorf("the folder has a %s that sdnsim did not write; choose another --out", entries[taken])
	}
	return nil, nil
}

func (s *Store) makeRoom(resume, overwrite bool, runs int, inUse []text.File) error {
	earlier, err := s.earlierResults()
	switch {
	case err != nil:
		return err
	case earlier == nil:
		return s.saveFileList()
	case !resume && !overwrite:
		return s.place("").Errorf("the folder holds earlier results; use --resume to finish them, --overwrite to replace them, or another --out")
	}
	if err := s.readFileList(earlier); err != nil {
		return err
	}
	if resume {
		err = s.checkSameRun(earlier)
	} else {
		err = s.checkOverwrite(inUse, runs)
	}
	if err == nil {
		err = s.takeOver()
	}
	if err == nil && !resume {
		err = s.clear()
	}
	return err
}

func (s *Store) describe(record Record) (err error) {
	digest := sha256.Sum256([]byte(record.Scenario))
	s.Manifest = Manifest{
		Format: results.Format, Version: record.Version, Arithmetic: record.Arithmetic, Notes: append([]string{}, record.Notes...),
		SHA256: map[string]string{scenarioFile: hex.EncodeToString(digest[:])},
	}
	for name, file := range record.Inputs {
		if s.SHA256[name], err = digestOf(file); err != nil {
			break
		}
	}
	return err
}

func digestOf(file text.File) (string, error) {
	hash := sha256.New()
	err := file.CopyTo(hash)
	return hex.EncodeToString(hash.Sum(nil)), err
}

func (s *Store) checkSameRun(earlier *Manifest) error {
	differs := ""
	for _, name := range slices.Sorted(maps.Keys(s.SHA256)) {
		if earlier.SHA256[name] != s.SHA256[name] {
			differs = "a different " + name
		}
	}
	if earlier.Version != s.Version || earlier.Arithmetic != s.Arithmetic {
		differs = fmt.Sprintf("sdnsim %s with %s arithmetic", earlier.Version, earlier.Arithmetic)
	}
	if differs != "" {
		return s.place("").Errorf("cannot resume: the results there come from %s; use --overwrite or another --out", differs)
	}
	// Resuming writes these again.
	for _, name := range slices.Sorted(maps.Keys(s.SHA256)) {
		if digest, err := digestOf(text.File{Path: s.path(name)}); err == nil && digest != s.SHA256[name] {
			return s.place(name).Errorf("cannot resume: this file has been edited since the run began, and the edits would be lost; " +
				"move it out of the folder, or use another --out")
		}
	}
	s.Manifest = *earlier
	return nil
}

func (s *Store) saveRecord(record Record) error {
	if err := s.replace(manifestFile, func(w io.Writer) error { return text.WriteJSON(w, &s.Manifest) }); err != nil {
		return err
	}
	for name, file := range record.Inputs {
		if err := s.Write(name, file.CopyTo); err != nil {
			return err
		}
	}
	return s.Write(scenarioFile, func(w io.Writer) error {
		_, err := io.Copy(w, strings.NewReader(record.Scenario))
		return err
	})
}

// Scenario returns the resolved scenario.
func (s *Store) Scenario() (string, error) {
	return text.Read(s.path(scenarioFile), maxStoredSize)
}
