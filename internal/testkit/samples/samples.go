// Package samples gives the readers' tests their files.
package samples

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Spellings returns the bytes of a text as different programs would save it.
func Spellings(t *testing.T, content string) map[string][]byte {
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
		"plain": []byte(content), "gzip": zipped.Bytes(), "BOM": encoded(unicode.UTF8BOM),
		"CRLF": []byte(strings.ReplaceAll(content, "\n", "\r\n")), "CR": []byte(strings.ReplaceAll(content, "\n", "\r")),
		"UTF-16LE": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	}
}

// CheckFailure requires any error to be one that names its file.
func CheckFailure(t *testing.T, err error) {
	t.Helper()
	if _, placed := errors.AsType[*text.Error](err); err != nil && !placed {
		t.Fatalf("the error has no place: %v", err)
	}
}

// RequireError fails the test unless an error holds some text.
func RequireError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

// InMemory returns a file that is not on disk.
func InMemory(name, content string) text.File { return text.File{Path: name, Data: []byte(content)} }

// Fixture returns one of the files that testdata/make.py wrote, to a test of one of the readers.
func Fixture(name string) text.File {
	_, thisFile, _, _ := runtime.Caller(0)
	return text.File{Path: filepath.Join(filepath.Dir(thisFile), "..", "..", "load", "input", "testdata", name)}
}

// Fixtures returns the contents of those that match a pattern, by name.
func Fixtures(t testing.TB, pattern string) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob(Fixture(pattern).Path)
	if err != nil || paths == nil {
		t.Fatalf("no files match %s: %v", pattern, err)
	}
	contents := map[string][]byte{}
	for _, path := range paths {
		if contents[filepath.Base(path)], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return contents
}
