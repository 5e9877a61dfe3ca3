package store

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// This file is the format in which the results folder and the report's player keep the frames of
// a run's first trial.

// A replay is thinned to these sizes, which keep one under 1.5 MB, or 3 MB if its agents watch each other.
const (
	MaxVertices = 5000
	MaxFrames   = 100
	MaxCells    = 200_000 // vertices × frames
)

// Replay is the content of replay.json.
type Replay struct {
	// Rows lists the vertices shown, from 0 in the order of the labels.
	Rows []int32 `json:"rows"`
	// Radii has the radius of each of the balls that an agent works with.
	Radii  []int `json:"radii"`
	Levels int   `json:"levels"`
	// Errors are measured from the Solution without faults, by row, since noise would hide their way towards it.
	// A replay without one measures them from the clean signal, or FromInput if there is none.
	Solution  []results.Number `json:"solution,omitempty"`
	FromInput bool             `json:"from_input"`
	// Looks counts the moments that there were. Frames may have fewer.
	Looks  int     `json:"looks"`
	Frames []Frame `json:"frames"`
	// Keepers has pairs of rows: a dead vertex, and its last keeper.
	Keepers [][2]int32 `json:"keepers"`
}

// Frame is the vertices at one moment. The first is the readings, and the last the end.
type Frame struct {
	// Look numbers the moment, from 0. Level and Iteration are 0 at the start and the end.
	Look      int `json:"look"`
	Level     int `json:"level"`
	Iteration int `json:"iteration"`
	// States has one of the letters below for each vertex.
	States string `json:"states"`
	// Errors and Energies have two bytes for each vertex; see Number.
	Errors   []byte `json:"errors"`
	Energies []byte `json:"energies"`
	// These count in the same way what each agent has sent to find the dead, since the frame before. A replay
	// has them only if its agents watch each other.
	Questions []byte `json:"questions,omitempty"`
	Answers   []byte `json:"answers,omitempty"`
	Notices   []byte `json:"notices,omitempty"`
	// Restoring counts its messages to restore their subbands. A frame has it only if there were any.
	Restoring []byte `json:"restoring,omitempty"`
}

// The states.
const (
	Awake        = 'w'
	Asleep       = 's'
	Undetermined = 'u'
	Adopted      = 'a'
	Dead         = 'd'
)

// Numbers are kept to 0.2%, as a signed count of steps up from 10^-decades. The count is a
// little-endian int16. 0 stands for 0, and the least int16 for no value.
const stepsInDecade, decades = 600, 27

// Pack appends a value to the Errors or the Energies of a frame.
func Pack(to []byte, value float64) []byte {
	steps := int16(math.MinInt16)
	if !math.IsNaN(value) {
		size := min(max(math.Round(stepsInDecade*(math.Log10(math.Abs(value))+decades)), 0), math.MaxInt16)
		steps = int16(math.Copysign(size, value))
	}
	return binary.LittleEndian.AppendUint16(to, uint16(steps))
}

// Number returns the i-th of a frame's Errors or Energies.
func Number(packed []byte, i int) float64 {
	switch steps := int16(binary.LittleEndian.Uint16(packed[2*i:])); steps {
	case math.MinInt16:
		return math.NaN()
	case 0:
		return 0
	default:
		return math.Copysign(math.Pow(10, math.Abs(float64(steps))/stepsInDecade-decades), float64(steps))
	}
}

// Check refuses a stored replay that does not fit a graph of n vertices.
func (r *Replay) Check(n int) error {
	stray := func(row int32) bool { return row < 0 || int(row) >= n }
	fits := func(optional, full int) bool { return optional == 0 || optional == full }
	misfit := func(f Frame) bool {
		n := len(r.Rows)
		watch := len(f.Questions)
		if !fits(watch, 2*n) || len(f.Answers) != watch || len(f.Notices) != watch || !fits(len(f.Restoring), 2*n) {
			return true
		}
		return len(f.States) != n || len(f.Errors) != 2*n || len(f.Energies) != 2*n || strings.Trim(f.States, "wsuad") != ""
	}
	if len(r.Rows) == 0 || len(r.Frames) == 0 || !fits(len(r.Solution), len(r.Rows)) ||
		slices.ContainsFunc(r.Rows, stray) || slices.ContainsFunc(r.Frames, misfit) {
		return errors.New("the replay does not fit the run's vertices")
	}
	return nil
}
