package scenario_test

import (
	"encoding/json"
	"errors"
	"image/gif"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// These folders were written by the binaries of releases, less their figures. They must
// never be written again.

func TestStoredResultsOfFormat1Open(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	err := errors.Join(os.CopyFS(string(dir), os.DirFS("testdata/format1")),
		scenario.Redraw(t.Context(), string(dir), scenario.ReportOptions{Maps: []int{2}}))
	if err != nil {
		t.Fatal(err)
	}
	if page := dir.read(t, "report.html"); !strings.Contains(page, "WRONG ANSWER") || !strings.Contains(page, `id="map-2-output"`) {
		t.Error("the report lacks the stored results")
	}
	if strings.Contains(dir.read(t, "report.html"), "recovered error") {
		t.Error("the report shows a figure that format 1 did not measure")
	}
}

func TestOverwritingAFolderOfFormat1KeepsTheUsersFiles(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	if err := os.CopyFS(dir.path("out"), os.DirFS("testdata/format1")); err != nil {
		t.Fatal(err)
	}
	dir.write(t, "out/runs/2/notes.txt", "mine")
	runFile(t, path, scenario.RunOptions{Out: dir.path("out"), Overwrite: true}, "faults.crash.0.vertices=[]")
	if after := contents(t, dir.path("out/runs/2")); len(after) != 1 || after["notes.txt"] != "mine" {
		t.Errorf("the second run's folder holds %v", slices.Sorted(maps.Keys(after)))
	}
}

func TestAFolderOfRelease0f52b52OpensWhole(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	if err := os.CopyFS(string(dir), os.DirFS("testdata/release-0f52b52")); err != nil {
		t.Fatal(err)
	}
	before := contents(t, string(dir))
	err := scenario.Redraw(t.Context(), string(dir), scenario.ReportOptions{Maps: []int{2}, Times: []string{"10:00"}, Sensors: []string{"s9"}})
	if err != nil {
		t.Fatal(err)
	}
	requireText(t, dir.read(t, "report.html"), `id="map-2-repairs"`, `id="map-2-time-3-output"`, `id="sensor-2-12"`,
		"The busiest radio", "readings replaced")
	for name, content := range before {
		if name != ".sdnsim-files" && dir.read(t, name) != content {
			t.Errorf("drawing the report changed %s", name)
		}
	}
}

// redrawn draws the report of a copy of a release's folder, with the maps and the replay of one run. It requires
// that this changes no file, and returns them as they were.
func redrawn(t *testing.T, release string, run int) (dir folder, before map[string]string) {
	t.Helper()
	dir = folder(t.TempDir())
	if err := os.CopyFS(string(dir), os.DirFS("testdata/"+release)); err != nil {
		t.Fatal(err)
	}
	before = contents(t, string(dir))
	if err := scenario.Redraw(t.Context(), string(dir), scenario.ReportOptions{Maps: []int{run}, Animation: true}); err != nil {
		t.Fatal(err)
	}
	for name, content := range before {
		if name != ".sdnsim-files" && dir.read(t, name) != content {
			t.Errorf("drawing the report changed %s", name)
		}
	}
	return dir, before
}

func TestAFolderOfRelease7eaac24OpensWithItsPoolsAndItsReplay(t *testing.T) {
	t.Parallel()
	dir, before := redrawn(t, "release-7eaac24", 3)
	requireText(t, dir.read(t, "report.html"), `id="map-3-output"`, "the costs until the agents stop", "Replay")
	if film, err := gif.DecodeAll(strings.NewReader(dir.read(t, "figures/replay.gif"))); err != nil || len(film.Image) < 2 {
		t.Errorf("the replay does not move: %v", err)
	}

	var stored results.Results
	if err := json.Unmarshal([]byte(before["results.json"]), &stored); err != nil {
		t.Fatal(err)
	}
	for i, now := range study.New(&stored).Pooled {
		if then := stored.Pooled[i]; !slices.Equal(now.Runs, then.Runs) || now.Transmissions.Mean != then.Transmissions.Mean {
			t.Errorf("pool %d was %+v, and is %+v", i+1, then, now)
		}
	}
}

// It holds what that release's erasure left, such as live agents without a value.
func TestAFolderOfReleaseF42b248OpensWithItsUndeterminedVertices(t *testing.T) {
	t.Parallel()
	dir, _ := redrawn(t, "release-f42b248", 2)
	page := dir.read(t, "report.html")
	requireText(t, page, `id="map-2-output"`, "4.2% of the vertices intact", ">45.8%<", ">50%<", "undetermined</th>", `"questions"`)
	refuseText(t, page, "gain living", "more parts")
}

// That release took −9999 for a reading.
func TestAFolderWhoseScenarioNowNeedsAKeyOpensAndAsksForIt(t *testing.T) {
	t.Parallel()
	dir, _ := redrawn(t, "release-f42b248-fill", 1)
	requireText(t, dir.read(t, "report.html"), `id="map-1-output"`)
	read := samples.Answer(t, string(dir), dir.read(t, "scenario.yaml"), "signal.missing: [-9999]")
	requireText(t, read.Readings(), "[[20.1 20.2 NaN 20.3]")
}

func TestTheScenariosOfReleasesGiveTheirStoredFigures(t *testing.T) {
	t.Parallel()
	for _, release := range []string{"format1", "release-0f52b52", "release-7eaac24"} {
		var stored results.Results
		if err := json.Unmarshal([]byte(folder("testdata/"+release).read(t, "results.json")), &stored); err != nil {
			t.Fatal(err)
		}
		for i, run := range runFile(t, "testdata/"+release+"/scenario.yaml", scenario.RunOptions{}).Runs {
			// Erasure has other messages now, and other values where agents die after the start.
			then := stored.Runs[i]
			sameValues := then.Faults.Dead > then.Faults.MissingReadings || !(math.Abs(float64(run.FinalError()-then.FinalError())) > 1e-3)
			sameCounts := then.Traffic["hello"].Messages > 0 || then.Status != "converged" || transmissions(run) == transmissions(then)
			if run.WrongAnswer != then.WrongAnswer || run.Faults.Dead != then.Faults.Dead || !sameValues || !sameCounts && !then.WrongAnswer {
				t.Errorf("%s, run %d: got %s\nwant %s", release, i+1, encode(t, run), encode(t, then))
			}
		}
	}
}

// The folder has that release's examples and scenarios, unchanged.
const lastManual = "testdata/manual-f42b248"

func TestTheProgramsOfTheLastReleaseStillWork(t *testing.T) {
	t.Parallel()
	for _, arguments := range []string{"vet ./examples/arma ./examples/consensus ./examples/gossip", "test ./scenario"} {
		command := exec.CommandContext(t.Context(), "go", strings.Fields(arguments)...)
		command.Dir = lastManual
		if said, err := command.CombinedOutput(); err != nil {
			t.Errorf("go %s: %v\n%s", arguments, err, said)
		}
	}
}

func TestTheScenariosOfTheLastReleaseAreStillValid(t *testing.T) {
	t.Parallel()
	usual, _ := filepath.Glob(lastManual + "/configs/*.yaml")
	ofPaper, _ := filepath.Glob(lastManual + "/configs/paper/*.yaml")
	if len(usual) == 0 || len(ofPaper) == 0 {
		t.Fatal("the scenarios are missing")
	}
	for _, path := range append(usual, ofPaper...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			_, err := scenario.Load(path, scenario.LoadOptions{DataDir: dataDir()})
			if err != nil && strings.Contains(err.Error(), "name its folder with --data") {
				t.Skip("it needs third-party data")
			} else if err != nil {
				t.Error(err)
			}
		})
	}
}
