package container

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
)

// Sheet is a worksheet. Rows[i] is its row i+1.
type Sheet struct {
	Name string
	Rows [][]string
}

// cellSize is the bytes that a cell takes once read, even if it is empty.
const cellSize = 16

func readWorkbook(data []byte, limit int64) (_ *Contents, err error) {
	// With equal limits the library writes no temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	r := workbookReader{book: book, from1904: properties.Date1904 != nil && *properties.Date1904, limit: limit}
	c := new(Contents)
	for _, name := range book.GetSheetList() {
		rows, err := r.read(name)
		if err != nil {
			return nil, fmt.Errorf("in the sheet %q: %w", name, err)
		}
		if slices.ContainsFunc(rows, func(row []string) bool { return len(row) > 0 }) {
			c.Sheets = append(c.Sheets, Sheet{printable([]byte(name)), rows})
		}
	}
	return c, nil
}

type workbookReader struct {
	book        *excelize.File
	from1904    bool
	size, limit int64
}

// read goes through a sheet twice at once. Numbers are taken as they are stored,
// since their display is rounded; but only the display tells a date from a number.
func (r *workbookReader) read(name string) (rows [][]string, err error) {
	stored, err := r.book.Rows(name)
	if err != nil {
		return nil, err
	}
	shown, err := r.book.Rows(name)
	if err != nil {
		return nil, err
	}
	for stored.Next() && shown.Next() {
		cells, storedErr := stored.Columns(excelize.Options{RawCellValue: true})
		display, shownErr := shown.Columns()
		if err := errors.Join(storedErr, shownErr); err != nil {
			return nil, err
		}
		if r.size += cellSize * int64(len(cells)+1); r.size > r.limit {
			return nil, tooLarge(r.limit)
		}
		for i := range min(len(cells), len(display)) {
			cells[i] = r.asDate(cells[i], display[i])
		}
		rows = append(rows, cells)
	}
	return rows, errors.Join(stored.Error(), stored.Close(), shown.Close())
}

var dateDisplay = regexp.MustCompile(`\d:\d|\d[-/.]\d+[-/.]\d|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`)

// asDate returns a cell in ISO form if it is shown as a date or a time.
func (r *workbookReader) asDate(stored, display string) string {
	if stored == display || !dateDisplay.MatchString(display) {
		return stored
	}
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	moment, err := excelize.ExcelDateToTime(days, r.from1904)
	switch {
	case err != nil:
		return stored
	case days < 1:
		return moment.Round(time.Second).Format(time.TimeOnly)
	case !hasClock.MatchString(display) && days == float64(int64(days)):
		return moment.Format(time.DateOnly)
	}
	return moment.Round(time.Second).Format(time.DateTime)
}

var hasClock = regexp.MustCompile(`\d:\d`)
