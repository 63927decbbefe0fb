package table

// A spreadsheet program stores each formula with its value. A script stores the
// formula alone, or with a 0 and a request to calculate on opening. Such formulas
// are calculated here, or else refused: an empty cell would mean "no limit".

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The bounds on a calculation, since excelize recurses along references, and copies
// each range that it meets.
const (
	mostFormulas   = 10_000
	mostRangeCells = 200_000
)

// place is a cell's row and column, both from 1.
type place struct{ row, column int }

func (p place) String() string {
	name, _ := excelize.CoordinatesToCellName(p.column, p.row) // a place off the sheet gets no name, and no value
	return name
}

// calculator supplies the values that a workbook does not store.
type calculator struct {
	book   *excelize.File
	sheets map[string]features // by relationship ID
	done   int                 // values supplied
}

// lacksValue reports whether what is stored beside a formula is not its value.
func (c *calculator) lacksValue(stored string) bool {
	settings := c.book.WorkBook.CalcPr
	return stored == "" || stored == "0" && settings != nil && settings.FullCalcOnLoad != nil && *settings.FullCalcOnLoad
}

// value calculates a cell, as [cellText] would give it.
func (c *calculator) value(sheet string, at place) (string, error) {
	var obstacle error
	if c.done == 0 {
		obstacle = c.tryAll()
	}
	if obstacle != nil {
		return "", fmt.Errorf("the formula in cell %v of the sheet %q has no stored value, and %w: "+
			"open the workbook in a spreadsheet program, and save it", at, sheet, obstacle)
	}
	c.done++
	shown, errShown := c.book.CalcCellValue(sheet, at.String())
	stored, errStored := c.book.CalcCellValue(sheet, at.String(), excelize.Options{RawCellValue: true})
	return cellText(shown, stored), cmp.Or(errShown, errStored)
}

// tryAll returns what keeps any formula from being calculated. One failure spoils
// the rest, because excelize passes over a failure in a cell that another refers to.
func (c *calculator) tryAll() error {
	type cell struct{ sheet, name string }
	var cells []cell
	for _, entry := range c.book.WorkBook.Sheets.Sheet {
		byRows := func(a, b place) int { return cmp.Or(a.row-b.row, a.column-b.column) }
		for _, at := range slices.SortedFunc(maps.Keys(c.sheets[entry.ID].formulas), byRows) {
			cells = append(cells, cell{entry.Name, at.String()})
		}
	}
	if len(cells) > mostFormulas {
		return fmt.Errorf("gfactor calculates no more than %d", mostFormulas)
	}
	ranges := regexp.MustCompile(`([A-Z]+\d+):([A-Z]+\d+)`)
	for _, cell := range cells {
		formula, _ := c.book.GetCellFormula(cell.sheet, cell.name) // the calculation reports the same error
		for _, corners := range ranges.FindAllStringSubmatch(strings.ToUpper(strings.ReplaceAll(formula, "$", "")), -1) {
			if area(corners[1], corners[2]) > mostRangeCells {
				return fmt.Errorf("the range %s is too large for gfactor to calculate", corners[0])
			}
		}
	}
	for _, cell := range cells {
		value, err := c.book.CalcCellValue(cell.sheet, cell.name, excelize.Options{RawCellValue: true})
		if err != nil || strings.HasPrefix(value, "#") {
			return fmt.Errorf("gfactor cannot calculate %s!%s", cell.sheet, cell.name)
		}
	}
	return nil
}

// area returns the number of cells in a range, given its corners.
func area(from, to string) int64 {
	left, top, _ := excelize.CellNameToCoordinates(from) // the calculation reports a faulty name
	right, bottom, _ := excelize.CellNameToCoordinates(to)
	return int64(max(right-left, left-right)+1) * int64(max(bottom-top, top-bottom)+1)
}

func (c *calculator) note() string {
	return fmt.Sprintf("the workbook stores no value for %d of its formulas, so gfactor has calculated them; "+
		"to have a spreadsheet program's values instead, open the workbook there and save it", c.done)
}
