package layout

// Common quotas. A column of the posts table names each post's lecturer or room. Its
// limit is in a table of groups, or beside it in the posts table. A table of groups may
// instead list each group's posts.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// hostOf returns the column of lecturers or rooms that a column of limits is about.
func (s *sheet) hostOf(limit *column) *column {
	if given := s.hinted["group"]; len(given) > 0 {
		return given[max(0, slices.Index(s.hinted["group-max"], limit), slices.Index(s.hinted["group-open"], limit))%len(given)]
	}
	for _, c := range s.columns {
		if c != limit && c.filled > 0 && c.has(ofHost|ofGroup) && !c.has(ofMax|ofSize|ofEmail) && slices.ContainsFunc(c.words, func(word string) bool {
			return traitsOf([]string{word})&(ofHost|ofGroup) != 0 && strings.Contains(strings.Join(limit.words, " "), word)
		}) {
			return c
		}
	}
	hosts := slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return c.filled == 0 || !c.has(ofHost) || c.has(ofMax|ofSize|ofEmail) })
	if len(hosts) == 1 && countsPosts(limit) {
		return hosts[0]
	}
	return nil
}

// groupNames returns the column that names the groups in their own table.
func (s *sheet) groupNames() *column {
	if given := first(s.hinted["name"]); given != nil {
		return given
	}
	isName := func(c *column) bool { return c.filled > 0 && !c.has(ofMin|ofMax|ofSize) }
	return cmp.Or(first(s.free(func(c *column) bool { return isName(c) && c.has(ofHost|ofGroup|ofName) })), first(s.free(isName)))
}

// conjunctions turns the word "and" into a comma.
var conjunctions = strings.NewReplacer(" and ", ",", " und ", ",", " et ", ",", " y ", ",")

// members splits a cell that may name several groups or people, as in "Ada; Bo".
func members(cell string, known ...*index) []string {
	if lookUp(known, cell) != unknown {
		return []string{cell}
	}
	names := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(";|\n", r) })
	if len(known) > 0 && len(names) == 1 {
		parts := strings.FieldsFunc(conjunctions.Replace(cell),
			func(r rune) bool { return strings.ContainsRune(",/&+", r) })
		if slices.ContainsFunc(parts, func(part string) bool { return lookUp(known, part) != unknown }) {
			names = parts
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return isNothing(name) && !text.IsDigits(name) || tidy(name) == "" })
}

// linkTo returns the column of s that names the groups of a table, or nil.
func (s *sheet) linkTo(groups *sheet) *column {
	names := groups.groupNames()
	if names == nil {
		return nil
	}
	known := newIndex(names.cells...)
	candidates, best, bestShare := s.hinted["group"], (*column)(nil), 0.0
	if candidates == nil {
		candidates = s.free(func(c *column) bool { return !c.has(ofMin | ofMax | ofSize | ofSections) })
	}
	for _, c := range candidates {
		share := c.share(func(cell string) bool {
			return slices.ContainsFunc(members(cell, known), func(name string) bool { return known.find(name) != unknown })
		})
		alike := c.heading != "" && fold(c.heading) == fold(names.heading) && !c.has(ofName|ofID) || c.has(ofHost|ofGroup)
		if alike && share > 0 {
			share++
		} else if s.hinted["group"] == nil && (c.mostly(isNumber) || c == first(s.free(func(c *column) bool { return c.filled > 0 }))) {
			continue // the posts' own names, or numbers that match by chance
		}
		if share > bestShare {
			best, bestShare = c, share
		}
	}
	return best
}

// reserveHosts takes, for each table of groups, the column of s that refers to it.
func (s *sheet) reserveHosts(groups []*sheet) (hosts []*column) {
	for _, g := range groups {
		hosts = append(hosts, s.linkTo(g))
	}
	return take(hosts...)
}

// readGroups reads every common quota, and says which columns of the posts table have one.
func (r *reader) readGroups(posts *sheet, tables []*sheet, hosts []*column, p postColumns) (said string, err error) {
	limits := slices.Concat(p.hostMax, p.hostOpen)
	for i, s := range tables {
		if err := r.readGroupTable(s, hosts[i]); err != nil {
			return "", err
		}
		if hosts[i] != nil {
			said += fmt.Sprintf(", groups in %v", hosts[i])
		}
	}
	for i, limit := range limits {
		host := posts.hostOf(limit)
		if host == nil {
			return "", posts.errorf("it is not clear whose limit %v is: say so with --posts-column group=COLUMN", limit)
		}
		base, what := len(r.groups), "a limit"
		r.readRepeatedLimit(take(host)[0], limit)
		if i >= len(p.hostMax) {
			what = "the most posts that run"
			for k := range r.groups[base:] {
				g := &r.groups[base+k]
				open := g.Max
				g.Max = bipartite.Unlimited
				limitOpen(g, open)
			}
		}
		said += fmt.Sprintf(", %s for each %v in %v", what, host, limit)
	}
	if given := posts.hinted["group"]; len(given) > 0 && len(tables)+len(limits) == 0 {
		return "", posts.errorf("the groups in %s have no limits: give them with --groups FILE or --posts-column group-max=COLUMN", listColumns(given))
	}
	return said, nil
}

func (r *reader) readRepeatedLimit(host, limit *column) {
	known, base := newIndex(), len(r.groups)
	for post, row := range r.catalogue.rows {
		most := r.count(row, limit, bipartite.Unlimited)
		for _, name := range members(host.of(row)) {
			id := known.find(name)
			if id == unknown {
				id, r.groups = known.add(name), append(r.groups, bipartite.Group{Name: tidy(name), Max: most})
			}
			g := &r.groups[base+id]
			if g.Max == bipartite.Unlimited {
				g.Max = most
			} else if most != bipartite.Unlimited && most != g.Max {
				r.faults.add(row, "the limit of %s is %d here, but %d in an earlier row", quote(name), most, g.Max)
			}
			addMember(g, post)
		}
	}
}

// limitOpen lets at most so many of a group's posts run.
func limitOpen(g *bipartite.Group, most int) {
	switch most {
	case noQuota, bipartite.Unlimited:
	case 0:
		g.Min, g.Max, g.MinOpen = 0, 0, 0
	default:
		g.MaxOpen = most
	}
}

func addMember(g *bipartite.Group, post int) { g.Posts = append(g.Posts, bipartite.PostID(post)) }

// readGroupTable reads a table of groups, to which the column host of the posts table
// refers unless it is nil.
func (r *reader) readGroupTable(s *sheet, host *column) error {
	names := take(s.groupNames())[0]
	open := quotaColumns{
		min: s.one("min-open", func(c *column) bool { return countsPosts(c) && c.has(ofMin) }),
		max: s.one("max-open", func(c *column) bool { return countsPosts(c) && c.mostly(isQuotaCell) }),
	}
	q, err := s.findQuotas(groupsKind)
	unbounded := open == quotaColumns{}
	var listed *column
	if host == nil || s.hinted["posts"] != nil {
		listed = s.one("posts", func(c *column) bool { return c.has(ofPost) || c.mostly(r.catalogue.isList) })
	}
	if err == nil && q.max == nil && q.min == nil && unbounded {
		q, err = s.guessQuotas(groupsKind)
	}
	switch {
	case err != nil:
		return err
	case names == nil || q.max == nil && q.min == nil && unbounded:
		return s.errorf("a table of groups needs their names and their limits: say where with --groups-column name=COLUMN and --groups-column max=COLUMN")
	case host == nil && listed == nil:
		return s.errorf("no column of the posts names these groups, and none here names their posts: say where with --posts-column group=COLUMN or --groups-column posts=COLUMN")
	}
	known, base := newIndex(), len(r.groups)
	for _, row := range s.rows {
		r.readGroup(row, tidy(names.of(row)), q, open, listed, known, base)
	}
	var unlimited tally
	for _, g := range r.groups[base:] {
		if g.Max == bipartite.Unlimited && q.max != nil {
			unlimited.addf("%s", quote(g.Name))
		}
	}
	r.tell(unlimited, s.source+": without a maximum")
	if host != nil {
		r.joinGroups(s, host, known, r.groups[base:])
	}
	r.checkLimits(s, groupsKind, q.min, q.max)
	r.Understood = append(r.Understood, fmt.Sprintf("%s: %s in %v%v%s%s", s.source, text.Count(len(r.groups)-base, "group"), names, q,
		roleList(map[string]*column{"posts": listed, "the fewest posts that run": open.min, "the most posts that run": open.max}), s.unused()))
	return nil
}

func (r *reader) readGroup(row table.Row, name string, q, open quotaColumns, listed *column, known *index, base int) {
	least, most := r.quota(q, row, name)
	if most == noQuota {
		most = bipartite.Unlimited
	}
	fewestOpen, mostOpen := r.quota(open, row, name)
	g := bipartite.Group{Name: name, Min: min(max(least, 0), most), Max: most, MinOpen: max(fewestOpen, 0)}
	limitOpen(&g, mostOpen)
	id := known.find(name)
	switch {
	case name == "":
		r.faults.add(row, "this group has no name")
		return
	case id == unknown:
		id, r.groups = known.add(name), append(r.groups, g)
	case listed == nil || most != bipartite.Unlimited && g.Max != r.groups[base+id].Max || g.MaxOpen != 0 && g.MaxOpen != r.groups[base+id].MaxOpen:
		r.faults.add(row, "the group %s already has a limit in an earlier row", quote(name))
	}
	for _, post := range r.postsIn(row, listed) {
		addMember(&r.groups[base+id], post)
	}
}

// postsIn returns the posts that a cell lists, which may be none.
func (r *reader) postsIn(row table.Row, c *column) (posts []int) {
	cell := c.of(row)
	if isNothing(cell) && !r.catalogue.isPost(cell) {
		return nil
	}
	items := r.catalogue.list(cell)
	if !r.catalogue.fixed() && !r.catalogue.isPost(cell) && r.catalogue.knownShare(items) == 0 {
		items = r.catalogue.split(strings.ReplaceAll(cell, ";", ","), ",")
	}
	for _, it := range items {
		if id, ok := r.post(row, it.name); ok {
			posts = append(posts, id)
		}
	}
	return posts
}

// joinGroups puts each post in the groups that its row names. A name that is missing
// from their table has no limit, unless it looks like a slip for one that is there.
func (r *reader) joinGroups(s *sheet, host *column, known *index, groups []bipartite.Group) {
	var unlimited tally
	missing := map[string]bool{}
	for post, row := range r.catalogue.rows {
		for _, name := range members(host.of(row), known) {
			if id := known.find(name); id >= 0 {
				addMember(&groups[id], post)
			} else if !missing[fold(name)] {
				missing[fold(name)] = true
				if len(missing) <= mostFaults && isSlip(tidy(name), known.names) {
					r.faults.add(row, "there is no group %s in %s%s (if it has no limit, give it a row without one)", quote(name), s.source, suggestion(name, known.names))
				} else {
					unlimited.addf("%s", quote(tidy(name)))
				}
			}
		}
	}
	r.tell(unlimited, "not in "+s.source+", and so without a limit")
}

// isSlip reports whether a name is close to a known one, other than in a number or a
// last letter, as in "Room 12" or "Lab B".
func isSlip(name string, known []string) bool {
	stem := func(s string) []string {
		return slices.DeleteFunc(words(s), func(word string) bool { return len(word) < 3 || text.IsDigits(word) })
	}
	nearest, ok := text.Nearest(name, known)
	return ok && (!slices.Equal(stem(name), stem(nearest)) || slices.Equal(words(name), words(nearest)))
}
