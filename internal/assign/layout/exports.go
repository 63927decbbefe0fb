package layout

// What the exports of some programs mean beyond what their headings say.

import (
	"slices"
	"strings"
)

// An export is a table with a row for each choice, as one program writes it.
type export struct {
	program  string
	headings []string          // that it always has
	roles    map[string]string // the heading that has each role
	blank    string            // what an empty value stands for
	conflict int64             // a value that, like any below it, rules the post out
}

var exports = []export{{
	program:  "HotCRP",
	headings: []string{"paper", "title", "email", "preference"},
	roles:    map[string]string{"post": "paper", "score": "preference"},
	blank:    "0",
	conflict: -100,
}}

// recogniseExport gives the columns of a known export the roles that no flag gave.
func (s *sheet) recogniseExport() {
	headed := func(heading string) []*column {
		return s.free(func(c *column) bool { return fold(c.heading) == heading })
	}
	overruled := slices.ContainsFunc([]string{"choices", "post", "rank", "score"}, func(role string) bool { return s.hinted[role] != nil })
	for i, e := range exports {
		if overruled || slices.ContainsFunc(e.headings, func(heading string) bool { return len(headed(heading)) != 1 }) {
			continue
		}
		s.export = &exports[i]
		for role, heading := range e.roles {
			s.hinted[role] = take(headed(heading)...)
		}
	}
}

// String returns what goes before the description of the table. A nil export has nothing.
func (e *export) String() string {
	if e == nil {
		return ""
	}
	return "an export of " + e.program + ", with "
}

// translate gives a mark the meaning that it has in an export, which may be nil.
func (e *export) translate(m *mark) {
	if e == nil {
		return
	}
	if m.cell == "" {
		m.cell = e.blank
	}
	n, ok := number(m.cell)
	m.refused = ok && n.Places == 0 && n.Digits <= e.conflict
}

// Moodle's ratingallocate writes three columns for each post: "Kites" with a rating,
// of which the highest is the best, "Kites - Text" with that rating in words, and "Kites
// - Allocation". The endings differ by language.

// olderRating matches a heading of its older exports, which have the rating alone.
var olderRating = lazyRegexp(`^\d+\|.`)

// companions returns the columns that follow a rating, or nil if it has none. That of the
// allocation may have been deleted.
func (s *sheet) companions(c *column) []*column {
	follows := func(n int) bool {
		return c.heading != "" && c.index+n < len(s.columns) && strings.HasPrefix(s.columns[c.index+n].heading, c.heading+" - ")
	}
	switch {
	case follows(1) && follows(2) && (s.columns[c.index+2].has(ofOutcome) || s.columns[c.index+2].share(isTruth) > 0.5):
		return s.columns[c.index+1 : c.index+3]
	case follows(1) && oneOf("|text|texte|texto|", strings.TrimPrefix(s.columns[c.index+1].heading, c.heading+" - ")):
		return s.columns[c.index+1 : c.index+2]
	}
	return nil
}

// ratedColumns returns the columns of ratings that have their companions.
func ratedColumns(s *sheet) []*column {
	return s.free(func(c *column) bool { return s.companions(c) != nil })
}

// takeCompanions takes the columns that go with a matrix's ratings, if they have any, and
// skips the row below the headings in which Moodle names the groups that may choose a post.
func (s *sheet) takeCompanions(sh *shape) {
	if !slices.ContainsFunc(sh.columns, func(c *column) bool { return !olderRating().MatchString(c.heading) }) {
		sh.values = Points
	}
	if slices.ContainsFunc(sh.columns, func(c *column) bool { return s.companions(c) == nil }) {
		return
	}
	sh.values, sh.beside = Points, map[*column]*column{}
	for _, c := range sh.columns {
		sh.beside[c] = take(s.companions(c)...)[0]
		sh.replaced = append(sh.replaced, s.companions(c)...)
	}
	if top := s.rows[0]; len(s.rows) > 1 && firstColumn(top) >= sh.columns[0].index && !isNumber(firstCell(top)) {
		s.notes = append(s.notes, s.source+": skipped the row of groups below the headings")
		s.rows = s.rows[1:]
	}
}
