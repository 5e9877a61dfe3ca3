package store

import (
	"errors"
	"fmt"
	"os"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
	"golang.org/x/sys/unix"
)

func playFileSystem(t *testing.T, answer func(*flock.Flock) (bool, error)) {
	usual := askSystemToLock
	t.Cleanup(func() { askSystemToLock = usual })
	askSystemToLock = answer
}

// isOpenForWriting looks for a file among this process's descriptors.
func isOpenForWriting(path string) bool {
	wanted, _ := os.Stat(path)
	for fd := range 256 {
		open, _ := os.Stat(fmt.Sprint("/proc/self/fd/", fd))
		if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0); err == nil && os.SameFile(open, wanted) {
			return flags&unix.O_ACCMODE != unix.O_RDONLY
		}
	}
	return false
}

func TestAFolderOnNFSIsLocked(t *testing.T) {
	playFileSystem(t, func(lock *flock.Flock) (bool, error) {
		locked, err := lock.TryLock()
		if !isOpenForWriting(lock.Path()) {
			return false, syscall.EBADF
		}
		return locked, err
	})
	if err := create(t, t.TempDir(), "a", false, false); err != nil {
		t.Error(err)
	}
}

func TestAFileSystemWithoutLocksIsUsedAllTheSame(t *testing.T) {
	for answer, usable := range map[syscall.Errno]bool{syscall.ENOLCK: true, syscall.ENOSYS: true, syscall.EIO: false} {
		playFileSystem(t, func(*flock.Flock) (bool, error) { return false, answer })
		if err := create(t, t.TempDir(), "a", false, false); usable && err != nil || !usable && !errors.Is(err, answer) {
			t.Errorf("%v gives %v", answer, err)
		}
	}
}
