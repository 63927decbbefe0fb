// Package tabletest makes workbooks for tests.
package tabletest

import (
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"
)

// Sheet is a name, and rows of cells.
type Sheet struct {
	Name string
	Rows [][]string
}

// Workbook returns the sheets as an XLSX file, after each edit has been made to it.
// As in a spreadsheet, a cell that is a plain number is stored as one.
func Workbook(t testing.TB, sheets []Sheet, edits ...func(*excelize.File) error) []byte {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	check(book.SetSheetName(book.GetSheetName(0), sheets[0].Name))
	for _, s := range sheets {
		_, err := book.NewSheet(s.Name)
		check(err)
		for i, cells := range s.Rows {
			values := make([]any, len(cells))
			for k, cell := range cells {
				values[k] = cell
				if x, err := strconv.ParseFloat(cell, 64); err == nil && strconv.FormatFloat(x, 'f', -1, 64) == cell {
					values[k] = x
				}
			}
			check(book.SetSheetRow(s.Name, "A"+strconv.Itoa(i+1), &values))
		}
	}
	for _, edit := range edits {
		check(edit(book))
	}
	data, err := book.WriteToBuffer()
	check(err)
	check(book.Close())
	return data.Bytes()
}
