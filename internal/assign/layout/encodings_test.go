package layout

// Every sample again, as spreadsheets save it.

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/gfactor/gfactor/internal/assign/preflib"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/assign/table/tabletest"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// isTable is false for the samples that a spreadsheet would not have saved.
func isTable(content string) bool {
	return !preflib.Detect("", []byte(content)) && !text.IsMarkup(content)
}

// cellsOf returns a table's cells, with its empty rows.
func cellsOf(t testing.TB, content string) (rows [][]string) {
	sheets, _, err := table.Read("", []byte(content), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range sheets[0].Rows {
		rows = append(rows, make([][]string, max(0, row.Line-1-len(rows)))...)
		rows = append(rows, row.Cells)
	}
	return rows
}

// saved writes cells as a spreadsheet does, with every row of the same width.
func saved(rows [][]string, separator, lineEnd string, quoteAll bool) string {
	width := 0
	for _, row := range rows {
		width = max(width, len(row))
	}
	var b strings.Builder
	for _, row := range rows {
		cells := make([]string, width)
		for i, cell := range row {
			if cells[i] = cell; quoteAll || strings.ContainsAny(cell, separator+"\"\n") {
				cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		b.WriteString(strings.Join(cells, separator) + lineEnd)
	}
	return b.String()
}

// encoded leaves text that the encoding cannot hold as it is.
func encoded(e encoding.Encoding, content string) string {
	if data, err := e.NewEncoder().String(content); err == nil {
		return data
	}
	return content
}

var savings = map[string]func(t testing.TB, rows [][]string) string{
	"UTF-8 with a mark":  func(_ testing.TB, rows [][]string) string { return "\ufeff" + saved(rows, ",", "\r\n", false) },
	"decomposed, quoted": func(_ testing.TB, rows [][]string) string { return norm.NFD.String(saved(rows, ",", "\r", true)) },
	"Windows-1252": func(_ testing.TB, rows [][]string) string {
		return encoded(charmap.Windows1252, saved(rows, ";", "\r\n", false))
	},
	"UTF-16": func(_ testing.TB, rows [][]string) string {
		return encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), saved(rows, "\t", "\r\n", false))
	},
	"XLSX": func(t testing.TB, rows [][]string) string {
		return string(tabletest.Workbook(t, []tabletest.Sheet{{Name: "Sheet", Rows: rows}}))
	},
}

// outcome is the problem that was read, or that there was an error.
func outcome(in *Input, err error) string {
	if err != nil {
		return "an error"
	}
	return wishes(in) + "\n" + quotas(in)
}

func TestEverySampleInEveryEncoding(t *testing.T) {
	for i, s := range samples(t) {
		if !isTable(s.choices) || testing.Short() && i%5 != 0 {
			continue
		}
		want := outcome(readTables(s.choices, s.posts, s.groups, s.opts))
		for name, save := range savings {
			again := func(content string) string {
				if strings.TrimSpace(content) == "" {
					return ""
				}
				return save(t, cellsOf(t, content))
			}
			if in, err := readTables(again(s.choices), again(s.posts), again(s.groups), s.opts); outcome(in, err) != want {
				t.Errorf("%s, as %s: got %s (%v), want %s", s.name, name, outcome(in, err), err, want)
			}
		}
	}
}

// The sheets are told apart by what they hold: their names and their order say nothing.
func TestEverySampleInOneWorkbook(t *testing.T) {
	for i, s := range samples(t) {
		want := outcome(readTables(s.choices, s.posts, s.groups, s.opts))
		if s.posts == "" || want == "an error" || !isTable(s.choices) || testing.Short() && i%5 != 0 {
			continue
		}
		var sheets []tabletest.Sheet
		for _, content := range []string{s.groups, "Read me\nPlease answer by Friday.\n", s.posts, s.choices} {
			if content != "" {
				sheets = append(sheets, tabletest.Sheet{Name: fmt.Sprint("Sheet", len(sheets)+1), Rows: cellsOf(t, content)})
			}
		}
		in, err := readTables(string(tabletest.Workbook(t, sheets)), "", "", s.opts)
		if got := outcome(in, err); got != want {
			t.Errorf("%s: got %s (%v), want %s\n%s", s.name, got, err, want, strings.Join(in.Notes.Texts(), "\n"))
		}
	}
}

func TestASheetForEachClass(t *testing.T) {
	book := string(tabletest.Workbook(t, []tabletest.Sheet{
		{Name: "7a", Rows: cellsOf(t, "name,choice 1\nann,Robotics\n")},
		{Name: "7b", Rows: cellsOf(t, "Name,Choice 1\nbob,Chess\n")},
		{Name: "Projects", Rows: cellsOf(t, sharedPosts["named"])},
	}))
	if _, err := readTables(book, "", "", Options{}); err == nil || !strings.Contains(err.Error(), "repeat --sheet") {
		t.Errorf("without --sheet: %v", err)
	}
	in, err := readTables(book, "", "", Options{Choices: Hints{Sheets: []string{"7a", "7B"}}})
	if got := outcome(in, err); !strings.HasPrefix(got, "ann:R1 bob:C1\nRobotics:1-4") {
		t.Errorf("got %s (%v)", got, err)
	}
}

func TestSheetsThatAreTakenUpOrLeft(t *testing.T) {
	book := string(tabletest.Workbook(t, []tabletest.Sheet{
		{Name: "Pupils", Rows: cellsOf(t, "Name,Major,Choice 1\nann,law,Robotics\nbob,law,Chess\n")},
		{Name: "Projects", Rows: cellsOf(t, sharedPosts["named"])},
		{Name: "Rules", Rows: cellsOf(t, "Post,Who,Min,Max\n,Major=law,,1\n")},
		{Name: "Late", Rows: cellsOf(t, "Robotics\nChess\nPoetry\n")},
	}))
	in, err := readTables(book, "", "", Options{})
	sample{want: map[string][]string{"rules:": {"0-1 of [0 1] in []"}, "note:": {"1 rule for the mix"}, "warning:": {"Late"}}}.check(t, in, err)
}
