package world

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/spec"
)

// Files finds the files that a scenario names, and remembers which were read.
type Files struct {
	// Dir is the scenario's folder, and DataDir another to search.
	Dir, DataDir string
	// Supplied has the data that some names stand for.
	Supplied Supplied
	read     map[string]bool
	patterns map[string]*Matches // by their names in the scenario
}

// locate finds a file that was named at the given place. It looks beside the
// scenario, then in the current folder for a name from the command line, then
// in the data folder. If there is none it returns the first path tried.
func (f *Files) locate(name string, place text.Place) (file text.File, found bool) {
	folders := f.folders(name, place)
	for _, folder := range folders {
		path := join(folder, name)
		if _, err := os.Stat(path); err == nil || !os.IsNotExist(err) && !strings.ContainsAny(name, wildcards) {
			return text.File{Path: path}, true
		}
	}
	return text.File{Path: filepath.Join(folders[0], name)}, false
}

// join leads where the system would. After a linked folder, ".." is the parent of its target, and not of
// the link. The link's parent is tried only if nothing is there.
func join(folder, name string) string {
	spelled, asText := name, filepath.Join(folder, name)
	if folder != "" {
		spelled = folder + string(filepath.Separator) + name
	}
	wanted, err := os.Stat(spelled)
	if other, _ := os.Stat(asText); err != nil || os.SameFile(wanted, other) {
		return asText
	}
	parent, base := filepath.Split(spelled)
	if resolved, err := filepath.EvalSymlinks(parent); err == nil {
		return filepath.Join(resolved, base)
	}
	return spelled
}

func (f *Files) folders(name string, place text.Place) []string {
	if filepath.IsAbs(name) {
		return []string{""}
	}
	folders := []string{f.Dir}
	if strings.HasPrefix(place.File, spec.SetFlag) {
		folders = append(folders, ".")
	}
	if f.DataDir != "" {
		folders = append(folders, f.DataDir)
	}
	return folders
}

// open returns the file that a key names. source says where to get it.
func (f *Files) open(p *spec.Point, key, name, source string) (text.File, error) {
	file, found := f.locate(name, p.At(key))
	if found {
		if f.read == nil {
			f.read = map[string]bool{}
		}
		f.read[file.Path] = true
		return file, nil
	}
	if source != "" {
		source = "\n" + source + "\nPut it beside the scenario, or name its folder with --data."
	}
	return file, p.At(key).Errorf("%s: there is no file %s%s", key, file.Path, source)
}

// Used returns the file that was named at a place, if it has been read.
func (f *Files) Used(name string, place text.Place) (file text.File, used bool) {
	if f.Supplied.Has(name) {
		return f.Supplied.File(name), true
	}
	file, _ = f.locate(name, place)
	return file, f.read[file.Path]
}
