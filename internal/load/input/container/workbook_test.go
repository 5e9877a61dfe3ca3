package container_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// sheetOf reads a workbook with one number format, and some rows of XML.
func sheetOf(t *testing.T, format, rows string) container.Sheet {
	t.Helper()
	contents, err := container.Open("w.xlsx", workbookOf(t, format, rows), 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	return contents.Sheets[0]
}

func workbookOf(t *testing.T, format, rows string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="s.xml"/></Relationships>`,
		"xl/s.xml":                   "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(format) +
			`"/></numFmts><cellXfs><xf numFmtId="164"/></cellXfs></styleSheet>`,
	} {
		part, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(part, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestOnlyTheFormatOfATimeMakesANumberOne(t *testing.T) {
	for format, want := range map[string]string{
		`0" [mm]"`: "45292.5", `0\[h\]`: "45292.5", `0.0 hPa`: "45292.5", `DM 0.00`: "45292.5",
		`[mm]:ss`:                    "1087020:00:00",
		`yyyy-mm-dd hh:mm:ss+00:00`:  "2024-01-01 12:00:00",
		`yyyy-mm-dd"T"hh:mm:ss.000Z`: "2024-01-01 12:00:00.000",
	} {
		if got := sheetOf(t, format, "<row><c><v>45292.5</v></c></row>").Rows[0][0]; got != want {
			t.Errorf("%s gives %s, want %s", format, got, want)
		}
	}
}

func TestEscapesInTextAreDecoded(t *testing.T) {
	for stored, want := range map[string]string{
		"mill_x000D_": "mill\r", "_x005F_x000D_": "_x000D_", "_xD83D__xde00_": "😀", "a_x00G0_": "a_x00G0_",
	} {
		row := fmt.Sprintf(`<row><c t="inlineStr"><is><t>%s</t></is></c><c t="str"><f>A1</f><v>%[1]s</v></c></row>`, stored)
		if got := sheetOf(t, "", row).Rows[0]; got[0] != want || got[1] != want {
			t.Errorf("%s gives %q, want %q", stored, got, want)
		}
	}
}

func TestAFooterOfFormulasWithoutValuesIsNoRow(t *testing.T) {
	const value, formula = "<row><c><v>1</v></c></row>", "<row><c><f>A1</f></c></row>"
	for rows, want := range map[string]string{
		value + value + formula: "[[1] [1]]", value + formula + value: "[[1] [=A1] [1]]", value + formula: "[[1] [=A1]]",
	} {
		if got := sheetOf(t, "", rows); fmt.Sprint(got.Rows) != want || got.Unevaluated != 1 {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
}

// The checksums of an archive would keep a fuzzer from its XML.
func FuzzWorkbook(f *testing.F) {
	f.Add("yyyy-mm-dd h:mm", `<row r="2"><c r="B2" s="0"><v>45292.5</v></c><c t="b"><v>1</v></c></row><row><c><f>A1</f><v>0</v></c></row>`)
	f.Add("[h]:mm", `<row><c t="inlineStr"><is><r><t>_x000D_</t></r></is></c></row><row><c r="B2"><v>1</v></c></row><mergeCell ref="A1:A2"/>`)
	f.Fuzz(func(t *testing.T, format, rows string) {
		const limit = 1 << 20
		contents, err := container.Open("w.xlsx", workbookOf(t, format, rows), limit)
		for i := 0; err == nil && i < len(contents.Sheets); i++ {
			if size := len(strings.Join(slices.Concat(contents.Sheets[i].Rows...), " ")); size > limit {
				t.Errorf("a sheet of %d bytes passes the limit", size)
			}
		}
	})
}
