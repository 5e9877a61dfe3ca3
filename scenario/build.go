package scenario

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"regexp"
	"runtime/debug"
	"sync"
)

const (
	module  = "github.com/sdnsim/sdnsim"
	release = "0.3.0"
)

// buildVersion is equal for two programs only if they hold the same sdnsim.
var buildVersion = sync.OnceValue(func() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = new(debug.BuildInfo)
	}
	return describe(info, programDigest)
})

// pseudoVersion matches the versions that Go makes up for untagged commits.
var pseudoVersion = regexp.MustCompile(`\d{14}-[0-9a-f]{12}`)

func describe(info *debug.BuildInfo, digest func() string) string {
	for _, dependency := range append(info.Deps[:len(info.Deps):len(info.Deps)], &info.Main) {
		// A checksum shows that the source was downloaded, and so is not edited.
		if dependency.Path == module && dependency.Sum != "" && dependency.Replace == nil {
			return dependency.Version
		}
	}
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	commit, version := settings["vcs.revision"], info.Main.Version
	switch {
	case info.Main.Path != module || len(commit) < 12:
		return release + "+build." + digest()
	case settings["vcs.modified"] != "false":
		return release + "+" + commit[:12] + ".edited." + digest()
	case version != "" && version != "(devel)" && !pseudoVersion.MatchString(version):
		return version
	}
	return release + "+" + commit[:12]
}

// programDigest hashes the running program. One that cannot be read gets a random
// name, so that it is never taken for another.
func programDigest() string {
	hash := sha256.New()
	if err := readProgram(hash); err != nil {
		return rand.Text()[:12]
	}
	return hex.EncodeToString(hash.Sum(nil))[:12]
}

func readProgram(to io.Writer) error {
	// On Linux this is the running program, even if its file has been replaced.
	program, err := os.Open("/proc/self/exe")
	if err != nil {
		path, _ := os.Executable() // an empty path fails to open
		if program, err = os.Open(path); err != nil {
			return err
		}
	}
	defer func() { _ = program.Close() }() // it was only read
	_, err = io.Copy(to, program)
	return err
}
