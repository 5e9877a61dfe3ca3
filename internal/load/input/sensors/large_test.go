package sensors_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

func reading(sensor, time int) float64 { return float64((7*sensor+time)%17) + 0.5 }

func requireReadings(t *testing.T, r *sensors.Readings, err error, times int) {
	t.Helper()
	if err != nil || len(r.Signals) != times {
		t.Fatalf("got %v, or not %d trials", err, times)
	}
	for time, signal := range r.Signals {
		for v, got := range signal.Values {
			if want := reading(v+1, time); got != want {
				t.Fatalf("sensor %d has %v at %s, want %v", v+1, got, signal.Name, want)
			}
		}
	}
}

// The layout of such a table is told from a sample, which must not lose the other rows.
func TestALongTableOfMegabytesIsReadWhole(t *testing.T) {
	const count, times = 50, 3000
	var table strings.Builder
	table.WriteString("time,id,remark,value\n")
	for sensor := 1; sensor <= count; sensor++ {
		for time := range times {
			fmt.Fprintf(&table, "%d,%d,nothing to report here,%v\n", time, sensor, reading(sensor, time))
		}
	}
	r, err := readingsFrom(table.String(), input.Numbered(count), sensors.Options{Section: "signal"})
	requireReadings(t, r, err, times)

	_, err = readingsFrom(table.String()+"7,9,nothing to report here,1.25\n", input.Numbered(count), sensors.Options{Section: "signal"})
	samples.RequireError(t, err, fmt.Sprintf(":%d: the sensor \"9\" has another reading at \"7\" on line %d", count*times+2, 8*times+9))
}

func TestFilesWithASensorEachShareTheirRows(t *testing.T) {
	const count, times = 30, 20
	var parts []sensors.Part
	for sensor := 1; sensor <= count; sensor++ {
		table := fmt.Sprintf("time,%d\n", sensor)
		for time := range times {
			table += fmt.Sprintf("2024-03-01 %02d:00,%v\n", time, reading(sensor, time))
		}
		parts = append(parts, sensors.Part{File: samples.InMemory(fmt.Sprint(sensor, ".csv"), table), Name: fmt.Sprint(sensor)})
	}
	r, err := sensors.ReadSignals("*.csv", parts, input.Numbered(count), sensors.Options{Section: "signal"})
	requireReadings(t, r, err, times)

	parts[4].Data = append(parts[4].Data, "2024-03-01 00:00,broken\n"...)
	_, err = sensors.ReadSignals("*.csv", parts, input.Numbered(count), sensors.Options{Section: "signal"})
	samples.RequireError(t, err, "5.csv:22: ")
}
