package text

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// File is a file on disk or, if Data is not nil, one in memory.
type File struct {
	Path string
	Data []byte
}

// Read is Text for a file on disk.
func Read(path string, limit int64) (string, error) { return File{Path: path}.Text(limit) }

// Text returns the content of a file in UTF-8, or with a byte-order mark.
func (f File) Text(limit int64) (string, error) {
	data, err := f.Bytes(limit)
	if err != nil {
		return "", err
	}
	return Decode(f.Path, data, nil)
}

// Bytes returns the file's content. It may be gzipped, and may hold at most limit
// bytes once unpacked.
func (f File) Bytes(limit int64) ([]byte, error) {
	data, err := f.stored(limit)
	if err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		data, err = gunzip(data, limit)
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		return nil, &Error{Place{File: f.Path}, err}
	}
	return data, nil
}

// CopyTo writes the file as it is stored.
func (f File) CopyTo(w io.Writer) error {
	if f.Data != nil {
		_, err := w.Write(f.Data)
		return err
	}
	file, err := os.Open(f.Path)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return errors.Join(err, file.Close())
}

// ErrTooLarge reports content beyond a limit.
var ErrTooLarge = errors.New("the file holds more than the limit")

// TooLarge returns an ErrTooLarge that names the limit.
func TooLarge(limit int64) error { return fmt.Errorf("%w of %d MiB", ErrTooLarge, limit>>20) }

func (f File) stored(limit int64) ([]byte, error) {
	if f.Data != nil && int64(len(f.Data)) > limit {
		return nil, TooLarge(limit)
	} else if f.Data != nil {
		return f.Data, nil
	}
	// Opening a named pipe could wait for ever, and inputs are read twice.
	info, err := os.Stat(f.Path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("this is not an ordinary file")
	case info.Size() > limit:
		return nil, TooLarge(limit)
	}
	return os.ReadFile(f.Path)
}

func gunzip(data []byte, limit int64) ([]byte, error) {
	return Unpack("gzip", limit, func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) })
}

// Unpack reads compressed data of at most limit bytes. It measures before it keeps
// anything, so that a bomb costs no memory.
func Unpack(kind string, limit int64, open func() (io.Reader, error)) ([]byte, error) {
	pour := func(to io.Writer) (int64, error) {
		reader, err := open()
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(reader, limit+1))
	}
	size, err := pour(io.Discard)
	if err != nil {
		return nil, fmt.Errorf("the %s data is damaged: %w", kind, err)
	}
	if size > limit {
		return nil, TooLarge(limit)
	}
	unpacked := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = pour(unpacked)
	return unpacked.Bytes(), err
}
