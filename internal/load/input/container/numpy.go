package container

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// realType matches the types that are read. An array of objects is a pickle, and is never opened.
var realType = regexp.MustCompile(`^'[<>|=]?([iu][1248]|f[248]|b1)'$`)

// addNPY adds the array of a .npy file.
func (c *Contents) addNPY(name string, data []byte) error {
	reader, err := npy.NewReader(bytes.NewReader(data))
	if err != nil {
		reason := cmp.Or(name, "the array") + " has an unusual header: load it in NumPy and save it again"
		c.Unread = append(c.Unread, Unread{Name: name, Reason: reason})
		return nil //nolint:nilerr // another array of the file may be the one wanted
	}
	header := reader.Header.Descr
	a := &Array{Name: name, byColumn: header.Fortran}
	if !a.shape(header.Shape) || !realType.MatchString(header.Type) {
		reason := fmt.Sprintf("%s has the shape %v and the type %.40s: save two dimensions of it, with astype(float)",
			cmp.Or(name, "the array"), header.Shape, printable([]byte(header.Type)))
		c.Unread = append(c.Unread, Unread{name, reason, append([]int{}, header.Shape...), strings.ContainsAny(header.Type, "USMm")})
		return nil
	}
	var read npy.Array
	if err := reader.Read(&read); err != nil {
		return err
	}
	if a.values = (numbers{reflect.ValueOf(read.Data())}); a.values.len() != a.Rows*a.Columns {
		return fmt.Errorf("the array has %d values, but its shape reads as %v; load it in NumPy and save it again", a.values.len(), header.Shape)
	}
	c.Arrays = append(c.Arrays, a)
	return nil
}

func readNPZ(archive *zip.Reader) (*Contents, error) {
	c, sparseFormat := new(Contents), ""
	for _, f := range archive.File {
		name, isArray := strings.CutSuffix(f.Name, ".npy")
		if !isArray {
			continue
		}
		data, err := unzip(f)
		if err == nil {
			err = c.addNPY(printable([]byte(name)), data)
		}
		if err == nil && name == "format" && npy.Read(bytes.NewReader(data), &sparseFormat) != nil {
			sparseFormat = ""
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", text.Excerpt(name), err)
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
