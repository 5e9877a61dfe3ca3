package container

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Sheet is a worksheet. Rows[i] is its row i+1.
type Sheet struct {
	Name   string
	Rows   [][]string
	Hidden bool
}

// cellSize is about the bytes that a cell takes in excelize, blank or not.
const cellSize = 128

type workbook struct {
	*excelize.File
	times    map[int]timeFormat // by style
	from1904 bool
	// room is what is left of the limit, in bytes.
	room, limit int64
}

func readWorkbook(data []byte, limit int64) (*Contents, error) {
	// Numbers are taken as stored, since their display is rounded. The second limit keeps the data out of temporary files.
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit}
	file, err := excelize.OpenReader(bytes.NewReader(data), options)
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	if _, usual := file.Pkg.Load("xl/sharedStrings.xml"); !usual { // excelize would take all such text for blank
		if types, _ := file.Pkg.Load("[Content_Types].xml"); strings.Contains(fmt.Sprintf("%s", types), "sharedStrings+xml") {
			return nil, errors.New("the workbook keeps its text in an unusual place; open it in a spreadsheet program, and save it")
		}
	}
	properties, err := file.GetWorkbookProps()
	w := &workbook{File: file, times: map[int]timeFormat{}, from1904: *cmp.Or(properties.Date1904, new(false)), room: limit, limit: limit}
	c := new(Contents)
	for _, name := range file.GetSheetList() {
		visible, _ := file.GetSheetVisible(name) // the name is the workbook's own
		rows, unread := w.readSheet(name)
		if err = cmp.Or(err, unread); len(rows) > 0 {
			c.Sheets = append(c.Sheets, Sheet{printable([]byte(name)), rows, !visible})
		}
	}
	return c, errors.Join(err, file.Close())
}

func (w *workbook) readSheet(sheet string) (rows [][]string, err error) {
	stream, err := w.Rows(sheet)
	for err == nil && stream.Next() {
		var cells []string
		if cells, err = stream.Columns(); w.room < 0 {
			return nil, tooLarge(w.limit)
		}
		rows, w.room = append(rows, cells), w.room-int64(cellSize*len(cells))
	}
	// This parses the whole sheet, and so finds the damage at which the stream would only have stopped.
	merged, damage := w.GetMergeCells(sheet, true)
	if damage != nil && strings.Contains(damage.Error(), "is not a worksheet") { // but a chart
		return nil, nil
	}
	for i := 0; i < len(rows) && cmp.Or(err, damage) == nil; i++ {
		for j, stored := range rows[i] {
			place, _ := excelize.CoordinatesToCellName(j+1, i+1) // it came from one
			rows[i][j] = w.textOf(sheet, place, stored)
		}
	}
	if err = cmp.Or(err, damage); err != nil {
		return nil, fmt.Errorf("the workbook is damaged in the sheet %q: %w", sheet, err)
	}
	for _, cells := range merged {
		fillDown(rows, cells)
	}
	return rows, nil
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
	style, _ := w.GetCellStyle(sheet, place)
	format := w.timeFormatOf(style)
	if stored != "0" && stored != "1" && format == (timeFormat{}) {
		return stored
	}
	switch kind, _ := w.GetCellType(sheet, place); kind {
	case excelize.CellTypeBool:
		return cmp.Or(map[string]string{"0": "FALSE", "1": "TRUE"}[stored], stored)
	case excelize.CellTypeSharedString, excelize.CellTypeInlineString:
		return stored
	default:
		return format.spell(stored, w.from1904)
	}
}

func (w *workbook) timeFormatOf(number int) timeFormat {
	format, known := w.times[number]
	if known {
		return format
	}
	if style, err := w.GetStyle(number); err == nil {
		format = parseTimeFormat(*cmp.Or(style.CustomNumFmt, new(builtInFormat(style.NumFmt))))
	}
	w.times[number] = format
	return format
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
