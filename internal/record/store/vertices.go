package store

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Vertices reads back what the maps of a run need: its labels, signals, states,
// faults, energies, points and edges.
func (s *Store) Vertices(run int) (*results.Vertices, error) {
	v := new(results.Vertices)
	err := s.readRows(runFile(run, "vertices.csv"), func(r *record) {
		v.Clean, v.Input, v.Output = append(v.Clean, r.number("clean")), append(v.Input, r.number("input")), append(v.Output, r.number("output"))
		v.Lowpass, v.Highpass = append(v.Lowpass, r.number("lowpass")), append(v.Highpass, r.number("highpass"))
		v.States, v.Faults = append(v.States, strings.Clone(r.cell("state"))), append(v.Faults, strings.Clone(r.cell("fault")))
		v.Labels = append(v.Labels, fromText(r.cell("vertex")))
		if slices.Contains(r.header, "energy") {
			v.Energy = append(v.Energy, r.number("energy"))
		}
		if slices.Contains(r.header, "repair") {
			v.Repairs = append(v.Repairs, strings.Clone(r.cell("repair")))
		}
		x, y := "x", "y"
		if v.LaidOut = slices.Contains(r.header, "layout_x"); v.LaidOut {
			x, y = "layout_x", "layout_y"
		}
		point := network.Point{X: r.number(x), Y: r.number(y)}
		if v.Points = append(v.Points, point); !(math.Abs(point.X)+math.Abs(point.Y) < 1e150) {
			r.err = cmp.Or(r.err, errors.New("the vertex has no position"))
		}
	})
	if err == nil && len(v.Points) == 0 {
		err = s.place(runFile(run, "vertices.csv")).Errorf("the file has no rows")
	}
	if err == nil {
		err = s.readSeries(run, v)
	}
	if err != nil || !s.has(runFile(run, "edges.csv")) {
		return v, err
	}
	return v, s.readRows(runFile(run, "edges.csv"), func(r *record) {
		from, to := r.number("from_row"), r.number("to_row")
		v.Edges = append(v.Edges, network.Edge{int32(from - 1), int32(to - 1)})
		if slices.Contains(r.header, qualityColumns[0]) {
			v.Qualities = append(v.Qualities, [2]float64{r.number(qualityColumns[0]), r.number(qualityColumns[1])})
		}
		if !(min(from, to) >= 1 && max(from, to) <= float64(len(v.Points))) {
			r.err = cmp.Or(r.err, errors.New("the edge names a row that vertices.csv does not have"))
		}
	})
}

// record is a row of a stored CSV file. It keeps the first error in reading it.
type record struct {
	header, cells []string
	err           error
}

func (r *record) cell(name string) string {
	i := slices.Index(r.header, name)
	if i < 0 {
		r.err = cmp.Or(r.err, errors.New("there is no column "+name))
		return ""
	}
	return r.cells[i]
}

func (r *record) number(name string) float64 {
	value, err := strconv.ParseFloat(cmp.Or(r.cell(name), "NaN"), 64)
	r.err = cmp.Or(r.err, err)
	return value
}

func (s *Store) readRows(name string, visit func(*record)) error {
	file, err := os.Open(s.path(name))
	if err != nil {
		return s.place(name).Errorf("%w", errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }() // it was only read
	reader := csv.NewReader(file)
	var r record
	for r.header, r.err = reader.Read(); r.err == nil; {
		if r.cells, r.err = reader.Read(); r.err == nil {
			if visit(&r); r.err != nil {
				line, _ := reader.FieldPos(0)
				return text.Place{File: file.Name(), Line: line}.Errorf("%w", r.err)
			}
		}
	}
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return s.place(name).Errorf("%w", r.err)
}
