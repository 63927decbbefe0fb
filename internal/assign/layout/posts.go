package layout

// The table of posts: their names, quotas and sections, and which must or must not run.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// noQuota stands for a minimum or maximum that no table gives.
const noQuota = -1

// quotaColumns are the columns of a table of posts or groups that bound a size.
type quotaColumns struct{ min, max *column }

// aboutSize reports whether a heading with "min" or "max" is about a number of people.
func aboutSize(c *column) bool {
	return !c.has(ofMeasure|ofTime|ofScore|ofOutcome) && (!c.has(ofClass) || c.has(ofSize|ofApplicant))
}

// findQuotas takes the columns of the minimum and the maximum.
func (s *sheet) findQuotas(k kind) (q quotaColumns, err error) {
	pick := func(role string, tests ...func(*column) bool) *column {
		if given, ok := s.hinted[role]; ok {
			return first(given)
		}
		for _, test := range tests {
			found := s.free(func(c *column) bool {
				return aboutSize(c) && test(c) && (c.filled == 0 || c.share(isQuotaCell) > 0 || c.share(isMinimum) > 0 || len(c.words) == 1)
			})
			if filled := slices.DeleteFunc(slices.Clone(found), func(c *column) bool { return c.filled == 0 }); len(filled) > 0 {
				found = filled
			}
			if len(found) > 1 && err == nil {
				err = s.errorf("%s could each be the %simum: say which with %s %s=%s", listColumns(found), role, k.flag("column"), role, letters(found[:1]))
			}
			if len(found) > 0 {
				return take(found[0])[0]
			}
		}
		return nil
	}
	q.min = pick("min", func(c *column) bool { return c.has(ofMin) && (!c.has(ofMax) || c.mostly(isWhole)) })
	q.max = pick("max", func(c *column) bool { return c.has(ofMax) }, func(c *column) bool { return c.has(ofSize) },
		func(c *column) bool {
			return c.has(ofApplicant|ofAmount) && !c.has(ofChoice) && (c.has(ofApplicant) || !c.has(ofID|ofName)) && c.mostly(isQuotaCell)
		})
	return q, err
}

// guessQuotas takes one column of counts as the maximum, or two as the minimum and the
// maximum, where the headings name neither.
func (s *sheet) guessQuotas(k kind) (q quotaColumns, err error) {
	counts := s.free(func(c *column) bool { return c.traits == 0 && c.share(isQuotaCell) > 0.8 })
	below := func(a, b *column) bool {
		return !slices.ContainsFunc(s.rows, func(row table.Row) bool {
			x, okX := whole(a.of(row))
			y, okY := whole(b.of(row))
			return okX && okY && x > y
		})
	}
	switch {
	case len(counts) == 1:
		q.max = counts[0]
	case len(counts) == 2 && below(counts[0], counts[1]):
		q = quotaColumns{counts[0], counts[1]}
	case len(counts) == 2 && below(counts[1], counts[0]):
		q = quotaColumns{counts[1], counts[0]}
	case len(counts) > 1:
		err = s.errorf("it is not clear which of %s holds the maximum: say so with %s max=%s", listColumns(counts), k.flag("column"), letters(counts[:1]))
	}
	take(q.min, q.max)
	return q, err
}

func (q quotaColumns) String() (said string) {
	if q.min != nil {
		said += ", minimum in " + q.min.String()
	}
	if q.max != nil {
		said += ", maximum in " + q.max.String()
	}
	return said
}

// flag reads yes or no from a column that may be nil.
func (r *reader) flag(row table.Row, c *column) bool {
	yes, ok := truth(c.of(row))
	if !ok {
		r.faults.addOnce(row, "flag "+c.of(row), func() string { return fmt.Sprintf("%s under %v is neither yes nor no", quote(c.of(row)), c) })
	}
	return yes
}

// postColumns are the roles in a table of posts.
type postColumns struct {
	quotaColumns
	names                      []*column
	sections, required, closed *column
	periods                    []*column
	section                    *column   // tells the rows of one name apart
	hostOpen                   []*column // how many of a lecturer's or room's posts may run
	hostMax                    []*column // limits of a lecturer or room, repeated in its posts' rows
}

func (s *sheet) findPostColumns() (p postColumns, err error) {
	p.periods = s.periodColumns()
	p.hostOpen = s.all("group-open", func(c *column) bool {
		host := s.hostOf(c)
		return c.has(ofMax) && countsPosts(c) && c.mostly(isQuotaCell) && host != nil && host != s.corner() &&
			len(s.free(func(c *column) bool { return c.has(ofPost) && mayNamePosts(c) })) > 0
	})
	p.hostMax = s.all("group-max", func(c *column) bool {
		return (c.has(ofHost) && c.has(ofMax|ofSize) || c.has(ofGroup) && c.has(ofMax) && len(c.words) == 2) && !c.has(ofMin) && c.mostly(isQuotaCell) && s.hostOf(c) != nil
	})
	p.sections = s.one("sections", func(c *column) bool {
		return c.has(ofSections) && !c.has(ofSize|ofApplicant|ofMin) && c.mostly(isWhole)
	})
	p.required = s.one("required", func(c *column) bool {
		return c.has(ofMust) && !c.has(ofApplicant|ofMin) && len(c.words) <= 3 && c.mostly(isTruth)
	})
	p.closed = s.one("closed", func(c *column) bool { return c.has(ofClosed) && c.mostly(isTruth) })
	p.quotaColumns, err = s.findQuotas(postsKind)
	if err != nil {
		return p, err
	}
	if _, given := s.hinted["max"]; p.max == nil && !given && len(p.hostMax) == 1 && s.hinted["group-max"] == nil && s.hostOf(p.hostMax[0]).distinct() == len(s.rows) {
		p.max, p.hostMax = p.hostMax[0], nil
	}
	p.section = s.sectionColumn(p.periods)
	p.names = s.findNames(slices.DeleteFunc(append(slices.Clone(p.periods), p.section), func(c *column) bool { return c == nil }))
	if _, given := s.hinted["max"]; p.max == nil && p.min == nil && !given {
		p.quotaColumns, err = s.guessQuotas(postsKind)
	}
	if len(p.names) == 0 {
		err = s.errorf("found no column that names the posts: say which with --posts-column name=COLUMN")
	}
	return p, err
}

func mayNamePosts(c *column) bool {
	return c.filled > 0 && c.has(ofPost|ofName|ofID|ofTitle|ofChoice) && !c.has(ofHost|ofRemark|ofMeasure|ofGroup|ofTime|ofEmail|ofApplicant) && !isLimit(c)
}

// findNames takes the columns by which a post may be known: its number, its title, and
// any other text without a known heading that differs from row to row. A name may recur
// in rows that the columns of their runs tell apart.
func (s *sheet) findNames(runs []*column) []*column {
	names := s.all("name", func(c *column) bool {
		return mayNamePosts(c) && (2*c.distinct() > c.filled || len(runs) > 0 && s.isKey(append([]*column{c}, runs...)))
	})
	if _, given := s.hinted["name"]; given {
		return names
	}
	if len(names) == 0 {
		names = take(first(s.free(func(c *column) bool { return 2*c.filled > len(s.rows) })))
		names = slices.DeleteFunc(names, func(c *column) bool { return c == nil })
	}
	if !slices.ContainsFunc(names, func(c *column) bool { return c.has(ofName | ofTitle) }) {
		if title := s.one("", func(c *column) bool {
			return c.traits == 0 && (c.distinct() == len(s.rows) || len(runs) > 0 && len(names) > 0 && c.distinct() == names[0].distinct()) && !c.mostly(isQuotaCell)
		}); title != nil {
			names = append(names, title)
		}
	}
	return names
}

// whereElse returns the end of a message about a name that is no post's, if it stands in
// a column of the table of posts that is not used. A nil table has none.
func (s *sheet) whereElse(name string) string {
	if s == nil {
		return ""
	}
	for _, c := range s.free(func(c *column) bool {
		return !c.has(ofMeasure) && slices.ContainsFunc(c.cells, func(cell string) bool { return fold(cell) == fold(name) })
	}) {
		flags := "--posts-column name=" + c.ref
		if c.distinct() < len(c.cells) {
			i := slices.IndexFunc(s.columns, func(other *column) bool {
				return other != c && !other.has(ofMin|ofMax|ofSize) && s.isKey([]*column{c, other})
			})
			if i < 0 {
				continue
			}
			flags += " --posts-column section=" + s.columns[i].ref
		}
		return fmt.Sprintf(" (if the choices go by %v, say %s)", c, flags)
	}
	return ""
}

// readPosts fills the catalogue from a table.
func (r *reader) readPosts(s *sheet, groups []*sheet) error {
	hosts := s.reserveHosts(groups)
	for _, e := range r.opts.Eligible {
		if _, heading := eligibleHeadings(e); s.cite(heading) == nil {
			return s.lacks("--eligible", heading)
		}
	}
	p, err := s.findPostColumns()
	if err != nil {
		return err
	}
	c := r.catalogue
	c.source, c.keys = s.source, nil
	for i, column := range p.names {
		c.keys = append(c.keys, newIndex())
		c.keys[i].isCode = column.has(ofID)
	}
	firstRow, periods := map[string]int{}, r.readPeriods(s, p.periods)
	var joins [][]string
	for i, row := range s.rows {
		this := run{periods[i], tidy(p.section.of(row))}
		var names []string
		for _, column := range p.names {
			names = append(names, tidy(column.of(row)))
		}
		name, whole := cmp.Or(names...), strings.Join(names, "\x00")+fmt.Sprint(this)
		if name == "" {
			if filled(row) > 1 || row.Line != s.rows[len(s.rows)-1].Line {
				r.faults.add(row, "this post has no name under %s", listColumns(p.names))
			}
			continue
		}
		if line, twice := firstRow[whole]; twice {
			r.faults.add(row, "the post %s is already in row %d; to run it twice, give it 2 in a column called sections, or each row its own period", quote(name), line)
			continue
		}
		firstRow[whole] = row.Line
		for i, key := range c.keys {
			key.add(names[i])
		}
		cells := append([]string{identity{names: p.periods}.name(row)}, row.Cells[:min(len(row.Cells), 12)]...)
		joins = append(joins, c.join(len(c.posts), names[:min(len(names), 4)], cells))
		post := bipartite.Post{Sections: r.count(row, p.sections, noQuota), Required: r.flag(row, p.required), Closed: r.flag(row, p.closed)}
		post.Min, post.Max = r.quota(p.quotaColumns, row, name)
		post.Closed = post.Closed || post.Sections == 0
		c.posts, c.rows, c.runs = append(c.posts, post), append(c.rows, row), append(c.runs, this)
	}
	if len(p.periods) > 0 || p.section != nil {
		c.shareNames(joins)
	}
	said := fmt.Sprintf("%s: %s in %s%v", s.source, text.Count(len(c.posts), "post"), listColumns(p.names), p.quotaColumns)
	said += roleList(map[string]*column{"sections": p.sections, "must run": p.required, "kept closed": p.closed, "a row for each section": p.section})
	if len(p.periods) > 0 {
		said += fmt.Sprintf(", %s in %s", text.Count(len(c.periods.names), "period"), listColumns(p.periods))
	}
	r.postSheet, r.hasMaxColumn = s, p.max != nil
	limited, err := r.readGroups(s, groups, hosts, p)
	r.checkLimits(s, postsKind, append(p.hostMax, p.min, p.max)...)
	r.Understood = slices.Insert(r.Understood, 0, said+limited+s.unused())
	return err
}

// roleList words the roles that have a column, in the order of the columns.
func roleList(roles map[string]*column) (said string) {
	maps.DeleteFunc(roles, func(_ string, c *column) bool { return c == nil })
	for _, role := range slices.SortedFunc(maps.Keys(roles), func(a, b string) int { return cmp.Or(roles[a].index-roles[b].index, cmp.Compare(a, b)) }) {
		said += fmt.Sprintf(", %s in %v", role, roles[role])
	}
	return said
}
