// Package container unpacks the binary files in which numerical programs keep
// arrays and tables: MATLAB level 5, NumPy's .npy and .npz, and Excel's .xlsx.
package container

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Contents is what a binary file holds.
type Contents struct {
	Arrays []*Array
	Sheets []Sheet
	Unread []Unread
}

// Unread is a variable that is no table of real numbers.
type Unread struct {
	Name, Reason string
	// Shape is nil if it is not known. Text is true for an array of words, such as labels.
	Shape []int
	Text  bool
}

// Open unpacks a file, to at most limit bytes. It returns nil if the file is in no
// binary format that it knows, and for one that it knows but cannot read, an error
// that says how to convert it.
func Open(name string, data []byte, limit int64) (*Contents, error) {
	switch {
	case isMAT(data):
		return readMAT(data, limit)
	case bytes.HasPrefix(data, []byte(npyMagic)):
		contents := new(Contents)
		return contents, contents.addNPY("", data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return openZip(data, limit)
	}
	return nil, refuseForeign(name, data)
}

func openZip(data []byte, limit int64) (*Contents, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the zip data is damaged: %w", err)
	}
	has := func(suffix string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, suffix) })
	}
	// The reader refuses a member that is longer than it says.
	var size uint64
	for _, f := range archive.File {
		size += min(f.UncompressedSize64, uint64(limit)+1)
	}
	if size > uint64(limit) {
		return nil, tooLarge(limit)
	}
	switch workbook, err := readWorkbook(archive, limit); {
	case workbook != nil || err != nil:
		return workbook, err
	case has(".npy"):
		return readNPZ(archive, limit)
	case has("workbook.bin"):
		return nil, errors.New("this is an Excel binary workbook; save it as .xlsx or CSV")
	case has("content.xml"):
		return nil, errors.New("this is an OpenDocument file; save it as .xlsx or CSV")
	case has("data.pkl"):
		return nil, errors.New("this is a PyTorch file; save its tensor with numpy.save")
	}
	return nil, errors.New("this is a zip archive; unpack it, and name a file inside")
}

func tooLarge(limit int64) error { return fmt.Errorf("%w once unpacked", text.TooLarge(limit)) }
