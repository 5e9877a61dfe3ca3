package input

import (
	"errors"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"
)

const sheetName = "Sheet1"

func rowsAfter(t *testing.T, fill func(*excelize.File) error) [][]string {
	t.Helper()
	book := excelize.NewFile()
	err := fill(book)
	saved, unsaved := book.WriteToBuffer()
	if err := errors.Join(err, unsaved, book.Close()); err != nil {
		t.Fatal(err)
	}
	contents, err := OpenContainer(saved.Bytes(), 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	return contents[0].Cells
}

func TestOnlyTheFormatOfATimeMakesANumberOne(t *testing.T) {
	for format, want := range map[string]string{
		`0" [mm]"`: "45292.5", `0\[h\]`: "45292.5", `0.0 hPa`: "45292.5", `DM 0.00`: "45292.5", "0": "45292.5",
		`[mm]:ss`:                    "1087020:00:00",
		`d/m/yy h:mm`:                "2024-01-01 12:00:00",
		`yyyy-mm-dd hh:mm:ss+00:00`:  "2024-01-01 12:00:00",
		`yyyy-mm-dd"T"hh:mm:ss.000Z`: "2024-01-01 12:00:00.000",
	} {
		rows := rowsAfter(t, func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
			return errors.Join(err, book.SetCellFloat(sheetName, "A1", 45292.5, -1, 64), book.SetCellStr(sheetName, "B1", "45292"),
				book.SetCellStyle(sheetName, "A1", "B1", style))
		})
		if rows[0][0] != want || rows[0][1] != "45292" {
			t.Errorf("%s gives %q, want %s", format, rows[0], want)
		}
	}
}

func TestBuiltInFormatsOfTimes(t *testing.T) {
	for id, want := range map[int]string{2: "45292", 14: "2024-01-01", 17: "2024-01", 22: "2024-01-01 00:00:00", 46: "1087008:00:00"} {
		rows := rowsAfter(t, func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{NumFmt: id})
			return errors.Join(err, book.SetCellInt(sheetName, "A1", 45292), book.SetCellStyle(sheetName, "A1", "A1", style))
		})
		if rows[0][0] != want {
			t.Errorf("format %d gives %s, want %s", id, rows[0][0], want)
		}
	}
}

func TestFormulasTruthsAndMergedCells(t *testing.T) {
	rows := rowsAfter(t, func(book *excelize.File) error {
		return errors.Join(book.SetCellInt(sheetName, "A1", 3), book.MergeCell(sheetName, "A1", "A2"),
			book.SetCellFormula(sheetName, "B1", "A1/2"), book.SetCellBool(sheetName, "B2", true),
			book.SetCellFormula(sheetName, "C1", "NOSUCH(A1)"), book.SetCellInt(sheetName, "C2", 0))
	})
	if got := fmt.Sprint(rows); got != "[[3 1.5 =NOSUCH(A1)] [3 TRUE 0]]" {
		t.Errorf("got %s", got)
	}
}
