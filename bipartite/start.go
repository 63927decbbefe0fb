package bipartite

// A head start for Size. Counting places alone gives the search nothing to steer by:
// countless allocations tie, and one that is stopped early has ignored everyone's
// wishes. So the search first gets one sum, in which a place is worth its weight and a
// bonus, and stops close to the best. That allocation is the start of the true
// objectives. If it is proved and gives out every place that there could be, it is
// already the best by Size and then Weight, since all such allocations have the same
// bonus.
//
// A search that is stopped within Size may have bought a few more places with everyone's
// wishes. So where time runs out, the same sum with a larger bonus judges what is kept.

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

const (
	// startGap is how close to its bound the head start must come.
	startGap = 0.002
	// stayFactor is how many times the head start prefers staying to the best choice, and a
	// place to staying.
	stayFactor = 4
	// judgeFactor is how many times the head start's bonus a place is worth when time runs out.
	judgeFactor = 4
)

// A guide is what a place is worth to the head start, beside the bonus.
type guide struct {
	worth    sum
	bonus    graph.Weight
	isWeight bool
}

// guideFor returns a guide that resembles the objective after Size.
func (pl *plan) guideFor(objectives []Objective) guide {
	if len(objectives) > 1 && (objectives[1] == Generous || objectives[1] == Minimax) {
		// Each of the first ranks costs several times the one before it.
		costs := [...]graph.Weight{0, 0, 1, 8, 64, 256, 512}
		return guide{func(p Placement) graph.Weight { return -costs[min(p.Rank, len(costs)-1)] }, 2 * costs[len(costs)-1], false}
	}
	var lightest, heaviest graph.Weight
	for _, choices := range pl.choices {
		for _, c := range choices {
			lightest, heaviest = min(lightest, c.Score), max(heaviest, c.Score)
		}
	}
	if len(objectives) > 1 && objectives[1] == Keep {
		stay := stayFactor * (heaviest - lightest + 1)
		return guide{func(p Placement) graph.Weight { return p.Weight + stay*pl.byKept(p) }, stayFactor * stay, false}
	}
	return guide{byWeight, heaviest - 2*lightest + 1, true}
}

// headStart returns a good allocation if it finds one. Its status is Optimal only if it
// is the best by Size and then Weight.
func (o *optimiser) headStart(ctx context.Context) outcome {
	pl := o.whole
	g, places := pl.guideFor(o.objectives), graph.Weight(pl.mostPlaces())
	if o.objectives[0] != Size || !pl.hasGaps() || g.bonus > graph.MaxWeight/(2*places+2+judgeFactor) {
		return outcome{}
	}
	guided := func(p Placement) graph.Weight { return g.worth(p) + g.bonus*bySize(p) }
	o.judge = func(p Placement) graph.Weight { return g.worth(p) + judgeFactor*g.bonus*bySize(p) }
	head := o.run(ctx, pl, query{stages: []stage{sum(guided)}, gap: max(o.opts.Gap, startGap)})
	o.algorithm = max(o.algorithm, head.algorithm)
	size := bySize.total(head.placements)
	if g.isWeight && head.found() {
		o.weightBound = min(o.weightBound, head.bound-g.bonus*size) // the best allocation is at least as large
	}
	if !g.isWeight || size < places {
		return head.unproved()
	}
	return head
}

// hasGaps reports whether teams, minimums or open posts leave gaps in the degrees, so
// that the plan is far from a flow.
func (pl *plan) hasGaps() bool {
	return len(pl.units) < len(pl.Applicants) || slices.ContainsFunc(pl.Posts, func(p Post) bool { return p.Min > 1 }) ||
		slices.ContainsFunc(pl.Groups, func(g Group) bool { return g.MaxOpen > 0 }) ||
		slices.ContainsFunc(pl.Mixes, func(m Mix) bool { return m.Min > 0 })
}

// mostPlaces returns a number of places that no allocation exceeds, filling aside.
func (pl *plan) mostPlaces() int {
	wanted, room := 0, 0
	for _, u := range pl.units {
		places := min(u.places, len(u.options))
		if places > 1 {
			places = min(places, pl.mostTaken(u.options))
		}
		wanted += places * len(u.members)
	}
	for _, post := range pl.Posts {
		room = min(room+post.capacity(), Unlimited)
	}
	return min(wanted, room)
}
