package scenario

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/internal/text"
)

// locate finds a file that was named at the given place. It looks beside the
// scenario, then in the current folder for a name from the command line, then
// in the data folder. If there is none it returns the first path tried.
func (s *Scenario) locate(name string, place text.Place) (path string, found bool) {
	folders := []string{filepath.Dir(s.document.Path)}
	if strings.HasPrefix(place.File, spec.SetFlag) {
		folders = append(folders, ".")
	}
	if s.dataDir != "" {
		folders = append(folders, s.dataDir)
	}
	if filepath.IsAbs(name) {
		folders = []string{""}
	}
	for _, folder := range folders {
		if _, err := os.Stat(filepath.Join(folder, name)); !os.IsNotExist(err) {
			return filepath.Join(folder, name), true
		}
	}
	return filepath.Join(folders[0], name), false
}

// file returns the path for a key that names a file. source says where to get it.
func (s *Scenario) file(p *spec.Point, key, name, source string) (string, error) {
	path, found := s.locate(name, p.At(key))
	if found {
		s.files[path] = true
		return path, nil
	}
	if source != "" {
		source = "\n" + source + "\nPut it beside the scenario, or name its folder with --data."
	}
	return "", p.At(key).Errorf("%s: there is no file %s%s", key, path, source)
}
