package input_test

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

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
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

func signalsFrom(content string, labels *input.Labels, options sensors.Options) ([]sensors.Signal, error) {
	r, err := readingsFrom(content, labels, options)
	if err != nil {
		return nil, err
	}
	return r.Signals, nil
}

func signalsIn(file text.File, labels *input.Labels) ([]sensors.Signal, error) {
	r, err := sensors.ReadSignals(file.Path, []sensors.Part{{File: file}}, labels, sensors.Options{})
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

func inMemory(name, content string) text.File { return text.File{Path: name, Data: []byte(content)} }

func graphFrom(name, content string, options graphs.Options) (*graphs.Graph, error) {
	return graphs.Read(inMemory(name, content), options)
}

func readingsFrom(content string, labels *input.Labels, options sensors.Options) (*sensors.Readings, error) {
	options.Section = "signal"
	return sensors.ReadSignals("x.csv", []sensors.Part{{File: inMemory("x.csv", content)}}, labels, options)
}

func positionsFrom(content string, options sensors.Options) (*input.Positions, *input.Labels, error) {
	p, m, err := sensors.ReadPositions(inMemory("p.csv", content), nil, options)
	return p, m.Labels, err
}
