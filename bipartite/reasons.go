package bipartite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// An explainer gives reasons that can be read off an allocation, without solving.
type explainer struct {
	*plan
	proved   bool
	loads    []int                // by post
	sections []int                // by post: how many run
	tightest []int                // by post: its group with the least room, or -1
	room     []int                // by group
	capped   map[PostID]int       // for a post that is closed: a group of it that can open no more
	crowds   map[PostID][][]share // for each section of a post
	claims   map[claim]bool       // those that won a place which another could have had
}

// A claim is all that the objectives see of a placement.
type claim struct {
	post                         PostID
	rank                         int
	weight, priority, preference graph.Weight
}

// claimOf returns a placement's claim, and whether there is no more to the applicant's case.
func (pl *plan) claimOf(p Placement) (c claim, plain bool) {
	members := pl.units[pl.unitOf[p.Applicant]].members
	return claim{p.Post, p.Rank, p.Weight, pl.byPriority(p), pl.byPreference(p)},
		len(members) == 1 && !pl.had(p) && len(pl.mixes.shares(members, p.Post)) == 0
}

func explain(pl *plan, r Solution) (unplaced []Unplaced, closed []Closed) {
	e := newExplainer(pl, r)
	held := pl.held(r.Placements)
	for id := range ApplicantID(len(pl.Applicants)) {
		if len(held[pl.unitOf[id]]) == 0 {
			unplaced = append(unplaced, Unplaced{id, e.whyUnplaced(id)})
		}
	}
	for id, interest := range e.interest(r.Placements) {
		if e.loads[id] == 0 {
			closed = append(closed, Closed{PostID(id), e.whyClosed(PostID(id), interest)})
		}
	}
	return unplaced, closed
}

func newExplainer(pl *plan, r Solution) *explainer {
	e := &explainer{
		plan: pl, proved: r.Status == dmatch.Optimal, loads: pl.loads(r.Placements), sections: make([]int, len(pl.Posts)),
		tightest: slices.Repeat([]int{-1}, len(pl.Posts)), room: make([]int, len(pl.Groups)), claims: map[claim]bool{},
		capped: map[PostID]int{}, crowds: map[PostID][][]share{},
	}
	for _, i := range pl.groupOrder {
		e.room[i] = pl.Groups[i].Max - pl.Groups[i].load(e.loads)
		capped := pl.Groups[i].MaxOpen > 0 && pl.Groups[i].open(e.loads) == pl.Groups[i].MaxOpen
		for _, post := range pl.Groups[i].Posts {
			if capped && e.loads[post] == 0 {
				e.capped[post] = i
			}
			if e.tightest[post] < 0 || e.room[i] < e.room[e.tightest[post]] {
				e.tightest[post] = i
			}
		}
	}
	for _, p := range r.Placements {
		e.sections[p.Post] = max(e.sections[p.Post], p.Section)
		a := pl.Applicants[p.Applicant]
		if c, plain := pl.claimOf(p); plain && a.MinPlaces == 0 && !slices.Contains(a.Pinned, p.Post) && r.Draw != Unfinished {
			e.claims[c] = true
		}
	}
	if len(pl.Mixes) > 0 {
		eachSection(r.Placements, func(at Place, applicants []ApplicantID) {
			e.crowds[at.Post] = append(e.crowds[at.Post], pl.mixes.shares(applicants, at.Post))
		})
	}
	return e
}

func (e *explainer) whyUnplaced(id ApplicantID) string {
	var reasons []string
	choices, u := e.choices[id], e.units[e.unitOf[id]]
	for _, c := range choices[:min(len(choices), named)] {
		reasons = append(reasons, e.postName(c.Post)+" "+e.obstacle(id, c))
	}
	switch {
	case len(choices) > named:
		reasons = append(reasons, "and "+text.Count(len(choices)-named, "more choice"))
	case len(choices) == 0 && len(u.members) > 1:
		reasons = append(reasons, "made no choice, and team "+e.Applicants[id].Team+" got no place")
	case len(choices) == 0:
		reasons = append(reasons, "made no choice")
	}
	if e.Fill && e.proved {
		reasons = append(reasons, "no other place was left")
	}
	return strings.Join(reasons, "; ")
}

// barrier says what keeps an applicant from a listed post in every allocation, as the
// end of a sentence about the post. It is empty if nothing does.
func (pl *plan) barrier(id ApplicantID, post PostID) string {
	members := pl.units[pl.unitOf[id]].members
	if pl.Posts[post].capacity() == 0 {
		return pl.Posts[post].quota()
	}
	if len(members) > pl.Posts[post].Max {
		return fmt.Sprintf("is too small for a team of %d", len(members))
	}
	if mix, barred := pl.mixes.barring(members, post); barred {
		return "is ruled out by " + pl.mixName(mix)
	}
	_, open := pl.units[pl.unitOf[id]].option(post)
	for _, member := range members {
		a := pl.Applicants[member]
		if slices.Contains(a.Forbidden, post) {
			return "is ruled out for " + pl.applicantName(member)
		}
		if !open && len(a.Choices) > 0 && !slices.ContainsFunc(a.Choices, func(c Choice) bool { return c.Post == post }) {
			return "was not listed by teammate " + pl.applicantName(member)
		}
	}
	return ""
}

// obstacle says what keeps an applicant from a choice in this allocation.
func (e *explainer) obstacle(id ApplicantID, c Choice) string {
	if barrier := e.barrier(id, c.Post); barrier != "" {
		return barrier
	}
	post, load, size := e.Posts[c.Post], e.loads[c.Post], len(e.units[e.unitOf[id]].members)
	lottery := ""
	if own, plain := e.claimOf(Placement{Applicant: id, Post: c.Post, Rank: c.Rank, Weight: c.Score}); plain && e.claims[own] {
		lottery = " (an equal claim won the lottery)"
	}
	capper, capped := e.capped[c.Post]
	mix, blocked := e.blockingMix(e.units[e.unitOf[id]].members, c.Post)
	switch g := e.tightest[c.Post]; {
	case load == post.capacity():
		return "is full" + lottery
	case load+size > post.capacity():
		return fmt.Sprintf("has room for %d, not for a team of %d", post.capacity()-load, size)
	case g >= 0 && e.room[g] < size:
		return fmt.Sprintf("falls under %s's limit of %d", e.groupName(g), e.Groups[g].Max) + lottery
	case load == 0 && size < post.least():
		return fmt.Sprintf("does not run (it needs %d)", post.least())
	case capped:
		return fmt.Sprintf("does not run (%s)", e.openLimit(capper))
	case blocked:
		return fmt.Sprintf("falls under %s, which %s", e.mixName(mix), e.Mixes[mix].quota())
	case load+size > product(e.sections[c.Post], post.Max) && load+size < (e.sections[c.Post]+1)*post.least():
		return fmt.Sprintf("is full, with too few for another section of %d", post.least()) + lottery
	case !e.proved:
		return "may have room, but the search was stopped"
	case post.sections() > 1 && len(e.Mixes) > 0:
		return "has no place that keeps the rules in each section and adds to the objectives"
	case post.sections() > 1 && (size > 1 || c.Score > 0):
		return "has no section with room that keeps the teams together"
	}
	return "has room, but a place there adds nothing to the objectives"
}

// blockingMix returns a mix that keeps a unit out of every section of a post that runs, or
// from opening the post alone, if there is one.
func (e *explainer) blockingMix(members []ApplicantID, post PostID) (mix int, blocked bool) {
	own, crowds := e.mixes.shares(members, post), e.crowds[post]
	if len(crowds) == 0 {
		for _, mix := range e.mixes.minimumsAt(post) {
			if countIn(own, mix) < e.Mixes[mix].Min {
				return mix, true
			}
		}
		return 0, false
	}
	for _, s := range own {
		if !slices.ContainsFunc(crowds, func(crowd []share) bool { return countIn(crowd, s.mix)+s.count <= e.Mixes[s.mix].Max }) {
			return s.mix, true
		}
	}
	return 0, false
}

func (pl *plan) openLimit(group int) string {
	return fmt.Sprintf("%s runs at most %s", pl.groupName(group), text.Count(pl.Groups[group].MaxOpen, "post"))
}

// interest counts those who could go to a post that they listed, and those of them
// who have all their places at a rank as good or better.
type interest struct{ listed, able, content int }

func (e *explainer) interest(placements []Placement) []interest {
	count, worst := make([]int, len(e.Applicants)), make([]int, len(e.Applicants))
	for _, p := range placements {
		if p.Basis == Listed {
			count[p.Applicant], worst[p.Applicant] = count[p.Applicant]+1, max(worst[p.Applicant], p.Rank)
		}
	}
	all := make([]interest, len(e.Posts))
	for _, choices := range e.choices {
		for _, c := range choices {
			all[c.Post].listed++
		}
	}
	for _, u := range e.units {
		for _, o := range u.options {
			for _, p := range o.placements {
				if len(u.members) <= e.Posts[o.post].Max {
					all[o.post].able++
					all[o.post].content += int(countIf(count[p.Applicant] == u.places && worst[p.Applicant] <= p.Rank))
				}
			}
		}
	}
	return all
}

func (e *explainer) whyClosed(id PostID, in interest) string {
	post, g := e.Posts[id], e.tightest[id]
	capper, capped := e.capped[id]
	listed, needs := fmt.Sprintf("%d listed it", in.listed), ""
	if post.least() > 1 {
		needs = fmt.Sprintf("it needs %d; ", post.least())
	}
	switch {
	case post.capacity() == 0:
		return "it " + post.quota()
	case in.listed == 0:
		return "nobody listed it"
	case in.listed < post.least() && in.able < post.least():
		return fmt.Sprintf("it needs %d, but only %s", post.least(), listed)
	case in.able < post.least():
		return fmt.Sprintf("%s%s, but teams and exclusions leave %d who could go", needs, listed, in.able)
	case in.content == in.able && in.able < in.listed:
		return listed + ", but each who could go got a choice at least as good"
	case in.content == in.able:
		return listed + ", but each got a choice at least as good"
	case capped:
		return listed + ", but " + e.openLimit(capper)
	case g >= 0 && e.room[g] < post.least():
		return fmt.Sprintf("%s%s, but %s's limit of %d leaves room for %d", needs, listed, e.groupName(g), e.Groups[g].Max, e.room[g])
	case in.able-in.content < post.least():
		return fmt.Sprintf("%s%s, but %d of them got a choice at least as good", needs, listed, in.content)
	case !e.proved:
		return needs + listed + ", but the search was stopped before it found a better allocation with it"
	}
	if minimums := e.mixes.minimumsAt(id); len(minimums) > 0 {
		needs += e.mixName(minimums[0]) + " " + e.Mixes[minimums[0]].quota() + "; "
	}
	return needs + listed + ", but moving them there gives no better allocation overall"
}
