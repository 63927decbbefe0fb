package layout

// Teams, places, pins and the other rules: from the applicants' columns, and from flags.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// ruleColumns are the columns about an applicant other than their name and choices.
type ruleColumns struct {
	team, places, minPlaces, must, pin *column
	forbid                             []*column
	conflict                           *column // in a row for each choice: whether that row's post is ruled out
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
			return c.has(ofRefusal) && !c.has(ofRemark|ofRelative) && (c.share(isTruth) == 1 || !r.holdsPosts(c) && !s.determines(s.peopleColumns(sh.columns[0]), c) || c.mostly(isConflict))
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
	teams, firstOf, together := newIndex(), map[int]*person{}, false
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
		row := r.stated(p, c.team)
		if name := c.team.of(row); !isNothing(name) && !oneOf("|solo|alone|individual|allein|einzeln|seul|seule|sola|", name) {
			id := teams.find(name)
			if id == unknown {
				id = teams.add(name)
				firstOf[id] = p
			}
			if p.Team, together = teams.names[id], together || firstOf[id] != p; cmp.Or(firstOf[id].Places, r.opts.Places, 1) != cmp.Or(p.Places, r.opts.Places, 1) {
				r.faults.add(row, "%s and %s are one team, but have different numbers of places", quote(firstOf[id].Name), quote(p.Name))
			}
		}
	}
	if c.team != nil && !together {
		r.Notes.Notef("%s: no two applicants have the same %v, so nobody is kept together", s.source, c.team)
	}
}

func appendPosts(posts []bipartite.PostID, more []int) []bipartite.PostID {
	for _, id := range more {
		posts = append(posts, bipartite.PostID(id))
	}
	return posts
}

// Applicant returns the applicant with a name, number or address.
func (in *Input) Applicant(name string) (bipartite.ApplicantID, error) {
	switch id := lookUp(in.applicants, name); id {
	case unknown:
		return 0, fmt.Errorf("there is no applicant %s%s", quote(name), suggestion(name, allNames(in.applicants)))
	case ambiguous:
		namesakes := slices.DeleteFunc(allNames(in.applicants[:1]), func(full string) bool { return !strings.HasPrefix(fold(full), fold(name)) })
		return 0, fmt.Errorf("more than one applicant is called %s: %s", quote(name), text.List(namesakes, 5))
	default:
		return bipartite.ApplicantID(id), nil
	}
}

// Post returns the post with a name or number.
func (in *Input) Post(name string) (bipartite.PostID, error) {
	id := in.catalogue.find(name)
	if id < 0 || in.postIDs[id] < 0 {
		return 0, errors.New(in.catalogue.complaint(name))
	}
	return in.postIDs[id], nil
}

// Unknown returns the error for a name that is neither one applicant's nor one post's.
func (in *Input) Unknown(name string) error {
	_, errApplicant := in.Applicant(name)
	_, errPost := in.Post(name)
	switch {
	case lookUp(in.applicants, name) == ambiguous:
		return errApplicant
	case in.catalogue.find(name) == ambiguous:
		return errPost
	}
	return fmt.Errorf("there is no applicant or post %s%s", quote(name), suggestion(name, allNames(slices.Concat(in.applicants, in.catalogue.keys))))
}

// flagError blames a flag for a name that was not found. Names may hold commas, so a
// flag takes no list.
func flagError(flag, value string, err error) error {
	if strings.Contains(value, ",") {
		return fmt.Errorf("%s: %w (for several, repeat the flag)", flag, err)
	}
	return fmt.Errorf("%s: %w", flag, err)
}

// pair reads APPLICANT=POST. Either name may hold an equals sign of its own.
func (in *Input) pair(flag, s string) (a *bipartite.Applicant, post bipartite.PostID, err error) {
	err = usagef("%s %s: write APPLICANT=POST", flag, quote(s))
	for i := len(s) - 1; i >= 0; i-- {
		if s[i] != '=' {
			continue
		}
		id, errApplicant := in.Applicant(s[:i])
		post, errPost := in.Post(s[i+1:])
		if errApplicant == nil && errPost == nil {
			return &in.Problem.Applicants[id], post, nil
		}
		err = flagError(flag, s, cmp.Or(errApplicant, errPost))
	}
	return nil, 0, err
}

// applyRules applies the flags that name applicants and posts.
func (r *reader) applyRules() error {
	var errs []error
	pairs := func(flag string, all []string, list func(*bipartite.Applicant) *[]bipartite.PostID) {
		for _, s := range all {
			a, post, err := r.pair(flag, s)
			if errs = append(errs, err); err == nil && !slices.Contains(*list(a), post) {
				*list(a) = append(*list(a), post)
			}
		}
	}
	posts := func(flag string, names []string, set func(*bipartite.Post)) {
		for _, name := range names {
			if id, err := r.Post(name); err != nil {
				errs = append(errs, flagError(flag, name, err))
			} else {
				set(&r.Problem.Posts[id])
			}
		}
	}
	pairs("--pin", r.opts.Pin, func(a *bipartite.Applicant) *[]bipartite.PostID { return &a.Pinned })
	pairs("--forbid", r.opts.Forbid, func(a *bipartite.Applicant) *[]bipartite.PostID { return &a.Forbidden })
	// A flag overrules the table, but not the other flag.
	posts("--open", r.opts.Open, func(p *bipartite.Post) { p.Closed = false })
	posts("--close", r.opts.Close, func(p *bipartite.Post) { p.Required, p.Closed = false, true })
	for _, name := range r.opts.Open {
		if id, err := r.Post(name); err == nil {
			r.Problem.Posts[id].Required = true
		}
	}
	for _, name := range r.opts.MustPlace {
		if id, err := r.Applicant(name); err != nil {
			errs = append(errs, flagError("--must-place", name, err))
		} else {
			r.Problem.Applicants[id].MinPlaces = max(r.Problem.Applicants[id].MinPlaces, 1)
		}
	}
	return errors.Join(errs...)
}
