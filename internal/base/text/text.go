// Package text reads text files as people really save them, says how they were read, and words messages about them.
package text

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// Place is a line of a file. Line 0 stands for the whole file.
type Place struct {
	File string
	Line int
}

// String returns "file:line".
func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Errorf returns an Error at the place.
func (p Place) Errorf(format string, args ...any) error {
	return &Error{p, fmt.Errorf(format, args...)}
}

// Error is a fault in the user's input.
type Error struct {
	Place
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("%s: %v", e.Place, e.Cause) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// Excerpt quotes the user's text for a message, shortened if it is long.
func Excerpt(s string) string {
	if utf8.RuneCountInString(s) > 60 {
		return fmt.Sprintf("%.60q…", s)
	}
	return fmt.Sprintf("%q", s)
}

// Several shows at most so many items for a message, and says how many more there are.
func Several[T any](items []T, most int, show func(T) string) string {
	shown := lists.Map(items[:min(len(items), most)], show)
	if len(items) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(items)-most))
	}
	return strings.Join(shown, ", ")
}

// Notes collects what a reader assumed or changed. A nil *Notes discards it.
type Notes []string

// Add adds a note about a file.
func (n *Notes) Add(path, format string, args ...any) {
	if n != nil {
		*n = append(*n, filepath.Base(path)+": "+fmt.Sprintf(format, args...))
	}
}

// Condense keeps one of the notes that say the same of several files.
func (n *Notes) Condense() {
	kept, first, others := (*n)[:0], map[string]int{}, map[int]int{}
	for _, note := range *n {
		_, said, _ := strings.Cut(note, ": ")
		if at, known := first[said]; known {
			others[at]++
		} else {
			first[said], kept = len(kept), append(kept, note)
		}
	}
	for at, count := range others {
		kept[at] += fmt.Sprintf(" (and likewise in %d more)", count)
	}
	*n = kept
}
