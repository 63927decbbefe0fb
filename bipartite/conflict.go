package bipartite

// Saying why there is no allocation. The solver's conflict is cut down to demands
// that cannot do without each other, by dropping one at a time, and then worded
// together with the quotas in their way.

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	// diagnosisWork, about five seconds, bounds each search of a diagnosis: for a small
	// conflict, for which rules are part of it, and for each kind of mend.
	diagnosisWork = 5e9
	// fewDemands is the largest conflict that is worth a solve for each demand.
	fewDemands = 40
)

// demandsIn returns the demands behind the solver's conflict.
func (m *model) demandsIn(c *dmatch.Conflict) (demands []demand) {
	for _, v := range c.Vertices {
		demands = append(demands, m.vertexDemands[v]...)
	}
	for _, g := range c.Groups {
		demands = append(demands, m.groupDemands[g]...)
	}
	return demands
}

func (s *solver) diagnose(ctx context.Context, pl *plan, demands []demand) *Conflict {
	if len(demands) == 0 {
		demands = pl.unmet(nil)
	}
	if len(demands) > 1 && len(demands) <= fewDemands {
		demands = s.shrink(ctx, pl, demands)
	}
	return &Conflict{Description: s.withoutIdleRules(ctx, pl, demands).describe(demands, s.asked), Mends: s.mends(ctx, pl)}
}

// withoutIdleRules returns the plan without each kind of rule that the demands conflict
// even without.
func (s *solver) withoutIdleRules(ctx context.Context, pl *plan, demands []demand) *plan {
	work := budget(diagnosisWork)
	for _, waive := range []func(*plan) bool{waiveMaximums, waiveMaxOpen, waiveMixes, waivePeriods, waiveCourses} {
		loose := pl.derive()
		loose.Problem = pl.clone()
		changed := waive(loose)
		if changed && s.runWithin(ctx, &work, loose, query{terms: terms{only: setOf(demands)}}).status == dmatch.Infeasible {
			pl = loose
		}
	}
	return pl
}

// Each of these takes one kind of rule out of a plan, and reports whether there was any.

func waiveMaximums(pl *plan) (had bool) {
	for i, g := range pl.Groups {
		pl.Groups[i].Max, had = Unlimited, had || g.Max < Unlimited
	}
	return had
}

func waiveMaxOpen(pl *plan) (had bool) {
	for i, g := range pl.Groups {
		pl.Groups[i].MaxOpen, had = 0, had || g.MaxOpen > 0
	}
	return had
}

// waiveMixes leaves the options as they are, so what a mix bars stays barred.
func waiveMixes(pl *plan) bool {
	for i := range pl.Mixes {
		pl.Mixes[i].Min, pl.Mixes[i].Max = 0, Unlimited
	}
	return len(pl.Mixes) > 0
}

func waivePeriods(pl *plan) bool {
	had := len(pl.Periods) > 0
	pl.Periods = nil
	pl.clashes = pl.clashesByPost(pl.courses)
	return had
}

func waiveCourses(pl *plan) (had bool) {
	pl.courses = slices.Clone(pl.courses)
	for i, post := range pl.courses {
		had = had || post != PostID(i)
		pl.courses[i] = PostID(i)
	}
	pl.clashes = pl.clashesByPost(pl.courses)
	return had
}

func setOf(demands []demand) map[demand]bool {
	set := map[demand]bool{}
	for _, d := range demands {
		set[d] = true
	}
	return set
}

func (s *solver) shrink(ctx context.Context, pl *plan, demands []demand) []demand {
	needed, work := setOf(demands), budget(diagnosisWork)
	for _, d := range demands {
		needed[d] = false
		needed[d] = s.stopped(ctx) || s.runWithin(ctx, &work, pl, query{terms: terms{only: needed}}).status != dmatch.Infeasible
	}
	return slices.DeleteFunc(demands, func(d demand) bool { return !needed[d] })
}

// describe words demands that cannot all be met. One that was asked for goes without saying.
func (pl *plan) describe(demands []demand, asked map[demand]bool) string {
	slices.SortFunc(demands, pl.compareDemands)
	var claims, facts []string
	needy, pinned := map[int][]string{}, map[string][]string{} // by number of places, and by post
	pins := map[int]int{}                                      // by unit
	posts := map[PostID]bool{}                                 // that are in the way
	for _, d := range demands {
		switch d.kind {
		case mustPin:
			allowed := false
			for _, post := range pl.pinned(d) {
				o, _ := pl.units[d.index].option(post)
				posts[post], allowed = true, allowed || !o.forbidden
			}
			if !asked[d] {
				pinned[pl.pinName(d)] = append(pinned[pl.pinName(d)], pl.unitName(d.index))
			}
			if !allowed {
				return fmt.Sprintf("%s is pinned to %s, which %s", pl.unitName(d.index), pl.pinName(d), pl.barrier(pl.units[d.index].members[0], d.post))
			}
			pins[d.index]++
			if pins[d.index] == pl.units[d.index].places+1 {
				facts = append(facts, fmt.Sprintf("%s can have only %s", pl.unitName(d.index), text.Count(pl.units[d.index].places, "place")))
			}
		case mustPlace:
			u := pl.units[d.index]
			needy[u.minPlaces] = append(needy[u.minPlaces], pl.unitName(d.index))
		case mustRun:
			posts[d.post] = true
			if !asked[d] {
				claims = append(claims, pl.postName(d.post)+" must run")
			}
		case mustReach:
			claims = append(claims, fmt.Sprintf("%s must get at least %d", pl.groupName(d.index), pl.Groups[d.index].Min))
		case mustOpen:
			claim := pl.groupName(d.index) + " must run"
			if g := pl.Groups[d.index]; !pl.isCourse(g) {
				claim += " at least " + text.Count(g.MinOpen, "post")
			}
			claims = append(claims, claim)
		}
	}
	for _, places := range slices.Sorted(maps.Keys(needy)) {
		verb := " must be placed"
		if places > 1 {
			verb = fmt.Sprintf(" must have %d places", places)
		}
		claims = append(claims, text.List(needy[places], named)+verb)
	}
	for _, post := range slices.Sorted(maps.Keys(pinned)) {
		claims = append(claims, text.List(pinned[post], named)+" must be in "+post)
	}
	if len(facts) == 0 {
		facts = pl.limits(demands, posts)
	}
	return sentence(claims, facts)
}

// sentence sets what must be against what is.
func sentence(claims, facts []string) string {
	said := strings.Join(facts, "; ")
	if len(facts) == 2 {
		said = facts[0] + ", and " + facts[1]
	}
	if len(claims) == 0 {
		return said
	}
	return text.List(claims, named) + ", but " + said
}

// compareDemands orders demands as the problem has their subjects.
func (pl *plan) compareDemands(a, b demand) int {
	subject := func(d demand) int {
		if d.kind == mustPin || d.kind == mustPlace {
			return int(slices.Min(pl.units[d.index].members))
		}
		return d.index
	}
	return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(subject(a), subject(b)), cmp.Compare(a.post, b.post))
}

// limits words what is in the way of the demands, which name the posts.
func (pl *plan) limits(demands []demand, posts map[PostID]bool) (facts []string) {
	reachable, wanting := map[PostID]bool{}, maps.Clone(posts)
	var needy []int
	anywhere := false
	for _, d := range demands {
		switch d.kind {
		case mustPlace:
			needy, anywhere = append(needy, d.index), anywhere || pl.units[d.index].pooled
			for _, o := range pl.units[d.index].options {
				reachable[o.post] = true
			}
		case mustReach, mustOpen:
			for _, post := range pl.Groups[d.index].Posts {
				posts[post], wanting[post] = true, true
			}
		}
	}
	for post := range PostID(len(pl.Posts)) {
		if anywhere || reachable[post] {
			reachable[post], posts[post] = true, true
		}
	}
	if len(needy) > 0 {
		facts = append(facts, pl.reachFact(needy, reachable))
	}
	if len(posts) <= named {
		for _, post := range slices.Sorted(maps.Keys(posts)) {
			facts = append(facts, pl.postName(post)+" "+pl.Posts[post].quota())
			wanting[post] = wanting[post] || len(needy) == 1 && pl.Posts[post].least() > 1
		}
	}
	if fact := pl.supplyFact(wanting, demands, len(posts) == 1); fact != "" {
		facts = append(facts, fact)
	}
	facts = append(facts, pl.ruleFacts(demands, posts)...)
	if len(facts) == 0 {
		return []string{"the quotas do not allow it"}
	}
	return facts
}

// ruleFacts words the groups, mixes, periods and courses that bear on the posts.
func (pl *plan) ruleFacts(demands []demand, posts map[PostID]bool) (facts []string) {
	touches := func(some []PostID) bool {
		return slices.ContainsFunc(some, func(post PostID) bool { return posts[post] })
	}
	var common []string
	for i, g := range pl.Groups {
		if g.Max < Unlimited && touches(g.Posts) {
			common = append(common, fmt.Sprintf("%s takes at most %d in all", pl.groupName(i), g.Max))
		}
		if g.MaxOpen > 0 && touches(g.Posts) {
			common = append(common, pl.openLimit(i))
		}
	}
	demanding, sharing := map[int]bool{}, map[int]bool{} // units, and the mixes that name any who could come
	for _, d := range demands {
		if d.kind == mustPin || d.kind == mustPlace {
			demanding[d.index] = true
		}
	}
	for u, unit := range pl.units {
		for _, o := range unit.options {
			if posts[o.post] && (demanding[u] || pl.Posts[o.post].least() > 1 || len(demanding) < len(demands)) {
				for _, s := range pl.mixes.shares(unit.members, o.post) {
					sharing[s.mix] = true
				}
			}
		}
	}
	for i, mix := range pl.Mixes {
		if mix.Min > 0 && (len(mix.Posts) == 0 || touches(mix.Posts)) || mix.Max < Unlimited && sharing[i] {
			common = append(common, pl.mixName(i)+" "+mix.quota())
		}
	}
	if len(common) > 0 {
		facts = append(facts, text.List(common, named))
	}
	if slices.ContainsFunc(pl.Periods, func(p Period) bool { return touches(p.Posts) }) {
		facts = append(facts, "nobody can have two posts in one period")
	}
	for post, course := range pl.courses {
		if posts[PostID(post)] && course != PostID(post) {
			return append(facts, "nobody can take the same post twice")
		}
	}
	return facts
}

// reachFact says where the units that must be placed can go.
func (pl *plan) reachFact(needy []int, reachable map[PostID]bool) string {
	if first := pl.units[needy[0]].members[0]; len(needy) == 1 && len(reachable) == 0 && len(pl.choices[first]) == 0 && len(pl.units[needy[0]].members) == 1 {
		return "made no choice"
	}
	if len(reachable) == 0 {
		fact, first := "no post is open to them", pl.units[needy[0]].members[0]
		if len(needy) == 1 && len(pl.choices[first]) > 0 {
			post := pl.choices[first][0].Post
			fact += fmt.Sprintf(" (%s %s)", pl.postName(post), pl.barrier(first, post))
		}
		return fact
	}
	var names []string
	room, heads := 0, 0
	for _, post := range slices.Sorted(maps.Keys(reachable)) {
		names, room = append(names, pl.postName(post)), min(room+pl.Posts[post].capacity(), Unlimited)
	}
	for _, u := range needy {
		heads += product(len(pl.units[u].members), pl.units[u].minPlaces)
	}
	fact := "they can only go to " + text.List(names, named)
	if len(names) > 1 && room < heads {
		fact += fmt.Sprintf(", with %s for %d", text.Count(room, "place"), heads)
	}
	return fact
}

// supplyFact says who could bring the posts to their minimums, if those matter.
// If the sentence has just named its only post, that is not named again.
func (pl *plan) supplyFact(wanting map[PostID]bool, demands []demand, justNamed bool) string {
	var names []string
	for _, post := range slices.Sorted(maps.Keys(wanting)) {
		if wanting[post] && pl.Posts[post].capacity() > 0 {
			names = append(names, pl.postName(post))
		}
	}
	pinsAlone := !slices.ContainsFunc(demands, func(d demand) bool { return d.kind != mustPin || pl.Posts[d.post].least() > len(demands) })
	if len(names) == 0 || pinsAlone {
		return ""
	}
	var able []ApplicantID
	for _, u := range pl.units {
		if u.pooled || slices.ContainsFunc(u.options, func(o option) bool { return wanting[o.post] && !o.forbidden }) {
			able = append(able, u.members...)
		}
	}
	who, where := "nobody", "there"
	if len(able) > 0 {
		who = "only " + pl.applicantNames(able)
	}
	if !justNamed {
		where = "to " + text.List(names, named)
	}
	return who + " can go " + where
}
