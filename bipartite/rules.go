package bipartite

// The periods, courses and mixes of a problem, indexed by post and by applicant.

import (
	"cmp"
	"slices"
	"strings"
)

// A clash is a set of posts of which nobody has two: a period, a course, or one post alone.
type clash struct {
	period int    // from 1, or 0 for a course
	course PostID // its first post
}

// firstRuns returns, by post, the first post of its course, which may be itself.
func (p *Problem) firstRuns() []PostID {
	courses, first := make([]PostID, len(p.Posts)), map[string]PostID{}
	for id, post := range p.Posts {
		if _, known := first[post.Course]; !known || post.Course == "" {
			first[post.Course] = PostID(id)
		}
		courses[id] = first[post.Course]
	}
	return courses
}

// periodsByPost returns the indices of each post's periods, in order. It skips unknown posts.
func (p *Problem) periodsByPost() [][]int {
	periods := make([][]int, len(p.Posts))
	for i, period := range p.Periods {
		for _, post := range period.Posts {
			if uint(post) < uint(len(periods)) {
				periods[post] = append(periods[post], i)
			}
		}
	}
	return periods
}

// When returns, for each post, the names of its periods: "Mon", "Mon + Tue", or "" if it
// has none.
func (p *Problem) When() []string {
	if p == nil {
		return nil
	}
	when := make([]string, len(p.Posts))
	for post, periods := range p.periodsByPost() {
		names := make([]string, len(periods))
		for k, i := range periods {
			names[k] = p.periodName(i)
		}
		when[post] = strings.Join(names, " + ")
	}
	return when
}

// clashesByPost returns each post's course, and then its periods in the order of their names.
func (p *Problem) clashesByPost(courses []PostID) [][]clash {
	clashes := make([][]clash, len(p.Posts))
	for post, periods := range p.periodsByPost() {
		slices.SortStableFunc(periods, func(a, b int) int { return cmp.Compare(p.Periods[a].Name, p.Periods[b].Name) })
		clashes[post] = append(clashes[post], clash{course: courses[post]})
		for _, i := range periods {
			clashes[post] = append(clashes[post], clash{period: i + 1})
		}
	}
	return clashes
}

// clashing reports whether nobody can have both posts.
func (pl *plan) clashing(a, b PostID) bool {
	return slices.ContainsFunc(pl.clashes[a], func(c clash) bool { return slices.Contains(pl.clashes[b], c) })
}

// mostTaken returns a number of the options that no unit's places exceed: one for each
// period, and for each course without one.
func (pl *plan) mostTaken(options []option) int {
	covering := map[clash]bool{}
	for _, o := range options {
		covering[pl.clashes[o.post][len(pl.clashes[o.post])-1]] = true
	}
	return len(covering)
}

// A mixIndex finds the mixes that bear on a unit in a post, without a look at those that
// are about other posts, or about all posts and other people. Its lists are in the lottery's
// order. The zero value has no mixes.
type mixIndex struct {
	all        []Mix
	who        [][]ApplicantID       // by mix, sorted
	byPost     map[PostID][]int      // the mixes that name the post
	everywhere map[ApplicantID][]int // the mixes for all posts that name the applicant
	minimums   []int                 // the mixes for all posts that have a minimum
}

func newMixIndex(mixes []Mix, order []int) mixIndex {
	x := mixIndex{all: mixes, who: make([][]ApplicantID, len(mixes)), byPost: map[PostID][]int{}, everywhere: map[ApplicantID][]int{}}
	for _, i := range order {
		mix := mixes[i]
		x.who[i] = slices.Sorted(slices.Values(mix.Who))
		for _, post := range mix.Posts {
			x.byPost[post] = append(x.byPost[post], i)
		}
		if len(mix.Posts) > 0 {
			continue
		}
		for _, id := range mix.Who {
			x.everywhere[id] = append(x.everywhere[id], i)
		}
		if mix.Min > 0 {
			x.minimums = append(x.minimums, i)
		}
	}
	return x
}

// A share is how many of some applicants a mix names.
type share struct{ mix, count int }

func countIn(shares []share, mix int) int {
	if i := slices.IndexFunc(shares, func(s share) bool { return s.mix == mix }); i >= 0 {
		return shares[i].count
	}
	return 0
}

func addShare(shares []share, more share) []share {
	if i := slices.IndexFunc(shares, func(s share) bool { return s.mix == more.mix }); i >= 0 {
		shares[i].count += more.count
		return shares
	}
	return append(shares, more)
}

// shares returns the mixes of a post that name any of the applicants.
func (x mixIndex) shares(applicants []ApplicantID, post PostID) (shares []share) {
	for _, id := range applicants {
		for _, mix := range x.everywhere[id] {
			shares = addShare(shares, share{mix, 1})
		}
		for _, mix := range x.byPost[post] {
			if _, named := slices.BinarySearch(x.who[mix], id); named {
				shares = addShare(shares, share{mix, 1})
			}
		}
	}
	return shares
}

// minimumsAt returns the mixes of a post that have a minimum.
func (x mixIndex) minimumsAt(post PostID) []int {
	return slices.DeleteFunc(slices.Concat(x.minimums, x.byPost[post]), func(mix int) bool { return x.all[mix].Min == 0 })
}

// barring returns a mix that keeps a unit from a post whoever else is there, if there is one.
func (x mixIndex) barring(members []ApplicantID, post PostID) (mix int, barred bool) {
	for _, s := range x.shares(members, post) {
		if s.count > x.all[s.mix].Max {
			return s.mix, true
		}
	}
	return 0, false
}

// named returns, by applicant, whether any mix names them.
func (x mixIndex) named(applicants int) []bool {
	named := make([]bool, applicants)
	for _, who := range x.who {
		for _, id := range who {
			named[id] = true
		}
	}
	return named
}

// eachSection calls visit with the applicants of each section that runs.
func eachSection(placements []Placement, visit func(at Place, applicants []ApplicantID)) {
	sections := map[Place][]ApplicantID{}
	for _, p := range placements {
		at := Place{p.Post, p.Section}
		sections[at] = append(sections[at], p.Applicant)
	}
	for at, applicants := range sections {
		visit(at, applicants)
	}
}
