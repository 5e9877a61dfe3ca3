package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Wanted describes the sheet or the array of a binary file that a reader needs. It gets that role as a column does:
// a key names it, its name is a usual one, or no other could have the role.
type Wanted struct {
	// What names the role, and Key is the setting that gives its Name.
	What, Key, Name string
	// Usual matches the usual names of such a worksheet or array.
	Usual *regexp.Regexp
	// Fits reports whether an array could be it.
	Fits func(*Part) bool
	// Vertices, if not 0, is the length of one of its sides.
	Vertices int
}

// The usual names of worksheets and arrays.
var (
	GraphParts    = regexp.MustCompile(`(?i)edge|link|adj|graph`)
	PositionParts = regexp.MustCompile(`(?i)\b(pos|coord|loc|node|station|sensor|point|xy$|lonlat|latlon)`)
	ReadingParts  = regexp.MustCompile(`(?i)reading|signal|value|measure`)
)

// Choose returns the wanted sheet or array, or nil if the file is text.
func (f *File) Choose(w Wanted) (*Part, error) {
	if f.Parts == nil {
		return nil, nil
	}
	readable := lists.Keep(f.Parts, func(p *Part) bool { return p.Unread == "" && (p.Cells != nil || p.Rows*p.Columns > 0) })
	fitting := w.among(readable)
	if w.Name != "" && f.Parts[0].Name != "" {
		fitting = lists.Keep(readable, func(p *Part) bool {
			return p.Name == w.Name || p.Cells != nil && strings.EqualFold(p.Name, w.Name)
		})
	} else {
		// One that cannot be read might be the one wanted.
		fitting = append(fitting, lists.Keep(f.Parts, func(p *Part) bool { return slices.Contains(p.UnreadShape, w.Vertices) })...)
		fitting = lists.Prefer(fitting, func(p *Part) bool { return w.Usual.MatchString(p.Name) })
	}
	if len(fitting) == 1 && fitting[0].Unread == "" {
		if len(readable) > 1 && w.Name == "" {
			f.Note("took %s for the %s", fitting[0], w.What)
		}
		return fitting[0], nil
	}
	offered := lists.Prefer(readable, func(p *Part) bool { return slices.Contains(fitting, p) })
	answer := func(p *Part) Answer { return Answer{w.Key, Word(p.Name), "that has the " + w.What} }
	question := "nothing says which part of the file has the " + w.What + "; it holds " + text.Several(f.Parts, 30, (*Part).String)
	return nil, Ask(f.At(0), nil, question, lists.Map(offered[:min(len(offered), 30)], answer)...)
}

// among returns the parts that could have the role, whatever their names.
func (w Wanted) among(parts []*Part) []*Part {
	if len(parts) > 1 && parts[0].Cells == nil {
		return lists.Keep(parts, w.Fits)
	}
	return lists.Prefer(lists.Prefer(parts, func(p *Part) bool { return !p.Hidden }), func(p *Part) bool {
		return w.Usual == GraphParts || slices.ContainsFunc(slices.Concat(p.Cells...), LooksNumeric)
	})
}

// IsAdjacency reports whether an array is square and has links, none of them negative or on the diagonal.
func IsAdjacency(a *Part) (linked bool) {
	for e := range a.NonZero() {
		if e.Row == e.Column || !(e.Value > 0) || a.Rows != a.Columns {
			return false
		}
		linked = true
	}
	return linked
}
