package layout

// An earlier result, as JSON or as a table with a row for each place.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// An oldPlace is where someone was. Its fields are those of an edge in a JSON result.
type oldPlace struct {
	From, To, Period string
	Section          int
	code             string // the applicant's number or address, or what tells namesakes apart
}

// readPrevious gives each applicant their places in the earlier result.
func (r *reader) readPrevious() error {
	if r.files.Previous == "" {
		return nil
	}
	f, err := r.load(r.files.Previous)
	if err != nil {
		return err
	}
	places, err := r.oldPlaces(f)
	if err != nil {
		return err
	}
	var left, gone, unclear tally
	found, told := 0, map[string]bool{}
	once := func(t *tally, what string) {
		if !told[what] {
			told[what] = true
			t.addf("%s", what)
		}
	}
	for _, old := range places {
		id := r.returning(old)
		runs := r.oldRuns(old)
		switch {
		case id == unknown:
			once(&left, old.From)
			continue
		case id == ambiguous || len(runs) > 1:
			once(&unclear, old.From+" in "+old.To)
			continue
		case len(runs) == 0:
			once(&gone, strings.TrimSpace(old.To+" "+old.Period))
			runs = []bipartite.PostID{bipartite.Gone}
		}
		found++
		if a := &r.Problem.Applicants[id]; !slices.ContainsFunc(a.Previous, func(p bipartite.Place) bool { return p.Post == runs[0] }) {
			a.Previous = append(a.Previous, bipartite.Place{Post: runs[0], Section: max(old.Section, 0)})
		}
	}
	if found == 0 {
		return input.InFile(f.name, errors.New("none of these applicants has a place in this result"))
	}
	r.Understood = append(r.Understood, fmt.Sprintf("%s: %s to keep", f.name, text.Count(found, "earlier place")))
	r.tell(left, f.name+": no longer among the applicants")
	r.tell(gone, f.name+": no longer offered, so that its people must move")
	r.warn(unclear, f.name+": not kept, since the name now fits several applicants or runs")
	return nil
}

// returning returns the applicant who had a place.
func (r *reader) returning(old oldPlace) int {
	name, code := old.From, old.code
	if open := strings.LastIndex(name, " ("); code == "" && open > 0 && lookUp(r.applicants, name) == unknown {
		name, code = name[:open], strings.TrimSuffix(name[open+2:], ")") // a namesake has left
	}
	id := lookUp(r.applicants, name+" ("+code+")")
	if id == unknown && code != "" && r.identity.key != nil {
		id = lookUp(r.applicants, code)
	}
	if id != unknown {
		return id
	}
	id = lookUp(r.applicants, name)
	if id == ambiguous && code != "" && r.identity.key != nil {
		return unknown // none of the namesakes has that code
	}
	if id < 0 || code == "" {
		return id
	}
	row := r.people[id].rows[0]
	if own := r.identity.code(row); own != "" && isAddress(own) == isAddress(code) && fold(own) != fold(code) {
		return unknown // only a namesake
	}
	return id
}

// oldRuns returns the posts that an earlier place may have been in.
func (r *reader) oldRuns(old oldPlace) []bipartite.PostID {
	id := r.catalogue.find(old.To)
	if id < 0 {
		return nil
	}
	var periods []int
	for _, name := range splitAtPlus(old.Period) {
		periods = append(periods, r.catalogue.periods.find(name))
	}
	slices.Sort(periods)
	var runs []bipartite.PostID
	for _, post := range r.catalogue.runsOf(id) {
		if periods == nil || len(r.catalogue.periods.names) == 0 || slices.Equal(r.catalogue.runs[post].periods, periods) {
			runs = append(runs, bipartite.PostID(post))
		}
	}
	return r.renumber(runs)
}

// oldPlaces reads the places in a file.
func (r *reader) oldPlaces(f file) ([]oldPlace, error) {
	if content, _, err := text.Decode(slices.Clone(f.data)); err == nil && strings.HasPrefix(strings.TrimSpace(content), "{") {
		var result struct{ Edges []oldPlace }
		if err := json.Unmarshal([]byte(content), &result); err != nil {
			return nil, input.InFile(f.name, fmt.Errorf("this is not a result of gfactor assign: %w", err))
		}
		return result.Edges, nil
	}
	book, err := r.sheetsOf(f)
	if err != nil {
		return nil, err
	}
	for _, raw := range visible(book) {
		if places := r.placesIn(raw); places != nil {
			return places, nil
		}
	}
	return nil, input.InFile(f.name, errors.New(`found no allocation: give a result of gfactor assign, or a table of the applicants with a column "Assigned post"`))
}

// placesIn returns the places in a sheet, or nil if it has no column of assigned posts.
func (r *reader) placesIn(raw table.Sheet) (places []oldPlace) {
	var hints Hints
	if strings.Contains(strings.Join(raw.Rows[0].Cells, ","), assignedPost) {
		hints.HeaderRow = &raw.Rows[0].Line
	}
	s, err := newSheet(raw, choicesKind, hints, func([]table.Row) (bool, error) { return false, nil })
	if err != nil {
		return nil
	}
	// A result's own column has "(result)" added to its heading until no applicant's has the same.
	result := func(heading string) (found *column) {
		for _, c := range s.columns {
			if fold(strings.ReplaceAll(c.heading, " (result)", "")) == fold(heading) && (found == nil || len(c.heading) > len(found.heading)) {
				found = c
			}
		}
		return take(found)[0]
	}
	holdsPosts := func(c *column) bool { return !c.has(ofChoice) && !c.sure && c.mostly(r.catalogue.isPost) }
	post := cmp.Or(result(assignedPost), s.one("", func(c *column) bool { return c.has(ofOutcome) && holdsPosts(c) }))
	if others := s.free(func(c *column) bool { return holdsPosts(c) && (c.has(ofPost) || !c.mostly(isNumber)) }); post == nil && len(others) == 1 {
		post = take(others...)[0]
	}
	if post == nil {
		return nil
	}
	period, section := cmp.Or(result("Period"), s.one("", namesPeriods)), result("Section")
	result("Title")
	id := r.identityIn(s)
	for _, row := range s.rows {
		old := oldPlace{From: cmp.Or(id.name(row), id.code(row)), To: post.of(row), Period: period.of(row), code: cmp.Or(id.code(row), tidy(id.class.of(row)))}
		old.Section, _ = whole(section.of(row))
		if !isNothing(old.To) || r.catalogue.isPost(old.To) {
			places = append(places, old)
		}
	}
	return places
}

// assignedPost heads the posts in the tables of a result.
const assignedPost = "Assigned post"

// identityIn returns the columns of an earlier result that say who a row is about: those
// that do so in the choices, if it has them all.
func (r *reader) identityIn(s *sheet) identity {
	complete := len(r.identity.names) > 0 || r.identity.key != nil
	same := func(c *column) *column {
		if c == nil {
			return nil
		}
		found := s.headed(c.heading)
		complete = complete && found != nil && c.heading != ""
		return found
	}
	id := identity{key: same(r.identity.key), class: same(r.identity.class)}
	for _, c := range r.identity.names {
		id.names = append(id.names, same(c))
	}
	if !complete {
		return s.findIdentity(Rows)
	}
	return id
}
