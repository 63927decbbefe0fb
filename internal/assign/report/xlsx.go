package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Widths of columns, in characters.
const (
	narrowest  = 8
	widest     = 60
	proseWidth = 100 // of the summary's columns but the first, together
)

const lineHeight = 15 // in points

// writeXLSX writes a workbook with a sheet for each table.
func (r *Report) writeXLSX(w io.Writer) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	looks, err := newStyles(book)
	if err != nil {
		return err
	}
	for i, sheet := range r.sheets() {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), sheet.name)
		} else {
			_, err = book.NewSheet(sheet.name)
		}
		if err := cmp.Or(err, sheet.write(book, looks)); err != nil {
			return err
		}
	}
	return cmp.Or(book.SetDocProps(&excelize.DocProperties{Title: r.Title, Creator: "gfactor"}), book.Write(w))
}

// A sheet is a list below a row of headings, or else the summary.
type sheet struct {
	name   string
	rows   iter.Seq[row]
	isList bool
}

func (r *Report) sheets() []sheet {
	summary := sheet{"Summary", r.rows(Summary), false}
	if !r.Solution.Found() {
		return []sheet{summary}
	}
	sheets := []sheet{{"By applicant", r.rows(ByApplicant), true}, {"By post", r.rows(ByPost), true}}
	if r.features().periods {
		sheets = append(sheets, sheet{"Timetable", r.rows(Timetable), true})
	}
	sheets = append(sheets, summary)
	t, taken := r.timetable(), map[string]bool{}
	for _, s := range sheets {
		taken[strings.ToLower(s.name)] = true
	}
	for _, c := range r.classes() {
		sheets = append(sheets, sheet{sheetName(c.title, taken), slices.Values(t.rows(c.members)), true})
	}
	return sheets
}

// sheetName makes a name that a workbook allows and has not yet taken. It keeps the end of a
// long one, where the classes differ.
func sheetName(title string, taken map[string]bool) string {
	runes := []rune(strings.Map(func(c rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, c) || !unicode.IsPrint(c) || utf16.RuneLen(c) != 1 {
			return '-'
		}
		return c
	}, title))
	for count, mark := 2, ""; ; count, mark = count+1, fmt.Sprintf(" (%d)", count) {
		name := strings.TrimSpace(string(runes[max(0, len(runes)+len(mark)-excelize.MaxSheetNameLength):])) + mark
		if !taken[strings.ToLower(name)] {
			taken[strings.ToLower(name)] = true
			return name
		}
	}
}

// styles are the workbook's numbers for the looks of the rows.
type styles [proseRow + 1]int

func newStyles(book *excelize.File) (ids styles, err error) {
	const blue, paleOrange = "1F5C99", "FDEBD9"
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	bold := func(size float64, colour string) *excelize.Font {
		return &excelize.Font{Family: "Calibri", Bold: true, Size: size, Color: colour}
	}
	left := &excelize.Alignment{Horizontal: "left"}
	for style, look := range [...]excelize.Style{
		plainRow:   {Alignment: left},
		headingRow: {Font: bold(11, "FFFFFF"), Fill: fill(blue), Alignment: &excelize.Alignment{WrapText: true, Vertical: "center"}},
		titleRow:   {Font: bold(16, blue)},
		firstRow:   {Alignment: left, Border: []excelize.Border{{Type: "top", Color: blue, Style: 1}}},
		warningRow: {Alignment: left, Fill: fill(paleOrange)},
		proseRow:   {Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "top", WrapText: true}},
	} {
		ids[style], err = book.NewStyle(&look)
		if err != nil {
			break
		}
	}
	return ids, err
}

// measure returns the width of each column of a sheet, and its number of rows.
func (s sheet) measure() (widths []int, rows int) {
	for row := range s.rows {
		rows++
		for i, cell := range row.cells {
			if i == len(widths) {
				widths = append(widths, narrowest)
			}
			length := utf8.RuneCountInString(cell) + 2
			switch {
			case row.style == headingRow:
				length = min(length+2, widest/2) // it wraps, beside a filter's button
			case row.style == titleRow || row.style == proseRow && i > 0:
				continue // it runs on over the cells beside it
			}
			widths[i] = max(widths[i], min(length, widest))
		}
	}
	if !s.isList { // room for its sentences
		widths[len(widths)-1] += max(0, proseWidth-sum(widths[1:]))
	}
	return widths, rows
}

func sum(numbers []int) (total int) {
	for _, n := range numbers {
		total += n
	}
	return total
}

// preparePage makes a sheet print one page wide. Below its headings, which print on
// every page, a list can be filtered.
func preparePage(book *excelize.File, name string, isList bool, corner string) (err error) {
	if isList { // first, since a filter resets the sheet's properties
		err = cmp.Or(book.AutoFilter(name, "A1:"+corner, nil),
			book.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + name + "'!$1:$1", Scope: name}))
	}
	return cmp.Or(err, book.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		book.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}

func (s sheet) write(book *excelize.File, looks styles) error {
	name := s.name
	widths, rows := s.measure()
	corner, err := excelize.CoordinatesToCellName(len(widths), rows)
	if err != nil {
		return fmt.Errorf("the sheet %q would be too large for a workbook, with %d rows and %d columns: write CSV instead", name, rows, len(widths))
	}
	if err := preparePage(book, name, s.isList, corner); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for i, width := range widths {
		err = cmp.Or(err, stream.SetColWidth(i+1, i+1, float64(width)))
	}
	if s.isList {
		err = cmp.Or(err, stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	}
	line, lastColumn := 0, strings.TrimRight(corner, "0123456789")
	for row := range s.rows {
		line++
		number, opts := strconv.Itoa(line), excelize.RowOpts{}
		if row.style == proseRow { // a spreadsheet does not fit a row to a merged cell
			opts.Height = min(lineHeight*float64(1+utf8.RuneCountInString(row.cells[1])/sum(widths[1:])), excelize.MaxRowHeight)
			if lastColumn != "B" {
				err = cmp.Or(err, stream.MergeCell("B"+number, lastColumn+number))
			}
		}
		err = cmp.Or(err, stream.SetRow("A"+number, mapped(row.cells, func(cell string) any {
			return excelize.Cell{StyleID: looks[row.style], Value: cellValue(cell)}
		}), opts))
	}
	return cmp.Or(err, stream.Flush())
}

// cellValue returns a number for text that a spreadsheet shows the same way as one, so
// that 007 and long account numbers stay text. Text is never a formula.
func cellValue(cell string) any {
	if x, err := strconv.ParseFloat(cell, 64); err == nil && len(cell) <= 11 && x > -1e11 && x < 1e11 && strconv.FormatFloat(x, 'f', -1, 64) == cell {
		return x
	}
	if cell == "" {
		return nil
	}
	return cell
}
