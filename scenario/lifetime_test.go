package scenario_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func requireNear(t *testing.T, name string, got, want results.Number) {
	t.Helper()
	if !(math.Abs(float64(got/want)-1) < 1e-9) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

const onARing = `
graph: {kind: ring, vertices: 20}
solver: {radius: 1}
network: {bitrate: 250000, latency: 0.002, energy: {%s}}`

// A radio that draws as much to listen as to work is flat after 20 kJ / 56.4 mW, whatever its agent does.
func TestARadioThatNeverSleepsLastsFourDays(t *testing.T) {
	t.Parallel()
	for _, more := range []string{"", ", interval: 600"} {
		o := folder(t.TempDir()).run(t, fmt.Sprintf(onARing, "idle: 56400, battery: 20000"+more))
		requireNear(t, "the lifetime", o.Pooled[0].LifetimeTime.Mean, 20000/0.0564)
		requireText(t, o.summary(t), "The lifetime on 20.0 kJ is 4.10 days.", "lifetime on 20.0 kJ")
	}
}

func TestALifetimeCountsTheSleepBetweenReadings(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, fmt.Sprintf(onARing, "idle: 56400, battery: 20000, interval: 600, sleep: 60"))
	run := o.Runs[0]
	readings := 20000 / (0.0564*run.Time + 60e-6*(600-run.Time))
	requireNear(t, "the number of trials", run.Lifetime, readings)
	requireNear(t, "the lifetime", run.LifetimeTime, 600*readings)
	requireText(t, o.summary(t), "a reading comes every 600 s.")
}

func TestATrialThatOutlastsTheIntervalIsFollowedAtOnce(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, fmt.Sprintf(onARing, "idle: 56400, battery: 20000, interval: 0.001, sleep: 0"))
	requireNear(t, "the lifetime", o.Runs[0].LifetimeTime, 20000/0.0564)
	requireText(t, o.summary(t), "at once after a trial that takes longer")
}

// One battery pays for the dear trials and the cheap ones alike.
func TestALifetimeFollowsTheMeanEnergyOfTheTrials(t *testing.T) {
	t.Parallel()
	run := folder(t.TempDir()).run(t, `
trials: 16
graph: {kind: ring, vertices: 20}
solver: {radius: 1, updates: totals}
network: {loss: 0.3, energy: {battery: 5}}`).Runs[0]
	if !(run.Spread.Busiest.Energy > 0.02*run.Busiest.Energy) {
		t.Fatal("the trials cost too nearly the same to show anything")
	}
	requireNear(t, "the lifetime", run.Lifetime, 5e6/run.Busiest.Energy)
}

func TestABatteryThatDoesNotLastOneTrialIsCalledSo(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, "graph: {kind: ring, vertices: 60}\nnetwork: {energy: {battery: 0.005}}")
	requireText(t, o.summary(t), "The lifetime on 5.00 mJ is under one trial.")
}
