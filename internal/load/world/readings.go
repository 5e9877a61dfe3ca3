package world

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/load/spec"
)

func fromFiles(p *spec.Point) bool { return p.Signal.Kind == "file" || p.Signal.Kind == "readings" }

func (l *Loader) readSignals(w *World, p *spec.Point) error {
	if !fromFiles(p) {
		return nil
	}
	s := &p.Signal
	name, parts, err := l.Files.openAll(p, &l.Notes)
	if err != nil {
		return err
	}
	read, err := sensors.ReadSignals(name, parts, w.Labels, sensors.Options{
		Section: "signal", Variable: s.Variable, Header: s.Header, Decimal: s.Decimal, Label: s.Label, Drop: s.Unmatched == "drop",
		Layout: s.Layout, Time: s.Time, Columns: s.Columns, Missing: asStrings(s.Missing),
		Skip: s.Skip, Where: cells(s.Where), RoundTime: spec.Seconds(s.RoundTime), Duplicates: s.Duplicates, Notes: l.notesOn(parts[0].File),
	})
	if err != nil {
		return err
	}
	w.keep(read.Match)
	w.accounts.readings = read.Account
	w.readings = newSource(read.Signals...)
	w.readings.Shape = read.Shape
	l.noteGaps(name, w, read.Signals)
	return nil
}

func (l *Loader) noteGaps(name string, w *World, signals []sensors.Signal) {
	missing, first := 0, int32(0)
	for _, signal := range signals {
		for v, value := range signal.Values {
			if !math.IsNaN(value) {
				continue
			}
			if missing == 0 {
				first = int32(v)
			}
			missing++
		}
	}
	if missing > 0 {
		l.Notes.Add(name, "read %d values; missing readings count as sensors dead at the start (%d, the first at %q)",
			len(signals)*w.Labels.Len()-missing, missing, w.Labels.Name(first))
	}
}
