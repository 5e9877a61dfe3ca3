package text

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"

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

// Whole prints a number with its thousands marked.
func Whole(n int) string { return humanize.Comma(int64(n)) }

// Plural counts things.
func Plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Whole(n) + " " + many
}

// Bytes prints a size in binary units.
func Bytes[N ~float64](size N) string {
	if size < 1<<10 { // which has no decimals to show
		return fmt.Sprintf("%.0f B", float64(size))
	}
	return humanize.IBytesN(uint64(min(size, 1<<63)), 3)
}

// Exact writes a number so that it reads back the same, and a whole one without an exponent.
func Exact(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}
