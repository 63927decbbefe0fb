// Package table reads CSV, TSV and XLSX files as sheets of text cells. It knows
// nothing of what the cells mean. Time and memory are linear in the file's size,
// once unpacked.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Sheet is one table.
type Sheet struct {
	Name   string // in its workbook; empty for a text file
	Source string // the file, and the sheet if there is one, as messages name them
	Hidden bool
	Rows   []Row // only those that hold something
}

// Row is a row's cells, trimmed, up to the last that is not empty.
type Row struct {
	Source string // as in its sheet
	Line   int    // from 1
	Cells  []string
}

// Cell returns the cell in a column counted from 0, which is empty beyond either end.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Options overrule what [Read] would find out by itself.
type Options struct {
	Encoding  string // a code page such as windows-1250 or macintosh
	Separator byte
	Limits    input.Limits
}

// Read returns the sheets in the named file's data, and notes on what was guessed.
// It takes data over.
func Read(name string, data []byte, opts Options) (sheets []Sheet, notes []string, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		sheets, notes, err = readWorkbook(name, data, opts.Limits.OrDefault())
		return sheets, notes, input.InFile(name, err)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, nil, input.InFile(name, errors.New("this is an old .xls workbook, or one with a password: save it as .xlsx without one"))
	}
	content, note, err := Decode(data, opts.Encoding)
	if err != nil {
		return nil, nil, input.InFile(name, err)
	}
	if text.IsMarkup(content) { // as some sites' ".xls" exports are
		return nil, nil, input.InFile(name, errors.New("this is a web page or XML, not a table: open it in a spreadsheet program, and save it as .xlsx or CSV"))
	}
	if note != "" {
		notes = append(notes, fmt.Sprintf("%s: %s (--encoding names another)", name, note))
	}
	sheet, err := split(name, content, opts.Separator)
	return []Sheet{sheet}, notes, input.InFile(name, err)
}

// Decode returns data as text. The code page, if one is named, applies to data
// that is not Unicode. The note is empty unless the encoding was a guess.
func Decode(data []byte, codePage string) (content, note string, err error) {
	if codePage == "" {
		content, found, err := text.Decode(data)
		return content, found.Note(), err
	}
	page, err := findCodePage(codePage)
	if err != nil {
		return "", "", err
	}
	content, found, err := text.Decode(bytes.Clone(data))
	if err != nil || found != text.Windows1252 || page == nil {
		return content, found.Note(), err
	}
	data, err = page.NewDecoder().Bytes(data)
	if err == nil {
		content, _, err = text.Decode(data)
	}
	return content, "", err
}

// findCodePage returns nil for Unicode, which needs no help.
func findCodePage(name string) (encoding.Encoding, error) {
	spelling := strings.NewReplacer(" ", "", "-", "", "_", "", "windows", "", "ibm", "", "codepage", "", "cp", "",
		"macroman", "macintosh", "latin1", "iso88591", "latin2", "iso88592", "latin9", "iso885915")
	want := spelling.Replace(strings.ToLower(name))
	if strings.HasPrefix(want, "utf") {
		return nil, nil
	}
	for _, candidate := range charmap.All {
		if page, ok := candidate.(*charmap.Charmap); ok && spelling.Replace(strings.ToLower(page.String())) == want {
			return page, nil
		}
	}
	eastAsian := map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}
	if page, err := htmlindex.Get(cmp.Or(eastAsian[want], name)); err == nil {
		return page, nil
	}
	return nil, fmt.Errorf("the encoding %q is not known: try one like windows-1250, iso-8859-15, cp850, macintosh or shift_jis", name)
}

func split(name, content string, separator byte) (Sheet, error) {
	if separator == 0 {
		separator, _ = text.Separator(content)
	}
	sheet := Sheet{Source: name}
	for record, err := range text.Records(content, separator) {
		if err != nil {
			return sheet, input.At(record.Line, err)
		}
		for i, field := range record.Fields {
			record.Fields[i] = unwrap(text.Unguard(field))
		}
		sheet.add(record.Line, record.Fields)
	}
	return sheet, nil
}

// unwrap undoes ="007", with which exports keep a spreadsheet from dropping zeros.
func unwrap(cell string) string {
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.IndexByte(cell[2:], '"') == len(cell)-3 {
		return cell[2 : len(cell)-1]
	}
	return cell
}

// add appends a copy of the cells as a row, unless all of them are empty.
func (s *Sheet) add(line int, cells []string) {
	end := 0
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, isBlank)
		if cells[i] != "" {
			end = i + 1
		}
	}
	if end > 0 {
		s.Rows = append(s.Rows, Row{s.Source, line, append([]string(nil), cells[:end]...)})
	}
}

func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\u200e' || r == '\u200f' || r == '\x1a'
}
