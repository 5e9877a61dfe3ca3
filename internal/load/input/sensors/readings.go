package sensors

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// The layouts of a table of readings.
const (
	sensorsInRows = "sensors-in-rows"
	timeInRows    = "time-in-rows"
	longForm      = "long"
)

// Signal is the readings of one trial.
type Signal struct {
	// Name is its time, or its column's heading, if it has one.
	Name string
	// Values is by vertex. A missing reading is NaN.
	Values []float64
}

// Readings is a table of readings.
type Readings struct {
	Match
	Signals []Signal
	// Shape is nil if the sensors were in rows.
	Shape *timetable.Shape
}

// Part is one file of readings. Name is what tells it from the others of its pattern.
type Part struct {
	text.File
	Name string
}

// ReadSignals reads one or more files as one table. name stands for them in messages.
func ReadSignals(name string, parts []Part, labels *input.Labels, options Options) (*Readings, error) {
	// The notes of a sample count only if it was enough.
	for maySample := len(parts) == 1; ; maySample = false {
		var notes text.Notes
		attempt := options
		attempt.Notes, attempt.maySample = &notes, maySample
		s, err := readParts(name, parts, labels, attempt)
		if err != nil {
			return nil, err
		}
		if r, err := s.readings(labels); !s.sampled || s.streamed {
			options.Notes.Append(notes)
			return r, err
		}
	}
}

// errSampled stops the reading of a table that needs all its rows at once.
var errSampled = errors.New("only a sample has been read")

func (s *sheet) readings(labels *input.Labels) (r *Readings, err error) {
	if err := cmp.Or(s.joinHeaders(labels), s.keepWhere()); err != nil {
		return nil, err
	}
	label, f, err := s.findLabels(labels)
	if err != nil {
		return nil, err
	}
	// An array with a row for each sensor has no room for labels that repeat or are strange.
	guessing := s.options.Label == "" && s.options.Layout != longForm && !s.options.Drop
	if s.fromArray && label >= 0 && !f.Perfect() && len(s.data) == labels.Len() && guessing {
		s.note("took its first column for readings too, since it does not name each sensor once; signal.label: 1 takes it for labels")
		label, f = -1, input.Fit{View: labels}
	}
	layout := s.options.Layout
	if layout == "" {
		if layout, err = s.detectLayout(labels, label, f); err != nil {
			return nil, err
		}
	}
	if s.sampled && layout != longForm {
		return nil, errSampled
	}
	switch layout {
	case timeInRows:
		r, err = s.readTimeInRows(labels)
	case longForm:
		r, err = s.readLong(labels, label)
	default:
		r, err = s.readSensorsInRows(labels, label)
	}
	if err != nil {
		return nil, err
	}
	if layout != longForm && layout != timeInRows && s.options.RoundTime > 0 {
		s.note("warning: signal.round_time has no effect, since each column is a trial")
	}
	s.warnOfSentinels(r)
	r.Account = s.account
	return r, s.dropEmptyTrials(r)
}

// detectLayout goes by where the labels are, and failing that by the table's size.
func (s *sheet) detectLayout(labels *input.Labels, label int, f input.Fit) (string, error) {
	doubt := func(reason string) (string, error) {
		return "", s.errorAt(s.data[0], "%s; set signal.layout to %s, %s or %s", reason, sensorsInRows, timeInRows, longForm)
	}
	n, corner := labels.Len(), s.heading(0)
	labelNamed := label >= 0 && (s.options.Label != "" || input.IsNamed(s.heading(label), input.LabelNames))
	timeInCorner := input.IsNamed(corner, input.TimeNames) && label > 0 && !f.Repeats
	headed := s.header != nil && headsSensors(input.Row{Cells: s.header}, labels) && (!labelNamed || timeInCorner)
	times := s.leadingTimes()
	byOrder := s.width-len(times)-min(len(s.parts), 1) == n && !labelNamed
	switch {
	case s.options.Time != nil && !labelNamed && (headed || byOrder), headed && input.IsNamed(corner, input.TimeNames):
		return timeInRows, nil
	case s.options.Time != nil:
		return longForm, nil
	case headed && len(times) > 1:
		return timeInRows, nil
	case f.Perfect() && headed && s.width == n+1 && s.heading(1) == "0" && input.IsCounter(s.header[1:]):
		s.note("warning: the table is square; took its header for the column numbers of pandas, unless signal.layout says otherwise")
	case f.Perfect() && headed && labels.Fit(s.header).Covered == n && s.width <= n+1:
		return doubt("both the rows and the columns are labelled as the sensors are")
	case headed && len(s.data) == n && len(times) == 0 && corner == "0" && input.IsCounter(s.header):
		return doubt("the table is square, and its header could be the sensors or the column numbers of pandas")
	case f.Perfect() && !input.IsNamed(s.heading(label), input.TimeNames):
		return sensorsInRows, nil
	case headed:
		return timeInRows, nil
	case f.Repeats && f.Score() > f.Covered && s.width > 2-min(len(s.parts), 1):
		if byOrder && s.header == nil && s.parts == nil {
			return doubt("each row could be one reading, or one time")
		}
		return longForm, nil
	case byOrder && (len(s.withGaps(n)) != n || len(times) > 0 && !s.isRowNumbers(0)) &&
		(label < 0 || len(times) > 0 || f.Score() <= f.Covered):
		return timeInRows, nil
	case byOrder && label < 0 && n > 1:
		s.note("the table is square; took each row for a sensor, unless signal.layout says otherwise")
	}
	return sensorsInRows, nil
}

// dropEmptyTrials leaves out the trials without any reading.
func (s *sheet) dropEmptyTrials(r *Readings) error {
	var kept []Signal
	var empty []string
	number := make([]int32, len(r.Signals))
	for i, signal := range r.Signals {
		number[i] = int32(len(kept))
		if input.Every(signal.Values, math.IsNaN) {
			number[i], empty = -1, append(empty, signal.Name)
		} else {
			kept = append(kept, signal)
		}
	}
	switch {
	case kept == nil:
		return s.table.Errorf(0, "every reading is missing")
	case empty == nil:
		return nil
	}
	s.note("left out %d of the %d trials, which have no reading at all: %s", len(empty), len(r.Signals), text.Several(empty, 10, text.Excerpt))
	r.Signals = kept
	if r.Shape != nil {
		r.Shape.Renumber(number)
	}
	return nil
}

func missingValues(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }
