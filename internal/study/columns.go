package study

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Column is one figure of every row of the study's table.
type Column struct {
	Name string
	Rank Rank
	source
	// sinks, if not nil, gives the cell of a sink.
	sinks func(*Row) string
}

// Rank says how much a column matters.
type Rank uint8

// The ranks.
const (
	Optional Rank = iota
	// Leading is for what the study is about, and is worth a wider page.
	Leading
	// Needed is shown on any page, and even if all its cells are alike.
	Needed
)

// source gives a row's figure in words, and the number that those lead with.
type source struct {
	text  func(*Row) string
	value func(*Row) results.Number
}

// Cell returns a row's figure. It is "" for a sink that has none.
func (c *Column) Cell(row *Row) string {
	switch {
	case row.Serves == nil:
		return c.text(row)
	case c.sinks != nil:
		return c.sinks(row)
	}
	return ""
}

func (c *Column) quote(row *Row) Cell {
	return Cell{Row: row.Number, Column: c.Name, Text: leadOf(c.Cell(row))}
}

func (c *Column) quoteSink(row *Row) Cell {
	return Cell{Row: row.Number, Sink: true, Column: c.Name, Text: leadOf(c.Cell(row.Sink))}
}

// leadOf returns the figure of a cell, without its interval, its range or its worst.
func leadOf(cell string) string {
	cell, _, _ = strings.Cut(cell, " (")
	cell, _, _ = strings.Cut(cell, " ±")
	return cell
}

func (c *Column) span(rows []*Row) Span {
	// Means that differ only by the order of a sum are equal, so that the first of them is quoted.
	order := by(func(row *Row) results.Number { return results.Number(float32(c.value(row))) })
	return Span{Low: c.quote(slices.MinFunc(rows, order)), High: c.quote(slices.MaxFunc(rows, order))}
}

// column returns the column with a name, or nil.
func (s *Study) column(name string) *Column {
	column, _ := lists.Find(s.Columns, func(c *Column) bool { return c.Name == name })
	return column
}

// The names of the columns that findings quote, or that notes explain.
const (
	VerdictColumn       = "verdict"
	TimeColumn          = "time"
	RatioColumn         = "cost ratio"
	RepeatsColumn       = "repeats"
	transmissionsColumn = "transmissions"
	intactColumn        = "intact"
	undoneColumn        = "shots undone"
	reachColumn         = "reach"
	inputColumn         = "input SNR dB"
	estimateColumn      = "estimated gain dB"
)

var (
	costColumns = map[*figure.Figure]string{
		figure.Time: TimeColumn, figure.Energy: "busiest radio", figure.Transmissions: transmissionsColumn,
		figure.Iterations: "iterations", figure.Messages: "messages",
	}
	// GainColumns has the heading of each gain.
	GainColumns = map[*figure.Figure]string{
		figure.Gain: "gain dB", figure.GainLiving: "live gain dB", figure.GainRecovered: "recovered gain dB",
	}
)

func (s *Study) gainColumn() string { return GainColumns[s.ComparedGain] }

// lifetimeColumn names the size of the battery, unless the rows differ in it and so have it among their settings.
func (s *Study) lifetimeColumn() string {
	battery := s.Runs[0].Battery
	if battery == 0 || s.Any(func(run *results.Run) bool { return run.Battery != battery }) {
		return "lifetime"
	}
	return "lifetime on " + words.Energy(1e6*results.Number(battery))
}

// add gives the table a column, if it is wanted and not yet there.
func (s *Study) add(name string, wanted bool, c source) *Column {
	column := &Column{Name: name, source: c}
	if wanted && s.column(name) == nil {
		s.Columns = append(s.Columns, column)
	}
	return column
}

// chooseColumns gathers those that say something of the study, the most important first.
func (s *Study) chooseColumns() {
	faults, denoises, estimates, shot := s.AboutFaults, s.Any(Denoises), s.Any(Estimates), s.Any(Shot)
	aboutCost := !denoises && !estimates && !shot
	has := func(f *figure.Figure) bool {
		return s.Any(func(run *results.Run) bool { return f.In(run) > 0 && f.In(run).Finite() })
	}
	addGain := func(f *figure.Figure, wanted bool) *Column {
		return s.add(GainColumns[f], wanted, absolute(f, words.As("%+.2f")))
	}
	recovers := s.Any(RecoversNoisy)

	s.add(VerdictColumn, true, source{text: verdict}).sinks = func(sink *Row) string {
		return "delivers " + words.Percent(sink.Serves[0].Describe(delivered).Mean)
	}
	s.add(intactColumn, faults, share(func(row *Row) results.Estimate { return row.Intact })).Rank = Needed
	s.add("spoiled", faults, mean(figure.Spoiled.In, words.Percent)).Rank = Needed
	s.add("blank", faults, mean(figure.Blank.In, words.Percent)).Rank = Needed
	s.add(inputColumn, denoises && !faults, mean(figure.InputSNR.In, words.As("%.2f")))
	addGain(s.ComparedGain, denoises).Rank = Leading
	s.add(estimateColumn, estimates, source{estimatedGain, func(row *Row) results.Number { return row.EstimatedGain.Mean }})
	s.add(undoneColumn, shot && s.Any(SeeksShots), share(shotsUndoneIn)).Rank = Leading
	s.add("false alarms", s.Any(countsFalseAlarms), mean(figure.FalseAlarms.In, words.Count))
	s.add(reachColumn, faults && s.Any(spreadsShots), mean(figure.AffectedRadius.In, hops))
	s.add("recovery time", faults && s.Any(timesRecovery), source{text: recoveryTime}).Rank = Leading
	s.addCost(figure.Time, s.Any(AboutTime), nil)
	s.addCost(figure.Energy, s.Any(AboutTime), words.Energy)
	s.add(s.lifetimeColumn(), s.Any(HasLifetime), s.lifetime()).Rank = Leading
	s.add("no value", !faults && has(figure.WithoutValue), mean(figure.WithoutValue.In, words.Count))
	s.addCost(figure.Transmissions, true, words.Rounded)
	// They are shown where they are much of the cost, since no setting of the scenario hints at them.
	s.add(RepeatsColumn, !s.AtAccuracy && s.Any(func(run *results.Run) bool { return repeatedShare(run) > 0.25 }),
		mean(repeatedShare, words.Percent)).Rank = Leading
	s.add("accuracy", s.AtAccuracy && len(s.accuracies()) > 1, source{text: accuracy}).Rank = Needed
	s.addCost(figure.Energy, s.Sinks != nil, words.Energy)
	addGain(figure.Gain, recovers)
	addGain(figure.GainLiving, recovers)
	addGain(figure.GainRecovered, recovers)
	s.addCost(figure.Messages, !shot && !s.Any(Disturbed), words.Rounded)
	s.addCost(figure.Iterations, (aboutCost || s.AtAccuracy) && s.Any(iterates), words.Count)
	s.add("replaced", !shot && has(figure.Replaced), mean(figure.Replaced.In, words.Count))
	s.add("SNR dB", denoises, absolute(figure.SNR, words.As("%.2f")))
	s.add("ℓ∞ SNR dB", denoises, absolute(figure.SNRLinf, words.As("%.2f")))
	s.add("calibration", s.Any(IsCalibrated), mean(calibration, words.Rounded))
	s.addCost(figure.Energy, aboutCost && has(figure.Energy), words.Energy)
	hasError := func(run *results.Run) bool { return run.Headline.Error.Finite() }
	s.add("final error", !denoises && s.Any(hasError), absolute(figure.Error, words.Error))
}

// addCost adds one of the study's kind, and its ratio if it is the one that is rated. Each row has its own unit of time.
func (s *Study) addCost(cost *figure.Figure, wanted bool, show func(results.Number) string) {
	text := func(row *Row) string {
		switch e := s.Cost(row, cost); cost {
		case figure.Time:
			return words.Relative(e, func(time results.Number) string { return words.Time(time, Timed(row.First())) })
		case figure.Iterations:
			return words.Absolute(e, show)
		default:
			return words.Relative(e, show)
		}
	}
	column := s.add(costColumns[cost], wanted, source{text, func(row *Row) results.Number { return Centre(s.Cost(row, cost)) }})
	if cost != figure.Iterations && cost != figure.Messages {
		column.sinks = text
	}
	if wanted && cost == s.RatedCost() && slices.ContainsFunc(s.Rows, func(row *Row) bool { return row.Ratio.Mean.Finite() }) {
		column.Rank, s.add(RatioColumn, true, source{text: ratio}).Rank = Leading, Leading
	}
}
