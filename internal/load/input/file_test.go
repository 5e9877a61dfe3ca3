package input

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

func TestAFileOfTooManyLinesIsRefusedBeforeItIsParsed(t *testing.T) {
	for _, row := range []string{"1\n", "1\r"} {
		_, err := Open(text.File{Path: "e.csv", Data: bytes.Repeat([]byte(row), MaxCells+5)}, Settings{})
		if want := "e.csv:67108865: a text has the limit of 67108864 lines, each of at most 64 MiB"; fmt.Sprint(err) != want {
			t.Errorf("rows like %q gave %v", row, err)
		}
	}
}
