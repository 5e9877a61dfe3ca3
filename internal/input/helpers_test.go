package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/sdnsim/sdnsim/internal/text"
)

// spellings returns the bytes of a text as different programs would save it.
func spellings(t *testing.T, content string) map[string][]byte {
	t.Helper()
	encoded := func(e encoding.Encoding) []byte {
		data, err := e.NewEncoder().Bytes([]byte(content))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	var zipped bytes.Buffer
	writer := gzip.NewWriter(&zipped)
	if _, err := writer.Write([]byte(content)); errors.Join(err, writer.Close()) != nil {
		t.Fatal(err)
	}
	return map[string][]byte{
		"plain": []byte(content), "gzip": zipped.Bytes(), "BOM": encoded(unicode.UTF8BOM), "1252": encoded(charmap.Windows1252),
		"CRLF": []byte(strings.ReplaceAll(content, "\n", "\r\n")), "CR": []byte(strings.ReplaceAll(content, "\n", "\r")),
		"UTF-16LE": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "bare UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	}
}

func save(t *testing.T, name string, content []byte) text.File {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return text.File{Path: path}
}

// checkFailure requires any error to be one that names its file.
func checkFailure(t *testing.T, err error) {
	t.Helper()
	if _, placed := errors.AsType[*text.Error](err); err != nil && !placed {
		t.Fatalf("the error has no place: %v", err)
	}
}

func graphFrom(name, content string, options GraphOptions) (*Graph, error) {
	return parseGraph(&source{path: name, text: content, notes: options.Notes}, options)
}

func readingsFrom(content string, labels *Labels, options TableOptions) (*Readings, error) {
	options.Section = "signal"
	s, err := (&source{path: "x.csv", text: content}).readingSheet(labels, options)
	if err != nil {
		return nil, err
	}
	return s.readings(labels)
}

func signalsFrom(content string, labels *Labels, options TableOptions) ([]Signal, error) {
	r, err := readingsFrom(content, labels, options)
	if err != nil {
		return nil, err
	}
	return r.Signals, nil
}

func positionsFrom(content string, options TableOptions) (*Positions, *Labels, error) {
	p, m, err := parsePositions(&source{path: "p.csv", text: content}, nil, options)
	return p, m.Labels, err
}

func signalsIn(file text.File, labels *Labels) ([]Signal, error) {
	r, err := ReadSignals(file.Path, []Part{{File: file}}, labels, TableOptions{})
	if err != nil {
		return nil, err
	}
	return r.Signals, nil
}

func requireError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
