package layout

// Columns in which applicants name each other: whom to avoid, and whom to be with.

import (
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// namesPeople reports whether a cell names an applicant, by a name that no post has.
func (r *reader) namesPeople(cell string) bool {
	return slices.ContainsFunc(members(cell, r.applicants...), func(name string) bool {
		return r.someone(name) != unknown && !r.catalogue.isPost(tidy(name))
	})
}

// someone returns the applicant whom another calls by a name, which may be their given
// name or their surname alone.
func (r *reader) someone(name string) int {
	if id := lookUp(r.applicants, name); id != unknown || isNumber(name) {
		return id
	}
	if r.shortNames == nil {
		r.shortNames = map[string]int{}
		for id, p := range r.people {
			if said := words(p.Name); len(said) > 1 {
				enter(r.shortNames, said[0], id)
				enter(r.shortNames, said[len(said)-1], id)
				enter(r.shortNames, said[len(said)-1]+" "+said[0], id)
			}
		}
	}
	if id, ok := r.shortNames[strings.Join(words(name), " ")]; ok {
		return id
	}
	return unknown
}

// findPeopleColumns takes the columns that name other applicants, once those are known.
func (r *reader) findPeopleColumns(s *sheet, c *ruleColumns) {
	c.avoid = s.all("avoid", func(c *column) bool {
		return c.has(ofRefusal|ofApart) && !c.has(ofRemark) && c.share(r.namesPeople) > 0
	})
	_, given := s.hinted["avoid"]
	c.forbid = slices.DeleteFunc(slices.Clone(c.forbid), func(f *column) bool {
		if s.isHinted(f) || f.share(r.namesPeople) == 0 {
			return false
		}
		if !given {
			c.avoid = append(c.avoid, f)
		}
		return true
	})
	for _, f := range c.forbid {
		if !r.catalogue.fixed() && !s.isHinted(f) && !f.has(ofPost) && f.share(r.catalogue.isList) == 0 && f.share(func(cell string) bool { return !isNothing(cell) }) > 0 {
			r.Notes.Warnf("%s: %v is taken to rule out posts, though it names none that anyone chose (--column forbid=%s confirms it, and --column ignore=%[3]s leaves it out)", s.source, f, f.ref)
		}
	}
	c.partner = s.all("partner", func(c *column) bool {
		return c.has(ofPartner) && !c.has(ofRefusal|ofApart|ofRemark|ofOutcome) && c.share(r.namesPeople) > 0
	})
}

// eachNamed calls visit for each name that an applicant has in some columns.
func (r *reader) eachNamed(columns []*column, visit func(id int, row table.Row, name string)) {
	known := slices.Concat(r.applicants, r.catalogue.keys)
	for id, p := range r.people {
		for _, c := range columns {
			for i, row := range p.rows {
				cell := c.of(row)
				if isAlone(cell) || i > 0 && cell == c.of(p.rows[i-1]) {
					continue
				}
				names := members(cell, known...)
				if len(names) == 1 && lookUp(known, cell) == unknown && r.someone(cell) == unknown {
					names = strings.Split(conjunctions.Replace(cell), ",")
				}
				for _, name := range names {
					visit(id, row, tidy(name))
				}
			}
		}
	}
}

// stranger describes a name that gives no one applicant.
func (r *reader) stranger(t *tally, row table.Row, name string) {
	switch {
	case r.someone(name) == ambiguous:
		t.addf("%s (row %d; there are several)", quote(name), row.Line)
	case len(t.cases) < mostNamed:
		t.addf("%s (row %d%s)", quote(name), row.Line, suggestion(name, r.applicants[0].names))
	default:
		t.addf("%s", quote(name))
	}
}

// apart returns the rule that no two of some applicants are together.
func (r *reader) apart(who ...bipartite.ApplicantID) bipartite.Mix {
	var names []string
	for _, id := range who {
		names = append(names, r.people[id].Name)
	}
	return bipartite.Mix{Name: text.List(names, 5) + " apart", Who: who, Max: 1}
}

// readAvoided keeps each applicant apart from those they name. The posts that they name
// beside them are ruled out.
func (r *reader) readAvoided(s *sheet, columns []*column) {
	var strangers tally
	seen := map[[2]int]bool{}
	r.eachNamed(columns, func(id int, row table.Row, name string) {
		post, other := r.catalogue.find(name), r.someone(name)
		pair := [2]int{min(id, other), max(id, other)}
		switch {
		case post >= 0 && (other == unknown || s.hinted["avoid"] == nil):
			r.people[id].Forbidden = append(r.people[id].Forbidden, bipartite.PostID(post))
		case other < 0:
			r.stranger(&strangers, row, name)
		case other != id && !seen[pair]:
			seen[pair] = true
			r.mixes = append(r.mixes, r.apart(bipartite.ApplicantID(pair[0]), bipartite.ApplicantID(pair[1])))
		}
	})
	r.warn(strangers, s.source+": not avoided, since it names no one applicant or post")
}

// readPartners makes a team of those who name each other, with the teams that they are in.
func (r *reader) readPartners(s *sheet, columns []*column) {
	var strangers, unreturned tally
	var wishes [][2]int32
	wished := map[[2]int32]bool{}
	r.eachNamed(columns, func(id int, row table.Row, name string) {
		if other := r.someone(name); other < 0 {
			r.stranger(&strangers, row, name)
		} else if wish := [2]int32{int32(id), int32(other)}; other != id && !wished[wish] {
			wished[wish], wishes = true, append(wishes, wish)
		}
	})
	r.warn(strangers, s.source+": no partner, since it names no one applicant")
	if len(wishes) == 0 {
		return
	}
	teams, firstOf := unionfind.New[int32](len(r.people)), map[string]int32{}
	for id, p := range r.people {
		if other, seen := firstOf[p.Team]; seen && p.Team != "" {
			teams.Union(int32(id), other)
		}
		firstOf[p.Team] = int32(id)
	}
	for _, wish := range wishes {
		if wished[[2]int32{wish[1], wish[0]}] {
			teams.Union(wish[0], wish[1])
		}
	}
	for _, wish := range wishes {
		if teams.Find(wish[0]) != teams.Find(wish[1]) {
			unreturned.addf("%s named %s", r.people[wish[0]].Name, r.people[wish[1]].Name)
		}
	}
	r.tell(unreturned, s.source+": not kept together, since the wish is not returned")
	members := map[int32][]*person{}
	for id, p := range r.people {
		root := teams.Find(int32(id))
		members[root] = append(members[root], p)
	}
	for _, team := range members {
		nameTeam(team)
	}
}

// nameTeam gives several people one team: the first that any of them has, or else one
// named after them. The order of their rows plays no part.
func nameTeam(team []*person) {
	var names, teams []string
	for _, p := range team {
		names, teams = append(names, p.Name), append(teams, p.Team)
	}
	teams = slices.DeleteFunc(teams, func(name string) bool { return name == "" })
	slices.Sort(names)
	name := ""
	switch {
	case len(teams) > 0:
		name = slices.Min(teams)
	case len(team) == 2:
		name = names[0] + " & " + names[1]
	case len(team) > 2:
		name = names[0] + " & co"
	}
	for _, p := range team {
		p.Team = name
	}
}

// pointOutPartners notes a column that names other applicants, and has no role.
func (r *reader) pointOutPartners(s *sheet) {
	for _, c := range s.free(func(c *column) bool { return c.filled > 0 && !c.cited && !c.mostly(isNumber) }) {
		namesAnother := 0
		for id, p := range r.people[:min(len(r.people), sampleSize)] {
			name, _, _ := strings.Cut(c.of(p.rows[0]), ",")
			if other := lookUp(r.applicants, name); other >= 0 && other != id {
				namesAnother++
			}
		}
		if 2*namesAnother > len(c.cells) {
			r.Notes.Notef("%s: %v names other applicants, but keeps nobody together (--column partner=%s) or apart (--column avoid=%[3]s)", s.source, c, c.ref)
		}
	}
}
