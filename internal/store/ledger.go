package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

// The ledger lists the files that sdnsim wrote, a quoted name a line. Only those
// are ever replaced or removed. A name is entered before its file is made, so a
// run that is killed leaves nothing unlisted.
const ledgerFile = ".sdnsim-files"

// firstReleaseFile matches what the first release wrote, which kept no ledger.
var firstReleaseFile = regexp.MustCompile(`^(results\.json|summary\.csv|report\.html|` +
	`runs/[1-9]\d*/(result\.json|(vertices|denoised|edges)\.csv)|` +
	`figures/((convergence|change|traffic|snr|survivors|distance)(-[2-4])?|response-[1-4]|` +
	`map-[1-9]\d*-(clean|input|lowpass|highpass|output|error))\.(svg|pdf))$`)

// readLedger finds out which files of a folder of results are sdnsim's.
func (s *Store) readLedger(manifest *Manifest) error {
	s.written = map[string]bool{}
	listed, err := os.ReadFile(s.path(ledgerFile))
	if errors.Is(err, fs.ErrNotExist) {
		return s.inferLedger(manifest)
	}
	for line := range strings.Lines(string(listed)) {
		if name, err := strconv.Unquote(strings.TrimSpace(line)); err == nil && filepath.IsLocal(name) {
			s.written[name] = true
		}
	}
	return err
}

func (s *Store) inferLedger(manifest *Manifest) error {
	for name := range manifest.SHA256 {
		if name == scenarioFile || filepath.IsLocal(name) && strings.HasPrefix(path.Clean(name), InputsDir+"/") {
			s.written[name] = true
		}
	}
	for _, pattern := range []string{"*", "figures/*", "runs/*/*"} {
		names, _ := fs.Glob(os.DirFS(s.dir), pattern) // the patterns are well formed
		for _, name := range names {
			if name = strings.TrimSuffix(name, partial); firstReleaseFile.MatchString(name) {
				s.written[name] = true
			}
		}
	}
	return s.saveLedger()
}

// saveLedger writes the ledger in order, so that equal folders have equal bytes.
func (s *Store) saveLedger() error {
	var names strings.Builder
	for _, name := range slices.Sorted(maps.Keys(s.written)) {
		fmt.Fprintf(&names, "%q\n", name)
	}
	return s.replace(ledgerFile, func(w io.Writer) error {
		_, err := io.WriteString(w, names.String())
		return err
	})
}

// claim enters a name in the ledger, unless somebody else's file has it.
func (s *Store) claim(name string) error {
	if s.written[name] {
		return nil
	}
	if s.has(name) {
		return s.place(name).Errorf("sdnsim did not write this file, and will not replace it; move it away, and repeat the command with --resume")
	}
	ledger, err := os.OpenFile(s.path(ledgerFile), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	// The first line end closes any name that a killed run left unfinished.
	_, err = fmt.Fprintf(ledger, "\n%q\n", name)
	if err = errors.Join(err, ledger.Sync(), ledger.Close()); err != nil {
		return fmt.Errorf("cannot write %s: %w", ledger.Name(), err)
	}
	s.written[name] = true
	return nil
}

// clear removes what sdnsim wrote, unless one of the files in use is among it.
// The manifest stays, so a folder half cleared is still known as sdnsim's.
func (s *Store) clear(inUse []text.File) error {
	// In this order a run's result.json, which marks it as finished, goes before its data.
	names := slices.SortedFunc(maps.Keys(s.written), func(a, b string) int { return strings.Compare(path.Ext(b), path.Ext(a)) })
	for _, used := range inUse {
		info, err := os.Stat(used.Path)
		if err == nil && used.Data == nil && slices.ContainsFunc(names, func(name string) bool { return s.is(name, info) }) {
			return s.place("").Errorf("--overwrite would delete %s, which this run reads; choose another --out", used.Path)
		}
	}
	for _, name := range names {
		for _, file := range []string{name, name + partial} {
			if err := os.Remove(s.path(file)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		s.removeEmptyFolders(path.Dir(name))
	}
	clear(s.written)
	return s.saveLedger()
}

func (s *Store) is(name string, other fs.FileInfo) bool {
	info, err := os.Lstat(s.path(name))
	return err == nil && os.SameFile(info, other)
}

func (s *Store) removeEmptyFolders(name string) {
	for ; name != "."; name = path.Dir(name) {
		if info, err := os.Lstat(s.path(name)); err != nil || !info.IsDir() || os.Remove(s.path(name)) != nil {
			return
		}
	}
}
