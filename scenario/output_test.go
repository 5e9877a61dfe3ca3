package scenario_test

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
)

// contents returns every file under a folder.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = folder(dir).read(t, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func requireSame(t *testing.T, got, want map[string]string) {
	t.Helper()
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s differs", name)
		}
	}
	if len(got) != len(want) {
		t.Errorf("got the files %v", slices.Sorted(maps.Keys(got)))
	}
}

func (f folder) table(t *testing.T, name string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(f.read(t, name))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// smallStudy writes a scenario of three runs on a graph from a file.
func smallStudy(t *testing.T) (dir folder, path string) {
	t.Helper()
	dir = folder(t.TempDir())
	dir.write(t, "e.csv", "from,to\n<b>x</b>,=1+1\n=1+1,@c\n@c,-4\n-4,<b>x</b>\n-4,é\n")
	return dir, dir.write(t, "s.yaml", `
title: <i>t</i>
trials: 2
graph: {path: `+strconv.Quote(dir.path("e.csv"))+`}
noise: {level: 0.1}
faults: {crash: [{}]}
sweep: {faults.crash.0.vertices: [["=1+1"], ["<b>x</b>"], []]}`)
}

func TestAnInterruptedSweepResumesToTheSameBytes(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	runFile(t, path, scenario.RunOptions{Out: dir.path("whole")})

	ctx, interrupt := context.WithCancel(t.Context())
	partial, err := loadFile(t, path).Run(ctx, scenario.RunOptions{Out: dir.path("broken"), Progress: func(p scenario.Progress) {
		if p.Run == 1 && p.Iteration == 1 {
			interrupt()
		}
	}})
	if !errors.Is(err, context.Canceled) || partial.Complete || len(partial.Runs) != 1 || len(dir.table(t, "broken/summary.csv")) != 2 {
		t.Fatalf("got %+v and %v", partial, err)
	}
	if resumed := runFile(t, path, scenario.RunOptions{Out: dir.path("broken"), Resume: true}); len(resumed.vertices) != 2 {
		t.Errorf("resuming ran %d points", len(resumed.vertices))
	}
	requireSame(t, contents(t, dir.path("broken")), contents(t, dir.path("whole")))
}

func TestAFolderIsEnoughToRepeatAndToRedraw(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	runFile(t, path, scenario.RunOptions{Out: dir.path("a")}, "seed=5")
	want := contents(t, dir.path("a"))
	err := errors.Join(os.Remove(dir.path("e.csv")), os.RemoveAll(dir.path("a/figures")), os.Remove(dir.path("a/report.html")))
	if err != nil {
		t.Fatal(err)
	}
	if err := scenario.Redraw(t.Context(), dir.path("a"), scenario.ReportOptions{}); err != nil {
		t.Fatal(err)
	}
	requireSame(t, contents(t, dir.path("a")), want)
	runFile(t, dir.path("a/scenario.yaml"), scenario.RunOptions{Out: dir.path("b")})
	requireSame(t, contents(t, dir.path("b")), want)
	if strings.Contains(want["results.json"]+want["scenario.yaml"], filepath.Base(filepath.Dir(string(dir)))) {
		t.Error("the results hold an absolute path")
	}
}

func TestEarlierResultsAreNeverLostOrMixedIn(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	out := dir.path("out")
	runFile(t, path, scenario.RunOptions{Out: out})
	before := contents(t, out)
	refuse := func(want, path string, options scenario.RunOptions, set ...string) {
		t.Helper()
		if _, err := loadFile(t, path, set...).Run(t.Context(), options); !scenario.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		requireSame(t, contents(t, out), before)
	}
	refuse("holds earlier results", path, scenario.RunOptions{Out: out})
	refuse("a different scenario.yaml", path, scenario.RunOptions{Out: out, Resume: true}, "seed=2")
	refuse("would delete", dir.path("out/scenario.yaml"), scenario.RunOptions{Out: out, Overwrite: true})
	dir.write(t, "e.csv", dir.read(t, "e.csv")+"é,@c\n")
	refuse("a different inputs/e.csv", path, scenario.RunOptions{Out: out, Resume: true})
	dir.write(t, "summary.csv", "the user's own")
	refuse("sdnsim did not write", path, scenario.RunOptions{Out: string(dir), Overwrite: true})

	dir.write(t, "manifest.json", `{"name": "another program", "version": "1.0"}`)
	refuse("a manifest.json that sdnsim did not write", path, scenario.RunOptions{Out: string(dir), Overwrite: true})

	mine := []string{"notes.txt", "figures/mine.svg", "figures/map-2-input.svg", "inputs/mine.csv", "runs/3/denoised.csv"}
	for _, name := range mine {
		dir.write(t, "out/"+name, "mine")
	}
	runFile(t, path, scenario.RunOptions{Out: out, Overwrite: true}, "faults.crash.0.vertices=[]")
	after := contents(t, out)
	if slices.ContainsFunc(mine, func(name string) bool { return after[name] != "mine" }) || after["runs/2/result.json"] != "" ||
		after["figures/map-3-input.svg"] != "" {
		t.Errorf("after overwriting there are %v", slices.Sorted(maps.Keys(after)))
	}
	_, err := loadFile(t, path).Run(t.Context(), scenario.RunOptions{Out: out, Overwrite: true})
	err = errors.Join(err, scenario.Redraw(t.Context(), out, scenario.ReportOptions{Maps: []int{2}}))
	if !scenario.IsBadInput(err) || dir.read(t, "out/figures/map-2-input.svg") != "mine" {
		t.Errorf("a figure in the way gave %v", err)
	}
}

func TestResumingKeepsEditsToTheFoldersCopies(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	options := scenario.RunOptions{Out: dir.path("out"), Resume: true}
	runFile(t, path, options)
	for _, name := range []string{"out/scenario.yaml", "out/inputs/e.csv"} {
		original := dir.read(t, name)
		dir.write(t, name, original+"# mine\n")
		_, err := loadFile(t, path).Run(t.Context(), options)
		if !scenario.IsBadInput(err) || !strings.Contains(err.Error(), dir.path(name)) || dir.read(t, name) != original+"# mine\n" {
			t.Errorf("after an edit of %s it gave %v", name, err)
		}
		if err := os.Remove(dir.path(name)); err != nil {
			t.Fatal(err)
		}
		if runFile(t, path, options); dir.read(t, name) != original {
			t.Errorf("%s was not written again", name)
		}
	}
}

func TestAPartialFileThatIsThereIsNotWrittenThrough(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	outside := dir.write(t, "precious", "mine")
	if err := errors.Join(os.Mkdir(dir.path("out"), 0o777), os.Symlink(outside, dir.path("out/results.json.partial"))); err != nil {
		t.Fatal(err)
	}
	dir.write(t, "out/summary.csv.partial", "also mine")
	runFile(t, path, scenario.RunOptions{Out: dir.path("out")})
	if dir.read(t, "precious") != "mine" || dir.read(t, "out/summary.csv.partial") != "also mine" {
		t.Error("a file that was there has changed")
	}
	requireText(t, dir.read(t, "out/results.json"), `"complete": true`)
}

func TestAFolderCopiedWithoutItsDotfilesOpensAndIsOverwritten(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	runFile(t, path, scenario.RunOptions{Out: dir.path("out")})
	dir.write(t, "out/figures/mine.svg", "mine")
	forget := func() {
		if err := errors.Join(os.Remove(dir.path("out/.sdnsim-files")), os.Remove(dir.path("out/.sdnsim-lock"))); err != nil {
			t.Fatal(err)
		}
	}
	forget()
	if err := scenario.Redraw(t.Context(), dir.path("out"), scenario.ReportOptions{}); err != nil {
		t.Error(err)
	}
	forget()
	if runFile(t, path, scenario.RunOptions{Out: dir.path("out"), Overwrite: true}); dir.read(t, "out/figures/mine.svg") != "mine" {
		t.Error("the user's own figure has changed")
	}
}

func TestAnOverwriteRefusesBeforeItDeletes(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	runFile(t, path, scenario.RunOptions{Out: dir.path("out")})
	before := dir.read(t, "out/results.json")
	dir.write(t, "out/figures/snr.svg", "mine")
	_, err := loadFile(t, path).Run(t.Context(), scenario.RunOptions{Out: dir.path("out"), Overwrite: true})
	if requireText(t, fmt.Sprint(err), "snr.svg", "did not write"); dir.read(t, "out/results.json") != before {
		t.Error("the results have changed")
	}
}

func TestUsersTextStaysTextAndNumbersStayExact(t *testing.T) {
	t.Parallel()
	dir, path := smallStudy(t)
	o := runFile(t, path, scenario.RunOptions{Out: dir.path("out")})
	var labels []string
	for i, row := range dir.table(t, "out/runs/3/vertices.csv")[1:] {
		if output, err := strconv.ParseFloat(row[3], 64); err != nil || output != o.vertices[2].Output[i] {
			t.Errorf("the output %v was stored as %s", o.vertices[2].Output[i], row[3])
		}
		labels = append(labels, row[0])
	}
	if got, want := fmt.Sprint(labels), "[-4 <b>x</b> '=1+1 '@c é]"; got != want {
		t.Errorf("the labels are %s, want %s", got, want)
	}
	page := dir.read(t, "out/report.html")
	if strings.Contains(page, "<b>") || strings.Contains(page, "<i>") || !strings.Contains(page, "&lt;b&gt;x") {
		t.Error("the report does not escape the user's text")
	}
}

func TestOneGraphInEveryFormatGivesTheSameResults(t *testing.T) {
	t.Parallel()
	dir, want := folder(t.TempDir()), ""
	for name, content := range map[string]string{
		"g.txt": "3 0\n2 1\n0 1\n2 0\n", "g.csv": "Source;Target\nd;a\nb;a\nc;a\nb;c\n", "g.graph": "4 4\n2 3 4\n1 3\n1 2\n1\n",
		"g.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n4 1\n",
		"g.dot": "graph { 40 -- 10 -- 20 -- 30 -- 10 }",
	} {
		dir.write(t, name, content)
		o := dir.run(t, "graph: {path: "+name+"}\nnoise: {level: 0.1}\nsubband: {highpass: {level: 0.3}}")
		if got := encode(t, o.Results) + fmt.Sprint(o.vertices[0].Output); want == "" {
			want = got
		} else if got != want {
			t.Errorf("%s gives other results", name)
		}
	}
}

func TestAHubIsRefusedBeforeAnyAgentIsSpawned(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	var star strings.Builder
	for leaf := range 50_000 {
		fmt.Fprintf(&star, "hub leaf%d\n", leaf)
	}
	dir.write(t, "star.txt", star.String())
	_, err := loadFile(t, dir.write(t, "s.yaml", "graph: {path: star.txt}")).Run(t.Context(), scenario.RunOptions{MaxMemory: 16 << 30})
	for _, want := range []string{"s.yaml:1:", "estimated", "GiB", `"hub" with 50000`, "solver.kind: chebyshev"} {
		if !scenario.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
