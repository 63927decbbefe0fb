package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	sampleSize   = 2000  // cells of a column by which it is judged
	columnSample = 50    // columns of a block by which it is judged
	maxColumns   = 16384 // as in a workbook
)

// A sheet is a table whose header has been found.
type sheet struct {
	source  string
	header  table.Row // with Line 0 if there is none
	columns []*column
	rows    []table.Row
	hinted  map[string][]*column // by role; empty but present for "none"
	notes   []string
	swapped bool       // whether it is the posts that choose applicants
	export  *export    // the program that wrote it, if that is known
	time    *[]*column // the columns of timestamps, once looked for
}

// A column is a heading, and a sample of what stands under it.
type column struct {
	index   int
	heading string
	ref     string // by which a flag names it
	words   []string
	traits  trait
	rules   trait    // those in ofRule
	rank    int      // the ordinal in the heading, or 0
	sure    bool     // whether that is surely a rank
	cells   []string // the first that are not empty
	filled  int      // how many are not empty
	period  int      // from 1, if its choices are for one period
	cited   bool     // whether a rule refers to it
	used    bool     // whether it has a role
}

// has reports whether the heading has any of the traits.
func (c *column) has(t trait) bool { return (c.traits|c.rules)&t != 0 }

// of returns the column's cell in a row. A nil column has empty cells.
func (c *column) of(row table.Row) string {
	if c == nil {
		return ""
	}
	return row.Cell(c.index)
}

// share returns the part of the cells that pass a test, leaving aside those that fail
// it and stand for nothing. It is 0 for an empty column.
func (c *column) share(test func(string) bool) float64 {
	passed, counted := 0, 0
	for _, cell := range c.cells {
		if test(cell) {
			passed, counted = passed+1, counted+1
		} else if !isNothing(cell) {
			counted++
		}
	}
	return float64(passed) / float64(max(counted, 1))
}

func (c *column) mostly(test func(string) bool) bool { return c.share(test) >= 0.5 }

// distinct returns the number of different cells in the sample.
func (c *column) distinct() int {
	seen := map[string]bool{}
	for _, cell := range c.cells {
		seen[fold(cell)] = true
	}
	return len(seen)
}

func (c *column) String() string {
	if c.heading == "" {
		return "column " + columnLetters(c.index)
	}
	return quote(c.heading)
}

// describe names a few columns, or the first and last of many or of long ones.
func describe(columns []*column) string {
	const longHeading = 25
	if n := len(columns); n > 3 || n == 3 && len(columns[1].heading) > longHeading {
		return fmt.Sprintf("%v to %v", columns[0], columns[n-1])
	}
	return listColumns(columns)
}

func listColumns(columns []*column) string {
	var names []string
	for _, c := range columns {
		names = append(names, c.String())
	}
	return text.List(names, 8)
}

// letters writes columns as a flag takes them, with a range for each long run.
func letters(columns []*column) string {
	const shortestRange = 5
	var all []string
	for len(columns) > 0 {
		run := 1
		for run < len(columns) && columns[run].index == columns[0].index+run {
			run++
		}
		if run < shortestRange {
			all, columns = append(all, columns[0].ref), columns[1:]
		} else {
			all, columns = append(all, columns[0].ref+"-"+columns[run-1].ref), columns[run:]
		}
	}
	return strings.Join(all, ",")
}

// index makes the columns from the header and the rows.
func (s *sheet) index() error {
	width := len(s.header.Cells)
	for _, row := range s.rows {
		width = max(width, len(row.Cells))
	}
	if width > maxColumns {
		return s.errorf("the table passes the limit of %d columns", maxColumns)
	}
	s.columns = make([]*column, width)
	for i := range s.columns {
		c := &column{index: i, heading: tidy(s.header.Cell(i))}
		c.words = words(c.heading)
		all := allTraitsOf(c.words)
		c.traits, c.rules = all&^ofRule, all&ofRule
		if strings.HasSuffix(c.heading, "#") {
			c.traits |= ofID
		}
		c.findRank()
		s.columns[i] = c
	}
	s.relateHeadings()
	for _, row := range s.rows {
		for i, cell := range row.Cells {
			if c := s.columns[i]; cell != "" {
				c.filled++
				if c.filled <= sampleSize {
					c.cells = append(c.cells, cell)
				}
			}
		}
	}
	return nil
}

// findRank reads the ordinal in a heading. A grid's label such as "First aid" has none.
func (c *column) findRank() {
	question, label := splitHeading(c.heading)
	said := &column{words: words(label), traits: traitsOf(words(label))}
	if strings.HasSuffix(c.heading, "]") && !said.has(ofChoice|ofRank) &&
		slices.ContainsFunc(said.words, func(word string) bool { return spelledOrdinal(word) > 0 }) && unknownWord(said) != "" {
		c.rank, c.sure = ordinalOf(words(question))
		return
	}
	c.rank, c.sure = ordinalOf(said.words)
	if c.rank == 0 && !c.has(ofGivenName|ofFamilyName) {
		c.rank, c.sure = ordinalOf(c.words)
	}
}

// relateHeadings settles what depends on the other headings: that "first" beside "last"
// is a name, and how a flag names a column whose letter is another's heading.
func (s *sheet) relateHeadings() {
	headed := map[string]*column{}
	for _, c := range s.columns {
		headed[fold(c.heading)] = c
	}
	if given, family := headed["first"], headed["last"]; given != nil && family != nil && headed["second"] == nil {
		given.traits, given.rank, given.sure = ofName|ofGivenName, 0, false
		family.traits = ofName | ofFamilyName
	}
	for _, c := range s.columns {
		c.ref = columnLetters(c.index)
		for _, ref := range []string{strconv.Itoa(c.index + 1), c.heading} {
			if other := headed[fold(c.ref)]; other != nil && other != c {
				c.ref = ref
			}
		}
	}
}

// clone returns the table with columns of its own, which can be given other roles.
func (s *sheet) clone() *sheet {
	own := *s
	own.columns, own.hinted, own.time, own.notes = make([]*column, len(s.columns)), map[string][]*column{}, nil, slices.Clone(s.notes)
	for i, c := range s.columns {
		own.columns[i] = new(*c)
	}
	for role, columns := range s.hinted {
		own.hinted[role] = nil
		for _, c := range columns {
			own.hinted[role] = append(own.hinted[role], own.columns[c.index])
		}
	}
	return &own
}

// corner returns the first column that holds anything.
func (s *sheet) corner() *column {
	return s.columns[max(0, slices.IndexFunc(s.columns, func(c *column) bool { return c.filled > 0 }))]
}

// errorf returns a fault of the table as a whole.
func (s *sheet) errorf(format string, args ...any) error {
	return &input.Error{File: s.source, Line: s.header.Line, Err: fmt.Errorf(format, args...)}
}

// free returns the columns without a role that pass a test.
func (s *sheet) free(test func(*column) bool) (found []*column) {
	for _, c := range s.columns {
		if !c.used && test(c) {
			found = append(found, c)
		}
	}
	return found
}

func take(columns ...*column) []*column {
	for _, c := range columns {
		if c != nil {
			c.used = true
		}
	}
	return columns
}

func first(columns []*column) *column {
	if len(columns) == 0 {
		return nil
	}
	return columns[0]
}

// all takes the columns that the user gave a role, else those that pass a test.
func (s *sheet) all(role string, test func(*column) bool) []*column {
	if columns, given := s.hinted[role]; given {
		return columns
	}
	return take(s.free(func(c *column) bool { return c.filled > 0 && test(c) })...)
}

// one is all for the first such column. It returns nil if there is none.
func (s *sheet) one(role string, test func(*column) bool) *column {
	if columns, given := s.hinted[role]; given {
		return first(columns)
	}
	return take(first(s.free(func(c *column) bool { return c.filled > 0 && test(c) })))[0]
}

// isOff reports whether a flag said that no column has a role.
func (s *sheet) isOff(role string) bool {
	columns, given := s.hinted[role]
	return given && len(columns) == 0
}

// isHinted reports whether a flag gave a column its role.
func (s *sheet) isHinted(c *column) bool {
	for _, columns := range s.hinted {
		if slices.Contains(columns, c) {
			return true
		}
	}
	return false
}

// unused says which columns play no part, or is empty.
func (s *sheet) unused() string {
	if rest := s.free(func(c *column) bool { return c.filled > 0 && !c.cited }); len(rest) > 0 {
		return "; not used: " + listColumns(rest)
	}
	return ""
}

// applyHints gives columns the roles that the user named, as in "team=Group".
func (s *sheet) applyHints(k kind, hints []string) error {
	s.hinted = map[string][]*column{}
	for _, hint := range hints {
		role, names, _ := strings.Cut(hint, "=")
		role = fold(role)
		if !slices.Contains(strings.Fields(k.roles), role) || names == "" {
			return usagef("%s %s: write ROLE=COLUMN, with one of the roles %s", k.flag("column"), quote(hint), strings.ReplaceAll(k.roles, " ", ", "))
		}
		columns := s.named(names)
		if columns == nil && fold(names) != "none" {
			for name := range strings.SplitSeq(names, ",") {
				more := s.named(name)
				if more == nil {
					return s.lacks(k.flag("column"), name)
				}
				columns = append(columns, more...)
			}
		}
		s.hinted[role] = append(s.hinted[role], take(columns...)...)
	}
	return nil
}

// named returns the column with a heading, letter or number, or a range such as C-F.
func (s *sheet) named(name string) []*column {
	find := func(name string) int {
		name = fold(name)
		if i := slices.IndexFunc(s.columns, func(c *column) bool { return fold(c.heading) == name }); i >= 0 && name != "" {
			return i
		}
		return slices.IndexFunc(s.columns, func(c *column) bool {
			return strings.EqualFold(columnLetters(c.index), name) || strconv.Itoa(c.index+1) == name
		})
	}
	if i := find(name); i >= 0 {
		return s.columns[i : i+1 : i+1]
	}
	from, to, _ := strings.Cut(strings.Replace(name, ":", "-", 1), "-")
	if i, j := find(from), find(to); i >= 0 && j >= i {
		return s.columns[i : j+1 : j+1]
	}
	return nil
}
