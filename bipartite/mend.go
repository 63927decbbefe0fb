package bipartite

// Mending a problem that has no allocation. Two solves look for the least change of
// each kind, counted in heads: one may bend the quotas, and one may break demands.
// The change is read off the allocation that each finds. A third asks whether filling
// would do.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// A repair is a mend in the making.
type repair struct {
	*Problem
	changes []string
	size    int
}

func (r *repair) note(size int, format string, args ...any) {
	r.size, r.changes = r.size+size, append(r.changes, fmt.Sprintf(format, args...))
}

func (s *solver) mends(ctx context.Context, pl *plan) (mends []Mend) {
	repairs := slices.DeleteFunc([]repair{s.repair(ctx, pl, bendQuotas), s.repair(ctx, pl, bendDemands)},
		func(r repair) bool { return len(r.changes) == 0 })
	slices.SortStableFunc(repairs, func(a, b repair) int { return cmp.Compare(a.size, b.size) })
	for _, r := range repairs {
		mends = append(mends, Mend{text.List(r.changes, 3*named), r.Problem})
	}
	if s.fillingHelps(ctx, pl) {
		filled := pl.clone()
		filled.Fill = true
		mends = append(mends, Mend{"let applicants be filled into posts that they did not list", filled})
	}
	return slices.CompactFunc(mends, func(a, b Mend) bool { return a.Description == b.Description })
}

func (s *solver) fillingHelps(ctx context.Context, pl *plan) bool {
	return !pl.Fill && s.asked == nil && s.run(ctx, s.filling(pl, nil), query{work: diagnosisWork}).found()
}

func (s *solver) repair(ctx context.Context, pl *plan, bend bending) repair {
	o := s.run(ctx, pl, query{terms: terms{bend: bend, firm: s.asked}, work: diagnosisWork})
	if !o.found() {
		return repair{}
	}
	r := repair{Problem: pl.clone()}
	loads := pl.loads(o.placements)
	if bend == bendQuotas {
		r.fitPosts(pl, o.placements, loads)
		r.fitMixes(pl, o.placements)
	}
	r.fitGroups(loads)
	r.dropDemands(pl, o.placements)
	return r
}

// fitPosts changes the posts' quotas so that the placements are within them, and numbers
// their sections.
func (r *repair) fitPosts(pl *plan, placements []Placement, loads []int) {
	for id, load := range loads {
		if post := &r.Posts[id]; load > 0 {
			post.Closed = false
			post.Min, post.Max = nearestQuota(*post, load)
		}
	}
	widened := *pl
	widened.Problem, widened.mixes = r.Problem, mixIndex{}
	for round := 0; ; round++ { // teams may need more, a head at a time
		failed := widened.numberSections(slices.Clone(placements))
		if len(failed) == 0 {
			break
		}
		for _, id := range failed {
			if post := &r.Posts[id]; round%2 == 0 || post.Min <= 1 {
				post.Max++
			} else {
				post.Min--
			}
		}
	}
	widened.numberSections(placements)
	widened.mixes = pl.mixes
	widened.numberSections(placements) // where that fails, the mixes must give way
	for id, post := range r.Posts {
		old, name := pl.Posts[id], pl.postName(PostID(id))
		if old.Closed != post.Closed {
			r.note(1, "let %s run", name)
		}
		r.noteQuota(name, old.Min, post.Min, old.Max, post.Max)
	}
}

// nearestQuota returns the quota closest to the post's in which some number of its
// sections take the load.
func nearestQuota(post Post, load int) (least, most int) {
	change := -1
	for k := 1; k <= min(post.sections(), load); k++ {
		lo, hi := min(post.Min, load/k), max(post.Max, (load+k-1)/k)
		if c := post.Min - lo + hi - post.Max; change < 0 || c < change {
			least, most, change = lo, hi, c
		}
	}
	return least, most
}

func (r *repair) noteQuota(name string, oldMin, newMin, oldMax, newMax int) {
	if newMin != oldMin {
		r.note(oldMin-newMin, "lower the minimum of %s from %d to %d", name, oldMin, newMin)
	}
	if newMax != oldMax {
		r.note(newMax-oldMax, "raise the maximum of %s from %d to %d", name, oldMax, newMax)
	}
}

func (r *repair) fitGroups(loads []int) {
	for i, old := range r.Groups {
		g, load := &r.Groups[i], old.load(loads)
		g.Min, g.Max = min(g.Min, load), max(g.Max, load)
		r.noteQuota(r.groupName(i), old.Min, g.Min, old.Max, g.Max)
		open := old.open(loads)
		g.MinOpen = min(g.MinOpen, open)
		if g.MaxOpen > 0 {
			g.MaxOpen = max(g.MaxOpen, open)
		}
		if g.MinOpen < old.MinOpen && r.isCourse(old) {
			r.note(1, "let %s stay closed", r.groupName(i))
		} else {
			r.noteQuota(r.groupName(i)+"'s open posts", old.MinOpen, g.MinOpen, old.MaxOpen, g.MaxOpen)
		}
	}
}

// fitMixes changes the mixes' quotas so that every section is within them.
func (r *repair) fitMixes(pl *plan, placements []Placement) {
	eachSection(placements, func(at Place, applicants []ApplicantID) {
		shares := pl.mixes.shares(applicants, at.Post)
		for _, s := range shares {
			r.Mixes[s.mix].Max = max(r.Mixes[s.mix].Max, s.count)
		}
		for _, mix := range pl.mixes.minimumsAt(at.Post) {
			r.Mixes[mix].Min = min(r.Mixes[mix].Min, countIn(shares, mix))
		}
	})
	for i, mix := range r.Mixes {
		r.noteQuota(r.mixName(i), pl.Mixes[i].Min, mix.Min, pl.Mixes[i].Max, mix.Max)
	}
}

// dropDemands gives up the pins, places and posts that the placements lack.
func (r *repair) dropDemands(pl *plan, placements []Placement) {
	unmet, held := pl.unmet(placements), pl.held(placements)
	slices.SortFunc(unmet, pl.compareDemands)
	var unplaced []string
	for _, d := range unmet {
		switch d.kind {
		case mustPin:
			for _, id := range pl.units[d.index].members {
				a := &r.Applicants[id]
				sets := slices.DeleteFunc(pl.byCourse(a.Pinned), func(pin []PostID) bool { return pin[0] == d.post && !overlap(pin, held[d.index]) })
				a.Pinned = slices.Concat(sets...)
			}
			r.note(1, "drop the pin of %s to %s", pl.unitName(d.index), pl.pinName(d))
		case mustPlace:
			places := len(held[d.index])
			for _, id := range pl.units[d.index].members {
				r.Applicants[id].MinPlaces = min(r.Applicants[id].MinPlaces, places)
			}
			if places == 0 {
				unplaced = append(unplaced, pl.unitName(d.index))
			} else {
				r.note(pl.units[d.index].minPlaces-places, "let %s have only %s", pl.unitName(d.index), text.Count(places, "place"))
			}
		case mustRun:
			r.Posts[d.post].Required = false
			r.note(1, "let %s stay closed", pl.postName(d.post))
		}
	}
	if len(unplaced) > 0 {
		r.note(len(unplaced), "let %s go without a place", text.List(unplaced, named))
	}
}
