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
		c.Unread = append(c.Unread, Unread{Reason: reason})
		return nil //nolint:nilerr // another array of the file may be the one wanted
	}
	header := reader.Header.Descr
	a := &Array{Name: name, byColumn: header.Fortran}
	if !a.shape(header.Shape) || !realType.MatchString(header.Type) {
		reason := fmt.Sprintf("%s has the shape %v and the type %.40s: save two dimensions of it, with astype(float)",
			cmp.Or(name, "the array"), header.Shape, printable([]byte(header.Type)))
		c.Unread = append(c.Unread, Unread{reason, append([]int{}, header.Shape...), strings.ContainsAny(header.Type, "USMm")})
		return nil
	}
	var read npy.Array
	if err := reader.Read(&read); err != nil {
		return err
	}
	if a.values = (numbers{reflect.ValueOf(read.Data())}); a.values.Len() != a.Rows*a.Columns {
		return fmt.Errorf("the array has %d values, but its shape reads as %v; load it in NumPy and save it again", a.values.Len(), header.Shape)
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
	if _, shaped := lists.Find(c.Arrays, func(a *Array) bool { return a.Name == "shape" }); shaped && sparseFormat != "" {
		return c.assembleSparse(sparseFormat)
	}
	return c, nil
}

// assembleSparse puts together what scipy.sparse.save_npz wrote.
func (c *Contents) assembleSparse(format string) (*Contents, error) {
	part := map[string]numbers{}
	for _, a := range c.Arrays {
		part[a.Name] = a.values
	}
	a, values := &Array{Rows: part["shape"].index(0, math.MaxInt32), Columns: part["shape"].index(1, math.MaxInt32)}, part["data"]
	switch {
	case !values.IsValid():
		return nil, errors.New("the sparse matrix does not hold real numbers; save it after abs() or astype(float)")
	case format == "csr" || format == "csc":
		a.enterCompressed(part["indptr"], part["indices"], values, format == "csc")
	case format == "coo":
		rows, columns := part["row"], part["col"]
		a.enter(values.Len(), func(k int) Entry {
			return Entry{int32(rows.index(k, a.Rows)), int32(columns.index(k, a.Columns)), values.at(k)}
		})
	default:
		return nil, fmt.Errorf("the sparse matrix has the format %q; save it after tocsr()", format)
	}
	return &Contents{Arrays: []*Array{a}}, nil
}
