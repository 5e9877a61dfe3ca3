package input

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Limits on a file. Short lines and cells take far more memory as a table than as text.
const (
	// MaxFileSize is in bytes once unpacked.
	MaxFileSize = 1 << 30
	// MaxCells limits an array that is read as a table, the readings, and the lines of any text.
	MaxCells     = MaxFileSize / 16
	maxTableSize = 2 * MaxCells // in cells
	maxLine      = 64 << 20
)

// Settings are the keys that any table has, in the section of the scenario that names it.
type Settings struct {
	Section  string
	Encoding encoding.Encoding
	Header   *bool
	Skip     int
	Where    map[string]config.Label
	// Second is true for a table of positions beside a graph's file, which has the three keys above to itself.
	Second                               bool
	Separator, Comments, Ragged, Decimal string
	// Notes is told what was done where there was no choice.
	Notes *text.Notes
}

// Answer returns an answer that sets a key of the section, or an empty one if that key cannot reach this file.
func (s *Settings) Answer(key, value, meaning string) Answer {
	return Answer{s.Section + "." + key, value, meaning}.If(!s.Second || !slices.Contains([]string{"header", "skip", "where"}, key))
}

// File is a file's content: text, or what a binary file holds.
type File struct {
	Settings
	Path string
	// Text has blank lines in place of those that are skipped, so that the others keep their numbers.
	Text string
	// Parts is nil unless the file is binary.
	Parts []*Part
	Size  int
}

const readable = "sdnsim reads tables of text, .xlsx, .npy, .npz, MATLAB files saved with -v7, Matrix Market, METIS, Pajek, " +
	"GraphML, GML and DOT, any of them gzipped"

// Open reads a file, and unpacks or decodes it.
func Open(file text.File, settings Settings) (*File, error) {
	data, err := file.Bytes(MaxFileSize)
	if err != nil {
		return nil, err
	}
	f := &File{Settings: settings, Path: file.Path, Size: len(data)}
	if f.Parts, err = OpenContainer(data, MaxFileSize); err != nil {
		return nil, f.Errorf(0, "%w", err)
	} else if f.Parts != nil {
		return f, nil
	}
	return f, cmp.Or(f.decode(data), f.trimTop())
}

func (f *File) decode(data []byte) (err error) {
	f.Text, err = text.Decode(f.Path, data, f.Encoding)
	failure, _ := errors.AsType[*text.Error](err)
	switch {
	case errors.Is(err, text.ErrBinary), strings.EqualFold(filepath.Ext(f.Path), ".mat"):
		return f.Errorf(0, "this kind of file is not known; %s. Text in UTF-16 needs a byte-order mark, or the key encoding", readable)
	case errors.Is(err, text.ErrNotUTF8):
		return Ask(failure.Place, nil, "this line is not UTF-8, so name the file's encoding",
			Answer{"encoding", "windows-1252", "as Windows and Excel write in western Europe and the Americas"},
			Answer{"encoding", "iso-8859-2", "or any other that a web browser knows"})
	}
	return err
}

// trimTop blanks the lines to skip, and checks the length and the number of the others.
func (f *File) trimTop() error {
	number, skipped := 0, 0
	for line := range strings.Lines(f.Text) {
		if number++; number <= f.Skip {
			skipped += len(line)
		} else if len(line) > maxLine || number > MaxCells {
			return f.Errorf(number, "a text has the limit of %d lines, each of at most %d MiB", MaxCells, maxLine>>20)
		}
	}
	if f.Skip > 0 && number <= f.Skip {
		return f.Errorf(0, "%s.skip is %d, which leaves nothing of the file", f.Section, f.Skip)
	}
	f.Text = strings.Repeat("\n", f.Skip) + f.Text[skipped:]
	return nil
}

// At returns the place of a line. Line 0 stands for the whole file.
func (f *File) At(line int) text.Place { return text.Place{File: f.Path, Line: line} }

// Errorf returns an error at a line.
func (f *File) Errorf(line int, format string, args ...any) error {
	return f.At(line).Errorf(format, args...)
}

// Note adds a note about the file.
func (f *File) Note(format string, args ...any) { f.Notes.Add(f.Path, format, args...) }

// InTurn takes the steps of a reading until one fails.
func InTurn(steps ...func() error) (err error) {
	for i := 0; i < len(steps) && err == nil; i++ {
		err = steps[i]()
	}
	return err
}
