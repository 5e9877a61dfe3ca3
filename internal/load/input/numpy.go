package input

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

// realType matches the types that are read. An array of objects is a pickle, and is never opened.
var realType = regexp.MustCompile(`^'[<>|=]?([iu][1248]|f[248]|b1)'$`)

func (r *reader) readNPY(name string, data []byte) {
	p := &Part{Name: name, Unread: "it has an unusual header: load it in NumPy and save it again"}
	r.parts = append(r.parts, p)
	file, err := npy.NewReader(bytes.NewReader(data))
	if err != nil {
		return // another array of the file may be the one wanted
	}
	header := file.Header.Descr
	if !p.shape(header.Shape) || !realType.MatchString(header.Type) {
		p.Unread = fmt.Sprintf("it has the shape %v and the type %.40s: save two dimensions of it, with astype(float)",
			header.Shape, printable([]byte(header.Type)))
		if isText := strings.ContainsAny(header.Type, "USMm"); !isText {
			p.UnreadShape = header.Shape
		}
		return
	}
	var array npy.Array
	p.values = numbers{reflect.ValueOf(must(&array, file.Read(&array)).Data())}
	p.byColumn, p.Unread = header.Fortran, ""
	expect(p.values.Len() == p.Rows*p.Columns, "an array does not fit its shape")
}

// assembleSparse puts together what scipy.sparse.save_npz wrote.
func assembleSparse(format string, parts []*Part) *Part {
	array := map[string]numbers{}
	for _, p := range parts {
		array[p.Name] = p.values
	}
	p, values := &Part{Rows: array["shape"].index(0, math.MaxInt32), Columns: array["shape"].index(1, math.MaxInt32)}, array["data"]
	switch {
	case !values.IsValid():
		p.Unread = "it is sparse, and does not hold real numbers: save it after abs() or astype(float)"
	case format == "csr" || format == "csc":
		p.enterCompressed(array["indptr"], array["indices"], values, format == "csc")
	case format == "coo":
		rows, columns := array["row"], array["col"]
		p.enter(values.Len(), func(k int) Entry {
			return Entry{int32(rows.index(k, p.Rows)), int32(columns.index(k, p.Columns)), values.at(k)}
		})
	default:
		p.Unread = fmt.Sprintf("it is sparse, in the format %q: save it after tocsr()", format)
	}
	return p
}
