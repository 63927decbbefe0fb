package layout

// Putting the problem together from what was read, with the defaults of the options.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

func (r *reader) assemble() {
	r.Problem = &bipartite.Problem{Scored: r.scored, Decimals: r.decimals, Fill: r.opts.Fill, Mixes: r.mixes}
	mentions := make([]int, len(r.catalogue.posts))
	for _, p := range r.people {
		for _, c := range p.Choices {
			mentions[c.Post]++
		}
		for _, id := range slices.Concat(p.Pinned, p.Forbidden) {
			for _, post := range r.catalogue.runsOf(int(id)) {
				mentions[post]++
			}
		}
	}
	r.assemblePosts(mentions)
	r.assemblePeriods()
	r.pointOutSlips(mentions)
	r.numberChoices()
	for _, g := range r.groups {
		g.Posts = r.renumber(g.Posts)
		r.Problem.Groups = append(r.Problem.Groups, g)
	}
	var silent tally
	for _, p := range r.people {
		a := p.Applicant
		for i := range a.Choices {
			a.Choices[i].Post = r.postIDs[a.Choices[i].Post]
		}
		a.Pinned, a.Forbidden, a.Places = r.renumber(a.Pinned), r.renumber(a.Forbidden), cmp.Or(a.Places, r.places(), max(a.MinPlaces, r.opts.MinPlaces), 1)
		if a.MinPlaces == noQuota {
			a.MinPlaces = min(r.opts.MinPlaces, a.Places)
		}
		if a.MinPlaces > a.Places {
			r.faults.add(p.rows[0], "%s must have %d places, but may have only %d", quote(a.Name), a.MinPlaces, a.Places)
		}
		if len(a.Choices)+len(a.Pinned) == 0 && a.Team == "" {
			silent.addf("%s", a.Name)
		}
		r.Problem.Applicants = append(r.Problem.Applicants, a)
	}
	if !r.opts.Fill && len(r.faults.list) == 0 {
		r.tell(silent, "made no choice, and can only be placed with --fill")
	}
}

// places returns what --places says, or 0.
func (r *reader) places() int {
	if r.opts.Places == EachPeriod {
		return len(r.catalogue.periods.names)
	}
	return int(r.opts.Places)
}

// numberChoices numbers the choices by their rows.
func (r *reader) numberChoices() {
	var all []*int
	for _, p := range r.people {
		r.ChoiceIDs = append(r.ChoiceIDs, p.lines)
		for i := range p.lines {
			all = append(all, &p.lines[i])
		}
	}
	slices.SortStableFunc(all, func(a, b *int) int { return *a - *b })
	for id, line := range all {
		*line = id
	}
}

// renumber returns posts of the catalogue as those of the problem, each once.
func (in *Input) renumber(posts []bipartite.PostID) (renumbered []bipartite.PostID) {
	for _, name := range posts {
		for _, post := range in.catalogue.runsOf(int(name)) {
			if id := in.postIDs[post]; id >= 0 {
				renumbered = append(renumbered, id)
			}
		}
	}
	slices.Sort(renumbered)
	return slices.Compact(renumbered)
}

func (r *reader) assemblePosts(mentions []int) {
	var unlimited, subheadings tally
	c, defaulted := r.catalogue, false
	for id, post := range c.posts {
		name, title := c.name(id)
		var row table.Row
		if c.fixed() {
			row = c.rows[id]
		}
		if r.hasMaxColumn && r.opts.Max == nil && filled(row) == 1 && mentions[id] == 0 {
			subheadings.addf("row %d (%s)", row.Line, quote(firstCell(row)))
			r.postIDs = append(r.postIDs, -1)
			continue
		}
		if name == "" {
			r.faults.add(row, "this post cannot be told from another: they are both called %s", quote(firstCell(row)))
		}
		post.Name = name
		switch {
		case post.Max != noQuota:
		case r.opts.Max != nil:
			post.Max, defaulted = *r.opts.Max, true
		default:
			post.Max = bipartite.Unlimited
			unlimited.addf("%s", name)
		}
		if post.Min == noQuota && r.opts.Min != nil {
			post.Min = *r.opts.Min
		}
		post.Min = max(post.Min, 0)
		if post.Max == 0 {
			post.Min = 0
		} else if post.Min > post.Max && (c.posts[id].Min == noQuota || c.posts[id].Max == noQuota || !c.fixed()) {
			r.faults.add(row, "the minimum of %s, %d, is above its maximum, %d", quote(name), post.Min, post.Max)
		}
		post.Course = c.course(id)
		if post.Sections <= 0 {
			post.Sections = max(r.opts.Sections, 1)
		}
		r.postIDs = append(r.postIDs, bipartite.PostID(len(r.Problem.Posts)))
		r.Problem.Posts, r.Titles = append(r.Problem.Posts, post), append(r.Titles, title)
	}
	r.tell(subheadings, c.source+": skipped as a subheading, since it has no quota and nobody chose it")
	if len(unlimited.cases) == len(r.Problem.Posts) {
		r.Notes.Notef("no post has a maximum, so each takes everyone; give one with --max N or in a table, --posts FILE")
	} else {
		r.tell(unlimited, "without a maximum, and so open to any number (--max N gives one)")
	}
	if r.opts.Max != nil && !defaulted && len(c.posts) > 0 && len(r.faults.list) == 0 {
		r.Notes.Notef("--max has no effect, since every post has a maximum of its own")
	}
}

// pointOutSlips notes, where no table says which posts exist, a name that is used once
// and is close to a commoner one.
func (r *reader) pointOutSlips(mentions []int) {
	if r.catalogue.fixed() {
		return
	}
	var common, rare []string
	for id, post := range r.Problem.Posts {
		if mentions[id] > 1 {
			common = append(common, post.Name)
		} else if mentions[id] == 1 && len(rare) < mostFaults {
			rare = append(rare, post.Name)
		}
	}
	var slips tally
	for _, name := range rare {
		if len(name) > 3 && isSlip(name, common) {
			nearest, _ := text.Nearest(name, common)
			slips.addf("%s (like %s)", quote(name), quote(nearest))
		}
	}
	r.tell(slips, "taken as a post of its own, though it may be a slip (--posts FILE says which exist)")
}
