package bipartite

// Filling, as [Problem.Fill] defines it: the problem is solved without it, lottery and
// all, and then again with everyone held to what they got, or as good.
//
// An edge from everyone who lacks a place to every post would be quadratic. So those for
// whom any seat will do share a pool, which takes seats on their behalf.

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
)

// fill takes the second step, after the one without filling.
func (s *solver) fill(ctx context.Context, first *optimiser) *optimiser {
	pl, base := first.whole, first.best
	held := pl.held(base.placements)
	if base.status == dmatch.Infeasible {
		return s.fillFrom(ctx, s.filling(pl, nil), nil)
	}
	second := first
	if base.found() && pl.anyLacks(held) {
		second = s.fillFrom(ctx, s.filling(pl, held), base.placements)
		second.draw = min(second.draw, first.draw)
	}
	// The second step's claims rest on the first step's allocation, and so on its draw.
	if base.status != dmatch.Optimal || first.draw == Unfinished {
		second.best, second.weightBound = second.best.unproved(), pl.weightBound()
	}
	return second
}

func (s *solver) fillFrom(ctx context.Context, pl *plan, start []Placement) *optimiser {
	extra := []stage{byFilled}
	for _, objective := range s.objectives {
		switch objective {
		case Even:
			extra = append(extra, evenSizes{byAny})
		case EvenLoad:
			extra = append(extra, evenLoads{byAny})
		}
	}
	o := s.optimise(ctx, pl, start, extra...)
	if s.before == nil {
		o.drawLots(ctx)
	}
	return o
}

// anyLacks reports whether some unit could have more places than it holds.
func (pl *plan) anyLacks(held [][]PostID) bool {
	for u, unit := range pl.units {
		if len(held[u]) < unit.places {
			return true
		}
	}
	return false
}

// noWorseThan reports whether every member likes o at least as much as other.
func (o option) noWorseThan(other option) bool {
	return slices.EqualFunc(o.placements, other.placements, func(p, q Placement) bool {
		return p.Basis != Filled && (q.Basis != Listed || p.Basis == Listed && p.Rank <= q.Rank && p.Weight >= q.Weight)
	})
}

// filling returns the plan in which each unit keeps what it holds, or as good, and
// may have any post for the places that it lacks. Held is by unit, or nil.
func (s *solver) filling(pl *plan, held [][]PostID) *plan {
	filled, wishes, usable, before := pl.derive(), newWishes(pl), pl.usablePosts(), pl.held(s.before)
	mixed := pl.mixes.named(len(pl.Applicants))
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
		case s.interchangeable(pl, *unit) && !mixed[unit.members[0]]:
			// A seat that the unit had is worth more than the pool's, so it gets an option.
			for _, old := range pl.Applicants[unit.members[0]].Previous {
				if old.Post != Gone {
					before[u] = append(before[u], old.Post)
				}
			}
			unit.pooled, unit.options = true, wishes.options(unit.members, before[u])
			filled.poolSeats++
		default:
			var anywhere []PostID
			if len(has) < unit.places {
				anywhere = slices.DeleteFunc(slices.Clone(usable), func(post PostID) bool {
					return slices.ContainsFunc(has, func(other PostID) bool { return pl.clashing(post, other) })
				})
			}
			unit.options = wishes.options(unit.members, anywhere)
			for _, post := range has {
				unit.pin([]PostID{post})
			}
		}
	}
	return filled
}

// usablePosts returns the posts that can take anyone, in the lottery's order.
func (pl *plan) usablePosts() []PostID {
	return slices.DeleteFunc(slices.Clone(pl.postOrder), func(post PostID) bool { return pl.Posts[post].capacity() == 0 })
}

// interchangeable reports whether any one seat would do for the unit, so that it
// needs no edge of its own to each post. The first objective must gain from each of its
// choices: then no best allocation sends it through the pool to a post that it listed.
func (s *solver) interchangeable(pl *plan, u unit) bool {
	a := pl.Applicants[u.members[0]]
	gains := s.objectives[0] == Size || s.objectives[0] == Greedy ||
		s.objectives[0] == Weight && !slices.ContainsFunc(pl.choices[u.members[0]], func(c Choice) bool { return c.Score <= 0 })
	return len(u.members) == 1 && u.places == 1 && len(a.Forbidden) == 0 && len(a.Pinned) == 0 && gains
}

// sharePool gives the seats to pooled units that are not placed: first to those who
// must be, then in the lottery's order.
func (pl *plan) sharePool(seats []poolSeat, placed []bool) (placements []Placement) {
	var waiting []int
	for u, unit := range pl.units {
		if unit.pooled && !placed[u] {
			waiting = append(waiting, u)
		}
	}
	slices.SortStableFunc(waiting, func(a, b int) int { return pl.units[b].minPlaces - pl.units[a].minPlaces })
	for i, seat := range seats {
		id := pl.units[waiting[i]].members[0]
		p := Placement{Applicant: id, Post: seat.post, Section: seat.section, Basis: Filled}
		if k := slices.IndexFunc(pl.choices[id], func(c Choice) bool { return c.Post == seat.post }); k >= 0 {
			p.Basis, p.Rank, p.Weight = Listed, pl.choices[id][k].Rank, pl.choices[id][k].Score
		}
		placements = append(placements, p)
	}
	return placements
}

// unpooled returns the plan in which each pooled unit has options of its own instead: to
// be filled into the posts that fillable gives for it.
func (pl *plan) unpooled(fillable func(u int) []PostID) *plan {
	explicit, wishes := pl.derive(), newWishes(pl)
	explicit.poolSeats = 0
	for u, pooled := range pl.units {
		if unit := &explicit.units[u]; pooled.pooled {
			unit.pooled, unit.options = false, wishes.options(unit.members, fillable(u))
			unit.keep(func(o option) bool {
				_, kept := pooled.option(o.post)
				return kept || o.placements[0].Basis == Filled
			})
		}
	}
	return explicit
}
