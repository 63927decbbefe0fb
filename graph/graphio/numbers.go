package graphio

import (
	"errors"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// numberStyle is how a column of a spreadsheet writes its numbers.
type numberStyle struct {
	decimalComma bool // and so a point separates thousands
}

// plain rewrites a number as a program would write it, and leaves anything else
// much as it is.
func (s numberStyle) plain(cell string) string {
	styled := false
	for _, b := range []byte(cell) {
		styled = styled || b-'0' > 9 && (b == ',' || b == ' ' || b == '\'' || b >= 0x80 || b == '.' && s.decimalComma)
	}
	if !styled {
		return cell
	}
	point, thousands := ".", ", '’\u00a0\u202f"
	if s.decimalComma {
		point, thousands = ",", ". '’\u00a0\u202f"
	}
	whole, fraction, hasPoint := strings.Cut(strings.Replace(strings.TrimSpace(cell), "−", "-", 1), point)
	parts := strings.FieldsFunc(whole, func(r rune) bool { return strings.ContainsRune(thousands, r) })
	for i, part := range parts {
		if i > 0 && len(part) != 3 || len(parts) == 1 && part != whole {
			return cell
		}
	}
	whole = strings.Join(parts, "")
	if hasPoint {
		return whole + "." + fraction
	}
	return whole
}

// decimalMark returns the mark that must be the decimal one in a cell: '.' or ','.
// It returns 0 if the cell has neither, and sure is false for such as 1,234.
func decimalMark(cell string) (mark byte, sure bool) {
	last := strings.LastIndexAny(cell, ".,")
	if last < 0 {
		return 0, false
	}
	mark, whole := cell[last], strings.TrimLeft(cell[:last], "+-−")
	if strings.IndexByte(whole, mark) >= 0 { // 1,234,567
		return '.' + ',' - mark, true
	}
	return mark, len(cell)-last != 4 || !text.IsDigits(cell[last+1:]) || !text.IsDigits(whole) || len(whole) > 3 || whole[0] == '0'
}

// isNumber accepts a number in any style, and NaN, which is a faulty one.
func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.ReplaceAll(numberStyle{}.plain(cell), ",", ""), 64)
	return err == nil || errors.Is(err, strconv.ErrRange)
}

// isWeight accepts a number, and the start of NetworkX's attributes.
func isWeight(cell string) bool { return isNumber(cell) || strings.HasPrefix(cell, "{") }

func (t table) mayHaveCommasInCells() bool {
	return strings.Contains(t.content, ",") && (t.separator != ',' || strings.Contains(t.content, `"`))
}

// findNumberStyle looks through the numbers in some columns for one that shows which mark
// is the decimal one. Without any, 1,234 could be two numbers, and is an error, in which
// the number is called what.
func findNumberStyle(t table, what string, firstLine int, columns []int) (numberStyle, error) {
	if len(columns) == 0 || !t.mayHaveCommasInCells() {
		return numberStyle{}, nil
	}
	var doubt error
	var shown row // the first weight that leaves no doubt
	var shownMark byte
	for r, err := range t.rows(firstLine) {
		if err != nil {
			return numberStyle{}, err
		}
		for _, column := range columns {
			cell := r.cell(column)
			switch mark, sure := decimalMark(cell); {
			case mark == 0 || !isNumber(strings.ReplaceAll(cell, ".", "")):
			case sure && shownMark == 0:
				shown, shownMark = row{r.line, []string{cell}}, mark
			case sure && mark != shownMark:
				return numberStyle{}, input.Errorf(r.line, "the %s %.40s has another decimal mark than %.40s on line %d",
					what, cell, shown.cells[0], shown.line)
			case !sure && mark == ',' && doubt == nil:
				doubt = input.Errorf(r.line, "the %s %s could be %s or %s: write one of them",
					what, cell, strings.Replace(cell, ",", ".", 1), strings.Replace(cell, ",", "", 1))
			}
		}
	}
	if shownMark != 0 {
		return numberStyle{decimalComma: shownMark == ','}, nil
	}
	return numberStyle{}, doubt
}
