package layout

// The table of mixes: in which posts, who, and how few and how many of them.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// A mixSheet is a table of mixes, with the roles of its columns.
type mixSheet struct {
	*sheet
	quotaColumns
	post, who *column
}

// asMixes returns a sheet as a table of mixes, or nil if its headings are not those.
func asMixes(raw table.Sheet) *mixSheet {
	s, err := newSheet(raw, postsKind, Hints{}, func([]table.Row) (bool, error) { return false, nil })
	if err != nil {
		return nil
	}
	pick := func(test func(*column) bool) *column { return take(first(s.free(test)))[0] }
	m := &mixSheet{sheet: s, who: pick(func(c *column) bool { return oneOf("|who|wer|qui|quién|quien|quiénes|", c.heading) })}
	m.min, m.max = pick(func(c *column) bool { return c.has(ofMin) }), pick(func(c *column) bool { return c.has(ofMax) })
	m.post = pick(func(c *column) bool { return c.has(ofPost) })
	if m.who == nil || m.min == nil && m.max == nil {
		return nil
	}
	return m
}

// findMixes finds the table of mixes, in its own file or in the workbook of choices, and
// returns the other sheets of that workbook.
func (r *reader) findMixes(book []table.Sheet) (rest []table.Sheet, err error) {
	rest = book
	if len(visible(book)) > 1 {
		rest = slices.DeleteFunc(slices.Clone(book), func(raw table.Sheet) bool {
			m := asMixes(raw)
			isMix := m != nil && !raw.Hidden && r.mixSheet == nil && len(m.headings()) > 0
			if isMix {
				r.mixSheet = m
			}
			return isMix
		})
	}
	if r.files.Mix == "" {
		return rest, nil
	}
	r.mixSheet = nil
	if r.files.Mix == "none" {
		return rest, nil
	}
	own, err := r.open(r.files.Mix)
	if err != nil {
		return nil, err
	}
	for _, raw := range visible(own) {
		r.mixSheet = cmp.Or(r.mixSheet, asMixes(raw))
	}
	if r.mixSheet == nil {
		return nil, input.InFile(r.files.Mix, errors.New("a table of mixes has the headings Post, Who, Min and Max, and a row for each rule"))
	}
	return rest, nil
}

// A condition is one part of "Major=law & Year=5-6".
type condition struct{ heading, entry string }

// conditions returns those of a cell under Who, or nil if it lists names.
func conditions(who string) (all []condition) {
	for part := range strings.SplitSeq(who, "&") {
		if heading, entry, found := strings.Cut(part, "="); found {
			all = append(all, condition{tidy(heading), entry})
		} else if len(all) > 0 {
			all[len(all)-1].entry += "&" + part // "Major=R&D"
		}
	}
	return all
}

// headings returns those of the choices that the mixes name. A nil table names none.
func (m *mixSheet) headings() (headings []string) {
	if m == nil {
		return nil
	}
	for _, row := range m.rows {
		for _, c := range conditions(m.who.of(row)) {
			headings = append(headings, c.heading)
		}
	}
	slices.Sort(headings)
	return slices.Compact(headings)
}

// readMixes adds the table's rules to the problem.
func (r *reader) readMixes() {
	m := r.mixSheet
	if m == nil {
		return
	}
	var unmet tally
	for _, row := range m.rows {
		mix := bipartite.Mix{Name: tidy(m.who.of(row))}
		who, err := r.mixed(mix.Name)
		if err != nil {
			r.faults.add(row, "%v", err)
			continue
		}
		least, most := r.quota(m.quotaColumns, row, mix.Name)
		switch {
		case least == noQuota && most == noQuota:
			r.faults.add(row, "this rule has neither a minimum nor a maximum")
		case least > 0 && most == 0:
			r.faults.add(row, "the minimum of %s, %d, is above its maximum, 0", quote(mix.Name), least)
		case most == noQuota:
			most = bipartite.Unlimited
		}
		if len(who) == 0 {
			unmet.addf("%s (row %d)", quote(mix.Name), row.Line)
		}
		mix.Who, mix.Min, mix.Max = who, max(least, 0), most
		if cell := m.post.of(row); !isAll(cell) || r.catalogue.isPost(cell) {
			for _, it := range r.catalogue.list(cell) {
				runs, err := r.runs(it.name)
				if err != nil {
					r.faults.add(row, "%v", err)
				}
				mix.Posts = append(mix.Posts, runs...)
			}
			slices.Sort(mix.Posts)
			mix.Posts = slices.Compact(mix.Posts)
		}
		r.Problem.Mixes = append(r.Problem.Mixes, mix)
	}
	r.Understood = append(r.Understood, fmt.Sprintf("%s: %s for the mix in %v%v%s%s", m.source, text.Count(len(m.rows), "rule"), m.who, m.quotaColumns,
		roleList(map[string]*column{"posts": m.post}), m.unused()))
	r.warn(unmet, m.source+": this rule is about nobody")
}

// mixed returns the applicants that a cell under Who is about.
func (r *reader) mixed(cell string) (who []bipartite.ApplicantID, err error) {
	all := conditions(cell)
	if cell == "" {
		return nil, errors.New("this rule does not say whom it is about: write names, or a column and its entry as in Major=law")
	}
	if all == nil || lookUp(r.applicants, cell) >= 0 {
		return r.applicantsIn(cell)
	}
	for i, cond := range all {
		c := r.choiceSheet.headed(cond.heading)
		if c == nil {
			return nil, fmt.Errorf("the choices have no column %s%s", quote(cond.heading), suggestion(cond.heading, r.Headings))
		}
		in, _ := admitted(cond.entry, r.attribute(c))
		if i > 0 {
			in = slices.DeleteFunc(in, func(id bipartite.ApplicantID) bool { _, found := slices.BinarySearch(who, id); return !found })
		}
		who = in
	}
	return who, nil
}
