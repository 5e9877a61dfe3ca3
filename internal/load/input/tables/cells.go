package tables

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Tidy trims a label, and gives its accents one spelling.
func Tidy(label string) string { return norm.NFC.String(strings.TrimSpace(label)) }

// Fold returns a label apart from case and leading zeros.
func Fold(label string) string {
	if number, whole := WholeNumber(label); whole {
		return strconv.FormatInt(number, 10)
	}
	return strings.ToLower(label)
}

// WholeNumber reads 7, and also 7.0 and 7e+00 as NumPy and R write it.
func WholeNumber(s string) (int64, bool) {
	if s == "" || !strings.ContainsAny(s[:1], "0123456789+-") {
		return 0, false
	}
	if number, err := strconv.ParseInt(s, 10, 64); err == nil {
		return number, true
	}
	if !strings.ContainsAny(s, ".+") || strings.ContainsAny(s, "xX_") {
		return 0, false // 1e5 is as likely to be a hexadecimal name
	}
	number, err := strconv.ParseFloat(s, 64)
	return int64(number), err == nil && number == math.Trunc(number) && math.Abs(number) < 1<<53
}

// IsWhole reports whether a cell is a whole number.
func IsWhole(s string) bool {
	_, whole := WholeNumber(s)
	return whole
}

// FindNamed returns the column that a setting names, by its heading or else by its
// number from 1, or -1.
func FindNamed(header []string, name string) int {
	if i := slices.Index(header, name); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(Tidy(cell), Tidy(name)) }); i >= 0 {
		return i
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 {
		return number - 1
	}
	return -1
}

// MaxPreamble is the number of rows that a title and a header may take.
const MaxPreamble = 8

// SampleRows is the number of rows from which a table's layout is told.
const SampleRows = 2000
