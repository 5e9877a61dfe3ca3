package input_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

// npyFile lays out a file as NumPy's format describes it.
func npyFile(kind, shape string, byColumn bool, data ...byte) []byte {
	order := "False"
	if byColumn {
		order = "True"
	}
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n", kind, order, shape)
	return slices.Concat([]byte("\x93NUMPY\x01\x00"), []byte{byte(len(header)), 0}, []byte(header), data)
}

func elements(a *input.Part) (byRow []string) {
	for i := range a.Rows {
		byRow = append(byRow, a.Row(i)...)
	}
	return byRow
}

func TestNumPyArrays(t *testing.T) {
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"bytes by row":          {npyFile("|u1", "(2, 3)", false, 1, 2, 3, 4, 5, 255), "2×3 [1 2 3 4 5 255]"},
		"bytes by column":       {npyFile("|u1", "(2, 3)", true, 1, 2, 3, 4, 5, 6), "2×3 [1 3 5 2 4 6]"},
		"signed, big end first": {npyFile(">i2", "(1, 2)", false, 0xff, 0xfe, 1, 0), "1×2 [-2 256]"},
		"single precision":      {npyFile("<f4", "(1, 1)", false, 0, 0, 0xc0, 0x3f), "1×1 [1.5]"},
		"half precision":        {npyFile("<f2", "(1, 2)", false, 0, 0xbe, 1, 0), "1×2 [-1.5 5.960464477539063e-08]"},
		"axes of length 1":      {npyFile("|b1", "(2, 1, 2)", false, 1, 0, 0, 1), "2×2 [1 0 0 1]"},
	} {
		contents, err := input.OpenContainer(c.file, 1<<20)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if a := contents[0]; fmt.Sprintf("%d×%d %v", a.Rows, a.Columns, elements(a)) != c.want {
			t.Errorf("%s: got %+v, want %s", name, elements(a), c.want)
		}
	}
}

func TestWhatIsNotRead(t *testing.T) {
	for name, c := range map[string]struct {
		file    []byte
		refused bool
	}{
		"text is for another reader": {[]byte("1,2\n"), false},
		"an array cut short":         {npyFile("<f8", "(2, 2)", false, 1, 2, 3), true},
		"a damaged archive":          {[]byte("PK\x03\x04 and no more"), true},
		"a header without its end":   {[]byte("\x93NUMPY\x01\x00\x02\x00{}"), true},
	} {
		if contents, err := input.OpenContainer(c.file, 1<<20); (err != nil) != c.refused || err == nil && contents != nil {
			t.Errorf("%s: got %+v and %v", name, contents, err)
		}
	}
}

func TestTheSizeLimitAppliesAfterUnpacking(t *testing.T) {
	for _, name := range []string{"graph-gspbox.mat", "graph-named.npz", "survey.xlsx"} {
		data := samples.Fixtures(t, name)[name]
		_, err := input.OpenContainer(data, int64(len(data)))
		samples.RequireError(t, err, "once unpacked")
	}
}
