package input

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// Wanted describes the sheet or the array of a binary file that a reader needs. It gets that role as a column does:
// a key names it, its name is a usual one, or no other could have the role.
type Wanted struct {
	// What names the role, and Key is the setting that gives its Name.
	What, Key, Name string
	// Usual matches the usual names of such a worksheet or array.
	Usual *regexp.Regexp
	// Arrays returns those that could be it.
	Arrays func([]*container.Array) []*container.Array
	// Vertices, if not 0, is the length of one of its sides.
	Vertices int
}

// The usual names of worksheets and arrays.
var (
	GraphParts    = regexp.MustCompile(`(?i)edge|link|adj|graph`)
	PositionParts = regexp.MustCompile(`(?i)\b(pos|coord|loc|node|station|sensor|point|xy$|lonlat|latlon)`)
	ReadingParts  = regexp.MustCompile(`(?i)reading|signal|value|measure`)
)

func (f *File) askWhich(w Wanted, question string, names []string) error {
	answers := lists.Map(names[:min(len(names), 30)], func(name string) Answer { return Answer{w.Key, Word(name), "that has the " + w.What} })
	return Ask(f.At(0), nil, question, answers...)
}

func (f *File) chooseSheet(w Wanted) (*container.Sheet, error) {
	all := f.Binary.Sheets
	fitting := lists.Keep(all, func(sheet container.Sheet) bool { return strings.EqualFold(sheet.Name, w.Name) })
	if w.Name == "" {
		fitting = lists.Prefer(lists.Prefer(all, func(sheet container.Sheet) bool { return !sheet.Hidden }), func(sheet container.Sheet) bool {
			return w.Usual == GraphParts || slices.ContainsFunc(slices.Concat(sheet.Rows...), LooksNumeric)
		})
		fitting = lists.Prefer(fitting, func(sheet container.Sheet) bool { return w.Usual.MatchString(sheet.Name) })
	}
	if len(fitting) != 1 {
		names := lists.Map(all, func(sheet container.Sheet) string { return sheet.Name })
		return nil, f.askWhich(w, "nothing says which sheet has the "+w.What, names)
	}
	if len(all) > 1 && w.Name == "" {
		f.Note("took the sheet %q for the %s", fitting[0].Name, w.What)
	}
	return &fitting[0], nil
}

// Array returns the wanted array.
func (f *File) Array(w Wanted) (*container.Array, error) {
	all := lists.Keep(f.Binary.Arrays, func(a *container.Array) bool { return a.Rows*a.Columns > 0 })
	fitting, named := all, w.Name != "" && (len(all) != 1 || all[0].Name != "")
	if named {
		fitting = lists.Keep(all, func(a *container.Array) bool { return a.Name == w.Name })
	} else if len(all) > 1 {
		fitting = lists.Prefer(w.Arrays(all), func(a *container.Array) bool { return w.Usual.MatchString(a.Name) })
	}
	// One that cannot be read might be the one wanted.
	unread := lists.Keep(f.Binary.Unread, func(u container.Unread) bool {
		return len(fitting) == 0 || !named && !u.Text && slices.Contains(u.Shape, w.Vertices) && !w.Usual.MatchString(fitting[0].Name)
	})
	if len(fitting) == 1 && len(unread) == 0 {
		if len(all) > 1 && !named {
			f.Note("took the variable %s for the %s", fitting[0].Name, w.What)
		}
		return fitting[0], nil
	}
	question := fmt.Sprintf("nothing says which array has the %s; the file holds %s", w.What, Describe(all...))
	if len(unread) > 0 {
		question += ", and " + text.Several(unread, 5, func(u container.Unread) string { return u.Reason })
	}
	if len(fitting) == 0 {
		fitting = all
	}
	return nil, f.askWhich(w, question, lists.Map(fitting, func(a *container.Array) string { return a.Name }))
}

// Describe lists arrays for a message.
func Describe(arrays ...*container.Array) string {
	size := func(a *container.Array) string {
		return strings.TrimSpace(fmt.Sprintf("%s (%d × %d)", a.Name, a.Rows, a.Columns))
	}
	return cmp.Or(text.Several(arrays, 30, size), "no array of real numbers")
}

// IsAdjacency reports whether an array is square and has links, none of them negative or on the diagonal.
func IsAdjacency(a *container.Array) (linked bool) {
	for e := range a.NonZero() {
		if e.Row == e.Column || !(e.Value > 0) || a.Rows != a.Columns {
			return false
		}
		linked = true
	}
	return linked
}
