package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// dropAmountFormats takes from the open workbook every number format that only
// rounds or decorates an amount. Dates, times and codes such as 007 keep theirs.
func dropAmountFormats(book *excelize.File) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return
	}
	custom := map[int]string{}
	if book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = format.FormatCode
		}
	}
	for i, style := range book.Styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		id := *style.NumFmtID
		code, isCustom := custom[id]
		switch {
		case isCustom && (showsTime(code) || isPadding(code)):
		case !isCustom && (id >= 14 && id <= 22 || id >= 45 && id <= 47): // the standard's dates and times
		case !isCustom && (id >= 27 && id <= 36 || id >= 50 && id <= 58): // East Asian dates, whose look depends on the viewer
			book.Styles.CellXfs.Xf[i].NumFmtID = new(shortDateFormat)
		default:
			book.Styles.CellXfs.Xf[i].NumFmtID = nil
		}
	}
}

const shortDateFormat = 14

// showsTime reports whether a number format has a field of a date or a time, outside
// its quoted text, escapes, colours and currencies.
func showsTime(code string) bool {
	literals := regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^hms\]][^\]]*\]|general`)
	fields := literals.ReplaceAllString(strings.ToLower(code), "")
	return strings.ContainsAny(fields, "ymdhs") && !strings.ContainsAny(fields, "#?") && !strings.HasPrefix(fields, "0")
}

// isPadding reports whether a number format only puts zeros in front.
func isPadding(code string) bool { return len(code) > 1 && strings.Trim(code, "0") == "" }

// cellText returns what is shown, unless a padding format has rounded what is stored.
func cellText(shown, stored string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || shown == stored {
		return shown
	}
	seen, err := strconv.ParseFloat(shown, 64)
	isRounded := err == nil && seen != value && seen == math.Round(value) && text.IsDigits(strings.TrimPrefix(shown, "-"))
	if shown != "" && !isRounded && (err != nil || !strings.Contains(shown, "E")) {
		return shown
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64) // as precise as a spreadsheet
	return strconv.FormatFloat(value, 'f', -1, 64)
}
