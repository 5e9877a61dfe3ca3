package store

import (
	"cmp"
	"io"
	"math"
	"strconv"

	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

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
		{"shots", f.Faults.Shots}, {"shots_undone", f.Faults.ShotsUndone}, {"false_alarms", f.Faults.FalseAlarms},
		{"replaced", f.Faults.Replaced}, {"suspect", f.Faults.Suspect},
	}
}

// cell is one entry of a row, with its column's name.
type cell struct{ name, text string }

func summaryRow(r *results.Results, i int) []cell {
	run := r.Runs[i]
	row := []cell{{"run", strconv.Itoa(i + 1)}}
	for _, key := range r.Sweep {
		row = append(row, cell{asText(key), asText(words.Value(run.Params[key]))})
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
	row = append(row, cell{"snr_estimated_gain", number(run.SNR.EstimatedGain)},
		cell{"calibration_transmissions", number(cmp.Or(run.Calibration, new(results.Load)).Transmissions)})
	sink, setup := cmp.Or(run.Sink, new(results.Sink)), cmp.Or(run.Setup, new(results.Load))
	row = append(row, cell{"setup_transmissions", number(setup.Transmissions)},
		cell{"sink_transmissions", number(sink.Transmissions)}, cell{"sink_radio", number(sink.Radio)}, cell{"sink_time", number(sink.Time)})

	h := &run.Headline
	return append(row, cell{"verdict", string(run.Verdict)}, cell{"without_value", number(h.WithoutValue)}, cell{"headline_error", number(h.Error)},
		cell{"headline_snr_l2", number(h.OutputL2)}, cell{"headline_snr_linf", number(h.OutputLinf)}, cell{"headline_gain", number(h.Gain)})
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
