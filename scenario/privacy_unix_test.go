//go:build unix

package scenario_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
)

// widestPermissions returns all that any file in a folder allows, and all that any folder does.
func widestPermissions(t *testing.T, dir string) (files, folders fs.FileMode) {
	t.Helper()
	err := filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && info.IsDir() {
			folders |= info.Mode().Perm()
		} else if err == nil {
			files |= info.Mode().Perm()
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files, folders
}

func TestResultsAreNoMoreOpenThanTheirData(t *testing.T) {
	t.Parallel()
	probe := filepath.Join(t.TempDir(), "probe")
	if err := os.Mkdir(probe, 0o755); err != nil {
		t.Fatal(err)
	}
	_, usual := widestPermissions(t, probe) // after the umask
	for _, c := range []struct {
		name, path string
		mode, want fs.FileMode
	}{
		{"public data", "data/e.csv", 0o644, usual},
		{"data that cannot be written", "data/e.csv", 0o444, usual},
		{"a private input", "data/e.csv", 0o600, 0o700},
		{"a group's input", "data/e.csv", 0o640, 0o700},
		{"a private scenario", "s.yaml", 0o600, 0o700},
		{"an input in a private folder", "data", 0o700, 0o700},
		{"a private folder that holds the results too", ".", 0o700, usual},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := folder(t.TempDir())
			err := os.Mkdir(dir.path("data"), 0o700)
			input := dir.write(t, "data/e.csv", "from,to\n1,2\n2,3\n")
			path := dir.write(t, "s.yaml", "graph: {path: link.csv}")
			err = errors.Join(err, os.Symlink(input, dir.path("link.csv")), os.Chmod(dir.path("data"), 0o755),
				os.Chmod(input, 0o644), os.Chmod(path, 0o644), os.Chmod(dir.path(c.path), c.mode))
			if err != nil {
				t.Fatal(err)
			}
			runFile(t, path, scenario.RunOptions{Out: dir.path("new/out")})
			if err := scenario.Redraw(t.Context(), dir.path("new/out"), scenario.ReportOptions{Animation: true}); err != nil {
				t.Fatal(err)
			}
			if files, folders := widestPermissions(t, dir.path("new")); files != c.want&0o666 || folders != c.want {
				t.Errorf("the files allow %v and the folders %v, want %v", files, folders, c.want)
			}
		})
	}
}
