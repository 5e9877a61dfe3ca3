package input

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// cellSize is about the bytes that a cell takes in excelize, blank or not.
const cellSize = 128

type workbook struct {
	*excelize.File
	times    map[int]timeFormat // by style
	from1904 bool
	room     int64 // what is left of the limit, in bytes
}

func readWorkbook(data []byte, limit int64) (sheets []*Part) {
	// Numbers are taken as stored, since their display is rounded. The second limit keeps the data out of temporary files.
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit}
	file := must(excelize.OpenReader(bytes.NewReader(data), options))
	defer file.Close() //nolint:errcheck // it has only been read
	// excelize would take the text of such a workbook for blank.
	_, usual := file.Pkg.Load("xl/sharedStrings.xml")
	types, _ := file.Pkg.Load("[Content_Types].xml")
	expect(usual || !strings.Contains(fmt.Sprintf("%s", types), "sharedStrings+xml"), "it keeps its text in an unusual place")
	w := &workbook{file, map[int]timeFormat{}, *cmp.Or(must(file.GetWorkbookProps()).Date1904, new(false)), limit}
	for _, name := range file.GetSheetList() {
		if rows := withoutMargin(w.readSheet(name)); len(rows) > 0 {
			sheets = append(sheets, &Part{Name: printable([]byte(name)), Rows: len(rows), Cells: rows, Hidden: !must(file.GetSheetVisible(name))})
		}
	}
	return sheets
}

func (w *workbook) readSheet(sheet string) (rows [][]string) {
	for stream := must(w.Rows(sheet)); stream.Next(); {
		rows = append(rows, must(stream.Columns()))
		if w.room -= int64(cellSize * len(rows[len(rows)-1])); w.room < 0 {
			panic(text.ErrTooLarge)
		}
	}
	// This parses the whole sheet, and so finds the damage at which the stream would only have stopped.
	merged, err := w.GetMergeCells(sheet, true)
	if err != nil && strings.Contains(err.Error(), "is not a worksheet") { // but a chart
		return nil
	}
	for i, cells := range must(rows, err) {
		for j, stored := range cells {
			cells[j] = strings.TrimSpace(w.textOf(sheet, must(excelize.CoordinatesToCellName(j+1, i+1)), stored))
		}
	}
	for _, cells := range merged {
		fillDown(rows, cells)
	}
	return rows
}

// withoutMargin leaves out the empty columns to the left of a table.
func withoutMargin(rows [][]string) [][]string {
	margin := excelize.MaxColumns
	for _, cells := range rows {
		if first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" }); first >= 0 {
			margin = min(margin, first)
		}
	}
	return lists.Map(rows, func(cells []string) []string { return cells[min(margin, len(cells)):] })
}

// textOf writes out a cell. The sheet has been parsed, so only a calculation can fail.
func (w *workbook) textOf(sheet, place, stored string) string {
	// Programs that write formulas store nothing or 0 for their values.
	if stored == "" || stored == "0" {
		if formula, _ := w.GetCellFormula(sheet, place); formula != "" {
			var err error
			if stored, err = w.CalcCellValue(sheet, place, excelize.Options{RawCellValue: true}); err != nil {
				return "=" + formula
			}
		}
	}
	format := w.timeFormatOf(must(w.GetCellStyle(sheet, place)))
	if stored != "0" && stored != "1" && format == (timeFormat{}) {
		return stored
	}
	switch must(w.GetCellType(sheet, place)) {
	case excelize.CellTypeBool:
		return cmp.Or(map[string]string{"0": "FALSE", "1": "TRUE"}[stored], stored)
	case excelize.CellTypeSharedString, excelize.CellTypeInlineString:
		return stored
	default:
		return format.spell(stored, w.from1904)
	}
}

func (w *workbook) timeFormatOf(number int) timeFormat {
	if _, known := w.times[number]; !known {
		style, _ := w.GetStyle(number) // one that is not there shows no time
		style = cmp.Or(style, new(excelize.Style))
		w.times[number] = parseTimeFormat(*cmp.Or(style.CustomNumFmt, new(builtInFormat(style.NumFmt))))
	}
	return w.times[number]
}

// fillDown gives each row of a merged range, such as A2:A4, the range's value. Its other columns stay empty,
// so that a title over a table is still one cell.
func fillDown(rows [][]string, merged excelize.MergeCell) {
	column, top, _ := excelize.CellNameToCoordinates(merged.GetStartAxis()) // a damaged range fills nothing
	_, bottom, _ := excelize.CellNameToCoordinates(merged.GetEndAxis())
	for i := top; top > 0 && i < min(bottom, len(rows)) && column <= len(rows[top-1]); i++ {
		if len(rows[i]) > 0 {
			rows[i] = append(rows[i], make([]string, max(0, column-len(rows[i])))...)
			rows[i][column-1] = rows[top-1][column-1]
		}
	}
}
