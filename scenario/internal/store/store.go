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

	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The entries of a results folder.
const (
	InputsDir    = "inputs"
	FiguresDir   = "figures"
	ReportFile   = "report.html"
	runsDir      = "runs"
	manifestFile = "manifest.json"
	scenarioFile = "scenario.yaml"
	resultsFile  = "results.json"
	summaryFile  = "summary.csv"

	maxStoredSize = 16 << 30
)

// entries ends with the manifest, so a folder half removed is still known as ours.
var entries = []string{resultsFile, summaryFile, ReportFile, FiguresDir, runsDir, InputsDir, scenarioFile, manifestFile}

// Record is what it takes to repeat a run.
type Record struct {
	Version, Arithmetic string
	Scenario            string
	Notes               []string
	// Inputs maps the name of each input's copy to the original's path.
	Inputs map[string]string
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

// Store is a results folder.
type Store struct {
	Manifest
	dir string
}

func (s *Store) path(name string) string      { return filepath.Join(s.dir, filepath.FromSlash(name)) }
func (s *Store) place(name string) text.Place { return text.Place{File: s.path(name)} }

func (s *Store) has(name string) bool {
	_, err := os.Lstat(s.path(name))
	return err == nil
}

// Open opens a folder that a run has written.
func Open(dir string) (*Store, error) {
	s := &Store{dir: dir}
	manifest, err := readJSON[Manifest](s, manifestFile)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, s.place("").Errorf("this is not a folder of sdnsim results: it has no %s", manifestFile)
	} else if err != nil {
		return nil, err
	}
	if s.Manifest = *manifest; s.Format != results.Format {
		return nil, s.place(manifestFile).Errorf("the results have format %d, but this sdnsim reads format %d", s.Format, results.Format)
	}
	return s, nil
}

// Create prepares a folder for a run. One that holds results is refused, unless
// resume finds that they come from the same record or overwrite removes them.
// scenarioPath is the user's scenario, which must survive an overwrite.
func Create(dir string, record Record, resume, overwrite bool, scenarioPath string) (*Store, error) {
	s := &Store{dir: dir}
	if err := s.describe(record); err != nil {
		return nil, err
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, s.place("").Errorf("--out must name a folder, but this is a file")
	}
	var err error
	switch taken := slices.IndexFunc(entries, s.has); {
	case taken < 0:
	case !s.has(manifestFile):
		err = s.place("").Errorf("the folder has a %s that sdnsim did not write; choose another --out", entries[taken])
	case resume:
		err = s.checkSameRun()
	case overwrite:
		err = s.clear(append(slices.Collect(maps.Values(record.Inputs)), scenarioPath))
	default:
		err = s.place("").Errorf("the folder holds earlier results; use --resume to finish them, --overwrite to replace them, or another --out")
	}
	if err != nil {
		return nil, err
	}
	return s, s.saveRecord(record)
}

func (s *Store) describe(record Record) error {
	digest := sha256.Sum256([]byte(record.Scenario))
	s.Manifest = Manifest{
		Format: results.Format, Version: record.Version, Arithmetic: record.Arithmetic, Notes: append([]string{}, record.Notes...),
		SHA256: map[string]string{scenarioFile: hex.EncodeToString(digest[:])},
	}
	for name, path := range record.Inputs {
		hash := sha256.New()
		if err := copyFile(hash, path); err != nil {
			return err
		}
		s.SHA256[name] = hex.EncodeToString(hash.Sum(nil))
	}
	return nil
}

func copyFile(to io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, file)
	return errors.Join(err, file.Close())
}

func (s *Store) checkSameRun() error {
	earlier, err := Open(s.dir)
	if err != nil {
		return err
	}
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
	s.Manifest = earlier.Manifest
	return nil
}

// clear removes what sdnsim wrote, unless one of the files in use is among it.
func (s *Store) clear(inUse []string) error {
	for _, path := range inUse {
		for at, _ := filepath.Abs(path); at != filepath.Dir(at); at = filepath.Dir(at) {
			if slices.ContainsFunc(entries, func(name string) bool { return sameFile(at, s.path(name)) }) {
				return s.place("").Errorf("--overwrite would delete %s, which this run reads; choose another --out", path)
			}
		}
	}
	for _, name := range entries {
		if err := s.Remove(name); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// Remove removes a file or a folder of the store.
func (s *Store) Remove(name string) error { return os.RemoveAll(s.path(name)) }

func (s *Store) saveRecord(record Record) error {
	if err := writeJSON(s, manifestFile, &s.Manifest); err != nil {
		return err
	}
	for name, path := range record.Inputs {
		if err := s.Write(name, func(w io.Writer) error { return copyFile(w, path) }); err != nil {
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
	return text.Read(s.path(scenarioFile), maxStoredSize, nil)
}
