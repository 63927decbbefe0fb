package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Widths of columns, in characters.
const (
	narrowest = 8
	widest    = 48
)

// WriteXLSX writes a workbook with a sheet for each table.
func (r *Report) WriteXLSX(w io.Writer) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	styles, err := newStyles(book)
	if err != nil {
		return err
	}
	sheets := []struct {
		name  string
		table Table
	}{{"By applicant", ByApplicant}, {"By post", ByPost}, {"Summary", Summary}}
	if !r.Result.Found() {
		sheets = sheets[2:]
	}
	for i, sheet := range sheets {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), sheet.name)
		} else {
			_, err = book.NewSheet(sheet.name)
		}
		if err = cmp.Or(err, r.writeSheet(book, sheet.name, sheet.table, styles)); err != nil {
			return err
		}
	}
	return cmp.Or(book.SetDocProps(&excelize.DocProperties{Title: r.Title, Creator: "gfactor"}), book.Write(w))
}

func newStyles(book *excelize.File) (ids [proseRow + 1]int, err error) {
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	left := &excelize.Alignment{Horizontal: "left"}
	for style, look := range [...]excelize.Style{
		plainRow:   {Alignment: left},
		headingRow: {Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Fill: fill("1F5C99"), Alignment: &excelize.Alignment{WrapText: true, Vertical: "center"}},
		titleRow:   {Font: &excelize.Font{Bold: true, Size: 16}},
		firstRow:   {Alignment: left, Border: []excelize.Border{{Type: "top", Color: "1F5C99", Style: 1}}},
		warningRow: {Alignment: left, Fill: fill("FDEBD9")},
		proseRow:   {Alignment: left},
	} {
		if ids[style], err = book.NewStyle(&look); err != nil {
			break
		}
	}
	return ids, err
}

// measure returns the width of each column of a table, and its number of rows.
func (r *Report) measure(t Table) (widths []int, rows int) {
	for row := range r.rows(t) {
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
				continue // it runs on over the empty cells beside it
			}
			widths[i] = max(widths[i], min(length, widest))
		}
	}
	return widths, rows
}

func (r *Report) writeSheet(book *excelize.File, name string, t Table, styles [proseRow + 1]int) error {
	widths, rows := r.measure(t)
	corner, err := excelize.CoordinatesToCellName(len(widths), rows)
	if err != nil {
		return fmt.Errorf("the sheet %q would be too large for a workbook, with %d rows and %d columns: write CSV instead", name, rows, len(widths))
	}
	err = cmp.Or(book.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		book.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	if t != Summary {
		err = cmp.Or(err, book.AutoFilter(name, "A1:"+corner, nil))
	}
	if err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for i, width := range widths {
		err = cmp.Or(err, stream.SetColWidth(i+1, i+1, float64(width)))
	}
	if t != Summary {
		err = cmp.Or(err, stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	}
	line := 0
	for row := range r.rows(t) {
		line++
		err = cmp.Or(err, stream.SetRow("A"+strconv.Itoa(line), mapped(row.cells, func(cell string) any {
			return excelize.Cell{StyleID: styles[row.style], Value: cellValue(cell)}
		})))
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
