package main

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
)

// The test binary doubles as sdnsim, on the PATH of the tests.
func TestMain(m *testing.M) { testscript.Main(asNewUser{m}, map[string]func(){"sdnsim": main}) }

// configurationVariable is that from which os.UserConfigDir follows.
var configurationVariable = cmp.Or(map[string]string{"darwin": "HOME", "windows": "AppData"}[runtime.GOOS], "XDG_CONFIG_HOME")

// asNewUser keeps the certificates that the tests make out of the real user's configuration.
type asNewUser struct{ tests *testing.M }

func (u asNewUser) Run() int {
	dir, err := os.MkdirTemp("", "sdnsim-user")
	if err = errors.Join(err, os.Setenv(configurationVariable, dir)); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }() // it is temporary anyway
	return u.tests.Run()
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// "exits CODE COMMAND..." is exec with a required exit code.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			if got := strconv.Itoa(exitCode(ts.Exec(args[1], args[2:]...))); got != args[0] {
				ts.Fatalf("the exit code is %s, want %s", got, args[0])
			}
		},
	}})
}

func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// sdnsim runs the command in a folder, and requires an exit code.
func sdnsim(t testing.TB, dir string, want int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, log bytes.Buffer
	command := exec.CommandContext(t.Context(), "sdnsim", args...)
	command.Dir, command.Stdout, command.Stderr = dir, &out, &log
	if got := exitCode(command.Run()); got != want {
		t.Fatalf("sdnsim %q exited with %d, want %d:\n%s", args, got, want, &log)
	}
	return out.String(), log.String()
}

// withScenario returns a new folder that holds s.yaml.
func withScenario(t testing.TB, yaml string) string {
	t.Helper()
	dir := t.TempDir()
	writeFile(t, dir, "s.yaml", yaml)
	return dir
}

func writeFile(t testing.TB, dir, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func readFile(t testing.TB, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestEveryExampleIsValidOrSaysWhereToGetItsData(t *testing.T) {
	t.Parallel()
	_, names := examples()
	for _, name := range names {
		if name == "sink" && !effort.IsLong { // it builds over a hundred graphs
			continue
		}
		dir := t.TempDir()
		sdnsim(t, dir, 0, "init", name)
		source := map[string]string{
			"table1": "Gleich/minnesota", "table3": "Gleich/minnesota", "molene": "Molene-Dataset", "testbed": "6tisch-simulator",
		}[name]
		if source == "" {
			sdnsim(t, dir, 0, "validate", name+".yaml")
		} else if _, log := sdnsim(t, dir, 2, "validate", name+".yaml"); !strings.Contains(log, source) {
			t.Errorf("%s: %s", name, log)
		}
	}
}
