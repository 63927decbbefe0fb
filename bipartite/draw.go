package bipartite

// The draw: of the best allocations, the one with the greatest sum of lots.
//
// Proving that sum can be far harder than the objectives, so it gets a bounded amount of
// counted work. If that is not enough, the draw is held again among fewer allocations:
// those in which the same posts run, and then those in which the teams stay too. What is
// left then is a flow, or nearly one. Every step starts from the best so far and keeps the
// objectives, so the status does not depend on how far the draw gets.
//
// A flow is best left to the factor engine, which takes only one weight. So there the stages
// are first blended into one, which ranks allocations as they do only nearly. If its optimum
// is as good as the best by every objective, it has the greatest lots of all that are.

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// drawLimits trade the time of a draw against how often it is proved.
type drawLimits struct {
	// The allowance is work, and workPerOption for each option. A step has one allowance to
	// prove the objectives again and one for the lots, so the first is left out if the
	// objectives took more.
	work, workPerOption int64
	// fillPairs is the most pairs of a pooled unit and a post that all get a lot.
	fillPairs int
}

var usualDrawLimits = drawLimits{work: 5e8, workPerOption: 1e4, fillPairs: 200_000}

const (
	// sampledPosts is how many posts a pooled unit draws lots for if it cannot draw for all.
	sampledPosts = 8
	// In a blend, a stage is outweighed by a margin times its largest share. Below leastMargin
	// that is not worth a try, and above mostMargin it gains nothing.
	leastMargin, mostMargin = 8, 1 << 16
)

// drawLots replaces the best allocation by one that is as good, and has better lots.
func (o *optimiser) drawLots(ctx context.Context) {
	if !o.best.found() {
		return
	}
	pl, complete := o.drawingPlan()
	allowance := o.limits.work
	for _, u := range pl.units {
		allowance += o.limits.workPerOption * int64(len(u.options))
	}
	q := query{stages: append(slices.Clone(o.stages), sum(pl.lots.lot)), work: 2 * allowance}
	proved := complete && o.best.status == dmatch.Optimal && o.best.work <= allowance &&
		o.redraw(ctx, pl, q, o.best.algorithm == dmatch.Factor)
	if proved {
		o.draw = Proved
		return
	}
	q.near = pl.sectionSizes(o.best.placements)
	hasTeams := len(pl.units) < len(pl.Applicants)
	spread := o.redraw(ctx, pl, q, !hasTeams)
	// The last step runs even when the search's time is up. A search stopped in one stage has
	// neglected the later ones, and this makes up for most of that.
	q.untimed = o.late()
	if q.untimed {
		q.work = allowance
	}
	if o.judging(ctx) {
		q.stages, q.gap = slices.Insert(q.stages, 0, stage(o.judge)), startGap
	}
	if !spread && (q.untimed || hasTeams) {
		q.near = pl.sectionSizes(o.best.placements)
		o.redraw(ctx, pl.withTeamsAt(o.best.placements), q, true)
	}
	if !o.stopped(ctx) {
		o.draw = ThisBuild
	}
}

// redraw takes one step of the draw, and reports whether it was proved.
func (o *optimiser) redraw(ctx context.Context, pl *plan, q query, mayBeFlow bool) bool {
	if ctx.Err() != nil || !q.untimed && o.late() {
		return false
	}
	q.start = o.best.placements
	if blended := pl.blend(q.stages); mayBeFlow && blended != nil {
		flow := q
		flow.stages, flow.work = []stage{blended}, 1 // which stops the search, but not the factor engine
		drawn := o.run(ctx, pl, flow)
		if drawn.status == dmatch.Optimal && compare(o.stages, drawn.placements, q.start) >= 0 {
			o.best.placements = drawn.placements
			return true
		}
	}
	drawn := o.run(ctx, pl, q)
	if drawn.found() {
		o.best.placements = drawn.placements
	}
	return drawn.status == dmatch.Optimal
}

// blend returns one sum in which each stage outweighs the next by as much as the limits on
// weights allow. It is nil if that is too little, or if a stage is no sum.
func (pl *plan) blend(stages []stage) sum {
	var sums []sum
	for _, s := range stages {
		if plain, isSum := s.(sum); isSum {
			sums = append(sums, plain)
		}
	}
	spans, count := slices.Repeat([]graph.Weight{1}, len(sums)), graph.Weight(1) // the largest shares, and of how many
	for _, u := range pl.units {
		for _, o := range u.options {
			for _, p := range o.placements {
				for i, s := range sums {
					spans[i] = max(spans[i], s(p), -s(p))
				}
				count++
			}
		}
	}
	fits := func(margin graph.Weight) bool {
		room := min(graph.MaxWeight, graph.MaxTotalWeight/count) / 2 * margin
		for _, span := range spans {
			room /= span * margin
		}
		return room > 0
	}
	margin := graph.Weight(leastMargin)
	if len(sums) < len(stages) || !fits(margin) {
		return nil
	}
	for margin < mostMargin && fits(2*margin) {
		margin *= 2
	}
	return func(p Placement) (total graph.Weight) {
		for i, s := range sums {
			total = total*spans[i]*margin + s(p)
		}
		return total
	}
}

// drawingPlan returns the plan without its pool, whose seats have no lots, and reports
// whether it still has every allocation.
func (o *optimiser) drawingPlan() (pl *plan, complete bool) {
	pl = o.plan
	if pl.poolSeats == 0 {
		return pl, true
	}
	usable := pl.usablePosts()
	if product(pl.poolSeats, len(usable)) <= o.limits.fillPairs {
		return pl.unpooled(func(int) []PostID { return usable }), true
	}
	held, hosts := pl.held(o.best.placements), pl.hosts(o.best.placements)
	return pl.unpooled(func(u int) []PostID {
		posts, ticket := slices.Clone(held[u]), pl.lots.applicants[pl.units[u].members[0]]
		for i := 0; i < sampledPosts && len(hosts) > 0; i++ {
			ticket = scramble(ticket)
			posts = append(posts, hosts[ticket%uint64(len(hosts))])
		}
		return posts
	}), false
}

// hosts returns the posts that have someone filled in, or room for one, in the lottery's
// order.
func (pl *plan) hosts(placements []Placement) []PostID {
	listed := pl.loads(slices.DeleteFunc(slices.Clone(placements), func(p Placement) bool { return p.Basis == Filled }))
	loads := pl.loads(placements)
	return slices.DeleteFunc(pl.usablePosts(), func(id PostID) bool {
		return listed[id] == pl.Posts[id].capacity() || loads[id] == 0 && pl.Posts[id].least() > 1
	})
}

// sectionSizes returns, by post, the sizes of the sections that run.
func (pl *plan) sectionSizes(placements []Placement) [][]int {
	sizes := make([][]int, len(pl.Posts))
	for _, p := range placements {
		sizes[p.Post] = append(sizes[p.Post], make([]int, max(0, p.Section-len(sizes[p.Post])))...)
		sizes[p.Post][p.Section-1]++
	}
	return sizes
}

// withTeamsAt returns the plan in which each team has just what the placements give it.
func (pl *plan) withTeamsAt(placements []Placement) *plan {
	fixed := pl.derive()
	for u, held := range pl.held(placements) {
		if unit := &fixed.units[u]; len(unit.members) > 1 {
			unit.minPlaces = len(held)
			unit.keep(func(o option) bool { return slices.Contains(held, o.post) })
		}
	}
	return fixed
}
