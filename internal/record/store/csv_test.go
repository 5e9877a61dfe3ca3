package store

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestRowsPrintedOnSeveralCoresKeepTheirOrder(t *testing.T) {
	for _, n := range []int{0, 1, 50_000} {
		var got, want strings.Builder
		want.WriteString("i,text\n")
		for i := range n {
			fmt.Fprintf(&want, "%d,\"a,b\"\n", i)
		}
		err := writeRows(&got, []string{"i", "text"}, n, func(row *rows, i int) { row.texts(strconv.Itoa(i), "a,b") })
		if err != nil || got.String() != want.String() {
			t.Errorf("%d rows take %d bytes and should take %d, or are out of order; error: %v", n, got.Len(), want.Len(), err)
		}
	}
}

func TestRowsAreThoseOfTheStandardLibrary(t *testing.T) {
	texts := []string{"", "a b ", " a", "\u00a0a", "\ta", "a,b", `say "a"`, "a\nb", "a\r", `\.`, "\xff", "é"}
	var got rows
	got.texts(texts...)
	got.numbers(0.25, math.NaN(), -3)
	got.counts(1 << 60)
	got.end()
	var want strings.Builder
	err := csv.NewWriter(&want).WriteAll([][]string{append(texts, "0.25", "", "-3", "1152921504606846976")})
	if err != nil || string(got.data) != want.String() {
		t.Errorf("got %q, want %q; error: %v", got.data, want.String(), err)
	}
}

func TestTheSeriesThatIsKeptIsTheOneThatIsReadBack(t *testing.T) {
	s, err := Create(t.TempDir(), Record{Version: "1", Arithmetic: "plain"}, false, false, text.File{Data: []byte{}})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	v := &results.Vertices{Labels: []string{"a", "b"}, Points: make([]network.Point, 2), Columns: []results.Column{
		{Name: "=noon", Input: []float64{0.1, math.NaN()}, Values: []float64{math.Inf(-1), 1e-300}},
		{Name: "night", Input: []float64{2, 3}, Values: []float64{4, 5}},
	}}
	for run := 1; run <= 2; run++ {
		if err := s.Write(runFile(run, seriesFile), func(w io.Writer) error { return writeSeries(w, v) }); err != nil {
			t.Fatal(err)
		}
		s.keepSeries(run, v.Columns)
	}
	v.Columns[1].Values[0] = 6 // as the caller may
	read, kept := &results.Vertices{Points: v.Points}, &results.Vertices{Points: v.Points}
	if err := errors.Join(s.readSeries(1, read), s.readSeries(2, kept)); err != nil {
		t.Fatal(err)
	}
	if len(read.Columns) != 2 || fmt.Sprint(kept.Columns) != fmt.Sprint(read.Columns) {
		t.Errorf("kept %v, and read back %v", kept.Columns, read.Columns)
	}
}
