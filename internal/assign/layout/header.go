package layout

// Finding where a table starts and ends, among titles, second header rows, repeated
// headers and totals. Whatever is skipped is named in a note.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	headerSearch = 30 // rows among which the header is looked for
	bodySample   = 50 // rows below a candidate that it is compared with
)

// A kind is one of the three tables.
type kind struct {
	prefix string // of its flags
	roles  string // that its columns can be given
}

var (
	choicesKind = kind{"--", "applicant members choices post rank score team places min-places must pin forbid conflict avoid partner period time ignore"}
	postsKind   = kind{"--posts-", "name min max sections required closed period section group group-max group-open ignore"}
	groupsKind  = kind{"--groups-", "name min max min-open max-open posts ignore"}
)

func (k kind) flag(name string) string { return k.prefix + name }

// newSheet finds the header of a table. isData tells a first row that is no header.
func newSheet(raw table.Sheet, k kind, hints Hints, isData func(rows []table.Row) (bool, error)) (*sheet, error) {
	s, rows := &sheet{source: raw.Source}, raw.Rows
	if len(rows) == 0 {
		return nil, s.errorf("the table is empty")
	}
	start := 0
	switch {
	case hints.HeaderRow == nil:
		start = findHeader(rows)
		headless, err := isData(rows[start:])
		if err != nil {
			return nil, err
		}
		if headless {
			start = min(start, max(0, slices.IndexFunc(rows, func(r table.Row) bool { return filled(r) > 1 })))
			s.rows = rows[start:]
		} else {
			s.header, s.rows = joinHeader(rows, start)
		}
	case *hints.HeaderRow == 0:
		s.rows = rows
	default:
		start = slices.IndexFunc(rows, func(r table.Row) bool { return r.Line == *hints.HeaderRow })
		if start < 0 {
			return nil, s.errorf("%s: row %d is empty", k.flag("header-row"), *hints.HeaderRow)
		}
		s.header, s.rows = rows[start], rows[start+1:]
	}
	if start > 0 && hints.HeaderRow == nil {
		s.notes = append(s.notes, fmt.Sprintf("%s: the table starts in row %d, below %s (%s overrules)",
			s.source, rows[start].Line, quote(firstCell(rows[0])), k.flag("header-row")))
	}
	s.dropExtraRows()
	if len(s.rows) == 0 {
		return nil, s.errorf("there are no rows below the headings")
	}
	if err := s.index(); err != nil {
		return nil, err
	}
	return s, s.applyHints(k, hints.Columns)
}

func filled(row table.Row) (n int) {
	for _, cell := range row.Cells {
		n += min(len(cell), 1)
	}
	return n
}

func firstColumn(row table.Row) int {
	return slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
}

func firstCell(row table.Row) string { return row.Cell(firstColumn(row)) }

func below(rows []table.Row) []table.Row { return rows[1:min(len(rows), bodySample)] }

// headingCells counts the cells of the first row that hold words of headings, unlike
// the cell under them. "Project 3" above "Project 5" does not count.
func headingCells(rows []table.Row) (n int) {
	signature := func(cell string) (trait, bool) { return traitsOf(words(cell)), strings.ContainsAny(cell, "0123456789") }
	for i, cell := range rows[0].Cells[:min(len(rows[0].Cells), 100)] {
		traits, digits := signature(cell)
		if traits == 0 {
			continue
		}
		under := slices.IndexFunc(below(rows), func(r table.Row) bool { return r.Cell(i) != "" })
		if under < 0 {
			n++
		} else if t, d := signature(rows[1+under].Cell(i)); t != traits || d != digits {
			n++
		}
	}
	return n
}

// coverage returns how many of the columns in use below the first row it has a
// heading for, and how many are in use. The corner of a matrix may be empty.
func coverage(rows []table.Row) (covered, inUse int) {
	used := map[int]bool{}
	corner := maxColumns
	for _, row := range below(rows) {
		for i, cell := range row.Cells {
			if cell != "" {
				used[i], corner = true, min(corner, i)
			}
		}
	}
	for i := range used {
		if rows[0].Cell(i) != "" || i == corner {
			covered++
		}
	}
	return covered, len(used)
}

// findHeader returns the first row that is wide enough to head the table, or a wider
// one soon after it if that was only a line such as "Course:, CS101".
func findHeader(rows []table.Row) int {
	best, bestCovered, bestHeadings := -1, 0, 0
	for i := range min(len(rows), headerSearch) {
		covered, inUse := coverage(rows[i:])
		width, headings := filled(rows[i]), headingCells(rows[i:])
		isComment := strings.HasPrefix(firstCell(rows[i]), "# ") && headings < 2
		switch {
		case best >= 0 && (filled(rows[best]) > 3 && bestHeadings > 1 || i > best+8):
			return best
		case best >= 0:
			weak := bestHeadings < 2 && headings > bestHeadings+1 && covered >= bestCovered
			if !weak && (covered <= bestCovered || headings < bestHeadings || filled(rows[best]) > 3) {
				continue
			}
		case isComment || width < 2 && covered < inUse || inUse == 0 && i > 0 || 10*covered < 6*inUse && headings < 2:
			continue
		}
		best, bestCovered, bestHeadings = i, covered, headings
	}
	if best == 0 && len(rows) > 2 && filled(rows[0]) == 1 && filled(rows[1]) == 1 && traitsOf(words(firstCell(rows[1]))) != 0 && headingCells(rows[1:]) > 0 &&
		len(words(firstCell(rows[0]))) > 1 && len(words(firstCell(rows[1]))) == 1 {
		return 1 // a title over a single column
	}
	return max(best, 0)
}

// joinHeader returns the header at start, joined with a second row of headings if
// there is one, and the rows below.
func joinHeader(rows []table.Row, start int) (header table.Row, body []table.Row) {
	header, body = rows[start], rows[start+1:]
	for i, row := range body[:min(len(body), 2)] {
		if strings.HasPrefix(firstCell(row), `{"ImportId"`) { // Qualtrics: codes, questions, this
			return rows[start+i], body[i+1:]
		}
	}
	if start > 0 && filled(rows[start-1]) > 1 && firstColumn(rows[start-1]) < firstColumn(header) {
		return joinRows(rows[start-1], header), body
	}
	if len(body) > 1 && firstColumn(header) == firstColumn(body[1]) {
		next, corner := body[0], firstColumn(header)
		fillsGap := false
		for i, cell := range next.Cells {
			fillsGap = fillsGap || cell != "" && i > corner && header.Cell(i) == ""
		}
		if fillsGap && (next.Cell(corner) == "" || next.Cell(corner) == header.Cell(corner)) {
			return joinRows(header, next), body[1:]
		}
	}
	return header, body
}

// joinRows writes each lower heading in brackets after the upper one that spans it.
func joinRows(upper, lower table.Row) table.Row {
	joined, span := table.Row{Source: lower.Source, Line: lower.Line}, ""
	for i := range max(len(upper.Cells), len(lower.Cells)) {
		heading := upper.Cell(i)
		if heading != "" {
			span = heading[:min(len(heading), longestHeading/2)]
		}
		if sub := lower.Cell(i); sub != "" && sub != heading {
			heading = strings.TrimSpace(span + " [" + sub + "]")
		}
		joined.Cells = append(joined.Cells, heading)
	}
	return joined
}

// dropExtraRows removes repeats of the header, rows of dashes, and totals and remarks at the end.
func (s *sheet) dropExtraRows() {
	s.rows = slices.DeleteFunc(slices.Clone(s.rows), func(r table.Row) bool {
		return slices.Equal(r.Cells, s.header.Cells) || !slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.Trim(cell, "-–—=_:`") != "" })
	})
	apartFrom := len(s.rows) // the first of the last rows that stand below an empty one
	for i := len(s.rows) - 1; i > 0 && filled(s.rows[i]) == 1; i-- {
		if s.rows[i].Line > s.rows[i-1].Line+1 {
			apartFrom = i
		}
	}
	var dropped []string
	for n := len(s.rows); n > 1; n-- {
		last := s.rows[n-1]
		if !isTotal(last) && (len(s.header.Cells) < 2 || !isRemark(last, n > apartFrom)) {
			break
		}
		s.rows, dropped = s.rows[:n-1], append(dropped, fmt.Sprintf("row %d (%s)", last.Line, quote(firstCell(last))))
	}
	slices.Reverse(dropped)
	if len(dropped) > 0 {
		s.notes = append(s.notes, fmt.Sprintf("%s: skipped as a total or a remark: %s", s.source, text.List(dropped, 20)))
	}
}

// isTotal reports whether a row is a word such as "Total" followed by figures alone.
// Someone may be called Sum.
func isTotal(row table.Row) bool {
	said := words(firstCell(row))
	labelled := len(said) > 0 && len(said) <= 3 && traitsOf(said[:1])&ofTotal != 0 && (len(said) == 1 || traitsOf(said[1:]) != 0 || text.IsDigits(said[1]))
	return labelled && !slices.ContainsFunc(row.Cells[firstColumn(row)+1:], func(cell string) bool {
		return !isNothing(cell) && !strings.ContainsAny(cell[:1], "0123456789-=#")
	})
}

// isRemark reports whether a row is one cell of prose. In doubt it is not: a remark
// taken for an applicant without choices does less harm than the reverse.
func isRemark(row table.Row, apart bool) bool {
	label := firstCell(row)
	said := words(label)
	marked := strings.Contains(label, ": ") || strings.ContainsAny(label[:1], "*(") || strings.HasPrefix(label, "# ")
	isProse := len(said) > 4 && (apart || strings.ContainsAny(label, "0123456789") || strings.HasSuffix(label, "."))
	return filled(row) == 1 && (marked || isProse || apart && len(said) > 2 && traitsOf(said) != 0)
}

// quotasStart tells a first row of posts or groups from a header: it has a number.
func quotasStart(rows []table.Row) (bool, error) {
	if filled(rows[0]) == 1 {
		return headingCells(rows) == 0 || len(words(firstCell(rows[0]))) > 1 && traitsOf(words(firstCell(rows[0])))&(ofName|ofID|ofTitle) == 0, nil
	}
	return headingCells(rows) < 2 && slices.ContainsFunc(rows[0].Cells, isNumber), nil
}

// A content is what a cell holds, as far as that tells data from headings.
type content int

const (
	someText content = iota
	someNumber
	somePosts
	someAddress
	someTime
	contents
)

func (c *catalogue) contentOf(cell string) content {
	switch {
	case isNumber(cell) && (!strings.Contains(cell, ",") || !c.isLongList(cell)):
		return someNumber
	case isAddress(cell):
		return someAddress
	case len(timeParts(cell)) > 4:
		return someTime
	case c.isList(cell):
		return somePosts
	}
	return someText
}

// likeness counts the cells of the first row that are like those under them, and those
// that are not. Numbers over numbers count as neither, nor do most texts.
func (c *catalogue) likeness(rows []table.Row) (like, unlike int) {
	top, corner := rows[0], firstColumn(rows[0])
	body := slices.DeleteFunc(slices.Clone(below(rows)), func(row table.Row) bool { return slices.Equal(row.Cells, top.Cells) })
	parts := func(cell string) []string {
		return strings.FieldsFunc(strings.ReplaceAll(fold(cell), " ", ""), func(r rune) bool { return strings.ContainsRune(";,>|", r) })
	}
	recurring := map[string]bool{}
	for _, row := range body {
		for _, cell := range row.Cells[min(corner+1, len(row.Cells)):min(len(row.Cells), corner+1+columnSample)] {
			for _, part := range parts(cell) {
				recurring[part] = true
			}
		}
	}
	for i, cell := range top.Cells[:min(len(top.Cells), corner+columnSample)] {
		var counts [contents]int
		for _, row := range body {
			if !isNothing(row.Cell(i)) {
				counts[c.contentOf(row.Cell(i))]++
			}
		}
		own, usual := c.contentOf(cell), content(slices.Index(counts[:], slices.Max(counts[:])))
		recurs := i > corner && slices.ContainsFunc(parts(cell), func(part string) bool { return recurring[part] })
		said := &column{words: words(cell), traits: traitsOf(words(cell))}
		switch {
		case isNothing(cell) || counts[usual] == 0:
		case own == someNumber && usual == somePosts && c.isPost(cell) || own == somePosts && usual == someNumber && c.isLongList(cell) && c.knownShare(c.list(cell)) == 1:
			like++
		case own != usual && counts[own] == 0:
			unlike++
		case own > someNumber || own == someText && recurs:
			like++
		case said.has(ofName|ofApplicant|ofID|ofChoice|ofEmail|ofRemark|ofClass|ofMeasure) && unknownWord(said) == "" && !isGivenName(cell) &&
			!strings.ContainsAny(cell, "0123456789"):
			unlike += 2
		}
	}
	return like, unlike
}

// choicesStart tells a first row of choices from a header: it is like the rows below it.
func (c *catalogue) choicesStart(rows []table.Row) (bool, error) {
	like, unlike := c.likeness(rows)
	if like+unlike > 0 {
		return like > unlike && (unlike == 0 || headingCells(rows) < 2), nil
	}
	top, corner := rows[0], firstColumn(rows[0])
	isHeaded := traitsOf(words(top.Cells[corner]))&(ofPost|ofApplicant|ofName|ofID) != 0 && headingCells(rows) > 0
	var numbers []int
	for _, cell := range top.Cells[corner+1:] {
		if n, ok := whole(cell); ok {
			numbers = append(numbers, n)
		}
	}
	if len(numbers) == 0 || len(rows) < 2 || isHeaded || firstColumn(rows[1]) < corner || strings.ContainsAny(top.Cells[corner], `\/`) {
		return false, nil
	}
	counts := len(numbers) > 2 && numbers[0] == 1 && numbers[len(numbers)-1] == len(numbers)
	if len(numbers) < filled(top)-1 && !counts || !slices.IsSorted(numbers) || fold(top.Cell(corner)) == fold(rows[1].Cell(corner)) ||
		strings.ContainsAny(top.Cells[corner], "0123456789@") {
		return true, nil
	}
	return false, rowError(top, "this row may hold headings or the choices of %s: say --header-row %d, or --header-row 0 if there are no headings", quote(top.Cells[corner]), top.Line)
}
