package store

import (
	"io"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func writeVertices(w io.Writer, v *results.Vertices) error {
	header := []string{
		"vertex", "clean", "input", "output", "lowpass", "highpass", "state", "fault", "sent", "received", "transmissions", "bytes", "x", "y",
	}
	if v.LaidOut {
		header = append(header[:len(header)-2], "layout_x", "layout_y")
	}
	header = append(header, "radio_sent", "radio_received", "energy", "repair")
	return writeRows(w, header, len(v.Labels), func(row *rows, i int) {
		row.texts(asText(v.Labels[i]))
		row.numbers(v.Clean[i], v.Input[i], v.Output[i], v.Lowpass[i], v.Highpass[i])
		row.texts(v.States[i], v.Faults[i])
		row.counts(v.Sent[i], v.Received[i], v.Transmissions[i], v.Bytes[i])
		row.numbers(v.Points[i].X, v.Points[i].Y)
		row.counts(v.RadioSent[i], v.RadioReceived[i])
		row.numbers(v.Energy[i])
		row.texts(v.Repairs[i])
	})
}

// qualityColumns are the further columns of edges.csv with measured links.
var qualityColumns = []string{"quality", "quality_back"}

func writeEdges(w io.Writer, v *results.Vertices) error {
	header := []string{"from_row", "to_row"}
	if v.Qualities != nil {
		header = append(header, qualityColumns...)
	}
	return writeRows(w, header, len(v.Edges), func(row *rows, i int) {
		if row.counts(int64(v.Edges[i][0])+1, int64(v.Edges[i][1])+1); v.Qualities != nil {
			row.numbers(v.Qualities[i][:]...)
		}
	})
}

func writeReplacements(w io.Writer, v *results.Vertices) error {
	return writeRows(w, []string{"trial", "name", "vertex", "reading", "median"}, len(v.Replacements), func(row *rows, i int) {
		r, name := v.Replacements[i], ""
		if r.Trial < len(v.Columns) {
			name = v.Columns[r.Trial].Name
		}
		row.counts(int64(r.Trial + 1))
		row.texts(asText(name), asText(v.Labels[r.Vertex]))
		row.numbers(r.Reading, r.Median)
	})
}
