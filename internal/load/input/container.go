package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

// This file unpacks the binary files in which numerical programs keep
// arrays and tables: MATLAB level 5, NumPy's .npy and .npz, and Excel's .xlsx.

// reader collects the parts of a file.
type reader struct {
	parts []*Part
	// room is what is left of the limit on the bytes that are unpacked.
	room int64
}

// OpenContainer unpacks a file, to at most limit bytes. It returns nil if the file is in none of the formats.
//
// The libraries panic on some damaged files, so the code in this file gives up in the same way, and both become errors here.
func OpenContainer(data []byte, limit int64) (parts []*Part, err error) {
	defer func() {
		reason := recover()
		if cause, _ := reason.(error); errors.Is(cause, text.ErrTooLarge) {
			err = fmt.Errorf("%w once unpacked", text.TooLarge(limit))
		} else if reason != nil {
			err = fmt.Errorf("the file is damaged, cut short or unusual, so save it again (%v)", reason)
		}
	}()
	r := &reader{room: limit}
	switch {
	case isMAT(data):
		r.readMAT(data)
	case bytes.HasPrefix(data, npy.Magic[:]):
		r.readNPY("", data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		r.readZip(data, limit)
	}
	return r.parts, nil
}

func expect(holds bool, otherwise string) {
	if !holds {
		panic(otherwise)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (r *reader) unpack(open func() (io.Reader, error)) []byte {
	data := must(text.Unpack("compressed", r.room, open))
	r.room -= int64(len(data))
	return data
}

func (r *reader) readZip(data []byte, limit int64) {
	members, sparseFormat := must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File, ""
	for _, member := range members {
		// Those of a workbook are unpacked too, since excelize would pass over a wrong checksum.
		content := r.unpack(func() (io.Reader, error) { return member.Open() })
		if name, isArray := strings.CutSuffix(member.Name, ".npy"); isArray {
			r.readNPY(printable([]byte(name)), content)
		}
		if member.Name == "format.npy" {
			_ = npy.Read(bytes.NewReader(content), &sparseFormat) // if it is no text, it is an array like any other
		}
	}
	if slices.ContainsFunc(members, func(member *zip.File) bool { return strings.HasSuffix(member.Name, "workbook.xml") }) {
		r.parts = readWorkbook(data, limit)
	} else if sparseFormat != "" && slices.ContainsFunc(r.parts, func(p *Part) bool { return p.Name == "shape" }) {
		r.parts = []*Part{assembleSparse(sparseFormat, r.parts)}
	}
}
