package store

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var plainNumber = regexp.MustCompile(`^[-+]?\d*\.?\d+([eE][-+]?\d+)?$`)

// asText keeps a spreadsheet from taking the user's text for a formula.
func asText(s string) string {
	if s != "" && strings.ContainsAny(s[:1], "=+-@\t\r") && !plainNumber.MatchString(s) {
		return "'" + s
	}
	return s
}

// number prints a value exactly, and nothing if it is not finite.
func number[F ~float64](value F) string {
	x := float64(value)
	switch {
	case !results.Number(x).Finite():
		return ""
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// writeRows writes any header, and n rows, each of which fill appends. Printing numbers
// is slow, so all cores call fill, for a block of rows each.
func writeRows(w io.Writer, header []string, n int, fill func(row []string, i int) []string) error {
	if header != nil {
		if err := csv.NewWriter(w).WriteAll([][]string{header}); err != nil {
			return err
		}
	}
	if n == 0 {
		return nil
	}
	const cellsInABlock = 1 << 14
	blocks, size := make([]bytes.Buffer, runtime.GOMAXPROCS(0)), 1+cellsInABlock/max(1, len(fill(nil, 0)))
	for first := 0; first < n; first += size * len(blocks) {
		kernel.Each(len(blocks), func(block int) {
			out, from := csv.NewWriter(&blocks[block]), first+block*size
			var row []string
			for i := from; i < min(from+size, n); i++ {
				row = fill(row[:0], i)
				_ = out.Write(row) // a buffer takes all
			}
			out.Flush()
		})
		for i := range blocks {
			if _, err := blocks[i].WriteTo(w); err != nil {
				return err
			}
		}
	}
	return nil
}

func writeVertices(w io.Writer, v *results.Vertices) error {
	header := []string{
		"vertex", "clean", "input", "output", "lowpass", "highpass", "state", "fault", "sent", "received", "transmissions", "bytes", "x", "y",
	}
	if v.LaidOut {
		header = append(header[:len(header)-2], "layout_x", "layout_y")
	}
	header = append(header, "radio_sent", "radio_received", "energy", "repair")
	return writeRows(w, header, len(v.Labels), func(row []string, i int) []string {
		row = append(row, asText(v.Labels[i]), number(v.Clean[i]), number(v.Input[i]), number(v.Output[i]),
			number(v.Lowpass[i]), number(v.Highpass[i]), v.States[i], v.Faults[i])
		for _, count := range [...]int64{v.Sent[i], v.Received[i], v.Transmissions[i], v.Bytes[i]} {
			row = append(row, strconv.FormatInt(count, 10))
		}
		row = append(row, number(v.Points[i].X), number(v.Points[i].Y))
		return append(row, strconv.FormatInt(v.RadioSent[i], 10), strconv.FormatInt(v.RadioReceived[i], 10), number(v.Energy[i]), v.Repairs[i])
	})
}

// qualityColumns are those of edges.csv with measured links.
var qualityColumns = []string{"quality", "quality_back"}

func writeEdges(w io.Writer, v *results.Vertices) error {
	header := []string{"from_row", "to_row"}
	if v.Qualities != nil {
		header = append(header, qualityColumns...)
	}
	return writeRows(w, header, len(v.Edges), func(row []string, i int) []string {
		if row = append(row, strconv.Itoa(int(v.Edges[i][0])+1), strconv.Itoa(int(v.Edges[i][1])+1)); v.Qualities != nil {
			row = append(row, number(v.Qualities[i][0]), number(v.Qualities[i][1]))
		}
		return row
	})
}

func writeReplacements(w io.Writer, v *results.Vertices) error {
	return writeRows(w, []string{"trial", "name", "vertex", "reading", "median"}, len(v.Replacements), func(row []string, i int) []string {
		r, name := v.Replacements[i], ""
		if r.Trial < len(v.Columns) {
			name = v.Columns[r.Trial].Name
		}
		return append(row, strconv.Itoa(r.Trial+1), asText(name), asText(v.Labels[r.Vertex]), number(r.Reading), number(r.Median))
	})
}
