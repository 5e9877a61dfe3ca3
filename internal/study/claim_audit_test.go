package study_test

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/show/present"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// audit holds claims against the table as it is printed, and against the runs' own results. It works out everything
// anew, in the plainest way.
type audit struct {
	*testing.T
	results *results.Results
	// rows has the runs of each, from row 1.
	rows map[int][]*results.Run
	axes []axis
	// accuracy has that of each row's costs, or is nil if the table's heading says that they are paid in full.
	accuracy map[int]float64
}

// checkStudy returns the claims that it has checked.
func checkStudy(t *testing.T, r *results.Results, axes []axis) []study.Claim {
	a, numbers := &audit{T: t, results: r, rows: map[int][]*results.Run{}, axes: axes}, map[string]int{}
	for _, run := range r.Runs {
		settings := strings.Join(a.labels(run), ", ")
		if numbers[settings] == 0 {
			numbers[settings] = len(numbers) + 1
		}
		a.rows[numbers[settings]] = append(a.rows[numbers[settings]], run)
		if run.WrongAnswer && run.Headline.Spoiled == 0 {
			t.Error("a wrong answer has spoiled nothing")
		}
	}
	s := study.New(r)
	if n := len(s.Claims); n == 0 || n > 3 || !slices.Equal(lists.Map(s.Claims, study.Claim.Sentences), r.Findings) {
		t.Errorf("the findings are %q", r.Findings)
	}
	a.readHeading(present.Summary(s)[0].Title)
	for _, c := range s.Claims {
		a.checkQuotes(c, present.Summary(s))
		a.checkQuotes(c, present.PageSummary(s))
		a.checkClaim(c)
	}
	a.checkBadNewsIsTold(s.Claims)
	return s.Claims
}

// readHeading also holds that the contests have the kind of cost that the heading names.
func (a *audit) readHeading(title string) {
	if strings.Contains(title, "the costs of coming within") {
		a.accuracy = map[int]float64{}
	} else if !strings.Contains(title, "until the agents stop") && !strings.Contains(title, "of the fixed iterations") {
		a.Errorf("the heading %q names no kind of cost", title)
	}
	for _, c := range a.results.Contests {
		for _, row := range c.Among {
			if c.Accuracy > 0 && a.accuracy == nil {
				a.Fatalf("a contest is at %v under the heading %q", c.Accuracy, title)
			} else if c.Accuracy > 0 {
				a.accuracy[row] = c.Accuracy
			}
		}
	}
}

// labels names each swept value of a run.
func (a *audit) labels(run *results.Run) (labels []string) {
	for _, swept := range a.axes {
		labels = append(labels, swept.label+strings.Trim(string(run.Params[swept.section+"."+swept.key]), `"`))
	}
	return labels
}

func (a *audit) require(holds bool, what string, c study.Claim) {
	if a.Helper(); !holds {
		a.Errorf("%s is wrong in: %s\n%+v", what, c.Sentences(), c)
	}
}

var (
	garbage = regexp.MustCompile(`NaN|Inf|%!|–|  |\(\)| [,.]|[Ww]ith ,|is ,|the \.`)
	digit   = regexp.MustCompile(`\d`)
)

// checkQuotes holds the rule: every figure of a finding is a cell of the table, under the same name and with the same rounding.
func (a *audit) checkQuotes(c study.Claim, tables []present.Table) {
	sentences := c.Sentences()
	known := []string{"Algorithm 1"}
	for _, cell := range c.Cells() {
		name := strings.TrimSuffix(cell.Column, " dB")
		a.require(isPrinted(cell, tables) && strings.Contains(sentences, cell.Text), "the cell "+cell.Text, c)
		a.require(strings.Contains(sentences, name) || cell.Sink && name == "verdict", "the name "+name, c)
		known = append(known, cell.Text, name)
	}
	for _, run := range a.results.Runs {
		known = append(known, a.labels(run)...)
	}
	slices.SortFunc(known, func(x, y string) int { return len(y) - len(x) })
	for _, text := range known {
		sentences = strings.ReplaceAll(sentences, text, "")
	}
	a.require(!digit.MatchString(sentences), "a figure that is not in the table", c)
	a.require(!garbage.MatchString(c.Sentences()), "the wording", c)
}

func isPrinted(cell study.Cell, tables []present.Table) bool {
	number := map[bool]string{false: strconv.Itoa(cell.Row), true: "sink"}[cell.Sink]
	whole := regexp.MustCompile("^" + regexp.QuoteMeta(cell.Text) + `($| \(| ±| \d+/\d+$)`)
	return slices.ContainsFunc(tables, func(t present.Table) bool {
		column := slices.Index(t.Header, cell.Column)
		return column > 0 && slices.ContainsFunc(t.Rows, func(row []string) bool { return row[0] == number && whole.MatchString(row[column]) })
	})
}

type measure func(*results.Run) results.Number

func (a *audit) values(row int, of measure) []float64 {
	return lists.Map(a.rows[row], func(run *results.Run) float64 { return float64(of(run)) })
}

func (a *audit) mean(row int, of measure) float64 {
	return floats.Sum(a.values(row, of)) / float64(len(a.rows[row]))
}

// price returns what a run of a row paid, by the heading, and whether that was for a whole answer in every trial.
func (a *audit) price(row int, run *results.Run) (results.Price, bool) {
	for _, price := range run.ToAccuracy {
		if price.Accuracy == a.accuracy[row] {
			return price, price.Reached == run.Trials && run.Verdict.Compare(results.VerdictDiverged) < 0
		}
	}
	all := results.Price{Transmissions: run.Traffic["total"].Transmissions, Time: run.Time, Energy: run.Busiest.Energy}
	asked := slices.ContainsFunc(run.ToAccuracy, func(p results.Price) bool { return p.Accuracy == run.Accuracy && p.Reached == run.Trials })
	rested := run.Verdicts[results.VerdictMet]+run.Verdicts[results.VerdictShotsLeft]+run.Verdicts[results.VerdictValuesMissing] == run.Trials
	return all, a.accuracy == nil && rested && (run.Accuracy == 0 || asked || !run.SolutionError.Finite())
}

// measureOf returns the figure under a heading, for the runs of a row or for their sinks.
func (a *audit) measureOf(cell study.Cell) measure {
	return func(run *results.Run) results.Number {
		price, _ := a.price(cell.Row, run)
		if cell.Sink {
			price = results.Price{Transmissions: run.Sink.Transmissions, Time: run.Sink.Time, Energy: run.Sink.BusiestEnergy}
		}
		h, f := run.Headline, run.Faults
		return map[string]results.Number{
			"transmissions": price.Transmissions, "time": price.Time, "busiest radio": price.Energy,
			"intact": 100 * h.Intact, "gain dB": h.Gain, "live gain dB": h.GainLiving, "input SNR dB": h.InputL2,
			"reach": f.AffectedRadius, "shots undone": 100 * f.ShotsUndone / f.Shots, "estimated gain dB": run.SNR.EstimatedGain,
		}[cell.Column]
	}
}

var (
	printed = regexp.MustCompile(`^([-+]?[\d,]+(?:\.(\d+))?(?:e[-+]\d+)?) ?(\S*)$`)
	units   = map[string]float64{
		"": 1, "%": 1, "hop": 1, "hops": 1, "k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12,
		"µJ": 1, "mJ": 1e3, "J": 1e6, "kJ": 1e9, "MJ": 1e12, "µs": 1e-6, "ms": 1e-3, "s": 1,
	}
)

// read returns the number in a cell, and one unit of its last digit.
func read(cell study.Cell) (value, step float64) {
	parts := printed.FindStringSubmatch(cell.Text)
	if parts == nil || units[parts[3]] == 0 {
		return math.NaN(), 0
	}
	value, _ = strconv.ParseFloat(strings.ReplaceAll(parts[1], ",", ""), 64)
	return value * units[parts[3]], max(math.Pow10(-len(parts[2]))*units[parts[3]], 1e-9*math.Abs(value*units[parts[3]]))
}

// checkCell holds a cell against the mean or the median of its row's runs. A few figures are pooled in ways of their own,
// and those lie within the runs' range.
func (a *audit) checkCell(cell study.Cell, c study.Claim) {
	if cell.Column == "verdict" || strings.HasPrefix(cell.Column, "lifetime") {
		return
	}
	value, step := read(cell)
	values := slices.Sorted(slices.Values(a.values(cell.Row, a.measureOf(cell))))
	mean, median := floats.Sum(values)/float64(len(values)), (values[(len(values)-1)/2]+values[len(values)/2])/2
	isPooled := (cell.Column == "shots undone" || cell.Column == "estimated gain dB") &&
		!(value < values[0]-step) && (math.IsNaN(values[0]) || !(value > values[len(values)-1]+step))
	a.require(isPooled || math.Abs(value-mean) <= step || math.Abs(value-median) <= step, "the number "+cell.Text, c)
}

// trials counts those of some rows with any of some verdicts, or with none given all of them.
func (a *audit) trials(rows []int, verdicts ...results.Verdict) (count int) {
	for _, row := range rows {
		for _, run := range a.rows[row] {
			for verdict, trials := range run.Verdicts {
				if verdicts == nil || slices.Contains(verdicts, verdict) {
					count += trials
				}
			}
		}
	}
	return count
}

func (a *audit) all() []int { return slices.Sorted(maps.Keys(a.rows)) }

func (a *audit) failed(rows ...int) bool {
	return a.trials(rows, results.VerdictWrong, results.VerdictDiverged, results.VerdictStalled, results.VerdictOutOfIterations,
		results.VerdictStoppedShort) > 0
}

// every reports whether all runs of some rows have a property.
func (a *audit) every(rows []int, has func(*results.Run) bool) bool {
	return lists.Every(rows, func(row int) bool { return lists.Every(a.rows[row], has) })
}

func (a *audit) checkBadNewsIsTold(claims []study.Claim) {
	worst := slices.MaxFunc(a.results.Runs, func(x, y *results.Run) int { return x.Verdict.Compare(y.Verdict) }).Verdict
	told := slices.ContainsFunc(claims, func(c study.Claim) bool {
		failure, isFailure := c.(study.FailureClaim)
		return isFailure && failure.Verdict == worst
	})
	if told != (worst.Compare(results.VerdictFixed) > 0) {
		a.Errorf("the worst verdict is %q, and the findings are %q", worst, a.results.Findings)
	}
}

// checkName holds that a name has no value that none of its rows has.
func (a *audit) checkName(rows study.CitedRows, c study.Claim) {
	var own []string
	for _, row := range rows.Numbers {
		own = append(own, a.labels(a.rows[row][0])...)
	}
	for _, run := range a.results.Runs {
		for _, label := range a.labels(run) {
			named := regexp.MustCompile(`(^|[ (])` + regexp.QuoteMeta(label) + `($|[ ,;)])`).MatchString(rows.Name)
			ambiguous := label == "local" && strings.Contains(rows.Name, "stop = local")
			a.require(!named || ambiguous || slices.Contains(own, label), "the name "+rows.Name, c)
		}
	}
}
