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
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

// The file list names the files that sdnsim wrote, a quoted name a line. Only those
// are ever replaced or removed. A name is entered before its file is made, so a
// run that is killed leaves nothing unlisted.
const fileListName = ".sdnsim-files"

// readFileList finds out which files of a folder of results are sdnsim's.
func (s *Store) readFileList(manifest *Manifest) error {
	s.written = map[string]bool{}
	listed, err := os.ReadFile(s.path(fileListName))
	if errors.Is(err, fs.ErrNotExist) {
		s.inferFileList(manifest)
		return nil
	}
	for line := range strings.Lines(string(listed)) {
		if name, err := strconv.Unquote(strings.TrimSpace(line)); err == nil && filepath.IsLocal(name) {
			s.written[name] = true
		}
	}
	return err
}

// inferFileList goes by the names of the files. The first release kept no file list, and a copy
// of a folder may have lost it.
func (s *Store) inferFileList(manifest *Manifest) {
	for name := range manifest.SHA256 {
		if name == scenarioFile || filepath.IsLocal(name) && strings.HasPrefix(path.Clean(name), inputsDir+"/") {
			s.written[name] = true
		}
	}
	for _, name := range s.listResults() {
		if name = strings.TrimSuffix(name, partial); resultName.MatchString(name) {
			s.written[name] = true
		}
	}
}

// listResults returns whatever lies where results do.
func (s *Store) listResults() (all []string) {
	for _, pattern := range []string{"*", FiguresDir + "/*", runsDir + "/*/*"} {
		names, _ := fs.Glob(os.DirFS(s.dir), pattern) // the patterns are well formed
		all = append(all, names...)
	}
	return all
}

// takeOver removes what a killed run left half written, and makes the file list a file of this
// process's own.
func (s *Store) takeOver() error {
	for _, name := range slices.AppendSeq([]string{manifestFile, fileListName}, maps.Keys(s.written)) {
		_ = os.Remove(s.path(name + partial)) // one that stays is stepped round
	}
	return s.saveFileList()
}

// saveFileList writes the file list in order, so that equal folders have equal bytes.
func (s *Store) saveFileList() error {
	var names strings.Builder
	for _, name := range slices.Sorted(maps.Keys(s.written)) {
		fmt.Fprintf(&names, "%q\n", name)
	}
	return s.replace(fileListName, func(w io.Writer) error {
		_, err := io.WriteString(w, names.String())
		return err
	})
}

// claim enters a name in the file list, unless somebody else's file has it.
func (s *Store) claim(name string) error {
	if s.written[name] {
		return nil
	}
	if !s.isOwnName(name) {
		return fmt.Errorf("%s is not among the names of results", name)
	}
	if s.has(name) {
		return s.refuseToReplace(name, " with --resume")
	}
	fileList, err := os.OpenFile(s.path(fileListName), os.O_WRONLY|os.O_APPEND|os.O_CREATE, s.permissions)
	if err != nil {
		return err
	}
	// The first line end closes any name that a killed run left unfinished.
	_, err = fmt.Fprintf(fileList, "\n%q\n", name)
	if err = errors.Join(err, fileList.Sync(), fileList.Close()); err != nil {
		return fmt.Errorf("cannot write %s: %w", fileList.Name(), err)
	}
	s.written[name] = true
	return nil
}

func (s *Store) refuseToReplace(name, how string) error {
	return s.place(name).Errorf("sdnsim did not write this file, and will not replace it; move it away, and repeat the command%s", how)
}

// checkOverwrite finds any reason to refuse, so that nothing is deleted in vain.
func (s *Store) checkOverwrite(inUse []text.File, runs int) error {
	for _, name := range slices.AppendSeq(s.listResults(), maps.Keys(s.SHA256)) {
		info, err := os.Lstat(s.path(name))
		if err == nil && (s.written[name] && info.IsDir() || !s.written[name] && s.mayWrite(name, runs)) {
			return s.refuseToReplace(name, "")
		}
	}
	// Only files of one size and age can be the same, which spares comparing all pairs.
	likeness := func(info fs.FileInfo) [2]int64 { return [2]int64{info.Size(), info.ModTime().UnixNano()} }
	own := map[[2]int64][]fs.FileInfo{}
	for name := range s.written {
		if info, err := os.Lstat(s.path(name)); err == nil {
			own[likeness(info)] = append(own[likeness(info)], info)
		}
	}
	for _, used := range inUse {
		info, err := os.Stat(used.Path)
		isIt := func(other fs.FileInfo) bool { return os.SameFile(info, other) }
		if err == nil && used.Data == nil && slices.ContainsFunc(own[likeness(info)], isIt) {
			return s.place("").Errorf("--overwrite would delete %s, which this run reads; choose another --out", used.Path)
		}
	}
	return nil
}

// clear removes what sdnsim wrote. The manifest stays, so a folder half cleared is still
// known as sdnsim's.
func (s *Store) clear() error {
	// In this order a run's result.json, which marks it as finished, goes before its data.
	for _, name := range slices.SortedFunc(maps.Keys(s.written), func(a, b string) int { return strings.Compare(path.Ext(b), path.Ext(a)) }) {
		if err := os.Remove(s.path(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		s.removeEmptyFolders(path.Dir(name))
	}
	clear(s.written)
	return s.saveFileList()
}

func (s *Store) removeEmptyFolders(name string) {
	for ; name != "."; name = path.Dir(name) {
		if info, err := os.Lstat(s.path(name)); err != nil || !info.IsDir() || os.Remove(s.path(name)) != nil {
			return
		}
	}
}
