package sensors

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// instant is what a time stands for, however it is spelled. It has only one of its fields.
type instant struct {
	moment time.Time
	number float64
	word   string
}

// separate stands on both sides of a number before the spelling of a time that no other row may share. No cell begins so.
const separate = "\n"

// timeline numbers the different times of a table.
type timeline struct {
	// of has the time of each row.
	of []int32
	// These are by time. A time is named by its first spelling that rounding has not moved.
	instants []instant
	names    []string
}

func (s *readingSheet) spellTimes() []string {
	return lists.Map(lists.Indices(s.Len()), func(row int) string { return strings.Join(s.Cells(row, s.times...), " ") })
}

func (s *readingSheet) timelineOf(spellings []string) (*timeline, error) {
	different, which := lists.Distinct(spellings)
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
	instants, names := make([]instant, len(different)), make([]string, len(different))
	for i, spelling := range different {
		if instants[i], names[i] = s.instantOf(spelling, format); instants[i].word != "" && s.RoundTime > 0 {
			return nil, s.Errorf(0, "signal.round_time needs times that are numbers or dates, but the file has %s", text.Excerpt(names[i]))
		}
	}
	t := &timeline{instants: lists.Unique(instants)}
	if s.layout == longForm {
		t.sort()
	}
	_, numbers := lists.Distinct(slices.Concat(t.instants, instants)) // which numbers them in that order
	numbers, t.names = numbers[len(t.instants):], make([]string, len(t.instants))
	for i, number := range slices.Backward(numbers) {
		if names[i] == different[i] || t.names[number] == "" {
			t.names[number] = names[i]
		}
	}
	t.of = lists.Pick(numbers, which)
	return t, nil
}

// timeFormat returns the layout that the key gives, or else the only order of day and month that fits all dates.
// If both do, the dates are taken as text, which needs no guess unless they are to be rounded.
func (s *readingSheet) timeFormat(spellings []string) (string, error) {
	doubtful := lists.Keep(spellings, text.HasYearLast)
	fitting := lists.Keep([]string{"day-first", "month-first"}, func(format string) bool {
		return lists.Every(doubtful, func(date string) bool { _, ok := text.ParseTime(date, format == "day-first"); return ok })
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
	moment, isMoment := text.ParseTime(spelling, format == "day-first")
	number, isNumber := input.ParseFinite(strings.Replace(spelling, ",", ".", 1))
	rounded := moment.Round(time.Duration(math.Round(s.RoundTime * 1e9)))
	switch step := s.RoundTime; {
	case strings.HasPrefix(spelling, separate):
		return instant{word: spelling}, strings.SplitN(spelling, separate, 3)[2]
	case format == "text":
	case isMoment && rounded.Equal(moment):
		return instant{moment: rounded}, spelling
	case isMoment:
		return instant{moment: rounded}, strings.TrimPrefix(rounded.Format("2006-01-02 15:04:05.999999999"), "0000-01-01 ")
	case isNumber && step > 0 && math.Abs(math.Remainder(number, step)) > 1e-6*step:
		number = step * math.Floor(number/step+0.5)
		return instant{number: number}, text.Exact(number)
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
	if lists.Every(t.instants, func(at instant) bool {
		return at.word == "" && (at.moment.Year() > 1) == dated && at.moment.Year() != 0
	}) {
		slices.SortFunc(t.instants, func(a, b instant) int { return cmp.Or(a.moment.Compare(b.moment), cmp.Compare(a.number, b.number)) })
	}
}
