package rivals

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// bipartiteVertex makes four passes: it analyses by stage 1 and 2, and synthesizes by 2 and 1.
// Each exchange applies S once. All signals have a column for each trial.
type bipartiteVertex struct {
	sensor    sensor.Sensor
	method    *Bipartite
	painter   painter
	exchanges int // those finished

	// These are of the current pass.
	high    bool
	slots   []int32   // the agent, and its neighbours in the stage
	row     []float64 // of S, by slot
	signals []float64 // what S is applied to
	split   []float64 // each signal's coefficients, channel by channel
}

// position returns the pass, and the exchanges finished in it.
func (v *bipartiteVertex) position() (pass, done int) {
	return v.exchanges / v.method.degree(), v.exchanges % v.method.degree()
}

func (v *bipartiteVertex) Begin(t *method.Turn) {
	if t.Phase == method.PhaseColouring {
		v.painter.Take(t, &v.sensor, v.method.Links)
		return
	}
	if pass, done := v.position(); done == 0 {
		v.enterStage(t, min(pass, 2*stages-1-pass))
		v.beginPass(pass)
	}
	v.sensor.SendAmong(t, v.slots, v.signals)
}

func (v *bipartiteVertex) enterStage(t *method.Turn, stage int) {
	colours := v.painter.Colours
	v.high, v.slots, v.row = isHigh(colours[0], stage), []int32{0}, v.sensor.Weights(t, 0)
	for slot := 1; slot < len(colours); slot++ {
		if v.sensor.Near(int32(slot), 1).Has(0) && stageOf(colours[0], colours[slot]) == stage {
			v.slots = append(v.slots, int32(slot))
		} else {
			v.row[slot] = 0
		}
	}
	if strength := floats.Sum(v.row); strength > 0 {
		floats.Scale(1/strength, v.row)
	}
}

// beginPass takes the last pass's output for its input.
func (v *bipartiteVertex) beginPass(pass int) {
	channels := len(v.method.Channels)
	if pass == 0 {
		v.split = slices.Clone(v.sensor.X)
	}
	switch {
	case pass < stages:
		v.signals, v.split = v.split, make([]float64, channels*len(v.split))
		v.analyse(0)
		return
	case pass == stages:
		v.process()
	default:
		v.split = v.signals
	}
	v.signals = make([]float64, len(v.split)/channels)
	v.synthesize(v.method.degree())
}

func (v *bipartiteVertex) Finish(t *method.Turn) {
	if v.sensor.Open.Phase == method.PhaseColouring {
		return
	}
	heard := v.sensor.Received(t)
	clear(v.signals)
	kernel.Combine(v.signals, v.row, heard)
	if _, done := v.position(); v.sensor.Open.Phase == method.PhaseAnalysis {
		v.analyse(done + 1)
	} else {
		v.synthesize(v.method.degree() - done - 1)
	}
	if v.exchanges++; v.exchanges == 2*stages*v.method.degree() {
		copy(v.sensor.X, v.signals)
	}
}

// eachChannel visits every signal with each of its coefficients.
func (v *bipartiteVertex) eachChannel(visit func(c Channel, signal, coefficient []float64)) {
	channels := v.method.Channels
	for i := range len(v.split) / v.sensor.Width {
		visit(channels[i%len(channels)], v.signals[i/len(channels)*v.sensor.Width:][:v.sensor.Width], v.split[i*v.sensor.Width:][:v.sensor.Width])
	}
}

// analyse adds one power of S to the coefficients.
func (v *bipartiteVertex) analyse(power int) {
	v.eachChannel(func(c Channel, signal, coefficient []float64) {
		floats.AddScaled(coefficient, c.analysis(power, v.high), signal)
	})
}

// synthesize is a step of Horner's rule.
func (v *bipartiteVertex) synthesize(power int) {
	v.eachChannel(func(c Channel, signal, coefficient []float64) {
		floats.AddScaled(signal, c.synthesis(power, v.high), coefficient)
	})
}

func (v *bipartiteVertex) process() {
	operators := v.method.operators()
	for i := range v.method.coefficients() {
		band, coefficient := v.method.bandOf(i, v.painter.Colours[0]), v.split[i*v.sensor.Width:][:v.sensor.Width]
		copy(v.sensor.Coefficients.Band(band), coefficient)
		v.sensor.Coefficients.Process(band, operators[band])
		copy(coefficient, v.sensor.Coefficients.Band(band))
	}
}
