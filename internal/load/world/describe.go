package world

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
)

// Describe says how each file of a point was read, in a paragraph for each.
func (l *Loader) Describe(p *spec.Point) (paragraphs []string, err error) {
	if p.Graph.Kind != "file" && p.Graph.Coordinates == "" && !fromFiles(p) && p.Bank.Matrices == nil {
		return nil, nil
	}
	w, _, err := l.Load(p)
	if err != nil {
		return nil, err
	}
	if file := &w.accounts.graph; file.Path != "" {
		facts := slices.Concat([]text.Fact{w.firstEdges(file.Edges)}, w.graphFacts())
		if w.drawnOnly {
			facts = append(facts, w.firstPositions("places"))
		}
		paragraphs = append(paragraphs, file.Describe(facts...))
	}
	if file := &w.accounts.positions; file.Path != "" {
		facts := []text.Fact{w.firstPositions("first"), w.extent()}
		if p.Graph.Kind != "file" {
			facts = append(facts, w.graphFacts()...)
		}
		paragraphs = append(paragraphs, file.Describe(facts...))
	}
	if file := &w.accounts.readings; file.Path != "" {
		paragraphs = append(paragraphs, file.Describe(w.firstReadings(), w.readingCounts()))
	}
	if p.Bank.Matrices == nil {
		return paragraphs, nil
	}
	m, err := l.Matrices(p, w)
	if err != nil {
		return nil, err
	}
	return append(paragraphs, w.describeFilter(p.Bank.Matrices[0], "lowpass", m, m.Low),
		w.describeFilter(p.Bank.Matrices[1], "highpass", m, m.High)), nil
}

func (w *World) label(v int32) string { return text.QuoteShort(w.Labels.Name(v)) }

func (w *World) firstEdges(edges [][2]string) text.Fact {
	var shown []string
	for _, ends := range edges {
		edge := text.QuoteShort(ends[0]) + "–" + text.QuoteShort(ends[1])
		v, hasV := w.Labels.Find(ends[0])
		u, hasU := w.Labels.Find(ends[1])
		if hasV && hasU {
			edge += w.measures(route.Link(w.Graph, v, u))
		}
		shown = append(shown, edge)
	}
	return text.Fact{Topic: "first", Text: strings.Join(shown, ", ")}
}

// measures returns what is known of a link, which is -1 for a loop.
func (w *World) measures(link int32) (known string) {
	if link >= 0 && len(w.Weights) > 0 {
		known += fmt.Sprintf(" weight %.4g", w.Weights[link])
	}
	if link >= 0 && w.Qualities != nil {
		known += fmt.Sprintf(" quality %.3g", w.Qualities[link])
	}
	return known
}

func (w *World) graphFacts() []text.Fact {
	_, components := w.Components()
	least, most := math.MaxInt, 0
	for v := range int32(w.Len()) {
		least, most = min(least, w.Degree(v)), max(most, w.Degree(v))
	}
	size := text.Plural(w.Len(), "vertex", "vertices") + ", " + text.Plural(w.EdgeCount(), "edge", "edges") + ", " +
		text.Plural(components, "component", "components")
	mean := float64(len(w.Adjacent)) / float64(w.Len())
	return []text.Fact{
		{Topic: "graph", Text: fmt.Sprintf("%s; degrees from %d to %d, mean %.3g", size, least, most, mean)},
		{Topic: "labels", Text: "from " + w.label(0) + " to " + w.label(int32(w.Len()-1))},
	}
}

// inFileOrder returns the first few vertices, as their file lists them.
func (w *World) inFileOrder() (first []int32) {
	for v := range int32(min(w.Len(), text.AccountExamples)) {
		if w.Labels.Listing != nil {
			v = w.Labels.Listing[v]
		}
		first = append(first, v)
	}
	return first
}

func (w *World) firstPositions(topic string) text.Fact {
	var shown []string
	for _, v := range w.inFileOrder() {
		at := fmt.Sprintf("%.8g, %.8g", w.Points[v].X, w.Points[v].Y)
		if w.heights != nil {
			at += fmt.Sprintf(", %.8g", w.heights[v])
		}
		shown = append(shown, fmt.Sprintf("%s at (%s)", w.label(v), at))
	}
	return text.Fact{Topic: topic, Text: strings.Join(shown, ", ")}
}

func (w *World) extent() text.Fact {
	low, high := network.Bounds(w.Points)
	x, y := "x", "y"
	if w.Geographic {
		x, y = "longitude (x)", "latitude (y)"
	}
	return text.Fact{Topic: "extent", Text: fmt.Sprintf("%s from %.8g to %.8g, %s from %.8g to %.8g", x, low.X, high.X, y, low.Y, high.Y)}
}

func (w *World) firstReadings() text.Fact {
	var shown []string
	trial := w.readings.Columns[0]
	for _, v := range w.inFileOrder() {
		reading := "has a gap"
		if !math.IsNaN(trial.Values[v]) {
			reading = fmt.Sprintf("reads %.8g", trial.Values[v])
		}
		shown = append(shown, w.label(v)+" "+reading)
	}
	if trial.Name != "" {
		shown[0] = "for " + text.QuoteShort(trial.Name) + ", " + shown[0]
	}
	return text.Fact{Topic: "first", Text: strings.Join(shown, ", ")}
}

func (w *World) readingCounts() text.Fact {
	trials, gaps, low, high := w.readings.Columns, 0, math.Inf(1), math.Inf(-1)
	for _, trial := range trials {
		for _, value := range trial.Values {
			if math.IsNaN(value) {
				gaps++
			} else {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	times := text.Plural(len(trials), "trial", "trials")
	if w.readings.Shape != nil {
		times = text.Plural(len(trials), "time", "times")
	}
	if last := trials[len(trials)-1].Name; last != "" && len(trials) > 1 {
		times += " up to " + text.QuoteShort(last)
	}
	size := text.Plural(w.Len(), "sensor", "sensors") + ", " + times + ", " + text.Plural(gaps, "gap", "gaps")
	return text.Fact{Topic: "in all", Text: fmt.Sprintf("%s; values from %.6g to %.6g", size, low, high)}
}

func (w *World) describeFilter(name, band string, m *bank.Matrices, values []float64) string {
	var shown []string
	entries := 0
	for row := range int32(w.Len()) {
		for i := m.Start[row]; i < m.Start[row+1]; i++ {
			if values[i] != 0 && len(shown) < text.AccountExamples {
				shown = append(shown, fmt.Sprintf("%.6g at %s, %s", values[i], w.label(row), w.label(m.Column[i])))
			}
			if values[i] != 0 {
				entries++
			}
		}
	}
	file := text.Account{Path: name, Format: "the matrix of the " + band + " filter"}
	return file.Describe(text.Fact{Topic: "first", Text: strings.Join(shown, "; ")},
		text.Fact{Topic: "in all", Text: fmt.Sprintf("%d rows, and %d entries other than 0", w.Len(), entries)})
}
