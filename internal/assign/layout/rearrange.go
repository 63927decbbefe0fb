package layout

// Tables of posts that are not where or how one would expect them: on their side, or
// beside the choices.

import (
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
)

// upright turns a table of posts that has a column for each post, and rows such as
// "min" and "max". Any other is returned as it is.
func upright(raw table.Sheet) table.Sheet {
	const mostRows = 5
	if len(raw.Rows) < 2 || len(raw.Rows) > mostRows || slices.ContainsFunc(raw.Rows[1:], func(row table.Row) bool {
		said := words(row.Cell(0))
		return len(said) > 3 || traitsOf(said)&(ofMin|ofMax|ofSize|ofSections) == 0
	}) || slices.ContainsFunc(raw.Rows[0].Cells[1:], func(cell string) bool { return traitsOf(words(cell))&(ofMin|ofMax|ofSize) != 0 }) {
		return raw
	}
	turned := raw
	turned.Rows = nil
	for i, name := range raw.Rows[0].Cells {
		if i == 0 {
			name = "Post"
		}
		row := table.Row{Source: raw.Source, Line: raw.Rows[0].Line, Cells: []string{name}}
		for _, old := range raw.Rows[1:] {
			row.Cells = append(row.Cells, old.Cell(i))
		}
		if filled(row) > 0 {
			turned.Rows = append(turned.Rows, row)
		}
	}
	return turned
}

// sideBySide parts each sheet that holds the choices and, beyond an empty column, a
// table of posts. The cells keep their rows and columns.
func sideBySide(book []table.Sheet) (parted []table.Sheet) {
	for _, raw := range book {
		gap := firstGap(raw.Rows)
		if gap < 0 {
			parted = append(parted, raw)
			continue
		}
		left, right := raw, raw
		left.Rows, right.Rows = nil, nil
		right.Name = strings.TrimSpace(raw.Name + " from column " + columnLetters(gap+1))
		right.Source = raw.Source + "[" + columnLetters(gap+1) + ":]"
		for _, row := range raw.Rows {
			if before := (table.Row{Source: row.Source, Line: row.Line, Cells: row.Cells[:min(gap, len(row.Cells))]}); filled(before) > 0 {
				left.Rows = append(left.Rows, before)
			}
			if len(row.Cells) > gap {
				right.Rows = append(right.Rows, table.Row{Source: right.Source, Line: row.Line, Cells: append(make([]string, gap), row.Cells[gap:]...)})
			}
		}
		if s := quotaLike(right); s != nil && s.listsPosts() && len(s.columns) > gap+2 && quotaLike(left) == nil {
			parted = append(parted, left, right)
		} else {
			parted = append(parted, raw)
		}
	}
	return parted
}

// firstGap returns the first empty column between two that are in use, or -1.
func firstGap(rows []table.Row) int {
	var used []bool
	for _, row := range rows {
		used = append(used, make([]bool, max(0, len(row.Cells)-len(used)))...)
		for i, cell := range row.Cells {
			used[i] = used[i] || cell != ""
		}
	}
	start := max(0, slices.Index(used, true))
	if gap := slices.Index(used[start:], false); gap > 0 && slices.Contains(used[start+gap:], true) {
		return start + gap
	}
	return -1
}
