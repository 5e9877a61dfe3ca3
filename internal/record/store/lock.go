package store

import (
	"errors"
	"fmt"
	"os"

	"github.com/gofrs/flock"
)

// lockFile stays in the folder. The lock on it is the operating system's, so it
// ends with its process, however that ends.
const lockFile = ".sdnsim-lock"

func (s *Store) lock() error {
	if err := makeFolder(s.dir); err != nil {
		return fmt.Errorf("cannot make %s: %w", s.dir, err)
	}
	if info, err := os.Lstat(s.path(lockFile)); err == nil && !info.Mode().IsRegular() {
		return s.refuseToReplace(lockFile, "")
	}
	s.held = flock.New(s.path(lockFile), flock.SetPermissions(0o666))
	locked, err := s.held.TryLock()
	switch {
	case errors.Is(err, errors.ErrUnsupported):
		return nil // some cluster file systems have no locks
	case err != nil:
		return fmt.Errorf("cannot lock %s: %w", s.dir, err)
	case !locked:
		return s.place("").Errorf("another sdnsim is writing to this folder; wait for it, or choose another folder")
	}
	return nil
}

// Close lets another process write to the folder.
func (s *Store) Close() error { return errors.Join(s.saveFileList(), s.held.Close()) }

// abandon releases a store that could not be opened, and returns the reason.
func (s *Store) abandon(reason error) error {
	if s.held == nil {
		return reason
	}
	return errors.Join(reason, s.held.Close())
}
