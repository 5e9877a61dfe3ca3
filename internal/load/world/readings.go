package world

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/load/spec"
)

func fromFiles(p *spec.Point) bool { return p.Signal.Kind == "file" || p.Signal.Kind == "readings" }

func (l *Loader) readSignals(w *World, p *spec.Point) error {
	if !fromFiles(p) {
		return nil
	}
	name, read, err := l.openSignals(w, p)
	if err == nil {
		err = l.dropEmptyTrials(name, read)
	}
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

// openSignals also returns a name for the files in messages.
func (l *Loader) openSignals(w *World, p *spec.Point) (name string, read *sensors.Readings, err error) {
	s := &p.Signal
	if l.Files.Supplied.Has(s.Path) {
		read, err = l.Files.Supplied.readings(w.Labels)
		return suppliedPlace.File, read, err
	}
	name, parts, err := l.Files.openAll(p, &l.Notes)
	if err != nil {
		return "", nil, err
	}
	var notes text.Notes
	settings := input.Settings{
		Section: "signal", Encoding: p.DataEncoding(), Header: s.Header, Skip: s.Skip, Where: s.Where,
		Separator: s.Separator, Comments: s.Comments, Ragged: s.Ragged, Decimal: s.Decimal, Notes: &notes,
	}
	request, size := sensors.Request{Path: name, Labels: w.Labels, Keys: *s, RoundTime: spec.Seconds(s.RoundTime)}, 0
	for _, part := range parts {
		file, err := input.Open(part.File, settings)
		if err != nil {
			return "", nil, err
		}
		if size += file.Size; size > input.MaxFileSize {
			return "", nil, file.Errorf(0, "the files hold more than the limit of %d MiB in all", input.MaxFileSize>>20)
		}
		request.Files, request.Names = append(request.Files, file), append(request.Names, part.name)
	}
	read, err = request.Read()
	notes.Condense()
	l.Notes = append(l.Notes, notes...)
	return name, read, err
}

func (l *Loader) dropEmptyTrials(name string, read *sensors.Readings) error {
	var kept []sensors.Signal
	var empty []string
	number := make([]int32, len(read.Signals))
	for i, signal := range read.Signals {
		if number[i] = int32(len(kept)); lists.Every(signal.Values, math.IsNaN) {
			number[i], empty = -1, append(empty, signal.Name)
		} else {
			kept = append(kept, signal)
		}
	}
	if kept == nil {
		return text.Place{File: name}.Errorf("every reading is missing")
	} else if empty != nil {
		l.Notes.Add(name, "left out %d of the %d trials, which have no reading at all: %s",
			len(empty), len(read.Signals), text.Several(empty, 10, text.Excerpt))
	}
	if read.Signals = kept; read.Shape != nil && empty != nil {
		read.Shape.Renumber(number)
	}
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
