package layout

// Teams, places, pins and the other rules in the applicants' columns.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
)

// ruleColumns are the columns about an applicant other than their name and choices.
type ruleColumns struct {
	team, places, minPlaces, must, pin *column
	forbid                             []*column
	avoid, partner                     []*column // that name other applicants
	conflict                           *column   // in a row for each choice: whether that row's post is ruled out
}

func (r *reader) findRuleColumns(s *sheet, sh *shape) (c ruleColumns) {
	holdsPosts := func(c *column) bool {
		return c.mostly(r.catalogue.isList) || !r.catalogue.fixed() && c.has(ofPost) && !c.mostly(isTruth)
	}
	counts := func(c *column) bool {
		return aboutSize(c) && !c.has(ofTeam|ofGroup|ofHost|ofAccount) && c.share(isWhole) > 0.8 && (!c.has(ofApplicant) || c.has(ofPost|ofSize)) && countsPlaces(c)
	}
	if sh.layout == Rows {
		c.conflict = s.one("conflict", func(c *column) bool {
			return c.has(ofRefusal) && !c.has(ofRemark|ofRelative) && (c.share(isTruth) == 1 || !r.holdsPosts(c) &&
				!s.determines(s.peopleColumns(sh.columns[0]), c) || c.mostly(isConflict))
		})
	}
	c.team = s.one("team", func(c *column) bool {
		saysYes := c.mostly(isTick)
		return c.has(ofTeam) && !c.has(ofSize|ofRemark|ofAmount|ofChoice|ofOutcome|ofHost) && !saysYes || c.has(ofTeam) && c.has(ofID) && !saysYes
	})
	c.minPlaces = s.one("min-places", func(c *column) bool { return c.has(ofMin) && counts(c) })
	c.places = s.one("places", func(c *column) bool {
		return (c.has(ofSize|ofMax) || c.has(ofAmount) && (c.has(ofPost) || !c.has(ofID|ofName))) && counts(c)
	})
	c.must = s.one("must", func(c *column) bool { return c.has(ofMust) && len(c.words) <= 4 && c.share(isTruth) > 0.8 })
	c.pin = s.one("pin", func(c *column) bool {
		return c.has(ofPin) && (holdsPosts(c) || !r.catalogue.fixed() && !c.mostly(isTruth) && !c.mostly(isNumber))
	})
	c.forbid = s.all("forbid", func(c *column) bool {
		return c.has(ofRefusal) && !c.has(ofRemark|ofRelative) && (holdsPosts(c) || !r.catalogue.fixed() && len(c.words) == 1 && !c.mostly(isTruth))
	})
	return c
}

func (c ruleColumns) String() string {
	return roleList(map[string]*column{
		"whom to avoid": first(c.avoid), "partners": first(c.partner),
		"teams": c.team, "places": c.places, "fewest places": c.minPlaces, "who must be placed": c.must, "pins": c.pin, "posts ruled out": first(c.forbid), "conflicts": c.conflict,
	})
}

// teamByContent returns a column headed "group" if those who share a group also share
// their choices. It may as well be a class or a tutorial, so otherwise it only says so.
func (r *reader) teamByContent(s *sheet) *column {
	c := first(s.free(func(c *column) bool {
		return c.has(ofGroup) && !c.has(ofSize|ofMeasure|ofClass|ofOutcome) && c.filled > 0
	}))
	if _, given := s.hinted["team"]; given || c == nil {
		return nil
	}
	firstOf, shared, alike := map[string]*person{}, false, true
	for _, p := range r.people {
		name := fold(c.of(p.rows[0]))
		if other := firstOf[name]; other != nil && !isNothing(name) {
			shared, alike = true, alike && slices.Equal(other.Choices, p.Choices)
		}
		firstOf[name] = p
	}
	if shared && alike && slices.ContainsFunc(r.people, func(p *person) bool { return len(p.Choices) > 1 }) {
		return take(c)[0]
	}
	if shared {
		r.Notes.Notef("%s: those who share a %v are not kept together; --column team=%s would keep them so", s.source, c, c.ref)
	}
	return nil
}

// stated returns the row of a person that fills a column, and records a fault if another
// fills it differently.
func (r *reader) stated(p *person, c *column) table.Row {
	found := p.rows[0]
	for _, row := range p.rows[1:] {
		if c.of(found) == "" {
			found = row
		} else if c.of(row) != "" && fold(c.of(row)) != fold(c.of(found)) {
			r.faults.add(row, "%s has %s under %v here, but %s in row %d", quote(p.Name), quote(c.of(row)), c, quote(c.of(found)), found.Line)
		}
	}
	return found
}

func (r *reader) readRules(s *sheet, c ruleColumns) {
	teams, together := newIndex(), false
	for _, p := range r.people {
		places := r.count(r.stated(p, c.places), c.places, noQuota)
		p.Places, p.MinPlaces = max(places, 0), r.count(r.stated(p, c.minPlaces), c.minPlaces, noQuota)
		if r.flag(r.stated(p, c.must), c.must) {
			p.MinPlaces = max(p.MinPlaces, r.opts.MinPlaces, 1)
		}
		if places == 0 {
			r.faults.add(p.rows[0], "%s has 0 under %v: remove the row, or empty its choices", quote(p.Name), c.places)
		}
		for _, row := range p.rows {
			p.Pinned = appendPosts(p.Pinned, r.postsIn(row, c.pin))
			for _, column := range c.forbid {
				p.Forbidden = appendPosts(p.Forbidden, r.postsIn(row, column))
			}
		}
		if name := c.team.of(r.stated(p, c.team)); !isNothing(name) && !isAlone(name) {
			id := teams.find(name)
			together = together || id != unknown
			if id == unknown {
				id = teams.add(name)
			}
			p.Team = teams.names[id]
		}
	}
	if c.team != nil && !together {
		r.Notes.Notef("%s: no two applicants have the same %v, so nobody is kept together", s.source, c.team)
	}
	r.readAvoided(s, c.avoid)
	r.readPartners(s, c.partner)
	firstOf := map[string]*person{}
	for _, p := range r.people {
		other := cmp.Or(firstOf[p.Team], p)
		firstOf[p.Team] = other
		if p.Team != "" && cmp.Or(other.Places, r.places(), 1) != cmp.Or(p.Places, r.places(), 1) {
			r.faults.add(p.rows[0], "%s and %s are one team, but have different numbers of places", quote(other.Name), quote(p.Name))
		}
	}
}

func isAlone(cell string) bool {
	return oneOf("|solo|alone|individual|nobody|no one|allein|einzeln|niemand|seul|seule|sola|", cell)
}

func appendPosts(posts []bipartite.PostID, more []int) []bipartite.PostID {
	for _, id := range more {
		posts = append(posts, bipartite.PostID(id))
	}
	return posts
}
