package layout

// Telling the layouts apart. The readings are tried from the one with the most specific
// evidence: posts in the headings, posts down the side, a post and a value in each row,
// posts in the cells, and last a block of values under headings that mean nothing else.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gfactor/gfactor/internal/textio/errkind"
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
	replaced  []*column // of a row's members, whom another column now names
	doubtful  bool      // whether only the lack of another reading speaks for this one
}

// errTwoReadings is matched by the errors for choices that could be read in two ways.
var errTwoReadings = errors.New("two readings")

func (s *sheet) undecided(format string, args ...any) error {
	return s.errorf("%w", errkind.Errorf(errTwoReadings, format, args...))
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
	advice := "name their columns with --column choices=B,C,D and, if need be, the arrangement with --layout; grades such as A and B need --scores A=2,B=1"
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
		sh.values = valuesNamedBy(sh.value.heading)
	}
	sh.columns = take(post, sh.value)[:1]
	return sh, nil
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
