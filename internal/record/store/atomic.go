package store

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

// partial ends the name of a file that is still being written.
const partial = ".partial"

// Write creates or replaces a file of the store. A reader sees the old file or
// the whole new one, even if the disk fills or the process is killed.
func (s *Store) Write(name string, fill func(io.Writer) error) error {
	if err := s.claim(name); err != nil {
		return err
	}
	return s.replace(name, fill)
}

func (s *Store) replace(name string, fill func(io.Writer) error) error {
	path := s.path(name)
	if err := writeAtomically(path, s.permissions, fill); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeAtomically(path string, permissions fs.FileMode, fill func(io.Writer) error) error {
	if err := makeFolder(filepath.Dir(path), folderPermissions(permissions)); err != nil {
		return err
	}
	file, err := createPartial(path, permissions)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = fill(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
		return err
	}
	return syncFolder(filepath.Dir(path))
}

// createPartial makes a new file beside another. It never opens one that is there, which
// may be somebody else's, or a link to anywhere.
func createPartial(path string, permissions fs.FileMode) (*os.File, error) {
	for name, n := path+partial, 2; ; name, n = fmt.Sprintf("%s.%d%s", path, n, partial), n+1 {
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
	}
}

// makeFolder is os.MkdirAll, with each new entry made durable.
func makeFolder(dir string, permissions fs.FileMode) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	if err := makeFolder(filepath.Dir(dir), permissions); err != nil {
		return err
	}
	if err := os.Mkdir(dir, permissions); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return syncFolder(filepath.Dir(dir))
}

// syncFolder makes a rename survive a power cut, where the system can.
func syncFolder(dir string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	folder, err := os.Open(dir)
	if errors.Is(err, fs.ErrPermission) {
		return nil // a folder may be writable and not readable
	} else if err != nil {
		return err
	}
	if err = folder.Sync(); errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		err = nil
	}
	return errors.Join(err, folder.Close())
}

func writeJSON[T any](s *Store, name string, value *T) error {
	return s.Write(name, func(w io.Writer) error { return text.WriteJSON(w, value) })
}

func readJSON[T any](s *Store, name string) (*T, error) {
	source, err := text.Read(s.path(name), maxStoredSize)
	if err != nil {
		return nil, err
	}
	value := new(T)
	if err := json.Unmarshal([]byte(source), value); err != nil {
		return nil, s.place(name).Errorf("the file is damaged: %w", err)
	}
	return value, nil
}
