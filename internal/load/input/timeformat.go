package input

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// timeFormat is what a cell's number format shows of a time. A workbook stores a time as a
// number of days, so only the format tells the two apart.
type timeFormat struct {
	month, day, clock, fraction bool
	// elapsed is true for a duration, whose hours go beyond 24.
	elapsed bool
}

// builtInFormat returns a code like that of a format which workbooks know by its number.
func builtInFormat(id int) string {
	switch {
	case id >= 18 && id <= 22, id == 32, id == 33, id == 45:
		return "h:mm:ss"
	case id >= 14 && id <= 16, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return "m/d/yy"
	}
	return map[int]string{17: "mmm-yy", 46: "[h]:mm:ss", 47: "mm:ss.0"}[id]
}

var (
	elapsedCode = regexp.MustCompile(`^\[(h+|m+|s+)\]$`)
	// certainTime matches what no unit looks like. Digits beside it are text, as in a time zone.
	certainTime = regexp.MustCompile(`yy|h:m|m:s`)
	// literalCode matches what shows no part of a time: text, padding, colours and locales.
	literalCode = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm`)
)

func parseTimeFormat(code string) (f timeFormat) {
	code = strings.ToLower(code)
	f.elapsed = slices.ContainsFunc(literalCode.FindAllString(code, -1), elapsedCode.MatchString)
	code, _, _ = strings.Cut(literalCode.ReplaceAllString(code, ""), ";")
	if strings.ContainsAny(strings.Replace(strings.TrimRight(code, "0 "), "s.", "s", 1), "0#?") && !certainTime.MatchString(code) {
		return timeFormat{} // a number, with a unit whose letters are not in quotes
	}
	f.clock, f.day, f.fraction = strings.ContainsAny(code, "hs"), strings.Contains(code, "d"), strings.Contains(code, "s.0")
	f.month = strings.Contains(code, "y") || strings.Contains(code, "m") && !f.clock
	return f
}

// spell writes a stored number in ISO form if it is a time, as finely as it was given.
func (f timeFormat) spell(stored string, from1904 bool) string {
	days, err := strconv.ParseFloat(stored, 64)
	if f == (timeFormat{}) || err != nil || !(days >= 0 && days < 3e6) {
		return stored
	}
	const perDay = 24 * 60 * 60 * 1000
	milliseconds := int64(math.Round(days * perDay))
	// Times that were filled in by dragging drift by a few milliseconds.
	if second := (milliseconds + 500) / 1000 * 1000; !f.fraction && max(second-milliseconds, milliseconds-second) <= 10 {
		milliseconds = second
	}
	midnight, _ := excelize.ExcelDateToTime(float64(milliseconds/perDay), from1904) // which is not negative
	moment := midnight.Add(time.Duration(milliseconds%perDay) * time.Millisecond)
	seconds := ":04:05"
	if f.fraction || milliseconds%1000 != 0 {
		seconds += ".000"
	}
	switch atMidnight := milliseconds%perDay == 0; {
	case f.elapsed, days < 1 && !f.month && !f.day:
		return fmt.Sprintf("%02d", milliseconds/(perDay/24)) + moment.Format(seconds)
	case f.clock || !atMidnight:
		return moment.Format("2006-01-02 15" + seconds)
	case !f.day && moment.Day() == 1:
		return moment.Format("2006-01")
	}
	return moment.Format(time.DateOnly)
}
