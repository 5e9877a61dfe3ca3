package text

import (
	"fmt"
	"regexp"
	"strconv"
	"time"

	"github.com/araddon/dateparse"
)

var (
	// yearLast matches a date whose day and month could be in either order.
	yearLast = regexp.MustCompile(`^(\d\d?)[-./](\d\d?)[-./](\d{4}|\d\d)\b,?`)
	clock    = regexp.MustCompile(`^\d\d?:\d\d`)
	bareHour = regexp.MustCompile(`^\d{4}\D\d+\D\d+[ T]\d\d?$`)
	// timeStart matches a date with its year first or last, its month perhaps in letters, or a time of day.
	timeStart = regexp.MustCompile(`^(\d{4}[-/.]\d\d?([-/.]\d\d?|$)|\d\d?([-/.]\d\d?[-/.]|[-/. ]\pL{3,9}[-/. ])\d\d|` +
		`\pL{3,9}\.? \d\d?, \d{4}|\d\d?:\d\d(:\d\d)?([ .,+Z]|$))`)
	// stamp matches the only plain numbers that are times: a date with its hour and minute, and perhaps its second.
	stamp = regexp.MustCompile(`^(19|20)\d{10}(\d\d)?$`)
)

// LooksLikeTime reports whether a cell begins as a date or a time of day does, and is no number.
func LooksLikeTime(cell string) bool {
	if !timeStart.MatchString(cell) {
		return false
	}
	_, err := strconv.ParseFloat(cell, 64)
	return err != nil
}

// HasYearLast reports whether the meaning of a time may depend on whether the day comes first.
func HasYearLast(s string) bool { return yearLast.MatchString(s) }

// ParseTime reads a date, a time of day, or both. A time without a zone is in UTC, and one without a date is in the year 0.
func ParseTime(s string, dayFirst bool) (moment time.Time, ok bool) {
	if !LooksLikeTime(s) && !stamp.MatchString(s) {
		return moment, false
	}
	if date := yearLast.FindStringSubmatch(s); date != nil {
		month, day, year := date[1], date[2], "20"[:4-len(date[3])]+date[3]
		if dayFirst {
			month, day = day, month
		}
		s = fmt.Sprintf("%s-%02s-%02s%s", year, month, day, s[len(date[0]):])
	} else if stamp.MatchString(s) {
		s = (s + "00")[:len("20060102150405")]
	} else if clock.MatchString(s) {
		s = "0000-01-01 " + s
	}
	s = bareHour.ReplaceAllString(s, "$0:00")
	defer func() { ok = recover() == nil && ok }() // the library panics on some text
	moment, err := dateparse.ParseIn(s, time.UTC)
	return moment.UTC(), err == nil
}
