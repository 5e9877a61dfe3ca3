package store

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Results reveal the data that they came from, so they are never more open than that data. Data that only
// a group may read gives private results, since a new file need not belong to the same group.

const private, public fs.FileMode = 0o600, 0o666

// permissionsFor returns the permissions of the files that are made in a folder from some sources, before the umask.
func permissionsFor(folder string, sources []text.File) fs.FileMode {
	// Whoever is kept out of a folder above both is kept from the results too.
	above := map[string]bool{}
	for dir := nearestReal(folder); !above[dir]; dir = filepath.Dir(dir) {
		above[dir] = true
	}
	permissions := public
	for _, source := range sources {
		if source.Data != nil { // nothing says who may see a program's own data
			return private
		}
		path := nearestReal(source.Path)
		permissions &= permissionsOf(path) | private
		for dir := filepath.Dir(path); !above[dir] && dir != path; path, dir = dir, filepath.Dir(dir) {
			if permissionsOf(dir)&0o011 != 0o011 {
				return private
			}
		}
	}
	if permissions&0o044 != 0o044 {
		return private
	}
	return permissions
}

// permissionsOf returns none for a file that cannot be examined.
func permissionsOf(path string) fs.FileMode {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Mode().Perm()
}

// nearestReal returns the absolute path without links of a file, or of the nearest folder above it that exists.
func nearestReal(path string) string {
	for {
		resolved, err := filepath.EvalSymlinks(path)
		if parent := filepath.Dir(path); err != nil && parent != path {
			path = parent
			continue
		}
		if !filepath.IsAbs(resolved) {
			here, _ := os.Getwd()
			here, _ = filepath.EvalSymlinks(here)
			resolved = filepath.Join(here, resolved)
		}
		return resolved
	}
}

// folderPermissions lets those enter a folder who may read its files.
func folderPermissions(files fs.FileMode) fs.FileMode { return files | files&0o444>>2 }

// permissionsOfOwn is permissionsFor those of some files of the store that are there.
func (s *Store) permissionsOfOwn(names ...string) fs.FileMode {
	return permissionsFor(s.dir, lists.Map(lists.Keep(names, s.has), func(name string) text.File { return text.File{Path: s.path(name)} }))
}
