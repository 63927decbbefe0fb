package graphio

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// table is an edge list, a matrix or a table of quotas, as people keep them.
type table struct {
	content   string // after the comments at the top
	skipped   int    // lines of those
	separator byte
}

// newTable finds the separator. Of the formats, only Columns dictates one: files
// that end in .csv hold tabs, semicolons and blanks too. The headings are those
// that the table may have.
func newTable(content string, format Format, headings string) table {
	t := table{content: content, separator: text.Blanks}
	for t.content != "" {
		line, rest, _ := strings.Cut(t.content, "\n")
		line = strings.TrimSpace(line)
		if line != "" && !isRemark(line) {
			break
		}
		t.content, t.skipped = rest, t.skipped+1
	}
	if separator, found := text.Separator(t.content); found && format != Columns {
		if split := (table{t.content, t.skipped, separator}); !t.fitsBetterThan(split, headings) {
			return split
		}
	}
	return t
}

// fitsBetterThan reports whether a table is split by blanks, though some of its
// names or numbers hold the separator of other.
func (t table) fitsBetterThan(other table, headings string) bool {
	rows, otherRows := t.top(), other.top()
	if len(rows) == 0 || len(otherRows) == 0 {
		return false
	}
	if len(otherRows[0].cells) == 1 && len(rows[0].cells) > 1 && !slices.ContainsFunc(rows[0].cells, func(cell string) bool { return !among(cell, headings) }) {
		return true
	}
	unsplit := func(rows []row) int {
		return len(slices.DeleteFunc(rows, func(r row) bool { return len(r.cells) > 1 }))
	}
	return unsplit(rows) == 0 && 2*unsplit(otherRows) >= len(otherRows) || other.separator == ',' && t.hasCommasInWeights()
}

// isRemark tells a comment such as "# Nodes: 5" from a name such as "#1".
func isRemark(s string) bool {
	return s != "" && (s[0] == '#' || s[0] == '%') && (len(s) == 1 || strings.IndexByte(" \t#%", s[1]) >= 0)
}

// hasCommasInWeights reports whether every comma near the top lies in a third
// column after two blanks, as in "a b 1,5" or "a b {'weight': 2, 'key': 0}".
func (t table) hasCommasInWeights() bool {
	some := false
	for line := range strings.Lines(t.content[:min(len(t.content), 4096)]) {
		if before, _, found := strings.Cut(line, ","); found && !isRemark(line) {
			some = true
			fields := strings.Fields(before)
			if len(fields) < 3 || fields[2][0] != '{' && (len(fields) > 3 || !text.IsDigits(strings.TrimPrefix(fields[2], "-"))) {
				return false
			}
		}
	}
	return some
}

// row is a line of a table, without the empty cells at its end.
type row struct {
	line  int
	cells []string
}

// cell returns "" for a column that is absent or -1.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// name returns a cell that holds a name.
func (r row) name(column int) string { return text.Unguard(r.cell(column)) }

// rows yields the rows from a line on that are neither empty nor comments. Their
// cells are reused.
func (t table) rows(firstLine int) iter.Seq2[row, error] {
	return func(yield func(row, error) bool) {
		for record, err := range text.Records(t.content, t.separator) {
			r := row{record.Line + t.skipped, record.Fields}
			if err != nil {
				yield(r, input.At(r.line, err))
				return
			}
			for len(r.cells) > 0 && r.cells[len(r.cells)-1] == "" {
				r.cells = r.cells[:len(r.cells)-1]
			}
			if r.line >= firstLine && len(r.cells) > 0 && !t.isComment(record) && !yield(r, nil) {
				return
			}
		}
	}
}

func (t table) isComment(r text.Record) bool {
	if first := r.Fields[0]; t.separator == text.Blanks {
		return !r.Quoted && first != "" && (first[0] == '#' || first[0] == '%')
	}
	return !r.Quoted && len(r.Fields) == 1 && isRemark(r.Fields[0])
}

const topRows = 20

// top returns the first rows, among which any title and the header are.
func (t table) top() (rows []row) {
	for r, err := range t.rows(0) {
		if err != nil || len(rows) == topRows {
			break
		}
		rows = append(rows, row{r.line, slices.Clone(r.cells)})
	}
	return rows
}

// heading returns a cell in lower case, with nothing but its letters and digits.
func heading(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// column returns the first column with the first of the headings that r has, or -1.
// The headings are separated by spaces.
func (r row) column(headings string) int {
	column, best := -1, len(headings)
	for i, cell := range r.cells {
		if place := rank(cell, headings); place < best {
			column, best = i, place
		}
	}
	return column
}

// rank returns a number that is the lower the earlier a cell stands among headings,
// and their length if it is none of them.
func rank(cell, headings string) int {
	if cell != "" && cell[0]-'0' > 9 {
		if place := strings.Index(" "+headings+" ", " "+heading(cell)+" "); place >= 0 {
			return place
		}
	}
	return len(headings)
}

func among(cell, headings string) bool { return rank(cell, headings) < len(headings) }

// others lists the headings of the columns that are not among used.
func (r row) others(used ...int) (headings []string) {
	for i, cell := range r.cells {
		if cell != "" && !slices.Contains(used, i) {
			headings = append(headings, cell)
		}
	}
	return headings
}
