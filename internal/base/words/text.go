package words

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable replaces the control characters in the user's text, which would steer
// a terminal or break an SVG file.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// Shorten makes the user's text printable, and at most so many characters long.
func Shorten(s string, length int) string {
	if s = Printable(s); utf8.RuneCountInString(s) <= length {
		return s
	}
	return string([]rune(s)[:length-1]) + "…"
}

// List joins items as a sentence would: "a, b and c".
func List(items []string, conjunction string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
	}
	return strings.Join(items, "")
}
