package bipartite

// Filling. The problem is first solved without it. Then whoever has a place is held
// to one at least as good, whoever lacks one may go anywhere, and the objectives are
// applied again, since a post that fillers bring to its minimum opens new listed
// choices. Only then are as many filled as possible. If there is no allocation
// without filling, anyone may be filled, still after the objectives.

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
)

// smallProblem bounds applicants times posts where reconsider is worth its solves.
const smallProblem = 5_000

// fill improves on base, the best outcome of pl.
func (s *solver) fill(ctx context.Context, pl *plan, base outcome) (*plan, outcome) {
	if base.status == dmatch.Infeasible {
		open := pl.filling(nil)
		return open, s.optimise(ctx, open, nil, byFilled)
	}
	held := pl.held(base.placements)
	lacking := false
	for u, unit := range pl.units {
		lacking = lacking || len(held[u]) < unit.places
	}
	if !base.found() || !lacking {
		return pl, base
	}
	guarded := pl.filling(held)
	best := s.optimise(ctx, guarded, base.placements, byFilled)
	if !best.found() {
		best = base.unproved()
	}
	if base.status != dmatch.Optimal {
		return pl, best.unproved()
	}
	if best.status == dmatch.Optimal && len(pl.Applicants)*len(pl.Posts) <= smallProblem {
		best = s.reconsider(ctx, pl, base, best)
	}
	return pl, best
}

// reconsider looks for an outcome better than best that another draw of the lottery
// would have led to. It solves with nobody held, and takes the result if that leaves
// nobody worse off than in some allocation as good as base.
func (s *solver) reconsider(ctx context.Context, pl *plan, base, best outcome) outcome {
	free := s.optimise(ctx, pl.filling(nil), best.placements, byFilled)
	gain := cmp.Or(compareBy(s.objectives, free.placements, best.placements), compare([]stage{byFilled}, free.placements, best.placements))
	if free.status != dmatch.Optimal || gain <= 0 {
		return best
	}
	modest, held := pl.derive(), pl.held(free.placements)
	for u := range modest.units {
		unit := &modest.units[u]
		var got option
		if len(held[u]) == 1 && unit.places == 1 {
			got, _ = unit.option(held[u][0])
		}
		unit.keep(func(o option) bool { return slices.Contains(held[u], o.post) || got.noWorseThan(o) })
	}
	if other := s.optimise(ctx, modest, nil); other.found() && compareBy(s.objectives, other.placements, base.placements) == 0 {
		return free
	}
	return best
}

// noWorseThan reports whether every member likes o at least as much as other.
func (o option) noWorseThan(other option) bool {
	return slices.EqualFunc(o.placements, other.placements, func(p, q Placement) bool {
		return p.Basis != Filled && (q.Basis != Listed || p.Basis == Listed && p.Rank <= q.Rank && p.Weight >= q.Weight)
	})
}

// filling returns the plan in which each unit keeps what it holds, or as good, and
// may have any post for the places that it lacks. Held is by unit, or nil.
func (pl *plan) filling(held [][]PostID) *plan {
	filled, wishes := pl.derive(), newWishes(pl)
	for u := range filled.units {
		unit := &filled.units[u]
		var has []PostID
		if held != nil {
			has = held[u]
		}
		switch {
		case unit.places == 1 && len(has) == 1:
			got, _ := unit.option(has[0])
			unit.minPlaces = 1
			unit.keep(func(o option) bool { return o.noWorseThan(got) })
		case pl.interchangeable(*unit):
			unit.pooled = true
			filled.poolSeats++
		default:
			unit.options = wishes.options(unit.members, len(has) < unit.places)
			for i := range unit.options {
				o := &unit.options[i]
				o.pinned = o.pinned || slices.Contains(has, o.post)
			}
		}
	}
	return filled
}

// interchangeable reports whether any one seat would do for the unit, so that it
// needs no edge of its own to each post. Its choices must all weigh something: then
// no best allocation sends it through the pool to a post that it listed.
func (pl *plan) interchangeable(u unit) bool {
	a := pl.Applicants[u.members[0]]
	return len(u.members) == 1 && u.places == 1 && len(a.Forbidden) == 0 && len(a.Pinned) == 0 &&
		!slices.ContainsFunc(pl.choices[u.members[0]], func(c Choice) bool { return c.Score <= 0 })
}

// sharePool gives the seats to pooled units that are not placed: first to those who
// must be, then by lot. Whoever had one of the seats before keeps it.
func (pl *plan) sharePool(seats []poolEdge, placed []bool, before []Placement) (placements []Placement) {
	if len(seats) == 0 {
		return nil
	}
	had := pl.held(before)
	var waiting []int
	for u, unit := range pl.units {
		if unit.pooled && !placed[u] {
			waiting = append(waiting, u)
		}
	}
	slices.SortStableFunc(waiting, func(a, b int) int {
		return cmp.Or(pl.units[b].minPlaces-pl.units[a].minPlaces, len(had[b])-len(had[a]))
	})
	free := map[PostID][]poolEdge{}
	for _, e := range seats {
		free[e.post] = append(free[e.post], e)
	}
	give := func(u int, post PostID) {
		p := Placement{Applicant: pl.units[u].members[0], Post: post, Basis: Filled}
		if o, listed := pl.units[u].option(post); listed {
			p = o.placements[0]
		}
		p.Section, free[post] = free[post][0].section, free[post][1:]
		placements, placed[u] = append(placements, p), true
	}
	waiting = waiting[:len(seats)]
	for _, u := range waiting {
		if len(had[u]) > 0 && len(free[had[u][0]]) > 0 {
			give(u, had[u][0])
		}
	}
	for _, u := range waiting {
		if !placed[u] {
			for len(free[seats[0].post]) == 0 {
				seats = seats[1:]
			}
			give(u, seats[0].post)
		}
	}
	return placements
}
