package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/plot"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// sensorsShown is the number plotted over time unless others are asked for.
const sensorsShown = 4

// seriesSections plots some sensors over a run's trials, and maps the times asked for.
func seriesSections(number int, name string, b *board, options Options) ([]section, error) {
	trials := b.Columns
	if len(trials) == 0 && len(options.Times)+len(options.Sensors) > 0 {
		return nil, text.Place{File: "--times, --sensors"}.Errorf(
			"run %d has no readings over time, or was stored by a release that kept none", number)
	}
	sensors, err := chooseSensors(b.Vertices, options.Sensors)
	if err != nil {
		return nil, err
	}
	overTime := section{Title: "Sensors over time in " + name}
	for _, v := range sensors {
		overTime.Figures = append(overTime.Figures, sensorChart(number, b.Vertices, v)...)
	}
	sections := []section{overTime}
	for _, when := range options.Times {
		trial, err := findTrial(trials, when)
		if err != nil {
			return nil, err
		}
		sections = append(sections, section{fmt.Sprintf("Maps of %s, at %s", name, trials[trial].Name), "maps", trialMaps(number, trial, b)})
	}
	return sections, nil
}

// chooseSensors returns the vertices with the labels, or a spread of those that have
// the most readings.
func chooseSensors(v *results.Vertices, labels []string) (sensors []int, err error) {
	for _, label := range labels {
		i := slices.Index(v.Labels, label)
		if i < 0 {
			return nil, text.Place{File: "--sensors"}.Errorf("there is no sensor %s; their labels run from %s to %s",
				text.Excerpt(label), text.Excerpt(v.Labels[0]), text.Excerpt(v.Labels[len(v.Labels)-1]))
		}
		sensors = append(sensors, i)
	}
	if labels != nil || len(v.Columns) < 2 {
		return sensors, nil
	}
	counts := make([]int, len(v.Labels))
	for _, trial := range v.Columns {
		for i, value := range trial.Input {
			if !math.IsNaN(value) {
				counts[i]++
			}
		}
	}
	var full []int
	most := slices.Max(counts)
	for i, count := range counts {
		if 10*count >= 9*most {
			full = append(full, i)
		}
	}
	for k := range min(sensorsShown, len(full)) {
		sensors = append(sensors, full[k*len(full)/min(sensorsShown, len(full))])
	}
	return sensors, nil
}

// certainTime reads a time, unless its day and its month could be in either order.
func certainTime(spelling string) (time.Time, bool) {
	moment, ok := text.ParseTime(spelling, false)
	return moment, ok && !text.HasYearLast(spelling)
}

// findTrial returns the trial with a name or a time, or failing that a number from 1.
func findTrial(trials []results.Column, when string) (int, error) {
	moment, isTime := certainTime(when)
	i := slices.IndexFunc(trials, func(c results.Column) bool {
		other, ok := certainTime(c.Name)
		return c.Name == when || isTime && ok && other.Equal(moment)
	})
	if number, err := strconv.Atoi(when); i < 0 && err == nil && number >= 1 && number <= len(trials) {
		i = number - 1
	}
	if i < 0 {
		return 0, text.Place{File: "--times"}.Errorf("there is no time %s; they run from %s to %s, or by number from 1 to %d",
			text.Excerpt(when), text.Excerpt(trials[0].Name), text.Excerpt(trials[len(trials)-1].Name), len(trials))
	}
	return i, nil
}

// trialTicks marks a few trials with their names.
type trialTicks []results.Column

func (t trialTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	step := max(1, int(math.Ceil((high-low)/4)))
	for i := max(int(math.Ceil(low)), 1); i <= min(int(high), len(t)); i += step {
		label := t[i-1].Name
		if moment, ok := text.ParseTime(label, false); ok {
			label = tickOf(label, moment)
		} else {
			label = text.Shorten(label, 16)
		}
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: label})
	}
	return ticks
}

// tickOf puts the time of day, as it was spelled, below its date.
func tickOf(spelling string, moment time.Time) string {
	if date := len(time.DateOnly); len(spelling) > date && strings.ContainsAny(spelling[date:][:1], "T ") {
		return spelling[:date] + "\n" + spelling[date+1:]
	} else if strings.Trim(spelling, "0123456789") == "" {
		return moment.Format("2006-01-02\n15:04")
	}
	return spelling
}

func sensorChart(number int, v *results.Vertices, sensor int) []*picture {
	c := chart{title: "Sensor " + text.Shorten(v.Labels[sensor], 60), yLabel: "value", xTicks: trialTicks(v.Columns)}
	for style, label := range []string{"input", "output"} {
		// A gap in the readings is a gap in the line.
		stretch := series{label: label, style: 1 - style}
		for i := 0; i <= len(v.Columns); i++ {
			value := math.NaN()
			if i < len(v.Columns) {
				value = [][]float64{v.Columns[i].Input, v.Columns[i].Values}[style][sensor]
			}
			if !math.IsNaN(value) {
				stretch.points = append(stretch.points, point{x: float64(i + 1), y: value})
			} else if stretch.points != nil {
				stretch.bare = len(stretch.points) > 1
				c.series = append(c.series, stretch)
				stretch = series{style: stretch.style}
			}
		}
	}
	return c.figure(fmt.Sprintf("sensor-%d-%d", number, sensor+1),
		"What the sensor read, and what it holds after filtering. The times are evenly spaced, in the order read.")
}

// trialMaps draws the input and the output at one time.
func trialMaps(number, trial int, b *board) (figures []*picture) {
	input, output := b.Columns[trial].Input, b.Columns[trial].Values
	vertices := *b.Vertices
	vertices.Faults = make([]string, len(input))
	then := *b
	then.Vertices = &vertices
	change := difference(output, input)
	name, shared := fmt.Sprintf("map-%d-time-%d", number, trial+1), spanning(input)
	return slices.Concat(
		then.figures(name+"-input", "Input", "What the sensors read.", input, shared),
		then.figures(name+"-output", "Output", "What the agents hold at the end, on the input's scale.", output, shared),
		then.figures(name+"-change", "Output less input", "What the filtering changed.", change, centred(change)))
}
