package container_test

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// excelize writes random workbooks here, and what it reads from them is the right answer.

const sheetName, side = "Sheet1", 7

var (
	oddTexts = []string{
		"mill", " padded ", "a\rb", "a\nb", "tab\t", "_x000D_", "_x005F_", "x_x41_", "<&>\"'", "Łódź", "😀", "007", "1e5", "=A1", "TRUE",
	}
	numberFormats = []string{"General", "0.00", `0" [mm]"`, `0.0 "days"`, `#,##0;[Red]-#,##0`, "0%", "0.00E+00", `0\ \h`, `[$€-407]0.00`, "@"}
	timeFormats   = []string{"yyyy-mm-dd", "d/m/yy h:mm", `yyyy-mm-dd"T"hh:mm:ss`, "mmm d, yyyy", `[$-409]m/d/yy\ h:mm\ AM/PM;@`, "dd.mm.yyyy"}
)

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

func cellAt(row, column int) string { return string(rune('A'+column)) + strconv.Itoa(row+1) }

// fillCell reports whether it has made the cell a time.
func fillCell(book *excelize.File, random *rand.Rand, cell string) (isTime bool, err error) {
	format := func(code string) error {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
		return errors.Join(err, book.SetCellStyle(sheetName, cell, cell, style))
	}
	switch random.IntN(8) {
	case 0:
		return false, book.SetCellStr(sheetName, cell, pick(random, oddTexts))
	case 1:
		runs := []excelize.RichTextRun{{Text: pick(random, oddTexts), Font: &excelize.Font{Bold: true}}, {Text: pick(random, oddTexts)}}
		return false, book.SetCellRichText(sheetName, cell, runs)
	case 2:
		return false, book.SetCellBool(sheetName, cell, random.IntN(2) == 0)
	case 3:
		days := float64(30000+random.IntN(20000)) + float64(random.IntN(2)*random.IntN(86400))/86400
		return true, errors.Join(book.SetCellFloat(sheetName, cell, days, -1, 64), format(pick(random, timeFormats)))
	case 4:
		return false, errors.Join(book.SetCellFloat(sheetName, cell, random.NormFloat64(), -1, 64), book.SetCellFormula(sheetName, cell, "A1/2"))
	case 5:
		return false, nil
	}
	value := random.NormFloat64() * math.Pow10(random.IntN(8))
	return false, errors.Join(book.SetCellFloat(sheetName, cell, value, -1, 64), format(pick(random, numberFormats)))
}

// randomWorkbook has a number at the end of each row, and two merged cells in one column.
func randomWorkbook(t *testing.T, random *rand.Rand, from1904 bool) (data []byte, isTime map[string]bool) {
	t.Helper()
	book, isTime := excelize.NewFile(), map[string]bool{}
	problems := []error{book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904})}
	for i := range side * side {
		cell := cellAt(i/side, i%side)
		timed, err := fillCell(book, random, cell)
		isTime[cell], problems = timed, append(problems, err, book.SetCellInt(sheetName, cellAt(i/side, side), 1))
	}
	top, column := random.IntN(side-1), random.IntN(side)
	isTime[cellAt(top+1, column)] = isTime[cellAt(top, column)]
	problems = append(problems, book.MergeCell(sheetName, cellAt(top, column), cellAt(top+1, column)))
	saved, err := book.WriteToBuffer()
	if err := errors.Join(append(problems, err, book.Close())...); err != nil {
		t.Fatal(err)
	}
	return saved.Bytes(), isTime
}

func TestWorkbooksAreReadAsExcelizeReadsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(33, 1))
	for round := range 60 {
		from1904 := round%3 == 0
		data, isTime := randomWorkbook(t, random, from1904)
		ours, err := container.Open("w.xlsx", data, 1<<20)
		theirs, theirErr := excelize.OpenReader(bytes.NewReader(data))
		if err := errors.Join(err, theirErr); err != nil {
			t.Fatal(err)
		}
		for i := range side * side {
			cell, got := cellAt(i/side, i%side), ours.Sheets[0].Rows[i/side][i%side]
			kind, _ := theirs.GetCellType(sheetName, cell)
			want, err := theirs.GetCellValue(sheetName, cell, excelize.Options{RawCellValue: kind != excelize.CellTypeBool})
			if days, _ := strconv.ParseFloat(want, 64); isTime[cell] {
				theirTime, _ := excelize.ExcelDateToTime(days, from1904)
				ourTime, _ := timetable.ParseTime(got)
				got, want = ourTime.String(), theirTime.Round(time.Second).String()
			}
			if got != want || err != nil {
				t.Errorf("workbook %d has %q in %s, want %q (%v)", round, got, cell, want, err)
			}
		}
	}
}
