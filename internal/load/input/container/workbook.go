package container

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// A workbook is XML files in a zip archive, as ECMA-376 describes. It is read here, since the
// usual library passes over damaged XML and wrong checksums in silence.

// Sheet is a worksheet. Rows[i] is its row i+1.
type Sheet struct {
	Name   string
	Rows   [][]string
	Hidden bool
	// Unevaluated counts the formulas without a stored value. Their cells hold the formula.
	Unevaluated int
	// lastValue is the last row that holds anything else.
	lastValue int
}

// cellSize is the bytes that a cell takes once read, besides its text.
const cellSize = 16

// maxColumns and maxRows are the size of a worksheet.
const maxColumns, maxRows = 1 << 14, 1 << 20

type workbook struct {
	archive *zip.Reader
	// folder holds the workbook's parts.
	folder      string
	strings     []string
	times       []timeFormat // by style
	from1904    bool
	size, limit int64
}

type workbookPart struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Part  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

type relationshipsPart struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

type stylesPart struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t *richText) String() string {
	var whole strings.Builder
	for _, piece := range append([]string{t.Plain}, t.Runs...) {
		whole.WriteString(unescape(piece))
	}
	return whole.String()
}

// escapes stand for the UTF-16 units that XML cannot hold, and for an underscore that would begin one.
var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

func unescape(stored string) string {
	return escapes.ReplaceAllStringFunc(stored, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x000D_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16) // four digits, by the pattern
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

func readWorkbook(archive *zip.Reader, limit int64) (*Contents, error) {
	main := archive.File[slices.IndexFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "workbook.xml") })]
	w := &workbook{archive: archive, folder: path.Dir(strings.ReplaceAll(main.Name, `\`, "/")), limit: limit}
	var book workbookPart
	var links relationshipsPart
	err := errors.Join(decodePart(w, "workbook.xml", &book), decodePart(w, "_rels/workbook.xml.rels", &links), w.readStyles(), w.readStrings())
	if err != nil {
		return nil, err
	}
	w.from1904 = book.Properties.From1904
	targets, c := map[string]string{}, new(Contents)
	for _, link := range links.All {
		targets[link.ID] = link.Target
	}
	for _, listed := range book.Sheets {
		sheet := Sheet{Name: printable([]byte(listed.Name)), Hidden: listed.State != "" && listed.State != "visible"}
		if err := w.readSheet(targets[listed.Part], &sheet); err != nil {
			return nil, fmt.Errorf("in the sheet %q: %w", sheet.Name, err)
		}
		if sheet.lastValue > 1 { // formulas without values below the data are a footer, but below a header they are the data
			sheet.Rows = sheet.Rows[:sheet.lastValue]
		}
		if len(sheet.Rows) > 0 {
			c.Sheets = append(c.Sheets, sheet)
		}
	}
	return c, nil
}

// find returns a part of the workbook, or nil.
func (w *workbook) find(name string) *zip.File {
	full, absolute := strings.CutPrefix(name, "/")
	if !absolute {
		full = path.Join(w.folder, name)
	}
	for _, f := range w.archive.File {
		if strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), full) {
			return f
		}
	}
	return nil
}

// walk visits each element of a part that the last visit has not consumed. It reads to the
// end, which verifies the checksum.
func (w *workbook) walk(name string, visit func(*xml.Decoder, *xml.StartElement) error) error {
	damaged := func(err error) error { return fmt.Errorf("the workbook is damaged: %s: %w", path.Base(name), err) }
	part := w.find(name)
	if part == nil {
		return damaged(errors.New("it is missing"))
	}
	content, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	for decoder := xml.NewDecoder(content); err == nil; {
		var token xml.Token
		token, err = decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = visit(decoder, &start)
		}
	}
	switch {
	case w.size > w.limit:
		return tooLarge(w.limit)
	case errors.Is(err, io.EOF):
		return content.Close()
	}
	return damaged(err)
}

func decodePart[Part workbookPart | relationshipsPart | stylesPart](w *workbook, name string, part *Part) error {
	return w.walk(name, func(d *xml.Decoder, root *xml.StartElement) error { return d.DecodeElement(part, root) })
}

// spend counts bytes of memory against the limit.
func (w *workbook) spend(bytes int) error {
	if w.size += int64(bytes); w.size > w.limit {
		return tooLarge(w.limit)
	}
	return nil
}

func (w *workbook) readStyles() error {
	if w.find("styles.xml") == nil {
		return nil
	}
	var styles stylesPart
	err := decodePart(w, "styles.xml", &styles)
	codes := map[int]string{}
	for _, format := range styles.Formats {
		codes[format.ID] = format.Code
	}
	for _, style := range styles.Styles {
		code, own := codes[style.Format]
		if !own {
			code = builtInFormat(style.Format)
		}
		w.times = append(w.times, parseTimeFormat(code))
	}
	return err
}

func (w *workbook) readStrings() error {
	if w.find("sharedStrings.xml") == nil {
		return nil
	}
	return w.walk("sharedStrings.xml", func(d *xml.Decoder, element *xml.StartElement) error {
		if element.Name.Local != "si" {
			return nil
		}
		var item richText
		err := d.DecodeElement(&item, element)
		w.strings = append(w.strings, item.String())
		return errors.Join(err, w.spend(cellSize))
	})
}

type storedCell struct {
	Place   string   `xml:"r,attr"`
	Kind    string   `xml:"t,attr"`
	Style   uint     `xml:"s,attr"`
	Formula *string  `xml:"f"`
	Value   string   `xml:"v"`
	Inline  richText `xml:"is"`
}

func (w *workbook) readSheet(part string, sheet *Sheet) error {
	row, column := 0, 0 // from 1
	return w.walk(part, func(d *xml.Decoder, element *xml.StartElement) (err error) {
		switch element.Name.Local {
		case "row":
			row, column = row+1, 0
			if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == "r" }); i >= 0 {
				row, err = strconv.Atoi(element.Attr[i].Value)
			}
		case "c":
			var cell storedCell
			if err := d.DecodeElement(&cell, element); err != nil {
				return err
			}
			column = columnOf(cell.Place, column+1)
			err = w.enter(sheet, row, column, &cell)
		}
		return err
	})
}

// columnOf returns the number of the letters in a place such as AB7, or else the next.
func columnOf(place string, next int) (column int) {
	for _, letter := range strings.ToUpper(place) {
		if letter >= 'A' && letter <= 'Z' && column <= maxColumns {
			column = 26*column + int(letter-'A') + 1
		}
	}
	if column == 0 {
		return next
	}
	return column
}

func (w *workbook) enter(sheet *Sheet, row, column int, cell *storedCell) error {
	content, err := w.textOf(cell)
	if content == "" && cell.Formula != nil && cell.Kind != "str" {
		content = "=" + *cell.Formula
		sheet.Unevaluated++
	} else if content != "" {
		sheet.lastValue = max(sheet.lastValue, row)
	}
	switch {
	case err != nil || content == "":
		return err
	case row < 1 || row > maxRows || column > maxColumns:
		return fmt.Errorf("there is no cell in row %d and column %d", row, column)
	}
	moreRows := max(0, row-len(sheet.Rows))
	sheet.Rows = append(sheet.Rows, make([][]string, moreRows)...)
	cells := &sheet.Rows[row-1]
	moreCells := max(0, column-len(*cells))
	*cells = append(*cells, make([]string, moreCells)...)
	(*cells)[column-1] = content
	return w.spend(2*cellSize*(moreRows+moreCells) + len(content))
}

// textOf takes a number as it is stored, since its display is rounded.
func (w *workbook) textOf(cell *storedCell) (string, error) {
	switch {
	case cell.Kind == "inlineStr":
		return cell.Inline.String(), nil
	case cell.Value == "":
	case cell.Kind == "str":
		return unescape(cell.Value), nil
	case cell.Kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(cell.Value))
		if err != nil || i < 0 || i >= len(w.strings) {
			return "", fmt.Errorf("the cell %.20s refers to text that is not there", cell.Place)
		}
		return w.strings[i], nil
	case (cell.Kind == "" || cell.Kind == "n") && cell.Style < uint(len(w.times)):
		return w.times[cell.Style].spell(cell.Value, w.from1904), nil
	}
	return cell.Value, nil
}
