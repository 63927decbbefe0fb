package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/gfactor/gfactor/internal/textio/input"
)

func readWorkbook(name string, data []byte, limits input.Limits) (sheets []Sheet, notes []string, err error) {
	found, err := inspect(data, limits)
	if err != nil {
		return nil, nil, err
	}
	defer func() { // excelize panics on some damaged parts
		if cause := recover(); cause != nil {
			sheets, err = nil, damaged(fmt.Errorf("%v", cause))
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: limits.Unpacked, UnzipXMLSizeLimit: limits.Unpacked, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		return nil, nil, damaged(err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	dropAmountFormats(book)
	calc := &calculator{book: book, sheets: found}
	for _, entry := range book.WorkBook.Sheets.Sheet {
		sheet := Sheet{Name: entry.Name, Source: name + "[" + entry.Name + "]", Hidden: strings.HasSuffix(strings.ToLower(entry.State), "hidden")}
		if err := sheet.readRows(book, found[entry.ID].formulas, calc); err != nil {
			return nil, nil, err
		}
		sheet.fillDown(found[entry.ID].merged)
		sheets = append(sheets, sheet)
	}
	if calc.done > 0 {
		notes = append(notes, name+": "+calc.note())
	}
	return sheets, notes, nil
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

// readRows reads each cell twice, as it is shown and as it is stored.
func (s *Sheet) readRows(book *excelize.File, formulas map[place]bool, calc *calculator) error {
	shown, errShown := book.Rows(s.Name)
	stored, errStored := book.Rows(s.Name)
	if err := cmp.Or(errShown, errStored); err != nil {
		return damaged(err)
	}
	for line := 1; shown.Next() && stored.Next(); line++ {
		looks, errShown := shown.Columns()
		cells, errStored := stored.Columns(excelize.Options{RawCellValue: true})
		if err := cmp.Or(errShown, errStored); err != nil {
			return damaged(err)
		}
		for i := range min(len(cells), len(looks)) {
			at := place{line, i + 1}
			if !formulas[at] || !calc.lacksValue(cells[i]) {
				cells[i] = cellText(looks[i], cells[i])
				continue
			}
			value, err := calc.value(s.Name, at)
			if err != nil {
				return err
			}
			cells[i] = value
		}
		s.add(line, cells)
	}
	if err := cmp.Or(shown.Close(), stored.Close()); err != nil {
		return damaged(err)
	}
	return nil
}

// fillDown gives each row of a merged cell its value, as a reader of the sheet would.
func (s *Sheet) fillDown(merged []span) {
	for _, m := range merged {
		top, found := slices.BinarySearchFunc(s.Rows, m.top, func(r Row, line int) int { return r.Line - line })
		if !found || s.Rows[top].Cell(m.column) == "" {
			continue
		}
		for i := top + 1; i < len(s.Rows) && s.Rows[i].Line <= m.bottom; i++ {
			row := &s.Rows[i]
			row.Cells = append(row.Cells, make([]string, max(0, m.column+1-len(row.Cells)))...)
			row.Cells[m.column] = s.Rows[top].Cells[m.column]
		}
	}
}
