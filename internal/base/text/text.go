// Package text reads text files as people really save them, and writes JSON.
package text

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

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

// Append adds notes that were held back.
func (n *Notes) Append(more Notes) {
	if n != nil {
		*n = append(*n, more...)
	}
}

// xmlEncoding matches the declaration of any but UTF-8 and UTF-16, which the bytes show by themselves.
var xmlEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding\s*=\s*["']([^"'Uu][^"']*)`)

// Decode converts UTF-8, UTF-16 or UTF-32. Any other text is in Windows-1252, or in what it declares as XML.
func Decode(path string, data []byte, notes *Notes) (string, error) {
	from := detect(data)
	if declared := xmlEncoding.FindSubmatch(data[:min(len(data), 200)]); from == charmap.Windows1252 && declared != nil {
		if from, _ = htmlindex.Get(string(declared[1])); from == nil {
			return "", Place{path, 1}.Errorf("the encoding %s is not known; save the file as UTF-8", Excerpt(string(declared[1])))
		}
	} else if from == charmap.Windows1252 {
		if line, mixed := strayByte(data); mixed {
			return "", Place{path, line}.Errorf("this line is not UTF-8, but other text in the file is; save the file as UTF-8")
		}
		notes.Add(path, "not UTF-8, so read as Windows-1252")
	}
	if from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", &Error{Place{File: path}, err}
		}
	}
	s := strings.TrimRight(string(data), "\x1a") // the DOS end-of-file mark
	s = strings.ReplaceAll(strings.ReplaceAll(s, "\ufeff", ""), "\r\r\n", "\n")
	s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(s, 0); at >= 0 {
		return "", Place{path, 1 + strings.Count(s[:at], "\n")}.Errorf("this is not text: it holds a NUL byte")
	}
	return s, nil
}

// strayByte returns the line of the first byte that is not UTF-8, and whether
// the data also holds characters that only UTF-8 would explain.
func strayByte(data []byte) (line int, mixed bool) {
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 && line == 0 {
			line = 1 + bytes.Count(data[:at], []byte("\n"))
		}
		at, mixed = at+size, mixed || size > 1
	}
	return line, mixed
}

// detect returns the encoding of data, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a byte-order mark, UTF-16 shows in the zero halves of ASCII.
	var zeros [2]int
	head := data[:min(len(data), 400)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/4 && zeros[0] < zeros[1]/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/4 && zeros[1] < zeros[0]/4:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		return nil
	}
	return charmap.Windows1252
}
