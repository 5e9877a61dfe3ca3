package store

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const seriesFile = "series.csv"

// writeDenoised writes the output of every trial, in the shape that the readings had.
func writeDenoised(w io.Writer, v *results.Vertices, shape *text.Shape) error {
	if shape == nil {
		return writeColumns(w, v)
	}
	return writeRows(w, lists.Map(shape.Header, asText), shape.Len(), func(row *rows, i int) {
		words, cells := shape.Row(i)
		for _, slot := range shape.Slots {
			if !slot {
				row.texts(asText(words[0]))
				words = words[1:]
				continue
			}
			value := math.NaN()
			if cell := cells[0]; cell.Trial >= 0 {
				value = v.Columns[cell.Trial].Values[cell.Vertex]
			}
			row.numbers(value)
			cells = cells[1:]
		}
	})
}

func writeColumns(w io.Writer, v *results.Vertices) error {
	header := []string{"vertex"}
	for _, column := range v.Columns {
		header = append(header, asText(column.Name))
	}
	return writeRows(w, header, len(v.Labels), func(row *rows, i int) {
		row.texts(asText(v.Labels[i]))
		for _, column := range v.Columns {
			row.numbers(column.Values[i])
		}
	})
}

// seriesLead is the columns of series.csv that come before the sensors'.
var seriesLead = []string{"trial", "name", "values"}

// writeSeries writes two rows for each trial, its input and its output, in one layout
// whatever the readings had.
func writeSeries(w io.Writer, v *results.Vertices) error {
	header := slices.Concat(seriesLead, lists.Map(v.Labels, asText))
	return writeRows(w, header, 2*len(v.Columns), func(row *rows, i int) {
		column := &v.Columns[i/2]
		kind, values := "input", column.Input
		if i%2 == 1 {
			kind, values = "output", column.Values
		}
		row.counts(int64(i/2 + 1))
		row.texts(asText(column.Name), kind)
		row.numbers(values...)
	})
}

// keepSeries keeps a copy of a run's Columns, as they would be read back.
func (s *Store) keepSeries(run int, columns []results.Column) {
	stored := func(value float64) float64 {
		if math.IsInf(value, 0) {
			return math.NaN()
		}
		return value
	}
	s.seriesRun, s.series = run, lists.Map(columns, func(c results.Column) results.Column {
		return results.Column{Name: c.Name, Input: lists.Map(c.Input, stored), Values: lists.Map(c.Values, stored)}
	})
}

// readSeries reads back the Columns of a run, if it has several.
func (s *Store) readSeries(run int, v *results.Vertices) error {
	if run == s.seriesRun {
		v.Columns = s.series
		return nil
	}
	name := runFile(run, seriesFile)
	if !s.has(name) {
		return nil
	}
	err := s.readRows(name, func(r *record) {
		if len(r.cells) != len(seriesLead)+len(v.Points) {
			r.err = errors.New("the row does not have a value for each vertex")
			return
		}
		var values []float64
		for _, cell := range r.cells[len(seriesLead):] {
			value, err := strconv.ParseFloat(cmp.Or(cell, "NaN"), 64)
			values, r.err = append(values, value), cmp.Or(r.err, err)
		}
		if last := len(v.Columns) - 1; last >= 0 && v.Columns[last].Values == nil {
			v.Columns[last].Values = values
		} else {
			v.Columns = append(v.Columns, results.Column{Name: fromText(r.cells[1]), Input: values})
		}
	})
	if err == nil && slices.ContainsFunc(v.Columns, func(c results.Column) bool { return c.Values == nil }) {
		return s.place(name).Errorf("the last trial has no output")
	}
	return err
}

// fromText undoes asText.
func fromText(cell string) string {
	if plain, marked := strings.CutPrefix(cell, "'"); marked && asText(plain) != plain {
		cell = plain
	}
	return strings.Clone(cell)
}
