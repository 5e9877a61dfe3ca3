package timetable

import "time"

// timeLayouts are the spellings of a time that have only one meaning. Seconds may have a
// fraction, and a time without a zone is taken for UTC.
var timeLayouts = []string{
	"2006-01-02 15:04:05", "2006-01-02 15:04", "2006-01-02 15", time.DateOnly, "2006-01",
	"2006-01-02 15:04:05Z07:00", "2006-01-02 15:04Z07:00", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04:05Z07",
	"2006-01-02 15:04:05 Z07:00", "2006-01-02 15:04:05 Z0700", "2006-01-02 15:04:05 UTC",
	"2006/01/02 15:04:05", "2006/01/02 15:04", "2006/01/02", "20060102150405", "200601021504", time.TimeOnly, "15:04",
}

// ParseTime reads a date, a time of day, or both.
func ParseTime(s string) (time.Time, bool) {
	if len(s) < len("9:00") || s[0] < '0' || s[0] > '9' {
		return time.Time{}, false
	}
	if date := len(time.DateOnly); len(s) > date && s[date] == 'T' {
		s = s[:date] + " " + s[date+1:]
	}
	for _, layout := range timeLayouts {
		if moment, err := time.Parse(layout, s); err == nil {
			return moment.UTC(), true
		}
	}
	return time.Time{}, false
}
