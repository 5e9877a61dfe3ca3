package store

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var plainNumber = regexp.MustCompile(`^[-+]?\d*\.?\d+([eE][-+]?\d+)?$`)

// asText keeps a spreadsheet from taking the user's text for a formula.
func asText(s string) string {
	if s != "" && strings.ContainsAny(s[:1], "=+-@\t\r") && !plainNumber.MatchString(s) {
		return "'" + s
	}
	return s
}

// number prints a value exactly, and nothing if it is not finite.
func number[F ~float64](value F) string {
	x := float64(value)
	switch {
	case !results.Number(x).Finite():
		return ""
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// writeRows writes any header, and n rows, each of which fill appends.
func writeRows(w io.Writer, header []string, n int, fill func(row []string, i int) []string) (err error) {
	out := csv.NewWriter(w)
	if header != nil {
		err = out.Write(header)
	}
	var row []string
	for i := 0; i < n && err == nil; i++ {
		row = fill(row[:0], i)
		err = out.Write(row)
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}

func writeVertices(w io.Writer, v *results.Vertices) error {
	header := []string{"vertex", "clean", "input", "output", "lowpass", "highpass", "state", "fault", "sent", "received", "transmissions", "bytes", "x", "y"}
	if v.LaidOut {
		header = append(header[:len(header)-2], "layout_x", "layout_y")
	}
	header = append(header, "radio_sent", "radio_received", "energy")
	return writeRows(w, header, len(v.Labels), func(row []string, i int) []string {
		row = append(row, asText(v.Labels[i]), number(v.Clean[i]), number(v.Input[i]), number(v.Output[i]),
			number(v.Lowpass[i]), number(v.Highpass[i]), v.States[i], v.Faults[i])
		for _, count := range [...]int64{v.Sent[i], v.Received[i], v.Transmissions[i], v.Bytes[i]} {
			row = append(row, strconv.FormatInt(count, 10))
		}
		row = append(row, number(v.Points[i].X), number(v.Points[i].Y))
		return append(row, strconv.FormatInt(v.RadioSent[i], 10), strconv.FormatInt(v.RadioReceived[i], 10), number(v.Energy[i]))
	})
}

func writeEdges(w io.Writer, edges []network.Edge) error {
	return writeRows(w, []string{"from_row", "to_row"}, len(edges), func(row []string, i int) []string {
		return append(row, strconv.Itoa(int(edges[i][0])+1), strconv.Itoa(int(edges[i][1])+1))
	})
}

type figure struct {
	name  string
	value results.Number
}

// summaryFigures lists the columns that have a spread over the trials.
func summaryFigures(f *results.Figures) []figure {
	total := f.Traffic["total"]
	return []figure{
		{"iterations", f.Iterations}, {"final_error", f.FinalError()}, {"survivor_error", f.SurvivorError},
		{"solution_error", f.SolutionError}, {"contraction", f.Contraction},
		{"snr_input_l2", f.SNR.InputL2}, {"snr_output_l2", f.SNR.OutputL2},
		{"snr_input_linf", f.SNR.InputLinf}, {"snr_output_linf", f.SNR.OutputLinf}, {"snr_survivor_l2", f.SNR.SurvivorL2},
		{"messages", total.Messages}, {"transmissions", total.Transmissions}, {"bytes", total.Bytes},
		{"dropped", total.Dropped}, {"late", total.Late}, {"recovery_messages", f.RecoveryTraffic.Messages},
		{"busiest_messages", f.Busiest.Messages}, {"time", f.Time},
		{"dead", f.Faults.Dead}, {"recovered", f.Faults.Recovered}, {"undetermined", f.Faults.Undetermined},
		{"affected", f.Faults.Affected}, {"affected_radius", f.Faults.AffectedRadius},
	}
}

// laterFigures come after all the columns of the first release, which keep their places.
func laterFigures(f *results.Figures) []figure {
	return []figure{
		{"stranded", f.Faults.Stranded}, {"recovered_error", f.Faults.RecoveredError}, {"returned", f.Faults.Returned},
		{"busiest_radio_sent", f.Busiest.RadioSent}, {"busiest_radio_received", f.Busiest.RadioReceived}, {"busiest_energy", f.Busiest.Energy},
	}
}

// cell is one entry of a row, with its column's name.
type cell struct{ name, text string }

func summaryRow(r *results.Results, i int) []cell {
	run := r.Runs[i]
	row := []cell{{"run", strconv.Itoa(i + 1)}}
	for _, key := range r.Sweep {
		row = append(row, cell{asText(key), asText(present.Value(run.Params[key]))})
	}
	row = append(row, cell{"status", run.Status},
		cell{"wrong_answer", strconv.FormatBool(run.WrongAnswer)}, cell{"met_tolerance", strconv.FormatBool(run.MetTolerance)},
		cell{"memory_mean", number(run.Memory.Mean)}, cell{"memory_largest", number(run.Memory.Largest)})
	for _, list := range []func(*results.Figures) []figure{summaryFigures, laterFigures} {
		for _, f := range list(&run.Figures) {
			row = append(row, cell{f.name, number(f.value)})
		}
		for _, f := range list(cmp.Or(run.Spread, &run.Figures)) {
			if run.Spread == nil {
				f.value = results.Number(math.NaN())
			}
			row = append(row, cell{f.name + "_sd", number(f.value)})
		}
	}
	row = append(row, cell{"wrong_cause", string(run.WrongCause)})
	sink, setup := cmp.Or(run.Sink, new(results.Sink)), cmp.Or(run.Setup, new(results.Load))
	return append(row, cell{"setup_transmissions", number(setup.Transmissions)},
		cell{"sink_transmissions", number(sink.Transmissions)}, cell{"sink_radio", number(sink.Radio)}, cell{"sink_time", number(sink.Time)})
}

func writeSummary(w io.Writer, r *results.Results) error {
	var header []string
	for _, c := range summaryRow(r, 0) {
		header = append(header, c.name)
	}
	return writeRows(w, header, len(r.Runs), func(row []string, i int) []string {
		for _, c := range summaryRow(r, i) {
			row = append(row, c.text)
		}
		return row
	})
}
