package present

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Headings says what heads the column of a swept key.
type Headings func(key string) string

// Keys heads each with the key itself, as a scenario would set it.
func Keys(key string) string { return key }

// details makes the tables that have a row for each run.
type details struct {
	*study.Study
	headings Headings
}

// Details returns every table that fits a study.
func Details(s *study.Study, headings Headings) (tables []Table) {
	d := details{s, headings}
	add := func(wanted bool, table func() Table) {
		if wanted {
			tables = append(tables, table())
		}
	}
	add(len(s.Published) == 0, func() Table { return pooledTable(s, slices.Concat(s.Rows, s.Sinks), s.Columns) })
	add(s.Seeds() > 1 && s.AboutFaults, d.shares)
	add(true, d.overview)
	add(s.Any(study.Denoises), d.denoising)
	add(s.Any(study.Estimates), d.estimates)
	add(s.Any(func(run *results.Run) bool {
		return study.Struck(run) || study.Lossy(run) || run.Faults.Dead+run.RecoveryTraffic.Messages > 0
	}), d.faults)
	add(s.Any(study.SeeksShots), d.shots)
	add(s.Any(isMetered), d.radios)
	return append(tables, published(s.Published, true)...)
}

// column is one figure of every run. It is shown if any run makes it worth it, or if
// worth is nil.
type column struct {
	name  string
	cell  func(*results.Run) string
	worth func(*results.Run) bool
}

// shown is a column for a figure.
func shown(name string, of *figure.Figure, show func(results.Number) string) column {
	return column{name: name, cell: func(run *results.Run) string { return show(of.In(run)) }}
}

// counted is a column for a count, if any run has some.
func counted(name string, of *figure.Figure) column {
	return shown(name, of, words.Count).onlyIf(func(run *results.Run) bool { return of.In(run) > 0 })
}

func (c column) onlyIf(worth func(*results.Run) bool) column {
	c.worth = worth
	return c
}

func (d details) perRun(title string, columns ...column) Table {
	t := Table{Title: title, Header: append([]string{"run"}, lists.Map(d.Sweep, d.headings)...), Labels: 1 + len(d.Sweep)}
	columns = slices.DeleteFunc(columns, func(c column) bool { return c.worth != nil && !d.Any(c.worth) })
	for _, c := range columns {
		t.Header = append(t.Header, c.name)
	}
	for i, run := range d.Runs {
		row := []string{fmt.Sprint(i + 1)}
		for _, key := range d.Sweep {
			row = append(row, words.Cell(run.Params, key))
		}
		for _, c := range columns {
			row = append(row, c.cell(run))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

var scientific = words.As("%.2e")

func (d details) overview() Table {
	t := d.perRun("Each run until its agents stopped, as means over its trials",
		column{name: "status", cell: status},
		shown("iterations", figure.Iterations, words.Count),
		shown("error", figure.Error, scientific).onlyIf(func(run *results.Run) bool { return len(run.Error) > 0 }),
		counted("no value", figure.WithoutValue),
		shown("messages", figure.Messages, words.Count),
		shown("transmissions", figure.Transmissions, words.Count),
		shown("bytes", figure.Bytes, text.Bytes),
		shown("busiest agent", figure.BusiestMessages, words.Count),
		column{name: "memory/agent", cell: func(run *results.Run) string { return text.Bytes(run.Memory.Mean) }},
		shown(timeName(d.Study), figure.Time, words.As("%.6g")),
		column{name: "calibration", worth: study.IsCalibrated, cell: func(run *results.Run) string {
			return words.Count(cmp.Or(run.Calibration, new(results.Load)).Transmissions)
		}},
	)
	t.Labels++
	if t.Notes = lists.Without([]string{TimeCaveat(d.Study)}, ""); !d.Any(study.Timed) {
		t.Notes = append(t.Notes, "The time takes every radio for infinitely fast. network.bitrate gives the radios' own time too.")
	}
	if d.Any(study.IsCalibrated) {
		t.Notes = append(t.Notes, "Calibration is the transmissions with which agents measure their coefficients' noise, once for all trials.")
	}
	return t
}

// status is the agents' status, and the verdict where it adds to that.
func status(run *results.Run) string {
	counted := func(word string, trials int) string {
		if trials < run.Trials {
			return fmt.Sprintf("%s (%d/%d)", word, trials, run.Trials)
		}
		return word
	}
	s := counted(run.Status, run.Statuses[run.Status])
	switch run.Verdict {
	case results.VerdictWrong:
		s += ", " + counted("WRONG ANSWER", run.WrongTrials)
		separator := ": "
		for _, cause := range slices.Sorted(maps.Keys(run.Causes[results.VerdictWrong])) {
			s, separator = s+separator+string(cause), ", "
		}
		return s
	case results.VerdictShotsLeft, results.VerdictValuesMissing, results.VerdictSlightlyOff, results.VerdictStoppedShort:
		return s + ", " + counted(string(run.Verdict), run.Verdicts[run.Verdict])
	default:
		return s
	}
}

func timeName(s *study.Study) string {
	if s.Any(study.AboutTime) {
		return "time"
	}
	return "journey time"
}
