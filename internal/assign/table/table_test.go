package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/gfactor/gfactor/internal/assign/table/tabletest"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// shown writes rows as "1:a|b 3:c", by their lines.
func shown(s Sheet) string {
	var rows []string
	for _, row := range s.Rows {
		rows = append(rows, fmt.Sprintf("%d:%s", row.Line, strings.Join(row.Cells, "|")))
	}
	return strings.Join(rows, " ")
}

var textFiles = []struct {
	data string
	opts Options
	want string
}{
	{"a,b\n\n,,\n c , d ,,\n", Options{}, "1:a|b 4:c|d"},
	{"\ufeffa;b\r\n1,5;2\r\n", Options{}, "1:a|b 2:1,5|2"},
	{"sep=;\na,x;b\n", Options{}, "2:a,x|b"},
	{"a\tb\n\"x\ny\"\tz\nc\td", Options{}, "1:a|b 2:x\ny|z 4:c|d"},
	{"a;b,c\n", Options{Separator: ','}, "1:a;b|c"},
	{"\"=\"\"007\"\"\",'=1+2,\u200bx\u00a0\n", Options{}, "1:007|=1+2|x"},
	{"\xff\xfea\x00\t\x00\xe9\x00", Options{}, "1:a|é"},
	{"Gro\xdf,\x80", Options{}, "1:Groß|€"},
	{"\xa3\xf3d\x9f,x", Options{Encoding: "cp1250"}, "1:Łódź|x"},
	{"L\x8ea,x", Options{Encoding: "MacRoman"}, "1:Léa|x"},
	{"\x95\x5c,x", Options{Encoding: "cp932"}, "1:表|x"},
	{"Léa,x", Options{Encoding: "windows-1250"}, "1:Léa|x"},
}

func TestTextFiles(t *testing.T) {
	for _, c := range textFiles {
		if sheets, _, err := Read("f", []byte(c.data), c.opts); err != nil || shown(sheets[0]) != c.want {
			t.Errorf("%q: got %v, %v; want %s", c.data, sheets, err, c.want)
		}
	}
}

func TestAGuessedEncodingIsNoted(t *testing.T) {
	if _, notes, _ := Read("f", []byte("Gro\xdf"), Options{}); len(notes) != 1 || !strings.Contains(notes[0], "--encoding") {
		t.Errorf("notes: %q", notes)
	}
}

const sheetPart = "xl/worksheets/sheet1.xml"

// withPart returns a workbook with one part replaced.
func withPart(t testing.TB, workbook []byte, name, content string) []byte {
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range archive.File {
		if part.Name != name {
			err = errors.Join(err, w.Copy(part))
		}
	}
	part, errCreate := w.Create(name)
	_, errWrite := io.WriteString(part, content)
	if err := errors.Join(err, errCreate, errWrite, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func sheetXML(rows, after string) string {
	return `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>` + rows + `</sheetData>` + after + `</worksheet>`
}

func smallWorkbook(t testing.TB) []byte {
	return tabletest.Workbook(t, []tabletest.Sheet{{Name: "One", Rows: [][]string{{"a", "1"}}}})
}

func TestWorkbookCellsReadAsPeopleMeanThem(t *testing.T) {
	sheets := []tabletest.Sheet{{Name: "One", Rows: [][]string{{"7", "1234.5", "0.25", "123456789012"}, {}, {"team", "a"}, {"", "b"}}}, {Name: "Old", Rows: [][]string{{"x"}}}}
	format := func(cell, pattern string) func(*excelize.File) error {
		return func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &pattern})
			return errors.Join(err, book.SetCellStyle("One", cell, cell, style))
		}
	}
	data := tabletest.Workbook(t, sheets, func(book *excelize.File) error {
		tenth := 0.1
		return errors.Join(book.SetSheetRow("One", "A5", &[]any{time.Date(2026, 9, 1, 9, 14, 0, 0, time.UTC), true, tenth + 0.2}),
			book.MergeCell("One", "A3", "A4"), book.SetSheetVisible("Old", false))
	}, format("A1", "000"), format("B1", "#,##0"), format("C1", "0%"), format("D1", "0.00E+00"), format("A5", "yyyy-mm-dd hh:mm"))
	got, _, err := Read("w.xlsx", data, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if want := "1:007|1234.5|0.25|123456789012 3:team|a 4:team|b 5:2026-09-01 09:14|TRUE|0.3"; shown(got[0]) != want {
		t.Errorf("got  %s\nwant %s", shown(got[0]), want)
	}
	if got[0].Source != "w.xlsx[One]" || got[0].Hidden || !got[1].Hidden {
		t.Errorf("sheets: %+v", got)
	}
}

func TestANumberFormatChangesOnlyDatesTimesAndCodes(t *testing.T) {
	for _, c := range []struct{ format, stored, want string }{
		{"+0;-0", "2.4", "2.4"}, {`0 "points"`, "2.4", "2.4"}, {`0\ \h`, "2.4", "2.4"}, {"[Red]0;[Blue]0", "-2.4", "-2.4"},
		{"# ?/?", "2.4", "2.4"}, {";;;", "3", "3"}, {`"yes";"no"`, "3", "3"}, {"[$CHF-807] 0", "2.4", "2.4"}, {"#,##0,", "2400", "2400"},
		{"00", "2.4", "2.4"}, {"00", "-2.6", "-2.6"}, {"00", "2", "02"}, {"General", "0.00001", "0.00001"}, {"0 kms", "2.4", "2.4"},
		{"dd.mm", "46083", "02.03"}, {"yyyy", "46083", "2026"}, {"ddd", "46083", "Mon"}, {"[$-409]d mmm", "46083", "2 Mar"},
		{"hh.mm", "0.375", "09.00"}, {"hhmm", "0.625", "1500"}, {"[h]", "1.5", "36"},
	} {
		data := tabletest.Workbook(t, []tabletest.Sheet{{Name: "One", Rows: [][]string{{c.stored}}}}, func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
			return errors.Join(err, book.SetCellStyle("One", "A1", "A1", style))
		})
		if got, _, err := Read("f", data, Options{}); err != nil || shown(got[0]) != "1:"+c.want {
			t.Errorf("%s as %s: got %v, %v; want %s", c.stored, c.format, got, err, c.want)
		}
	}
}

func TestAFormulaWithoutAValueIsCalculatedOrRefused(t *testing.T) {
	book := tabletest.Workbook(t, []tabletest.Sheet{{Name: "One"}}, func(book *excelize.File) error {
		return book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)})
	})
	for cell, want := range map[string]string{
		`<c><f>A2+2</f><v/></c>`:                            "2:3|5",
		`<c><f>A2/2</f></c>`:                                "2:3|1.5",
		`<c><f>SUM(A:A)</f><v>0</v></c>`:                    "2:3|3",
		`<c t="str"><f>"Lab "&amp;A2</f></c>`:               "2:3|Lab 3",
		`<c><f>A2+2</f><v>7</v></c>`:                        "2:3|7",
		`<c t="str"><f>UNKNOWN()</f><v></v></c>`:            "2:3",
		`<c><f>UNKNOWN()</f></c>`:                           "formula in cell B2",
		`<c><f>1/0</f></c>`:                                 "formula in cell B2",
		`<c><f>SUM(C1:XFC999999)</f></c>`:                   "too large",
		`<c><f>C2+1</f></c><c><f>UNKNOWN()</f><v>4</v></c>`: "cannot calculate One!",
		strings.Repeat(`<c><f>1</f></c>`, 10_001):           "formula in cell B2",
	} {
		sheets, _, err := Read("f", withPart(t, book, sheetPart, sheetXML(`<row r="2"><c><v>3</v></c>`+cell+`</row>`, "")), Options{})
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && shown(sheets[0]) != want {
			t.Errorf("%.60s: got %v, %v; want %s", cell, sheets, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	book := smallWorkbook(t)
	for want, data := range map[string][]byte{
		"f:2: a quotation mark": []byte("a,b\n\"c,d\n"),
		"not a text file":       []byte("\x01\x00\x00\x02 and some more bytes"),
		"old .xls workbook":     []byte("\xd0\xcf\x11\xe0"),
		"damaged: zip":          book[:len(book)/2],
		"damaged: " + sheetPart: withPart(t, book, sheetPart, `<worksheet><sheetData><row><c><v>1</v></c></row><row>`),
	} {
		if _, _, err := Read("f", data, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, _, err := Read("f", []byte("a"), Options{Encoding: "klingon"}); err == nil {
		t.Error("an unknown encoding was accepted")
	}
}

func TestTheUnpackedSizeIsLimited(t *testing.T) {
	book := smallWorkbook(t)
	for name, content := range map[string]string{
		"much XML":          sheetXML(strings.Repeat(" ", 2e6), ""),
		"far-off cells":     sheetXML(strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 4), ""),
		"a tall merged one": sheetXML(`<row><c><v>1</v></c></row>`, `<mergeCells><mergeCell ref="A1:A50000"/></mergeCells>`),
	} {
		data := withPart(t, book, sheetPart, content)
		_, _, err := Read("f", data, Options{Limits: input.Limits{Unpacked: 1e6}})
		if limit, ok := errors.AsType[*input.LimitError](err); !ok || limit.Name != "unpacked" {
			t.Errorf("%s: got %v", name, err)
		}
		if _, _, err := Read("f", data, Options{}); err != nil {
			t.Errorf("%s, within the limit: %v", name, err)
		}
	}
}

func checkRows(t *testing.T, sheets []Sheet) {
	for _, s := range sheets {
		for i, row := range s.Rows {
			if len(row.Cells) == 0 || row.Cells[len(row.Cells)-1] == "" || i > 0 && row.Line <= s.Rows[i-1].Line {
				t.Errorf("row %d is %+v", i, row)
			}
		}
	}
}

func FuzzText(f *testing.F) {
	for _, c := range textFiles {
		f.Add([]byte(c.data), c.opts.Encoding)
	}
	f.Fuzz(func(t *testing.T, data []byte, encoding string) {
		sheets, _, _ := Read("f", bytes.Clone(data), Options{Encoding: encoding, Limits: input.Limits{Unpacked: 1e6}})
		checkRows(t, sheets)
	})
}

// FuzzSheet varies a sheet's XML, since hardly any change to a packed file gets past its checksums.
func FuzzSheet(f *testing.F) {
	book := smallWorkbook(f)
	f.Add(`<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1"><v>1.5</v></c></row><row r="3"><c r="B3" t="inlineStr"><is><t>x</t></is></c></row>`,
		`<mergeCells><mergeCell ref="A1:A3"/></mergeCells>`)
	f.Fuzz(func(t *testing.T, rows, after string) {
		sheets, _, _ := Read("f", withPart(t, book, sheetPart, sheetXML(rows, after)), Options{Limits: input.Limits{Unpacked: 1e6}})
		checkRows(t, sheets)
	})
}

// BenchmarkWorkbook shows that ten times the rows take ten times as long.
func BenchmarkWorkbook(b *testing.B) {
	for _, count := range []int{5_000, 50_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			var rows [][]string
			for i := range count {
				rows = append(rows, []string{fmt.Sprint("s", i), "Robotics", "Poetry", "7"})
			}
			data := tabletest.Workbook(b, []tabletest.Sheet{{Name: "One", Rows: rows}})
			for b.Loop() {
				if _, _, err := Read("f", data, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
