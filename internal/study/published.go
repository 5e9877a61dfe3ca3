package study

import (
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func comparison(series spec.Published, runs []*results.Run) results.Comparison {
	c := results.Comparison{
		Label: series.Label, Source: series.Source, Field: series.Field, Over: series.Over, Quoted: series.Quoted,
		Published: figure.Numbers(series.Values, 1),
	}
	for i, index := range series.Runs {
		measured := figure.Missing
		if index >= 0 && index < len(runs) {
			run := runs[index]
			measured = map[string]results.Number{
				"error": run.FinalError(), "iterations": run.Iterations,
				"snr.input_l2": run.SNR.InputL2, "snr.output_l2": run.SNR.OutputL2,
				"snr.input_linf": run.SNR.InputLinf, "snr.output_linf": run.SNR.OutputLinf,
			}[series.Field]
			if series.Iterations != nil {
				if measured = figure.Missing; series.Iterations[i] <= len(run.Error) {
					measured = run.Error[series.Iterations[i]-1]
				}
			}
		}
		c.At = append(c.At, series.At[i].String())
		c.Measured, c.Difference = append(c.Measured, measured), append(c.Difference, measured-c.Published[i])
	}
	return c
}

// PublishedLayout returns the layout in which the values of a comparison are printed.
func PublishedLayout(c results.Comparison) string {
	if c.Field == "error" {
		return "%.4f"
	}
	return "%.2f"
}
