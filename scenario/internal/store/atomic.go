package store

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/sdnsim/sdnsim/internal/text"
)

// partial ends the name of a file that is still being written.
const partial = ".partial"

// Write creates or replaces a file of the store. A reader sees the old file or
// the whole new one, even if the disk fills or the process is killed.
func (s *Store) Write(name string, fill func(io.Writer) error) error {
	path := s.path(name)
	if err := writeAtomically(path, fill); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeAtomically(path string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.Create(path + partial)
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
	}
	return err
}

func writeJSON[T any](s *Store, name string, value *T) error {
	return s.Write(name, func(w io.Writer) error { return text.WriteJSON(w, value) })
}

func readJSON[T any](s *Store, name string) (*T, error) {
	source, err := text.Read(s.path(name), maxStoredSize, nil)
	if err != nil {
		return nil, err
	}
	value := new(T)
	if err := json.Unmarshal([]byte(source), value); err != nil {
		return nil, s.place(name).Errorf("the file is damaged: %w", err)
	}
	return value, nil
}
