package store

import (
	"cmp"
	"encoding/json"
	"io"
	"reflect"
	"slices"
	"strconv"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// spreadSuffix marks the standard deviation of a figure over the trials.
const spreadSuffix = "_sd"

// cell is one entry of a row, with its column's name.
type cell struct{ name, text string }

func settingCells(params map[string]json.RawMessage, keys []string) (cells []cell) {
	for _, key := range keys {
		cells = append(cells, cell{asText(key), asText(words.Value(params[key]))})
	}
	return cells
}

func summaryRow(r *results.Results, i int) []cell {
	run := r.Runs[i]
	sink := cmp.Or(run.Sink, new(results.Sink))
	setup, calibration := cmp.Or(run.Setup, new(results.Load)), cmp.Or(run.Calibration, new(results.Load))
	row := []cell{
		{"run", strconv.Itoa(i + 1)}, {"status", run.Status}, {"verdict", string(run.Verdict)},
		{"wrong_answer", strconv.FormatBool(run.WrongAnswer)}, {"met_tolerance", strconv.FormatBool(run.MetTolerance)},
		{"memory_mean", number(run.Memory.Mean)}, {"memory_largest", number(run.Memory.Largest)},
		{"calibration_transmissions", number(calibration.Transmissions)}, {"setup_transmissions", number(setup.Transmissions)},
		{"sink_transmissions", number(sink.Transmissions)}, {"sink_radio", number(sink.Radio)}, {"sink_time", number(sink.Time)},
	}
	for _, f := range figure.All {
		spread := figure.Missing
		if run.Spread != nil {
			spread = f.Of(run.Spread)
		}
		if f.Column != "" {
			row = append(row, cell{f.Column, number(f.In(run))}, cell{f.Column + spreadSuffix, number(spread)})
		}
	}
	return slices.Insert(row, 1, settingCells(run.Params, r.Sweep)...)
}

func pooledRow(r *results.Results, i int) []cell {
	pool := &r.Pooled[i]
	keys := slices.DeleteFunc(slices.Clone(r.Sweep), func(key string) bool { return key == "seed" })
	row := append([]cell{{"row", strconv.Itoa(i + 1)}}, settingCells(pool.Params, keys)...)
	row = append(row, cell{"runs", strconv.Itoa(len(pool.Runs))}, cell{"verdict", string(pool.Verdict)})
	row = append(row, estimateCells("", reflect.ValueOf(*pool))...)

	costs := cmp.Or(pool.ToAccuracy, new(results.Costs))
	priced := append([]cell{{"to_accuracy", number(costs.Accuracy)}}, estimateCells("to_accuracy_", reflect.ValueOf(*costs))...)
	for _, c := range priced {
		if pool.ToAccuracy == nil {
			c.text = ""
		}
		row = append(row, c)
	}
	return row
}

// estimateCells has six for each Estimate in a struct, under its name in JSON.
func estimateCells(prefix string, fields reflect.Value) (cells []cell) {
	for field, value := range fields.Fields() {
		if e, isEstimate := reflect.TypeAssert[results.Estimate](value); isEstimate {
			name := prefix + field.Tag.Get("json")
			cells = append(cells, cell{name, number(e.Mean)}, cell{name + "_low", number(e.Low)}, cell{name + "_high", number(e.High)},
				cell{name + "_median", number(e.Median)}, cell{name + "_worst", number(e.Worst)}, cell{name + "_best", number(e.Best)})
		}
	}
	return cells
}

// Sheet is a CSV file that follows from the results alone.
type Sheet struct {
	Name  string
	Write func(io.Writer) error
}

// Sheets returns pooled.csv and summary.csv.
func Sheets(r *results.Results) []Sheet {
	return []Sheet{
		{pooledFile, func(w io.Writer) error { return writeCells(w, r, len(r.Pooled), pooledRow) }},
		{summaryFile, func(w io.Writer) error { return writeCells(w, r, len(r.Runs), summaryRow) }},
	}
}

// writeCells writes n rows, under the names of the first one's cells.
func writeCells(w io.Writer, r *results.Results, n int, rowOf func(*results.Results, int) []cell) error {
	var header []string
	for _, c := range rowOf(r, 0) {
		header = append(header, c.name)
	}
	return writeRows(w, header, n, func(row *rows, i int) {
		for _, c := range rowOf(r, i) {
			row.texts(c.text)
		}
	})
}
