package container

import (
	"archive/zip"
	"cmp"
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

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sdnsim/sdnsim/internal/base/lists"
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
	// Formulas counts the others, and Zeros those of them whose value is 0.
	Formulas, Zeros int
	// lastValue is the last row that holds anything else.
	lastValue int
}

// cellSize is the bytes that a cell takes once read, besides its text.
const cellSize = 16

// maxColumns and maxRows are the size of a worksheet.
const maxColumns, maxRows = 1 << 14, 1 << 20

type workbook struct {
	archive     *zip.Reader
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
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// related returns the parts that one refers to, by the ID of the reference and by the last word of its type.
func (w *workbook) related(part string) (map[string]string, error) {
	var links relationshipsPart
	folder, targets := path.Dir(part), map[string]string{}
	err := decodePart(w, path.Join(folder, "_rels", strings.TrimPrefix(path.Base(part), "/")+".rels"), &links)
	for _, link := range links.All {
		if !path.IsAbs(link.Target) {
			link.Target = path.Join(folder, link.Target)
		}
		targets[link.ID], targets[path.Base(link.Type)] = link.Target, link.Target
	}
	return targets, err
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

// readWorkbook returns nil for an archive that holds none.
func readWorkbook(archive *zip.Reader, limit int64) (*Contents, error) {
	w := &workbook{archive: archive, limit: limit}
	parts, _ := w.related("/") // without those, the usual name will do
	main := parts["officeDocument"]
	if i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "workbook.xml") }); i >= 0 {
		main = partName(archive.File[i])
	}
	if !strings.HasSuffix(main, ".xml") || strings.HasPrefix(main, "/word/") || strings.HasPrefix(main, "/ppt/") {
		return nil, nil
	}
	var book workbookPart
	targets, err := w.related(main)
	partFor := func(kind string) string { return cmp.Or(targets[kind], path.Join(path.Dir(main), kind+".xml")) }
	err = errors.Join(decodePart(w, main, &book), err, w.readStyles(partFor("styles")), w.readStrings(partFor("sharedStrings")))
	if err != nil {
		return nil, err
	}
	w.from1904 = book.Properties.From1904
	c := new(Contents)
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

func partName(f *zip.File) string { return path.Join("/", strings.ReplaceAll(f.Name, `\`, "/")) }

// find returns a part of the workbook, or nil.
func (w *workbook) find(name string) *zip.File {
	part, _ := lists.Find(w.archive.File, func(f *zip.File) bool { return strings.EqualFold(partName(f), name) })
	return part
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
	// A part is in UTF-8, or has the byte-order mark of UTF-16.
	decoder := xml.NewDecoder(transform.NewReader(content, unicode.BOMOverride(transform.Nop)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for err == nil {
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

func (w *workbook) readStyles(part string) error {
	if w.find(part) == nil {
		return nil
	}
	var styles stylesPart
	err := decodePart(w, part, &styles)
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

func (w *workbook) readStrings(part string) error {
	if w.find(part) == nil {
		return nil
	}
	return w.walk(part, func(d *xml.Decoder, element *xml.StartElement) error {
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
			if number := Attribute(element, "r"); number != "" {
				row, err = strconv.Atoi(number)
			}
		case "c":
			var cell storedCell
			if err := d.DecodeElement(&cell, element); err != nil {
				return err
			}
			column = columnOf(cell.Place, column+1)
			err = w.enter(sheet, row, column, &cell)
		case "mergeCell":
			err = w.fillDown(sheet, Attribute(element, "ref"))
		}
		return err
	})
}

// Attribute returns that of an XML element, in any case, or "".
func Attribute(element *xml.StartElement, name string) string {
	a, _ := lists.Find(element.Attr, func(a xml.Attr) bool { return strings.EqualFold(a.Name.Local, name) })
	return a.Value
}

// fillDown gives each row of a merged range, such as A2:A4, the range's value. Its other columns stay empty,
// so that a title over a table is still one cell.
func (w *workbook) fillDown(sheet *Sheet, merged string) (err error) {
	from, to, _ := strings.Cut(merged, ":")
	rowOf := func(place string) int {
		row, _ := strconv.Atoi(strings.TrimLeft(place, "$ABCDEFGHIJKLMNOPQRSTUVWXYZ")) // a damaged range fills nothing
		return min(row, len(sheet.Rows))
	}
	top, column := rowOf(from), columnOf(from, 1)
	for row := top + 1; row <= rowOf(to) && top > 0 && column <= len(sheet.Rows[top-1]) && err == nil; row++ {
		if len(sheet.Rows[row-1]) > 0 {
			err = w.put(sheet, row, column, sheet.Rows[top-1][column-1])
		}
	}
	return err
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
	if cell.Formula != nil && cell.Value != "" {
		if sheet.Formulas++; cell.Value == "0" && cell.Kind != "b" {
			sheet.Zeros++
		}
	}
	if err != nil || content == "" {
		return err
	}
	return w.put(sheet, row, column, content)
}

func (w *workbook) put(sheet *Sheet, row, column int, content string) error {
	if row < 1 || row > maxRows || column > maxColumns {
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
	case cell.Kind == "b":
		return strings.ToUpper(strconv.FormatBool(cell.Value == "1" || cell.Value == "true")), nil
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
