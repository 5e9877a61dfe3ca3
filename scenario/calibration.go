package scenario

import (
	"context"
	"fmt"
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/measure"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// calibration is the norm of each coefficient's row, as its own agent has measured it.
type calibration struct {
	// key is equal for points that would measure the same.
	key   string
	norms [][]float64
	cost  results.Load
}

// calibrate runs the calibration in batches of the given width, unless the last point did.
func (r *runner) calibrate(ctx context.Context, p *plan.Plan, width int) (*calibration, error) {
	c := &calibration{key: fmt.Sprint(p.World.Key, world.KeyOf(p.Bank), *p.Seed, p.Solver.Kind, p.Solver.Tolerance, p.Network.Delivery)}
	if r.calibration != nil && r.calibration.key == c.key {
		return r.calibration, nil
	}
	var traffic fabric.Traffic
	for first := 0; first < plan.CalibrationSignals; first += width {
		outcomes, err := r.engines.Main().Run(ctx, p.CalibrationJob(first, min(width, plan.CalibrationSignals-first)))
		if err != nil {
			return nil, err
		}
		for _, o := range outcomes {
			traffic.Add(o.Traffic[method.PhaseAnalysis])
			c.addSquares(o.Bands)
		}
	}
	for _, band := range c.norms {
		for v, squares := range band {
			band[v] = math.Sqrt(squares / plan.CalibrationSignals)
		}
	}
	c.cost = measure.Load(traffic.Messages, traffic.Transmissions, traffic.Bytes)
	r.calibration = c
	return c, nil
}

func (c *calibration) addSquares(bands [][]float64) {
	for i, band := range bands {
		if i == len(c.norms) {
			c.norms = append(c.norms, make([]float64, len(band)))
		}
		for v, value := range band {
			c.norms[i][v] += value * value
		}
	}
}

// gains returns the norms of the bands whose thresholds are in sigmas.
func (c *calibration) gains(p *plan.Plan) [][]float64 {
	gains := make([][]float64, len(c.norms))
	for band := range gains {
		if p.BandInSigmas(band, len(gains)) {
			gains[band] = c.norms[band]
		}
	}
	return gains
}
