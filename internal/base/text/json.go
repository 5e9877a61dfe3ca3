package text

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
)

// WriteJSON writes a value as indented JSON. Printed and stored results both
// go through it, so they are the same bytes.
func WriteJSON[T any](w io.Writer, value *T) error {
	encoder := json.NewEncoder(escaping{w})
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// WriteJSONLine writes it on one line.
func WriteJSONLine[T any](w io.Writer, value *T) error {
	return json.NewEncoder(escaping{w}).Encode(value)
}

// laterControls are those that JSON allows as they are. Some terminals obey them.
var laterControls = regexp.MustCompile(`[\x{7f}-\x{9f}]`)

// escaping needs whole characters in each write, as an encoder gives it.
type escaping struct{ io.Writer }

func (e escaping) Write(encoded []byte) (int, error) {
	safe := encoded
	if bytes.IndexByte(encoded, 0x7f) >= 0 || bytes.IndexByte(encoded, 0xc2) >= 0 { // which is much quicker than the search
		safe = laterControls.ReplaceAllFunc(encoded, func(c []byte) []byte { return fmt.Appendf(nil, `\u%04x`, c[len(c)-1]) })
	}
	_, err := e.Writer.Write(safe)
	return len(encoded), err
}
