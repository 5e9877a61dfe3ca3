package sensors_test

import (
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

func signalsFrom(content string, labels *input.Labels, options sensors.Options) ([]sensors.Signal, error) {
	r, err := readingsFrom(content, labels, options)
	if err != nil {
		return nil, err
	}
	return r.Signals, nil
}

func signalsIn(file text.File, labels *input.Labels) ([]sensors.Signal, error) {
	r, err := sensors.ReadSignals(file.Path, []sensors.Part{{File: file}}, labels, sensors.Options{})
	if err != nil {
		return nil, err
	}
	return r.Signals, nil
}

func readingsFrom(content string, labels *input.Labels, options sensors.Options) (*sensors.Readings, error) {
	options.Section = "signal"
	return sensors.ReadSignals("x.csv", []sensors.Part{{File: samples.InMemory("x.csv", content)}}, labels, options)
}

func positionsFrom(content string, options sensors.Options) (*input.Positions, *input.Labels, error) {
	p, m, err := sensors.ReadPositions(samples.InMemory("p.csv", content), nil, options)
	return p, m.Labels, err
}
