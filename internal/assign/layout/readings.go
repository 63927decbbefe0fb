package layout

// Telling the layouts apart. Each layout proposes where the choices would stand, and
// says how strongly the headings and cells support that. The table is then read in each
// of the ways that could still win, and the check of check.go holds against a reading
// whatever it leaves unexplained or makes no sense of. The best reading is taken if it
// leads by a margin. Otherwise the user is given the flags that decide.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// A merit is evidence for a reading, or against it if it is negative.
type merit float64

// The weights of evidence.
const (
	slight merit = 0.5 // could well be chance
	fair   merit = 1   // a hint in a heading, or a pattern in the numbers
	strong merit = 2   // headings that say so, or the names of known posts
	grave  merit = 4   // the problem makes no sense

	// margin is the lead that settles which reading is meant. A greater one asks the
	// user more often, and a smaller one guesses more often.
	margin = fair
)

// when returns m if a condition holds, and else no evidence.
func (m merit) when(holds bool) merit {
	if holds {
		return m
	}
	return 0
}

// A shape is where a table holds its choices.
type shape struct {
	layout    Layout
	columns   []*column           // that hold posts, or in a matrix that are headed by one
	ranks     []int               // by column, in Columns
	labels    []string            // by column, in a matrix: the post's name
	beside    map[*column]*column // in a matrix: where a column's values are said in words
	value     *column             // in Rows: the rank or score, or nil
	values    Values              // what the headings say that the numbers mean
	separator string              // of a list, when no posts are known
	lines     []int               // by column of a transposed table: the row that it was
	replaced  []*column           // that the output leaves out, since another column says the same
	support   merit               // what the headings say for this shape
	question  error               // what the user must settle if this is the layout
	doubtful  bool                // whether only the lack of another reading speaks for this one
}

// errTwoReadings is matched by the errors for choices that could be read in two ways.
var errTwoReadings = errors.New("two readings")

func (s *sheet) undecided(format string, args ...any) error {
	return s.errorf("%w", errkind.Errorf(errTwoReadings, format, args...))
}

// A reading is a table of choices taken in one shape.
type reading struct {
	*reader // with all that was read, or nil before that
	sheet   *sheet
	shape   *shape
	merit   merit
	err     error
}

// propose returns the shapes that a table may have, from the best supported. Each has
// its own copy of the table, in which its columns are taken.
func (r *reader) propose(s *sheet) (readings []*reading) {
	for _, p := range []struct {
		layouts []Layout
		find    func(*sheet) *shape
	}{
		{[]Layout{Matrix}, r.asNamedMatrix},
		{[]Layout{Transposed}, r.asTransposed},
		{[]Layout{Rows}, r.asRows},
		{[]Layout{Columns, List}, r.asCells},
		{[]Layout{Matrix}, r.asPlainMatrix},
		{[]Layout{Columns, List}, r.asUnnamedCells},
	} {
		if r.opts.Layout != "" && !slices.Contains(p.layouts, r.opts.Layout) {
			continue
		}
		own := s.clone()
		sh := p.find(own)
		if sh != nil && !slices.ContainsFunc(readings, func(rd *reading) bool { return rd.shape.covers(sh) }) {
			readings = append(readings, &reading{sheet: own, shape: sh, merit: sh.support + r.fit(sh)})
		}
	}
	slices.SortStableFunc(readings, func(a, b *reading) int { return cmp.Compare(b.merit, a.merit) })
	return readings
}

// covers reports whether another shape adds nothing: it has the same layout, and only
// some of the columns or the same ones.
func (sh *shape) covers(other *shape) bool {
	taken := map[int]bool{}
	for _, c := range sh.columns {
		taken[c.index] = true
	}
	return sh.layout == other.layout && !slices.ContainsFunc(other.columns, func(c *column) bool { return !taken[c.index] })
}

// fit returns how well the cells are what a shape takes them for.
func (r *reader) fit(sh *shape) merit {
	columns, sum, counted := sh.columns, 0.0, 0
	holdsValues := sh.layout == Matrix || sh.layout == Transposed
	if sh.layout == Transposed {
		columns = columns[1:]
	}
	for _, c := range columns[:min(len(columns), columnSample)] {
		switch {
		case c.share(func(cell string) bool { return !isNothing(cell) }) == 0:
			continue
		case holdsValues && strings.HasSuffix(c.heading, "]"):
			sum++ // the words of a grid's scale
		case holdsValues:
			sum += c.share(r.isValue)
		case r.catalogue.fixed():
			sum += c.share(r.catalogue.isList)
		default:
			sum += c.share(mayBeName)
		}
		counted++
	}
	return strong * merit(sum/float64(max(counted, 1)))
}

// mayBeName reports whether a cell could name a post, as a tick, "2nd" or 0.5 could not.
func mayBeName(cell string) bool {
	v := readValue(cell)
	return v.kind == aWord || len(cell) == 1 && v.kind == aTick || v.kind == aNumber && (isWhole(cell) || strings.Contains(cell, ",") || isDayAndMonth(cell))
}

// isDayAndMonth reports whether a number is written as a date is: 02.03 or 24.12, in either order.
func isDayAndMonth(cell string) bool {
	_, dayFirst := time.Parse("02.01", cell)
	_, monthFirst := time.Parse("01.02", cell)
	return dayFirst == nil || monthFirst == nil
}

// bestReading reads a table of choices in the way that accounts for it best. Its error
// is about the layout; what is wrong within that is in the reading.
func (r *reader) bestReading(s *sheet) (*reading, error) {
	var tried []*reading
	for _, rd := range r.propose(s) {
		if len(tried) > 0 && rd.merit <= tried[0].merit-margin {
			break // the check can only lower it
		}
		rd.reader = r.fork()
		rd.err = rd.readShape(rd.sheet, rd.shape)
		for _, d := range rd.doubts {
			rd.merit -= d.weight
		}
		tried = append(tried, rd)
		slices.SortStableFunc(tried, func(a, b *reading) int { return cmp.Compare(b.merit, a.merit) })
	}
	if len(tried) == 0 {
		return nil, r.noChoices(s)
	}
	best := tried[0]
	for _, other := range tried[1:] {
		if other.merit > best.merit-margin && !other.isSenseless() && !best.agrees(other) {
			return nil, s.undecided("the table may have %s, or %s: say which", best.offer(other), other.offer(best))
		}
	}
	return best, best.shape.question
}

// agrees reports whether two readings give the same people the same choices.
func (rd *reading) agrees(other *reading) bool {
	return rd.scored == other.scored && rd.err == nil && other.err == nil && slices.EqualFunc(rd.people, other.people, func(a, b *person) bool {
		return a.Name == b.Name && slices.Equal(a.Choices, b.Choices)
	}) && slices.Equal(allNames(rd.catalogue.keys), allNames(other.catalogue.keys))
}

// offer describes a reading, with the flags that choose it rather than another.
func (rd *reading) offer(other *reading) string {
	sh := rd.shape
	flags := "--layout " + string(sh.layout)
	if inCells := []Layout{Columns, List}; sh.layout == other.shape.layout || slices.Contains(inCells, sh.layout) && slices.Contains(inCells, other.shape.layout) {
		flags += " --column choices=" + letters(sh.columns)
	}
	if sh.layout == Transposed {
		return fmt.Sprintf("a row for each post and a column for each applicant (%s)", flags)
	}
	return fmt.Sprintf("%v (%s)", sh, flags)
}

// noChoices says why no layout fits a table.
func (r *reader) noChoices(s *sheet) error {
	if len(s.columns) == 1 {
		for _, separator := range []string{":", " "} {
			if s.columns[0].share(func(cell string) bool { return strings.Contains(cell, separator) }) > 0.8 {
				return s.errorf("found only one column: if %q parts the cells, say --separator '%s'", separator, separator)
			}
		}
		return s.errorf("found only one column, and so no choices beside the applicants; --separator says what parts the cells")
	}
	if s.corner().share(func(cell string) bool { return strings.Contains(cell, ": ") }) > 0.8 {
		return s.errorf("found no choices: if a colon ends each name, say --separator ':'")
	}
	advice := "name their columns with --column choices=COLUMNS and, if need be, the arrangement with --layout; grades such as A and B need --scores A=2,B=1"
	if s.header.Line > 0 && !slices.ContainsFunc(s.columns, func(c *column) bool { return c.traits != 0 }) {
		advice = "say --header-row 0 if those are no headings, and " + advice
	}
	if r.catalogue.fixed() {
		advice = "no heading or column matches the posts in " + r.catalogue.source + "; " + advice
	}
	return s.errorf("found no choices under %s: %s", listColumns(s.columns), advice)
}

// fork returns a reader that has read the same, and shares nothing that reading the
// choices changes.
func (r *reader) fork() *reader {
	own := *r
	own.Notes, own.Understood = slices.Clone(r.Notes), slices.Clone(r.Understood)
	own.catalogue, own.faults = r.catalogue.clone(), r.faults.clone()
	return &own
}

// aboutPerson reports whether a heading says who answered, or when.
func aboutPerson(c *column) bool {
	return !c.has(ofChoice) && (c.has(ofApplicant|ofAccount|ofEmail|ofGivenName|ofFamilyName) && !c.has(ofPost) ||
		c.has(ofName|ofID|ofCounter|ofTime|ofClass|ofTeam) && !c.has(ofPost) && !c.sure)
}

// asideFromChoices reports whether a column may hold posts, but not as wishes.
func asideFromChoices(c *column) bool {
	return c.has(ofRemark) && !c.has(ofRank) && (len(c.words) <= 8 || !c.sure) || c.has(ofOutcome) && !c.has(ofChoice) || c.has(ofPin) && !c.has(ofChoice)
}

// holdsPosts reports whether the cells are known posts, other than by chance as numbers are.
func (r *reader) holdsPosts(c *column) bool {
	return c.share(func(cell string) bool { return !isNumber(cell) && r.catalogue.isList(cell) }) >= 0.3
}
