package text

import (
	"encoding/json"
	"io"
)

// WriteJSON writes a value as indented JSON. Printed and stored results both
// go through it, so they are the same bytes.
func WriteJSON[T any](w io.Writer, value *T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
