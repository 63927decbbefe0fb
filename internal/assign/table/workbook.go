package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/gfactor/gfactor/internal/textio/input"
)

func readWorkbook(name string, data []byte, limits input.Limits) (sheets []Sheet, err error) {
	merged, err := inspect(data, limits)
	if err != nil {
		return nil, err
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
		return nil, damaged(err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	for _, entry := range book.WorkBook.Sheets.Sheet {
		sheet := Sheet{Name: entry.Name, Source: name + "[" + entry.Name + "]", Hidden: strings.HasSuffix(strings.ToLower(entry.State), "hidden")}
		if err := sheet.readRows(book); err != nil {
			return nil, damaged(err)
		}
		sheet.fillDown(merged[entry.ID])
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

// readRows reads each cell twice, as it is shown and as it is stored.
func (s *Sheet) readRows(book *excelize.File) error {
	shown, err := book.Rows(s.Name)
	if err != nil {
		return err
	}
	stored, err := book.Rows(s.Name)
	if err != nil {
		return err
	}
	for line := 1; shown.Next() && stored.Next(); line++ {
		looks, errShown := shown.Columns()
		cells, errStored := stored.Columns(excelize.Options{RawCellValue: true})
		if err := errors.Join(errShown, errStored); err != nil {
			return err
		}
		for i := range min(len(cells), len(looks)) {
			cells[i] = cellText(looks[i], cells[i])
		}
		s.add(line, cells)
	}
	return errors.Join(shown.Close(), stored.Close())
}

// cellText prefers what is shown for dates, truth values and codes such as 007,
// and what is stored for amounts, which a format may round or decorate.
func cellText(shown, stored string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || shown == stored {
		return shown
	}
	isCode := len(shown) > 1 && shown[0] == '0' && strings.Trim(shown, "0123456789") == ""
	isAmount := strings.Trim(strings.Replace(shown, "E+", "", 1), "0123456789.,%() $€£") == "" && strings.Count(shown, ".") < 2
	if shown != "" && (isCode || !isAmount && shown[0] != '-') {
		return shown
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64) // as precise as a spreadsheet
	return strconv.FormatFloat(value, 'f', -1, 64)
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
