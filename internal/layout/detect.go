package layout

// Telling the layouts apart. The readings are tried from the one with the most specific
// evidence: posts in the headings, posts down the side, a post and a value in each row,
// posts in the cells, and last a block of values under headings that mean nothing else.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/table"
)

// A shape is where a table holds its choices.
type shape struct {
	layout    Layout
	columns   []*column // that hold posts, or in a matrix that are headed by one
	ranks     []int     // by column, in Columns
	labels    []string  // by column, in a matrix: the post's name
	value     *column   // in Rows: the rank or score, or nil
	values    Values    // what the headings say that the numbers mean
	separator string    // of a list, when no posts are known
	lines     []int     // by column of a transposed table: the row that it was
	doubtful  bool      // whether only the lack of another reading speaks for this one
}

// errTwoReadings is matched by the errors for choices that could be read in two ways.
var errTwoReadings = errors.New("two readings")

type twoReadings struct{ error }

func (twoReadings) Is(target error) bool { return target == errTwoReadings }

func (s *sheet) undecided(format string, args ...any) error {
	return s.errorf("%w", twoReadings{fmt.Errorf(format, args...)})
}

// detect returns the shape of a table, and the table itself, turned if it was transposed.
func (r *reader) detect(s *sheet) (*sheet, *shape, error) {
	type reading struct {
		layouts []Layout
		try     func(*sheet) (*shape, error)
	}
	for _, rd := range []reading{
		{[]Layout{Matrix}, r.asNamedMatrix},
		{[]Layout{Transposed}, r.asTransposed},
		{[]Layout{Rows}, r.asRows},
		{[]Layout{Columns, List}, r.asCells},
		{[]Layout{Matrix}, r.asPlainMatrix},
		{[]Layout{Columns, List}, r.asUnnamedCells},
	} {
		if r.opts.Layout != "" && !slices.Contains(rd.layouts, r.opts.Layout) {
			continue
		}
		sh, err := rd.try(s)
		if err == nil && sh != nil && sh.layout == Transposed {
			return r.transpose(s, sh)
		}
		if err != nil || sh != nil {
			return s, sh, err
		}
	}
	advice := "name their columns with --column choices=B,C,D and, if need be, the arrangement with --layout"
	if r.catalogue.fixed() {
		advice = "no heading or column matches the posts in " + r.catalogue.source + "; " + advice
	}
	return nil, nil, s.errorf("found no choices under %s: %s", listColumns(s.columns), advice)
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

// asRows looks for a column of posts, and beside it one of ranks or scores.
func (r *reader) asRows(s *sheet) (*shape, error) {
	_, hasChoices := s.hinted["choices"]
	sh := &shape{layout: Rows, value: cmp.Or(first(s.hinted["rank"]), first(s.hinted["score"]))}
	forced := r.opts.Layout == Rows || sh.value != nil || s.hinted["post"] != nil
	if !forced && (hasChoices || slices.ContainsFunc(s.columns, func(c *column) bool { return !c.used && c.sure && c.has(ofChoice|ofPost) })) {
		return nil, nil
	}
	post := cmp.Or(first(s.hinted["post"]), first(s.hinted["choices"]), r.postColumn(s))
	if post == nil || !forced && (post.share(r.catalogue.isLongList) > 0.2 || !r.catalogue.fixed() && listSeparator(post) != "" && post.has(ofChoice)) {
		return nil, nil
	}
	repeats := s.repeatsAnother(post)
	_, noRank := s.hinted["rank"]
	if _, noScore := s.hinted["score"]; !noRank && !noScore {
		values := r.valueColumns(s, post, repeats || forced)
		if len(values) > 1 {
			return nil, s.undecided("%s could each say how good a choice is: say which with --column rank=COLUMN or --column score=COLUMN", listColumns(values))
		}
		sh.value = first(values)
	}
	others := s.free(func(c *column) bool {
		return c != post && c != sh.value && !asideFromChoices(c) && (c.has(ofChoice) || r.holdsPosts(c))
	})
	if !forced && sh.value == nil && (!repeats || len(others) > 0 || s.timeColumn() != nil) {
		return nil, nil
	}
	switch {
	case sh.value == nil:
		sh.values = Equal
	case len(s.hinted["rank"]) > 0:
		sh.values = Ranks
	case len(s.hinted["score"]) > 0:
		sh.values = Points
	default:
		sh.values = valuesNamedBy(sh.value.words)
	}
	sh.columns = take(post, sh.value)[:1]
	return sh, nil
}

// valuesNamedBy returns what a heading says about its numbers, unless it gives a scale,
// which may run either way.
func valuesNamedBy(heading []string) Values {
	switch t := traitsOf(heading); {
	case t&ofScore != 0 && t&ofRank == 0 && !slices.ContainsFunc(heading, isDigits):
		return Points
	case t&ofRank != 0 && t&ofScore == 0 && !slices.ContainsFunc(heading, func(w string) bool { return strings.HasPrefix(w, "prio") }):
		return Ranks
	}
	return ""
}

// postColumn returns the column that is most likely to hold the post of each row.
func (r *reader) postColumn(s *sheet) (best *column) {
	bestMerit := 0.0
	for _, c := range s.free(func(c *column) bool {
		return c.filled > 0 && !aboutPerson(c) && !asideFromChoices(c) && !c.has(ofHost|ofScore)
	}) {
		merit := 2 * c.share(r.catalogue.isList)
		switch numbers := c.mostly(r.isValue); {
		case c.has(ofPost) && !c.has(ofRank|ofAmount|ofMax) || c.has(ofPost) && c.has(ofID):
			merit += 1.5
		case c.has(ofChoice) && !numbers:
			merit++
		case c.has(ofChoice) && !c.has(ofRank):
			merit += 0.25
		case numbers && (c.traits != 0 || c.index == 0) || merit < 1:
			merit = 0
		}
		if merit > bestMerit {
			best, bestMerit = c, merit
		}
	}
	if rest := s.free(func(c *column) bool { return c.index > 0 && !aboutPerson(c) }); best == nil && !r.catalogue.fixed() && len(rest) == 2 &&
		rest[1].mostly(r.isValue) && (!rest[0].mostly(r.isValue) || rest[1].has(ofRank|ofScore) && rest[0].traits == 0) {
		return rest[0]
	}
	return best
}

// valueColumns returns the columns that may hold a row's rank or score. One without a
// telling heading counts only if applicants have several rows.
func (r *reader) valueColumns(s *sheet, post *column, repeats bool) []*column {
	named := s.free(func(c *column) bool {
		labels := c.filled > 0 && c.distinct() <= 8 && !r.holdsPosts(c) && (c.has(ofScore) || repeats && !post.has(ofChoice))
		return c != post && c.has(ofRank|ofScore|ofChoice) && !c.has(ofMeasure|ofRemark|ofOutcome|ofID) && !r.holdsPosts(c) && (c.mostly(r.isValue) || labels) &&
			(repeats || c.has(ofScore|ofRank) || !post.has(ofChoice) && !c.mostly(r.catalogue.isPost))
	})
	if len(named) > 0 || !repeats {
		return named
	}
	return s.free(func(c *column) bool { return c != post && c.index > 0 && c.traits == 0 && c.share(r.isValue) > 0.9 })
}

// repeatsAnother reports whether applicants have several rows, judged by the column
// about them that has the most different cells.
func (s *sheet) repeatsAnother(post *column) bool {
	people := s.hinted["applicant"]
	if people == nil {
		people = s.free(func(c *column) bool {
			return aboutPerson(c) && c.has(ofApplicant|ofAccount|ofEmail|ofName|ofGivenName|ofFamilyName) && c.filled > 0
		})
	}
	if len(people) == 0 {
		people = s.free(func(c *column) bool { return c != post && c.filled > 0 })
		people = people[:min(len(people), 1)]
	}
	rows, seen := s.rows[:min(len(s.rows), sampleSize)], map[string]bool{}
	for _, row := range rows {
		key := ""
		for _, c := range people {
			key += fold(c.of(row)) + "\x00"
		}
		seen[key] = true
	}
	return 10*len(seen) <= 8*len(rows)
}

// asCells looks for columns whose cells are posts: one for each rank, or one of lists.
func (r *reader) asCells(s *sheet) (*shape, error) {
	if given := s.hinted["choices"]; len(given) > 0 {
		return r.cellShape(given, nil), nil
	}
	known := r.catalogue
	named := s.free(func(c *column) bool {
		if asideFromChoices(c) && !r.holdsPosts(c) || c.has(ofOutcome|ofPin) && !c.has(ofChoice) || c.has(ofRefusal) && !c.sure && c.has(ofPost) || aboutPerson(c) {
			return false
		}
		onlyOrdinal := c.rank > 0 && len(c.words) == 1 && (c.sure || known.fixed() && c.mostly(known.isPost) || !c.mostly(r.isValue) || r.opts.Layout == Columns)
		return onlyOrdinal || c.has(ofChoice) || c.has(ofPost) && (c.sure || c.filled > 0 && !c.has(ofScore) && (!c.mostly(r.isValue) || c.mostly(known.isPost)))
	})
	named = r.dropImpostors(named)
	if !known.fixed() {
		known = newCatalogue()
		for _, c := range named {
			for _, cell := range c.cells {
				known.obtain(cell)
			}
		}
	}
	matching := s.free(func(c *column) bool {
		byChance := c.mostly(isNumber) && (len(named) > 0 && c.heading != "" || c.traits != 0 || c.index == 0 || !r.catalogue.fixed() && c.heading != "")
		return !slices.Contains(named, c) && !aboutPerson(c) && !asideFromChoices(c) && !byChance && !c.has(ofHost|ofRelative) && c.mostly(known.isList)
	})
	if wishes := slices.DeleteFunc(slices.Clone(matching), func(c *column) bool { return c.has(ofRefusal) }); len(named)+len(wishes) > 0 {
		matching = wishes
	}
	found := slices.SortedFunc(slices.Values(slices.Concat(named, matching)), func(a, b *column) int { return a.index - b.index })
	if len(found) == 0 {
		return nil, nil
	}
	hasFirst := slices.ContainsFunc(named, func(c *column) bool { return c.rank == 1 })
	if extra := slices.DeleteFunc(matching, func(c *column) bool { return c.heading == "" }); hasFirst && len(extra) > 0 {
		return nil, s.undecided("%s holds posts too: say --column choices=%s if it is a choice, or --column ignore=%s", listColumns(extra), letters(found), letters(extra))
	}
	ranks, err := s.rankColumns(found)
	if err != nil {
		return nil, err
	}
	return r.cellShape(found, ranks), nil
}

// dropImpostors removes the columns that speak of choices but hold no posts, such as
// "How sure is your first choice?", if others do hold some.
func (r *reader) dropImpostors(named []*column) []*column {
	holds := func(c *column) bool { return c.share(r.catalogue.isList) > 0.1 }
	if !r.catalogue.fixed() {
		numbered := slices.ContainsFunc(named, func(c *column) bool { return c.sure && !c.has(ofHost) })
		words := slices.ContainsFunc(named, func(c *column) bool { return c.filled > 0 && !c.mostly(r.isValue) })
		holds = func(c *column) bool {
			return (c.sure || !numbered && (c.has(ofChoice) || len(named) == 1 || !slices.ContainsFunc(named, func(c *column) bool { return c.has(ofChoice) })) ||
				c.has(ofChoice) && len(c.words) <= 2 && !c.has(ofHost)) && (!words || !c.mostly(r.isValue))
		}
	}
	real := slices.DeleteFunc(slices.Clone(named), func(c *column) bool { return !holds(c) })
	if len(real) == 0 {
		return named
	}
	return slices.DeleteFunc(slices.Clone(named), func(c *column) bool {
		numbersItself := c.sure && (r.catalogue.fixed() || c.filled == 0) && !slices.ContainsFunc(real, func(other *column) bool { return other.rank == c.rank })
		return !holds(c) && !numbersItself
	})
}

// rankColumns returns the rank of each column: the one in its heading, else its place.
// Columns may share a rank if no row fills both, as in a form with branches.
func (s *sheet) rankColumns(columns []*column) (ranks []int, err error) {
	byRank, inOrder := map[int][]*column{}, true
	for i, c := range columns {
		byRank[c.rank] = append(byRank[c.rank], c)
		inOrder = inOrder && (!c.sure || c.rank == i+1 || len(byRank[c.rank]) == 1 && (i == 0 || c.rank > columns[i-1].rank) && columns[0].sure == (columns[0].rank > 0))
		ranks = append(ranks, c.rank)
	}
	usable := slices.Min(ranks) == 1 && slices.Max(ranks) == len(byRank)
	for _, twins := range byRank {
		usable = usable && (len(twins) == 1 || twins[0].sure && !slices.ContainsFunc(s.rows, func(row table.Row) bool {
			return len(slices.DeleteFunc(slices.Clone(twins), func(c *column) bool { return isNothing(c.of(row)) })) > 1
		}))
	}
	switch {
	case usable:
		return ranks, nil
	case inOrder:
		return nil, nil
	}
	return nil, s.undecided("the order of the choices in %s is not clear: list those to use, from the best, as in --column choices=%s", listColumns(columns), letters(columns))
}

// cellShape takes columns of posts. Without ranks, they are in order.
func (r *reader) cellShape(columns []*column, ranks []int) *shape {
	sh := &shape{layout: Columns, columns: take(columns...), ranks: ranks}
	for i := len(ranks); i < len(columns); i++ {
		sh.ranks = append(sh.ranks, i+1)
	}
	if c := columns[0]; len(columns) == 1 && r.opts.Layout != Columns {
		if !r.catalogue.fixed() {
			sh.separator = listSeparator(c)
		}
		if r.opts.Layout == List && sh.separator == "" && !r.catalogue.fixed() {
			sh.separator = listSeparator(&column{words: []string{"list"}, cells: c.cells})
		}
		if sh.separator != "" || r.catalogue.fixed() && (c.share(r.catalogue.isLongList) > 0 || r.opts.Layout == List) {
			sh.layout = List
		}
	}
	return sh
}

// asUnnamedCells takes, where neither headings nor posts are known, the columns that
// share their cells or are numbered alike, or the only one beside the applicant's.
func (r *reader) asUnnamedCells(s *sheet) (*shape, error) {
	rest := s.free(func(c *column) bool { return c.index > firstColumn(s.rows[0]) && c.filled > 0 && c.traits == 0 })
	if r.catalogue.fixed() || len(rest) == 0 {
		return nil, nil
	}
	numbered := slices.DeleteFunc(slices.Clone(rest), func(c *column) bool { return c.rank == 0 })
	switch {
	case len(numbered) > 1:
		rest = numbered
	case s.header.Line > 0 && r.opts.Layout == "" && (len(rest) > 1 || !slices.ContainsFunc(s.columns, aboutPerson)):
		return nil, nil
	}
	sh := r.cellShape(rest, nil)
	sh.doubtful = true
	return sh, nil
}
