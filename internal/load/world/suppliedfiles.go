package world

import (
	"fmt"
	"strconv"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/network"
)

// File writes the part of the data that a name stands for, so that a results folder can repeat its run.
func (s *Supplied) File(name string) text.File {
	switch name {
	case suppliedGraph:
		return text.File{Path: name, Data: s.edgeList()}
	case suppliedPoints:
		xs := lists.Map(s.points, func(p network.Point) float64 { return p.X })
		ys := lists.Map(s.points, func(p network.Point) float64 { return p.Y })
		return text.File{Path: name, Data: s.table([][]float64{xs, ys}, func(column int) string { return "xy"[column:][:1] })}
	}
	return text.File{Path: name, Data: s.table(s.signals, trialName)}
}

func (s *Supplied) edgeList() []byte {
	file, joined := []byte("source,target,weight\n"), make([]bool, len(s.ids))
	for i, e := range s.edges {
		file, joined[e[0]], joined[e[1]] = fmt.Appendf(file, "%d,%d,%g\n", s.ids[e[0]], s.ids[e[1]], s.weights[i]), true, true
	}
	for v, id := range s.ids {
		if !joined[v] {
			file = fmt.Appendf(file, "%d,%[1]d,1\n", id)
		}
	}
	return file
}

// table writes columns of numbers, after one of labels if there is a graph.
func (s *Supplied) table(columns [][]float64, heading func(column int) string) (file []byte) {
	if s.ids != nil {
		file = []byte("vertex,")
	}
	for i := range columns {
		file = append(append(file, heading(i)...), ',')
	}
	for row := range columns[0] {
		if file[len(file)-1] = '\n'; s.ids != nil {
			file = append(strconv.AppendInt(file, s.ids[row], 10), ',')
		}
		for _, column := range columns {
			file = append(strconv.AppendFloat(file, column[row], 'g', -1, 64), ',')
		}
	}
	file[len(file)-1] = '\n'
	return file
}
