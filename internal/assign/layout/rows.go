package layout

// The layout with a row for each choice: an applicant, a post, and perhaps its value.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
)

// asRows looks for a column of posts, and beside it one of ranks or scores.
func (r *reader) asRows(s *sheet) *shape {
	_, hasChoices := s.hinted["choices"]
	sh := &shape{layout: Rows, value: cmp.Or(first(s.hinted["rank"]), first(s.hinted["score"]))}
	forced := r.opts.Layout == Rows || sh.value != nil || s.hinted["post"] != nil
	if !forced && (hasChoices || slices.ContainsFunc(s.columns, func(c *column) bool { return !c.used && c.sure && c.has(ofChoice|ofPost) })) {
		return nil
	}
	post := cmp.Or(first(s.hinted["post"]), first(s.hinted["choices"]), r.postColumn(s))
	if post == nil || !forced && (post.share(r.catalogue.isLongList) > 0.2 || !r.catalogue.fixed() && listSeparator(post) != "" && post.has(ofChoice)) {
		return nil
	}
	repeats := s.repeatsAnother(post)
	_, noRank := s.hinted["rank"]
	if _, noScore := s.hinted["score"]; !noRank && !noScore {
		values := r.valueColumns(s, post, repeats || forced)
		if len(values) > 1 {
			sh.question = s.undecided("%s could each say how good a choice is: say which, as in --column rank=%s or --column score=%s",
				listColumns(values), values[0].ref, values[1].ref)
		}
		sh.value = first(values)
	}
	if !forced && sh.value == nil && (!repeats || s.timeColumn() != nil) {
		return nil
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
	if sh.values == "" && sh.value != nil && slices.ContainsFunc(s.columns, func(c *column) bool { return c.has(ofRefusal) && c.filled > 0 && c.mostly(isConflict) }) {
		sh.values = eitherWay // beside conflicts, preferences are often bids
	}
	// Posts down the side of a matrix are all different, and the numbers beside them recur.
	repeats = repeats && (post.distinct() < post.filled || slices.ContainsFunc(s.peopleColumns(post), func(c *column) bool {
		return c.traits != 0 &&
			!isGivenName(c.heading) || !c.mostly(r.isValue)
	}))
	sh.columns = take(post, sh.value)[:1]
	sh.support = fair.when(post.has(ofPost|ofChoice)) + fair.when(r.holdsPosts(post)) + fair.when(sh.value != nil && sh.value.has(ofRank|ofScore|ofChoice)) +
		strong.when(repeats) - fair.when(!repeats && unknownWord(post) != "" && post.mostly(r.isValue)) + grave.when(forced)
	return sh
}

// postColumn returns the column that is most likely to hold the post of each row.
func (r *reader) postColumn(s *sheet) (best *column) {
	bestMerit := 0.0
	for _, c := range s.free(func(c *column) bool {
		return c.filled > 0 && !aboutPerson(c) && !asideFromChoices(c) && !isLimit(c) && !strings.HasSuffix(c.heading, "]") && !c.has(ofHost|ofScore) &&
			(c.index > 0 || !c.has(ofApplicant))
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
	if best != nil || r.catalogue.fixed() {
		return best
	}
	// With nothing else to go by, the post and its value are the two columns that are left,
	// or the two that differ between a person's rows.
	rest := s.free(func(c *column) bool { return c.index > 0 && !aboutPerson(c) })
	if len(rest) > 2 && len(rest) <= columnSample && s.repeatsAnother(nil) {
		people := s.peopleColumns(nil)
		rest = slices.DeleteFunc(rest, func(c *column) bool { return s.determines(people, c) })
	}
	if len(rest) == 2 && rest[1].mostly(r.isValue) && (!rest[0].mostly(r.isValue) || r.opts.Layout == Rows || rest[1].has(ofRank|ofScore) && rest[0].traits == 0) {
		return rest[0]
	}
	return nil
}

// valueColumns returns the columns that may hold a row's rank or score. One without a
// telling heading counts only if applicants have several rows.
func (r *reader) valueColumns(s *sheet, post *column, repeats bool) []*column {
	person := s.peopleColumns(post)
	named := s.free(func(c *column) bool {
		labels := c.filled > 0 && c.distinct() <= 8 && !r.holdsPosts(c) && (c.has(ofScore) || repeats && !post.has(ofChoice))
		return c != post && c.has(ofRank|ofScore|ofChoice) && !c.has(ofMeasure|ofRemark|ofOutcome|ofID) && !r.holdsPosts(c) && (c.mostly(r.isValue) || labels) &&
			(repeats || c.has(ofScore|ofRank) || !post.has(ofChoice) && !c.mostly(r.catalogue.isPost))
	})
	if len(named) == 0 && repeats {
		named = s.free(func(c *column) bool { return c != post && c.index > 0 && c.traits == 0 && c.share(r.isValue) > 0.9 })
	}
	// A number that never differs between a person's rows is the person's own.
	varying := slices.DeleteFunc(slices.Clone(named), func(c *column) bool { return s.determines(person, c) })
	if len(varying) > 0 {
		return varying
	}
	return named
}

// determines reports whether rows that agree in some columns agree in another too.
func (s *sheet) determines(columns []*column, other *column) bool {
	seen := map[string]string{}
	for _, row := range s.rows[:min(len(s.rows), sampleSize)] {
		key, cell := keyIn(columns, row), fold(other.of(row))
		if earlier, ok := seen[key]; ok && earlier != cell {
			return false
		}
		seen[key] = cell
	}
	return true
}

func keyIn(columns []*column, row table.Row) (key string) {
	for _, c := range columns {
		key += fold(c.of(row)) + "\x00"
	}
	return key
}

// peopleColumns returns the columns that seem to say whose a row is.
func (s *sheet) peopleColumns(post *column) []*column {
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
	return people
}

// repeatsAnother reports whether applicants have several rows. The rows may be in the
// order of the posts, so it looks at them all.
func (s *sheet) repeatsAnother(post *column) bool {
	people, seen := s.peopleColumns(post), map[string]bool{}
	for _, row := range s.rows {
		seen[keyIn(people, row)] = true
	}
	return 10*len(seen) <= 8*len(s.rows)
}
