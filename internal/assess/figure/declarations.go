package figure

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/scenario/results"
)

type (
	figures  = results.Figures
	number   = results.Number
	pool     = results.Pool
	estimate = results.Estimate
	price    = results.Price
	costs    = results.Costs
)

// What became of the vertices.
var (
	Intact = stored("intact", func(f *figures) *number { return &f.Headline.Intact }).
		pooled(GoodShare, func(p *pool) *estimate { return &p.Intact })
	Spoiled = stored("spoiled", func(f *figures) *number { return &f.Headline.Spoiled }).
		pooled(BadShare, func(p *pool) *estimate { return &p.Spoiled })
	Blank = stored("blank", func(f *figures) *number { return &f.Headline.Blank }).
		pooled(BadShare, func(p *pool) *estimate { return &p.Blank })
	WithoutValue = stored("without_value", func(f *figures) *number { return &f.Headline.WithoutValue }).
			pooled(Skewed, func(p *pool) *estimate { return &p.WithoutValue })
	Affected = stored("affected", func(f *figures) *number { return &f.Faults.Affected }).
			pooled(Skewed, func(p *pool) *estimate { return &p.Affected })
	AffectedRadius = stored("affected_radius", func(f *figures) *number { return &f.Faults.AffectedRadius }).
			overTrialsWith(func(f *figures) bool { return f.Faults.Affected > 0 })
	_ = stored("recovery_time", func(f *figures) *number { return &f.Faults.RecoveryTime }).
		pooled(Skewed, func(p *pool) *estimate { return &p.RecoveryTime }).
		overTrialsWith(func(f *figures) bool { return !math.IsNaN(float64(f.Faults.RecoveryTime)) })

	Dead         = stored("dead", func(f *figures) *number { return &f.Faults.Dead })
	_            = stored("", func(f *figures) *number { return &f.Faults.MissingReadings })
	Recovered    = stored("recovered", func(f *figures) *number { return &f.Faults.Recovered })
	Undetermined = stored("undetermined", func(f *figures) *number { return &f.Faults.Undetermined })
	Lacking      = stored("lacking", func(f *figures) *number { return &f.Faults.Lacking })
	Parts        = stored("parts", func(f *figures) *number { return &f.Faults.Parts })
	Returned     = stored("returned", func(f *figures) *number { return &f.Faults.Returned })
)

// How accurate the values are.
var (
	Error = stored("headline_error", func(f *figures) *number { return &f.Headline.Error }).
		pooled(Skewed, func(p *pool) *estimate { return &p.Error }).
		overTrialsWith(func(f *figures) bool { return len(f.Headline.Curve) > 0 })
	RecoveredError = stored("recovered_error", func(f *figures) *number { return &f.Faults.RecoveredError }).
			overTrialsWith(func(f *figures) bool { return !math.IsNaN(float64(f.Faults.RecoveredError)) })
	_ = stored("contraction", func(f *figures) *number { return &f.Contraction }).
		overTrialsWith(func(f *figures) bool { return f.Contraction.Finite() })
	SNR = stored("headline_snr_l2", func(f *figures) *number { return &f.Headline.OutputL2 }).
		pooled(Decibels, func(p *pool) *estimate { return &p.SNR })
	SNRLinf = stored("headline_snr_linf", func(f *figures) *number { return &f.Headline.OutputLinf }).
		pooled(Decibels, func(p *pool) *estimate { return &p.SNRLinf })
	Gain = stored("headline_gain", func(f *figures) *number { return &f.Headline.Gain }).
		pooled(Decibels, func(p *pool) *estimate { return &p.Gain })
	GainLiving = stored("gain_living", func(f *figures) *number { return &f.Headline.GainLiving }).
			pooled(Decibels, func(p *pool) *estimate { return &p.GainLiving })
	GainRecovered = stored("gain_recovered", func(f *figures) *number { return &f.Headline.GainRecovered }).
			pooled(Decibels, func(p *pool) *estimate { return &p.GainRecovered }).
			overTrialsWith(func(f *figures) bool { return !math.IsNaN(float64(f.Faults.RecoveredError)) })

	InputSNR      = stored("", func(f *figures) *number { return &f.Headline.InputL2 }).ofKind(Decibels)
	InputSNRLinf  = stored("", func(f *figures) *number { return &f.Headline.InputLinf }).ofKind(Decibels)
	OffSolution   = stored("solution_error", func(f *figures) *number { return &f.SolutionError })
	EstimatedGain = stored("snr_estimated_gain", func(f *figures) *number { return &f.SNR.EstimatedGain })
	_             = derived("final_error", func(f *figures) number { return f.FinalError() })
	_             = stored("survivor_error", func(f *figures) *number { return &f.SurvivorError })
	_             = stored("snr_input_l2", func(f *figures) *number { return &f.SNR.InputL2 })
	_             = stored("snr_output_l2", func(f *figures) *number { return &f.SNR.OutputL2 })
	_             = stored("snr_input_linf", func(f *figures) *number { return &f.SNR.InputLinf })
	_             = stored("snr_output_linf", func(f *figures) *number { return &f.SNR.OutputLinf })
	_             = stored("snr_survivor_l2", func(f *figures) *number { return &f.SNR.SurvivorL2 })
)

// What was done about shots.
var (
	FalseAlarms = stored("false_alarms", func(f *figures) *number { return &f.Faults.FalseAlarms }).
			pooled(Skewed, func(p *pool) *estimate { return &p.FalseAlarms })

	Shots       = stored("shots", func(f *figures) *number { return &f.Faults.Shots })
	ShotsUndone = stored("shots_undone", func(f *figures) *number { return &f.Faults.ShotsUndone })
	Replaced    = stored("replaced", func(f *figures) *number { return &f.Faults.Replaced })
	Suspect     = stored("suspect", func(f *figures) *number { return &f.Faults.Suspect })
	// RepairMessages are those that looked for shots, without their repeats.
	RepairMessages = derived("", func(f *figures) number {
		return f.Traffic["median"].Messages + f.Traffic["parity_subbands"].Messages + f.Traffic["parity"].Messages
	})
)

// What it cost.
var (
	Iterations = stored("iterations", func(f *figures) *number { return &f.Iterations }).
			pooled(Cost, func(p *pool) *estimate { return &p.Iterations }).
			priced(func(p *price) *number { return &p.Iterations }, func(c *costs) *estimate { return &c.Iterations })
	Transmissions = derived("transmissions", func(f *figures) number { return f.Traffic["total"].Transmissions }).
			pooled(Cost, func(p *pool) *estimate { return &p.Transmissions }).
			priced(func(p *price) *number { return &p.Transmissions }, func(c *costs) *estimate { return &c.Transmissions })
	Messages = derived("messages", func(f *figures) number { return f.Traffic["total"].Messages }).
			pooled(Cost, func(p *pool) *estimate { return &p.Messages }).
			priced(func(p *price) *number { return &p.Messages }, func(c *costs) *estimate { return &c.Messages })
	Energy = stored("busiest_energy", func(f *figures) *number { return &f.Busiest.Energy }).
		pooled(Cost, func(p *pool) *estimate { return &p.Energy }).
		priced(func(p *price) *number { return &p.Energy }, func(c *costs) *estimate { return &c.Energy })
	Time = stored("time", func(f *figures) *number { return &f.Time }).
		pooled(Cost, func(p *pool) *estimate { return &p.Time }).
		priced(func(p *price) *number { return &p.Time }, func(c *costs) *estimate { return &c.Time })

	_        = stored("", func(f *figures) *number { return &f.Lifetime })
	Lifetime = derived("lifetime", func(f *figures) number { return cmp.Or(f.Lifetime, Missing) }).
			pooled(Lasting, func(p *pool) *estimate { return &p.Lifetime })
	_            = stored("", func(f *figures) *number { return &f.LifetimeTime })
	LifetimeTime = derived("lifetime_time", func(f *figures) number { return cmp.Or(f.LifetimeTime, Missing) }).
			pooled(Lasting, func(p *pool) *estimate { return &p.LifetimeTime })

	Airtime          = stored("", func(f *figures) *number { return &f.Airtime })
	Bytes            = derived("bytes", func(f *figures) number { return f.Traffic["total"].Bytes })
	Dropped          = derived("dropped", func(f *figures) number { return f.Traffic["total"].Dropped })
	Late             = derived("late", func(f *figures) number { return f.Traffic["total"].Late })
	RecoveryMessages = derived("recovery_messages", func(f *figures) number { return f.RecoveryTraffic.Messages })
	BusiestMessages  = stored("busiest_messages", func(f *figures) *number { return &f.Busiest.Messages })
	RadioSent        = stored("busiest_radio_sent", func(f *figures) *number { return &f.Busiest.RadioSent })
	RadioReceived    = stored("busiest_radio_received", func(f *figures) *number { return &f.Busiest.RadioReceived })
	_                = stored("", func(f *figures) *number { return &f.Busiest.Transmissions })
	_                = stored("", func(f *figures) *number { return &f.Busiest.Bytes })
)

// curve is a list of figures, which is reduced entry by entry.
type curve struct {
	field func(*figures) *[]number
	// holds is true if a trial that has ended keeps its last entry.
	holds bool
}

var curves = []curve{
	{func(f *figures) *[]number { return &f.Error }, true},
	{func(f *figures) *[]number { return &f.Headline.Curve }, true},
	{func(f *figures) *[]number { return &f.TransmissionsSoFar }, true},
	{func(f *figures) *[]number { return &f.EnergySoFar }, true},
	{func(f *figures) *[]number { return &f.Change }, false},
	{func(f *figures) *[]number { return &f.ErrorByDistance }, false},
	{func(f *figures) *[]number { return &f.DecayBound }, false},
}

const trafficCount = 7

func trafficNumbers(t *results.Traffic) [trafficCount]*number {
	return [...]*number{&t.Messages, &t.Transmissions, &t.Bytes, &t.Delivered, &t.Dropped, &t.Late, &t.InFlight}
}
