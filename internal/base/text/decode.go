package text

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// These are the causes for which Decode fails.
var (
	ErrBinary  = errors.New("this is not text, since it holds a NUL byte")
	ErrNotUTF8 = errors.New("this line is not UTF-8")
)

// Decode returns a file's text as UTF-8 with "\n" line ends. It is in the encoding that a byte-order mark says,
// or else in the one given, or in UTF-8 if that is nil.
func Decode(path string, data []byte, given encoding.Encoding) (string, error) {
	if given == nil {
		given = encoding.Nop
	}
	data, _, err := transform.Bytes(unicode.BOMOverride(given.NewDecoder()), data)
	failAt := func(offset int, cause error) (string, error) {
		return "", &Error{Place{path, 1 + bytes.Count(data[:offset], []byte("\n"))}, cause}
	}
	switch nul := bytes.IndexByte(data, 0); {
	case err != nil:
		return failAt(len(data), err)
	case nul >= 0:
		return failAt(nul, ErrBinary)
	case !utf8.Valid(data):
		return failAt(bytes.IndexRune(data, utf8.RuneError), ErrNotUTF8)
	}
	s := strings.TrimRight(string(data), "\x1a") // the DOS end-of-file mark
	s = strings.ReplaceAll(strings.ReplaceAll(s, "\ufeff", ""), "\r\r\n", "\n")
	return strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n"), nil
}
