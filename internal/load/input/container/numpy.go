package container

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

const npyMagic = "\x93NUMPY"

// The header is a Python dictionary, with these keys in any order.
var (
	realType = regexp.MustCompile(`^([<>|=]?)(?:([iu])([1248])|(f)([248])|(b)(1))$`)
	typeKey  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)|\[)`)
	orderKey = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// addNPY adds the array of a .npy file.
func (c *Contents) addNPY(name string, data []byte) error {
	if len(data) < 12 || !bytes.HasPrefix(data, []byte(npyMagic)) {
		return errors.New("the NumPy header is cut short")
	}
	start, length := 10, int64(binary.LittleEndian.Uint16(data[8:]))
	if data[6] > 1 { // the version
		start, length = 12, int64(binary.LittleEndian.Uint32(data[8:]))
	}
	if length > int64(len(data)-start) {
		return errors.New("the NumPy header is cut short")
	}
	header, values := string(data[start:][:length]), data[start:][length:]
	typed, ordered, shaped := typeKey.FindStringSubmatch(header), orderKey.FindStringSubmatch(header), shapeKey.FindStringSubmatch(header)
	if typed == nil || ordered == nil || shaped == nil {
		return fmt.Errorf("the NumPy header cannot be read: %s", text.Excerpt(header))
	}
	shape := []int{}
	for side := range strings.FieldsFuncSeq(shaped[1], func(r rune) bool { return r < '0' || r > '9' }) {
		length, _ := strconv.Atoi(side) // one that is too long stays so
		shape = append(shape, length)
	}
	a, valueType := &Array{Name: name, byColumn: ordered[1] == "True"}, cmp.Or(typed[1], "record")
	parts := realType.FindStringSubmatch(valueType)
	if !a.shape(shape) || parts == nil {
		reason := fmt.Sprintf("%s has the shape %v and the type %.40q: save two dimensions of it, with astype(float)",
			cmp.Or(name, "the array"), shape, valueType)
		c.Unread = append(c.Unread, Unread{name, reason, shape, strings.ContainsAny(valueType, "USMm")})
		return nil
	}
	kind, size := strings.ReplaceAll(parts[2]+parts[4]+parts[6], "b", "u"), parts[3]+parts[5]+parts[7]
	a.values = numbers{values, binary.LittleEndian, kind[0], int(size[0] - '0')}
	if parts[1] == ">" {
		a.values.order = binary.BigEndian
	}
	if a.values.len() != a.Rows*a.Columns {
		return fmt.Errorf("the array has %d values, but its shape is %v", a.values.len(), shape)
	}
	c.Arrays = append(c.Arrays, a)
	return nil
}

func readNPZ(archive *zip.Reader, limit int64) (*Contents, error) {
	c, sparseFormat := new(Contents), ""
	for _, f := range archive.File {
		name, isArray := strings.CutSuffix(f.Name, ".npy")
		if !isArray {
			continue
		}
		data, err := text.Unpack("zip", limit, func() (io.Reader, error) { return f.Open() })
		if err == nil {
			err = c.addNPY(printable([]byte(name)), data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", text.Excerpt(name), err)
		}
		if name == "format" {
			letters := strings.ReplaceAll(string(data[max(0, len(data)-12):]), "\x00", "")
			sparseFormat = letters[max(0, len(letters)-3):]
		}
	}
	if sparseFormat != "" && c.find("shape").len() == 2 {
		return c.assembleSparse(sparseFormat)
	}
	return c, nil
}

func (c *Contents) find(name string) numbers {
	a, _ := lists.Find(c.Arrays, func(a *Array) bool { return a.Name == name })
	return cmp.Or(a, new(Array)).values
}

// assembleSparse puts together what scipy.sparse.save_npz wrote.
func (c *Contents) assembleSparse(format string) (*Contents, error) {
	a, values, shape := &Array{Sparse: true}, c.find("data"), c.find("shape")
	if i := slices.IndexFunc(c.Unread, func(u Unread) bool { return u.Name == "data" }); i >= 0 {
		return nil, errors.New("the sparse matrix does not hold real numbers; save it after abs() or astype(float)")
	}
	whole := a.shape([]int{shape.index(0, math.MaxInt32), shape.index(1, math.MaxInt32)})
	switch format {
	case "csr", "csc":
		whole = whole && a.compress(c.find("indptr"), c.find("indices"), values, format == "csc")
	case "coo":
		rows, columns := c.find("row"), c.find("col")
		whole = whole && rows.len() == values.len() && columns.len() == values.len() && values.len() <= maxEntries
		for k := 0; whole && k < values.len(); k++ {
			e := Entry{int32(rows.index(k, a.Rows)), int32(columns.index(k, a.Columns)), values.at(k)}
			whole = min(e.Row, e.Column) >= 0
			a.entries = append(a.entries, e)
		}
	default:
		return nil, fmt.Errorf("the sparse matrix has the format %q; save it after tocsr()", format)
	}
	if !whole {
		return nil, fmt.Errorf("the parts of the sparse matrix do not fit together, or it has more than the limit of %d entries", maxEntries)
	}
	a.sumRepeats()
	return &Contents{Arrays: []*Array{a}}, nil
}
