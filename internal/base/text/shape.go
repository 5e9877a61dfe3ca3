package text

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// This file has what the readers of a series of readings share with its writers: the shape of its
// table, and the spellings of its times.

// Shape is a table with its readings taken out, so that others can be put back.
type Shape struct {
	Header []string
	// Slots says of each column whether it holds readings.
	Slots []bool
	// words and cells have the entries of each row in turn. A word is an index in dictionary.
	words      []int32
	cells      []Cell
	rows       int
	dictionary []string
	indexOf    map[string]int32
}

// Cell is a place for one reading. Trial is -1 if nothing was read at that time.
type Cell struct{ Vertex, Trial int32 }

// Len returns the number of rows.
func (s *Shape) Len() int { return s.rows }

// Row returns a row's text, and what goes in its slots, each in the columns' order.
func (s *Shape) Row(i int) (text []string, cells []Cell) {
	words, slots := len(s.words)/s.rows, len(s.cells)/s.rows
	for _, word := range s.words[i*words:][:words] {
		text = append(text, s.dictionary[word])
	}
	return text, s.cells[i*slots:][:slots]
}

// Add adds a row.
func (s *Shape) Add(text []string, cells ...Cell) {
	if s.indexOf == nil {
		s.indexOf = map[string]int32{}
	}
	for _, word := range text {
		index, known := s.indexOf[word]
		if !known {
			word, index = strings.Clone(word), int32(len(s.dictionary)) // so that the file's text can go
			s.indexOf[word], s.dictionary = index, append(s.dictionary, word)
		}
		s.words = append(s.words, index)
	}
	s.cells = append(s.cells, cells...)
	s.rows++
}

// Renumber gives each trial a new number.
func (s *Shape) Renumber(number []int32) {
	for i, cell := range s.cells {
		s.cells[i].Trial = number[cell.Trial]
	}
}

// First returns the table without the later trials, and without the rows that have only those.
func (s *Shape) First(trials int) *Shape {
	first := &Shape{Header: s.Header, Slots: s.Slots}
	for i := range s.rows {
		text, cells := s.Row(i)
		cells = lists.Map(cells, func(c Cell) Cell {
			if int(c.Trial) >= trials {
				c.Trial = -1
			}
			return c
		})
		if slices.ContainsFunc(cells, func(c Cell) bool { return c.Trial >= 0 }) {
			first.Add(text, cells...)
		}
	}
	return first
}
