package bipartite

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/colouring"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// vertex makes four passes: it analyses by stage 1 and 2, and synthesizes by 2 and 1.
// Each exchange applies S once. All signals have a column for each trial.
type vertex struct {
	sensor.Sensor
	sensor.Coefficients
	method    *Method
	painter   colouring.Painter
	exchanges int // those finished

	// These are of the current pass.
	high    bool
	places  []int32   // the agent, and its neighbours in the stage
	row     []float64 // of S, by place
	signals []float64 // what S is applied to
	split   []float64 // each signal's coefficients, channel by channel
}

func (v *vertex) Take(t *method.Turn) error { return v.Run(t, v) }

// position returns the pass, and the exchanges finished in it.
func (v *vertex) position() (pass, done int) {
	return v.exchanges / v.method.degree(), v.exchanges % v.method.degree()
}

func (v *vertex) Begin(t *method.Turn) {
	if t.Phase == colouring.Phase {
		v.painter.Take(t, &v.Sensor, v.method.Links)
		return
	}
	if pass, done := v.position(); done == 0 {
		v.enterStage(t, min(pass, 2*stages-1-pass))
		v.beginPass(pass)
	}
	v.SendAmong(t, v.places, v.signals)
}

func (v *vertex) enterStage(t *method.Turn, stage int) {
	colours := v.painter.Colours
	v.high, v.places, v.row = isHigh(colours[0], stage), []int32{0}, v.Weights(t)
	for place := 1; place < len(colours); place++ {
		if stageOf(colours[0], colours[place]) == stage {
			v.places = append(v.places, int32(place))
		} else {
			v.row[place] = 0
		}
	}
	if strength := floats.Sum(v.row); strength > 0 {
		floats.Scale(1/strength, v.row)
	}
}

// beginPass takes the last pass's output for its input.
func (v *vertex) beginPass(pass int) {
	channels := len(v.method.Channels)
	if pass == 0 {
		v.split = slices.Clone(v.X)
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

func (v *vertex) Finish(t *method.Turn) error {
	if v.Open.Phase == colouring.Phase {
		return nil
	}
	heard := v.Received(t)
	clear(v.signals)
	kernel.Combine(v.signals, v.row, heard)
	if _, done := v.position(); v.Open.Phase == fabric.Analysis {
		v.analyse(done + 1)
	} else {
		v.synthesize(v.method.degree() - done - 1)
	}
	if v.exchanges++; v.exchanges == 2*stages*v.method.degree() {
		copy(v.X, v.signals)
	}
	return nil
}

// eachChannel visits every signal with each of its coefficients.
func (v *vertex) eachChannel(visit func(c Channel, signal, coefficient []float64)) {
	channels := v.method.Channels
	for i := range len(v.split) / v.Width {
		visit(channels[i%len(channels)], v.signals[i/len(channels)*v.Width:][:v.Width], v.split[i*v.Width:][:v.Width])
	}
}

// analyse adds one power of S to the coefficients.
func (v *vertex) analyse(power int) {
	v.eachChannel(func(c Channel, signal, coefficient []float64) {
		floats.AddScaled(coefficient, c.analysis(power, v.high), signal)
	})
}

// synthesize is a step of Horner's rule.
func (v *vertex) synthesize(power int) {
	v.eachChannel(func(c Channel, signal, coefficient []float64) {
		floats.AddScaled(signal, c.synthesis(power, v.high), coefficient)
	})
}

func (v *vertex) process() {
	operators := v.method.operators()
	for i := range v.method.coefficients() {
		band, coefficient := v.method.bandOf(i, v.painter.Colours[0]), v.split[i*v.Width:][:v.Width]
		copy(v.Band(band), coefficient)
		v.Process(band, operators[band])
		copy(coefficient, v.Band(band))
	}
}
