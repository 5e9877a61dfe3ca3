package cascade

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
)

// This file is the yardstick of recovery. It solves centrally the problem of each part of the survivors,
// which package recovery describes.

// partSolver solves them one after another.
type partSolver struct {
	*Bank
	problem *method.Problem
	analysis
	// processed is the bands after the shots, the repairs and the operators.
	processed [][]float64
	// scales has the factor between each reading and what is filtered, and peak the largest of the latter.
	scales []float64
	peak   float64
	// restored has the problem's Restored by their keeper.
	restored map[int32][]method.Repair

	// These are of the current part. Its region begins with its survivors, and then its wards.
	part   *method.Part
	region *central.Region
	local  central.Bank
}

func (b *Bank) solveParts(p *method.Problem) []float64 {
	n := p.Graph.Len()
	s := &partSolver{Bank: b, problem: p, analysis: b.analyse(p), restored: map[int32][]method.Repair{}, region: central.NewRegion(n)}
	s.processed, s.peak = lists.Map(s.bands, slices.Clone), floats.Norm(s.readings[0], math.Inf(1))
	sensor.ProcessCentrally(p, s.processed, b.operators(), s.readings[0])
	if s.scales = s.Roots(); !b.Scaled {
		s.scales = slices.Repeat([]float64{1}, n)
	}
	for _, repair := range p.Restored {
		s.restored[repair.Vertex] = append(s.restored[repair.Vertex], repair)
	}

	values, walker := slices.Repeat([]float64{math.NaN()}, n), network.NewWalker(p.Graph)
	for i := range p.Parts {
		s.part = &p.Parts[i]
		kept := slices.Concat(s.part.Survivors, lists.Map(s.part.Wards, func(a method.Ward) int32 { return a.Vertex }))
		around, _ := walker.Walk(b.Bandwidth(), kept...)
		s.region.Set(around)
		s.local = b.central(s.Filterer).Within(s.region)
		for at, correction := range s.correction()[:len(kept)] {
			if ward := at - len(s.part.Survivors); ward < 0 || s.part.Wards[ward].Shown {
				values[kept[at]] = p.Reading[kept[at]] + correction/s.scales[kept[at]]
			}
		}
	}
	return values
}

func (s *partSolver) kept() int { return len(s.part.Survivors) + len(s.part.Wards) }

// correction returns the part's correction to the readings, on its region.
func (s *partSolver) correction() (correction []float64) {
	system := central.NewSystem(s.local, s.problem.Halted)
	for level := s.Levels() - 1; level >= 0; level-- {
		low, high := s.restore(level)
		if level == s.Levels()-1 {
			correction = s.change(s.Levels(), low)
		}
		correction = system.Solve(correction, s.change(level, high), s.kept())
	}
	return correction
}

// restore returns a level's subbands on the region, as the keepers work them out. For the reading of a lost
// vertex, each row takes the reading of its own.
func (s *partSolver) restore(level int) (low, high []float64) {
	n, kept := len(s.region.Vertices), s.kept()
	readings, scales := s.region.Of(s.readings[level]), s.region.Of(s.scales)
	lost := append(make([]float64, kept), scales[kept:]...)
	clear(readings[kept:])
	low, high = make([]float64, n), make([]float64, n)
	lostLow, lostHigh := make([]float64, n), make([]float64, n)
	s.local.Analyse(low, high, readings)
	s.local.Analyse(lostLow, lostHigh, lost)
	for at := range kept {
		low[at] += lostLow[at] * readings[at] / scales[at]
		high[at] += lostHigh[at] * readings[at] / scales[at]
	}
	return low, high
}

// change returns by how much a band has changed since the analysis, on the region. restored has the band
// as the keepers work it out.
func (s *partSolver) change(band int, restored []float64) []float64 {
	change := s.region.Of(s.processed[band])
	floats.Sub(change, s.region.Of(s.bands[band]))
	keepers, operator := s.keepersValues(band), s.operators()[band]
	for i, ward := range s.part.Wards {
		if coarsest := band >= s.Levels()-1; coarsest && !ward.Restored {
			continue
		}
		at := len(s.part.Survivors) + i
		value := []float64{restored[at]}
		var gain, keeper []float64
		if gains := s.problem.Gains; gains != nil && gains[band] != nil {
			gain = gains[band][ward.Vertex:]
		}
		if keepers != nil {
			keeper = keepers[at:]
		}
		s.problem.Tied = central.Process(value, operator, gain, keeper, s.peak) || s.problem.Tied
		change[at] = value[0] - restored[at]
	}
	return change
}

// keepersValues returns what the part's keepers made of a band, on the region. It is nil before the run.
func (s *partSolver) keepersValues(band int) []float64 {
	if s.problem.Bands == nil {
		return nil
	}
	values := slices.Repeat([]float64{math.NaN()}, len(s.region.Vertices))
	for _, keeper := range s.part.Survivors {
		for _, repair := range s.restored[keeper] {
			if at := s.region.Number(repair.About); repair.Band == band && at >= 0 {
				values[at] = repair.Value
			}
		}
	}
	return values
}
