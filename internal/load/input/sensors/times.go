package sensors

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"time"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// instant is what a time stands for, however it is spelled.
type instant struct {
	moment time.Time
	number float64
	word   string
}

// timeline numbers the different times of a table.
type timeline struct {
	sheet      *sheet
	bySpelling map[string]int32
	byInstant  map[instant]int32
	// These are by number. A time keeps the first spelling that was not rounded.
	instants []instant
	names    []string
	// unlikeYears is true once a time has not been spelled like a yearAndPart.
	unlikeYears bool
}

// yearAndPart matches a year and its month, week or day. Among those, October, 2024.10, is not January, 2024.1.
var yearAndPart = regexp.MustCompile(`^(19|20)\d\d\.\d{1,3}$`)

func (s *sheet) newTimeline() *timeline {
	return &timeline{sheet: s, bySpelling: map[string]int32{}, byInstant: map[instant]int32{}}
}

// number returns that of a row's time, which it adds if it is new.
func (t *timeline) number(spelling string, r input.Row) (int32, error) {
	if number, known := t.bySpelling[spelling]; known {
		return number, nil
	}
	at, name, err := t.sheet.instantOf(spelling, r)
	t.unlikeYears = t.unlikeYears || !yearAndPart.MatchString(spelling)
	if !t.unlikeYears && t.sheet.options.RoundTime == 0 {
		at.word = spelling
	}
	number, known := t.byInstant[at]
	if !known {
		number = int32(len(t.names))
		t.byInstant[at], t.instants, t.names = number, append(t.instants, at), append(t.names, name)
	} else if _, spelled := t.bySpelling[t.names[number]]; !spelled && name == spelling {
		t.names[number] = name
	}
	if at.moment.IsZero() && t.sheet.options.RoundTime > 0 && len(t.bySpelling) == 0 && err == nil {
		t.sheet.note("the times are plain numbers, so signal.round_time rounds them to multiples of %g", t.sheet.options.RoundTime)
	}
	t.bySpelling[spelling] = number
	return number, err
}

// instantOf also returns a name, which is the spelling unless rounding has moved the time.
func (s *sheet) instantOf(spelling string, r input.Row) (at instant, name string, err error) {
	step := s.options.RoundTime
	if moment, ok := timetable.ParseTime(spelling); ok {
		if at.moment = moment.Round(time.Duration(math.Round(step * 1e9))); at.moment.Equal(moment) {
			return at, spelling, nil
		} else if moment.Year() == 0 {
			return at, at.moment.Format("15:04:05.999999999"), nil
		}
		return at, at.moment.Format("2006-01-02 15:04:05.999999999"), nil
	}
	// Digits beyond a float64's, as in nanoseconds since 1970, still tell two times apart.
	if number, ok := input.ParseFinite(spelling); ok && (step > 0 || math.Abs(number) < 1<<53) {
		if at.number = number; step > 0 && math.Remainder(number, step) != 0 {
			at.number = step * math.Floor(number/step+0.5)
			return at, input.Spell(at.number), nil
		}
		return at, spelling, nil
	}
	if step > 0 {
		err = s.errorAt(r,
			"signal.round_time needs times that are numbers, or are written like 2024-03-01 08:00, but this is %s", text.Excerpt(spelling))
	}
	return instant{word: spelling + "."}, spelling, err
}

var isoDate = regexp.MustCompile(`^\d{4}-\d\d`)

// order returns the numbers in the order of time, if all are dates or all are numbers.
// Anything else stays in the order in which it came.
func (t *timeline) order() []int32 {
	order := kernel.Indices(len(t.names))
	switch {
	case input.Every(t.instants, func(at instant) bool { return at.moment.Year() > 1 }):
		slices.SortFunc(order, func(a, b int32) int { return t.instants[a].moment.Compare(t.instants[b].moment) })
	case input.Every(t.names, isoDate.MatchString):
		slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(t.names[a], t.names[b]) })
	case input.Every(t.names, yearAndPart.MatchString) &&
		slices.ContainsFunc(t.names, func(name string) bool { return slices.Contains(t.names, name+"0") }):
		slices.SortFunc(order, func(a, b int32) int {
			x, y := t.names[a], t.names[b]
			return cmp.Or(cmp.Compare(x[:4], y[:4]), cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
		})
	case input.Every(t.names, input.LooksNumeric):
		numbers := lists.Map(t.names, input.NumberOrNaN)
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(numbers[a], numbers[b]) })
	}
	return order
}

// merger enters readings, and settles a second one for the same sensor and time.
type merger struct {
	rule string
	// counts has the readings in a mean, where there are several.
	counts map[*float64]int
}

// enter reports false for a second reading that differs, and for which there is no rule.
func (m *merger) enter(held *float64, value float64) bool {
	switch {
	case math.IsNaN(value):
	case math.IsNaN(*held), m.rule == "last":
		*held = value
	case m.rule == "mean":
		if m.counts == nil {
			m.counts = map[*float64]int{}
		}
		m.counts[held] = max(m.counts[held], 1) + 1
		*held += (value - *held) / float64(m.counts[held])
	default:
		return m.rule == "first" || value == *held
	}
	return true
}

func (m *merger) hasRule() bool { return m.rule != "" && m.rule != "error" }

const duplicatesAdvice = "set signal.duplicates to mean, first or last"
