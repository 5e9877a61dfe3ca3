package sensors

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// instant is what a time stands for, however it is spelled. It has only one of its fields.
type instant struct {
	moment time.Time
	number float64
	word   string
}

// separate begins a made-up spelling for a time that no other row has. No cell begins so.
const separate = " "

// timeline numbers the different times of a table.
type timeline struct {
	// of has the time of each row.
	of []int32
	// These are by time. A time is named by its first spelling that rounding has not moved.
	instants []instant
	names    []string
}

func (s *readingSheet) timelineOf(spellings []string) (*timeline, error) {
	different, which := input.Distinct(spellings)
	format, err := s.timeFormat(different)
	if err != nil {
		return nil, err
	}
	// A row of heights or of maxima is headed by a word.
	isWord := func(spelling string) bool { return spelling != "" && !strings.ContainsAny(spelling, "0123456789") }
	isTime := func(spelling string) bool { return !isWord(spelling) && !strings.HasPrefix(spelling, separate) }
	if word, found := lists.Find(different, isWord); found && s.Keys.TimeFormat == "" && slices.ContainsFunc(different, isTime) {
		return nil, s.AskAt(min(slices.Index(spellings, word), s.Len()-1),
			text.Excerpt(word)+" is unlike the other times, so its rows may be no readings; if so, remove them",
			s.Answer("time_format", "text", "it is a time all the same"))
	}
	t, numberOf, numbers, moved := new(timeline), map[instant]int32{}, make([]int32, len(different)), map[int32]bool{}
	for i, spelling := range different {
		at, name := s.instantOf(spelling, format)
		if at.word != "" && s.RoundTime > 0 {
			return nil, s.Errorf(0, "signal.round_time needs times that are numbers or dates, but the file has %s", text.Excerpt(name))
		}
		number, known := numberOf[at]
		if !known {
			number = int32(len(t.names))
			numberOf[at], t.instants, t.names, moved[number] = number, append(t.instants, at), append(t.names, ""), true
		}
		if numbers[i] = number; moved[number] {
			t.names[number], moved[number] = strings.Clone(name), name != spelling
		}
	}
	t.of = lists.Map(which, func(i int32) int32 { return numbers[i] })
	return t, nil
}

// timeFormat returns that of the key, or else the only order of day and month that fits all dates.
// If both do, the dates are taken as text, which needs no guess unless they are to be rounded.
func (s *readingSheet) timeFormat(spellings []string) (string, error) {
	doubtful := lists.Keep(spellings, timetable.HasYearLast)
	fitting := lists.Keep([]string{"day-first", "month-first"}, func(format string) bool {
		return lists.Every(doubtful, func(date string) bool { _, ok := timetable.ParseTime(date, format == "day-first"); return ok })
	})
	switch {
	case s.Keys.TimeFormat != "" || len(doubtful) == 0:
		return s.Keys.TimeFormat, nil
	case len(fitting) == 1:
		return fitting[0], nil
	case len(fitting) == 2 && s.RoundTime > 0:
		return "", s.AskAt(0, "the date "+text.Excerpt(doubtful[0])+" could have its day or its month first",
			s.Answer("time_format", "day-first", "01/02 is in February"), s.Answer("time_format", "month-first", "01/02 is in January"))
	}
	return "text", nil
}

// instantOf also returns a name, which is the spelling unless rounding has moved the time.
func (s *readingSheet) instantOf(spelling, format string) (at instant, name string) {
	moment, isMoment := timetable.ParseTime(spelling, format == "day-first")
	number, isNumber := input.ParseFinite(strings.Replace(spelling, ",", ".", 1))
	rounded := moment.Round(time.Duration(math.Round(s.RoundTime * 1e9)))
	switch step := s.RoundTime; {
	case strings.HasPrefix(spelling, separate):
		return instant{word: spelling}, ""
	case format == "text":
	case isMoment && rounded.Equal(moment):
		return instant{moment: rounded}, spelling
	case isMoment:
		return instant{moment: rounded}, strings.TrimPrefix(rounded.Format("2006-01-02 15:04:05.999999999"), "0000-01-01 ")
	case isNumber && step > 0 && math.Abs(math.Remainder(number, step)) > 1e-6*step:
		number = step * math.Floor(number/step+0.5)
		return instant{number: number}, container.Spell(number)
	case isNumber && step > 0:
		return instant{number: step * math.Round(number/step)}, spelling
	case isNumber && math.Abs(number) < 1<<53: // further digits, as in nanoseconds since 1970, still tell two times apart
		return instant{number: number}, spelling
	}
	return instant{word: spelling + "."}, spelling
}

// sort puts the times in order, if all are dates or all are numbers. Anything else stays in the order in which it came.
func (t *timeline) sort() {
	dated := t.instants[0].moment.Year() > 1
	if !lists.Every(t.instants, func(at instant) bool {
		return at.word == "" && (at.moment.Year() > 1) == dated && at.moment.Year() != 0
	}) {
		return
	}
	order, place := kernel.Indices(len(t.names)), make([]int32, len(t.names))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(t.instants[a].moment.Compare(t.instants[b].moment), cmp.Compare(t.instants[a].number, t.instants[b].number))
	})
	for i, number := range order {
		place[number] = int32(i)
	}
	t.of = lists.Map(t.of, func(number int32) int32 { return place[number] })
	t.names = lists.Map(order, func(number int32) string { return t.names[number] })
}

func (s *readingSheet) checkSize(row, trials, sensors int) error {
	if trials*sensors > input.MaxCells {
		return s.Place(row).Errorf("%d times at %d sensors are more than the limit of %d readings", trials, sensors, input.MaxCells)
	}
	return nil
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

func (s *readingSheet) askDuplicate(row int, sensor, when string, answers ...input.Answer) error {
	for _, rule := range []string{"mean", "first", "last"} {
		answers = append(answers, s.Answer("duplicates", rule, "the "+rule+" of such readings counts"))
	}
	return s.AskAt(row, fmt.Sprintf("the sensor %s already has another reading at %s", text.Excerpt(sensor), text.Excerpt(when)), answers...)
}
