package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"github.com/gofrs/flock"
)

// lockFile stays in the folder. The lock on it is the operating system's, so it
// ends with its process, however that ends.
const lockFile = ".sdnsim-lock"

func (s *Store) lock() error {
	if err := makeFolder(s.dir, folderPermissions(s.permissions)); err != nil {
		return fmt.Errorf("cannot make %s: %w", s.dir, err)
	}
	if info, err := os.Lstat(s.path(lockFile)); err == nil && !info.Mode().IsRegular() {
		return s.refuseToReplace(lockFile, "")
	}
	// NFS locks only a file that is open for writing. Another user's may allow just reading, which does elsewhere.
	locked, err := s.tryLock(os.O_RDWR)
	if errors.Is(err, fs.ErrPermission) {
		locked, err = s.tryLock(os.O_RDONLY)
	}
	switch {
	case errors.Is(err, errors.ErrUnsupported), errors.Is(err, syscall.ENOLCK):
		return nil // some cluster file systems have no locks
	case err != nil:
		return fmt.Errorf("cannot lock %s: %w", s.dir, err)
	case !locked:
		return s.place("").Errorf("another sdnsim is writing to this folder; wait for it, or choose another folder")
	}
	return nil
}

func (s *Store) tryLock(access int) (bool, error) {
	s.held = flock.New(s.path(lockFile), flock.SetPermissions(s.permissions), flock.SetFlag(os.O_CREATE|access))
	return askSystemToLock(s.held)
}

// askSystemToLock is a variable, so that tests can play other file systems.
var askSystemToLock = (*flock.Flock).TryLock

// Close lets another process write to the folder.
func (s *Store) Close() error { return errors.Join(s.saveFileList(), s.held.Close()) }

// abandon releases a store that could not be opened, and returns the reason.
func (s *Store) abandon(reason error) error {
	if s.held == nil {
		return reason
	}
	return errors.Join(reason, s.held.Close())
}
