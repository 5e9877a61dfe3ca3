// Package container unpacks the binary files in which numerical programs keep
// arrays and tables: MATLAB level 5, NumPy's .npy and .npz, and Excel's .xlsx.
package container

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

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
	Reason string
	// Shape is nil if it is not known. Text is true for an array of words, such as labels.
	Shape []int
	Text  bool
}

// Open unpacks a file, to at most limit bytes. It returns nil if the file is in none of the formats.
func Open(data []byte, limit int64) (contents *Contents, err error) {
	defer func() {
		if reason := recover(); reason != nil {
			contents, err = nil, fmt.Errorf("the file is damaged or cut short, so save it again (%v)", reason)
		}
	}()
	switch {
	case isMAT(data):
		return readMAT(data, limit)
	case bytes.HasPrefix(data, npy.Magic[:]):
		contents = new(Contents)
		return contents, contents.addNPY("", data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return openZip(data, limit)
	}
	return nil, nil
}

// expect ends the reading of a damaged file. The libraries panic on some of those too, and Open makes errors of both.
func expect(holds bool, otherwise string) {
	if !holds {
		panic(otherwise)
	}
}

func openZip(data []byte, limit int64) (*Contents, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the zip data is damaged: %w", err)
	}
	// The reader refuses a member that is longer than it says.
	var size uint64
	for _, f := range archive.File {
		size += min(f.UncompressedSize64, uint64(limit)+1)
	}
	if size > uint64(limit) {
		return nil, tooLarge(limit)
	}
	has := func(suffix string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, suffix) })
	}
	switch {
	case has("workbook.xml"):
		for _, f := range archive.File { // excelize would pass over a wrong checksum
			if _, err := unzip(f); err != nil {
				return nil, err
			}
		}
		return readWorkbook(data, limit)
	case has(".npy"):
		return readNPZ(archive)
	}
	return nil, nil
}

func unzip(f *zip.File) (data []byte, err error) {
	member, err := f.Open()
	if err == nil {
		data, err = io.ReadAll(member)
	}
	if err != nil {
		return nil, fmt.Errorf("the zip data is damaged: %s: %w", text.Excerpt(f.Name), err)
	}
	return data, member.Close()
}

func tooLarge(limit int64) error { return fmt.Errorf("%w once unpacked", text.TooLarge(limit)) }
