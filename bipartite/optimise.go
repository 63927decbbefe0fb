package bipartite

// The objectives as queries about one plan. Most are sums, which the solver takes as
// stages, one after another. Minimax is not: it is found by bisection, asking whether
// the stages before it lose anything without the worst ranks, and then those ranks are
// dropped from the plan.
//
// Two rules keep the claims true. The result is Optimal only if every step was proved.
// A bound on the weight is taken only from a query about the whole plan.

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

const (
	// manyRanks is how many ranks Generous takes as stages without first asking which of
	// them can matter.
	manyRanks = 8
	// firstRanks is how many ranks Greedy takes as stages before it asks the same.
	firstRanks = 24
)

// An optimiser applies objectives to a plan, one after another.
type optimiser struct {
	*solver
	whole  *plan
	plan   *plan   // whole, less the ranks that have been dropped
	stages []stage // of the objectives so far
	extra  []stage // that follow the objectives
	// best is the best allocation so far. Its status is Optimal while every step has been proved.
	best outcome
	// weightBound is a weight that no best allocation of whole exceeds.
	weightBound graph.Weight
	draw        Draw
	// judge weighs places against wishes, for a search that is stopped. It may be nil.
	judge sum
}

// optimise applies the objectives, and then the extra stages. It starts
// from an allocation that the plan allows, if it is given one.
func (s *solver) optimise(ctx context.Context, pl *plan, start []Placement, extra ...stage) *optimiser {
	o := &optimiser{
		solver: s, whole: pl, plan: pl, weightBound: pl.weightBound(),
		best: outcome{status: dmatch.Optimal, placements: start},
	}
	if slices.ContainsFunc(pl.Applicants, func(a Applicant) bool { return len(a.Previous) > 1 }) {
		extra = append(extra, sum(pl.byKept))
	}
	if s.before != nil {
		extra = append(extra, staying(s.before))
	}
	o.extra = extra
	o.applyAll(ctx, extra)
	return o
}

func (o *optimiser) applyAll(ctx context.Context, extra []stage) {
	if o.best.placements == nil {
		head := o.headStart(ctx)
		isAll := len(extra) == 0 && slices.Equal(o.objectives, []Objective{Size, Weight})
		if head.status == dmatch.Infeasible || head.status == dmatch.Optimal && isAll {
			o.best, o.stages = head, []stage{bySize, byWeight}
			return
		}
		o.best.placements = head.placements
	}
	for i, objective := range o.objectives {
		o.apply(ctx, objective, o.objectives[:i])
		if !o.best.found() {
			return
		}
	}
	o.stages = append(o.stages, extra...)
	o.solveStages(ctx, o.stages)
}

func (o *optimiser) apply(ctx context.Context, objective Objective, earlier []Objective) {
	switch objective {
	case Minimax:
		o.minimax(ctx)
	case Greedy:
		o.trimForGreedy(ctx, slices.Contains(earlier, Size))
		o.stages = append(o.stages, mostAt(o.plan.ranks())...)
	case Generous:
		if len(o.plan.ranks()) > manyRanks {
			o.minimax(ctx)
		}
		o.stages = append(o.stages, fewestAt(o.plan.ranks())...)
	default:
		o.stages = append(o.stages, o.plan.stageOf(objective))
	}
}

// solveStages replaces the best allocation by one that is best for the stages.
func (o *optimiser) solveStages(ctx context.Context, stages []stage) {
	proved := o.best.status == dmatch.Optimal
	if !proved && (!o.best.found() || o.stopped(ctx)) {
		return
	}
	start := o.best.placements
	o.best = o.run(ctx, o.plan, query{stages: stages, start: start, gap: o.opts.Gap, progress: o.opts.Progress})
	if o.judging(ctx) && start != nil && o.judge.total(start) > o.judge.total(o.best.placements) {
		o.best.placements = start
	}
	o.algorithm = max(o.algorithm, o.best.algorithm)
	if o.plan == o.whole && o.objectives[0] == Weight {
		o.weightBound = min(o.weightBound, o.best.bound)
	}
	if !proved {
		o.best = o.best.unproved()
	}
}

// judging reports whether the search was stopped short, and there is a judge of what to keep.
func (o *optimiser) judging(ctx context.Context) bool {
	return o.judge != nil && o.best.status == dmatch.Feasible && o.stopped(ctx)
}

// minimax drops the ranks that the stages so far can do without.
func (o *optimiser) minimax(ctx context.Context) {
	o.solveStages(ctx, o.stages)
	ranks := append([]int{0}, o.plan.ranks()...)
	needed := func() int { return slices.Index(ranks, worstRank(o.best.placements)) }
	// The best allocation needs ranks[hi], and no rank before ranks[lo] is enough.
	lo, hi := 0, needed()
	for lo < hi && !o.stopped(ctx) {
		mid := min((lo+hi)/2, 2*lo+2) // the answer is usually among the first few
		if o.tryUpTo(ctx, ranks[mid]) {
			hi = needed()
		} else {
			lo = mid + 1
		}
	}
	if lo < hi {
		o.best = o.best.unproved()
	}
	o.plan = o.plan.upTo(worstRank(o.best.placements))
}

// tryUpTo looks for an allocation as good as the best that gives no worse rank, and
// reports whether it found one. If it can neither find nor rule out one, the best is no
// longer proved.
func (o *optimiser) tryUpTo(ctx context.Context, rank int) bool {
	target := o.stages[0].total(o.best.placements)
	ctx, giveUp := context.WithCancel(ctx)
	defer giveUp()
	tried := o.run(ctx, o.plan.upTo(rank), query{stages: o.stages, gap: o.opts.Gap, progress: func(p dmatch.Progress) {
		if p.Bound < target {
			giveUp()
		}
	}})
	if tried.found() && worstRank(tried.placements) <= rank && compare(o.stages, tried.placements, o.best.placements) >= 0 {
		o.best.placements = tried.placements
		return true
	}
	if tried.status != dmatch.Optimal && tried.status != dmatch.Infeasible && tried.bound >= target {
		o.best = o.best.unproved()
	}
	return false
}

// trimForGreedy keeps long lists from costing a stage for each rank. It solves for
// the first ranks alone, and drops the others if that leaves no place for them.
func (o *optimiser) trimForGreedy(ctx context.Context, sizeIsFixed bool) {
	places, ranks := o.plan.mostPlaces(), o.plan.ranks()
	for count := firstRanks; count < len(ranks); count *= 2 {
		o.solveStages(ctx, slices.Concat(o.stages, mostAt(ranks[:count])))
		if !o.best.found() {
			return
		}
		if sizeIsFixed {
			places = int(bySize.total(o.best.placements))
		}
		early := sum(func(p Placement) graph.Weight { return countIf(p.Rank > 0 && p.Rank <= ranks[count-1]) })
		if int(early.total(o.best.placements)) == places {
			o.plan = o.plan.upTo(ranks[count-1])
			return
		}
	}
}
