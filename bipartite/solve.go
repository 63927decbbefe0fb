package bipartite

// The objectives as solves of one graph. Size, Weight and the two profiles are sums,
// which the solver takes as stages, one after another. Minimax is not: it is found
// by bisection, asking whether the stages before it lose anything without the
// worst ranks, and then those ranks are dropped from the plan.

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// Solve finds the best allocation and proves it, or proves that there is none and
// says why. The result depends on the problem and the seed alone: not on the
// number of threads, nor, if their names differ, on the order of the applicants,
// posts and groups.
//
// When ctx ends, Solve returns the best allocation so far, with a nil error: the
// status tells how far it got. A malformed problem matches [graph.ErrInvalid].
func Solve(ctx context.Context, p *Problem, opts Options) (Solution, error) {
	s, err := newSolver(p, opts)
	if err != nil {
		return Solution{}, err
	}
	return s.solve(ctx, p)
}

// A solver runs the solves of one call, under one limit.
type solver struct {
	opts       Options
	objectives []Objective
	deadline   time.Time       // of the search, or zero
	split      map[PostID]bool // posts whose teams did not pack
	before     []Placement     // an earlier allocation to stay close to, or nil
	asked      map[demand]bool // what a question adds to the rules
	// weightBound is a weight that the best allocation without filling does not exceed.
	weightBound graph.Weight
	algorithm   dmatch.Algorithm
	err         error // the first; every solve after it finds nothing
}

// An outcome is what one solve, or a series of them, found.
type outcome struct {
	status     dmatch.Status
	placements []Placement
	bound      graph.Weight // on the first stage
	conflict   []demand
}

func (o outcome) found() bool { return o.status == dmatch.Feasible || o.status == dmatch.Optimal }

// unproved returns o without its claim to be the best.
func (o outcome) unproved() outcome {
	if o.status == dmatch.Optimal {
		o.status = dmatch.Feasible
	}
	return o
}

func newSolver(p *Problem, opts Options) (*solver, error) {
	objectives, err := settle(opts.Objectives)
	s := &solver{opts: opts, objectives: objectives, split: map[PostID]bool{}}
	if opts.SearchLimit > 0 {
		s.deadline = time.Now().Add(opts.SearchLimit)
	}
	return s, cmp.Or(p.Validate(), err)
}

func (s *solver) solve(ctx context.Context, p *Problem) (Solution, error) {
	pl := newPlan(p, s.opts.Seed)
	s.weightBound = pl.weightBound()
	best := s.optimise(ctx, pl, nil)
	bound := s.weightBound
	if p.Fill {
		bound = pl.weightBound()
		pl, best = s.fill(ctx, pl, best)
	}
	r := Solution{Status: best.status, Objectives: s.objectives, Algorithm: s.algorithm, Bound: bound}
	switch {
	case best.status == dmatch.Infeasible:
		r.Bound, r.Conflict = 0, s.diagnose(ctx, pl, best.conflict)
	case best.found():
		r.Placements, r.Profile, r.Weight = best.placements, profile(best.placements), stage(byWeight).total(best.placements)
		slices.SortFunc(r.Placements, func(a, b Placement) int {
			return cmp.Or(cmp.Compare(a.Applicant, b.Applicant), cmp.Compare(a.Post, b.Post))
		})
		r.Unplaced, r.Closed = explain(pl, r)
		if best.status == dmatch.Optimal {
			r.Bound = r.Weight
		} else if s.objectives[0] == Weight && !p.Fill {
			r.Bound = min(r.Bound, best.bound)
		}
	}
	if s.err != nil {
		return Solution{}, s.err
	}
	return r, nil
}

// manyRanks is how many ranks a profile takes as stages without first asking which
// of them can matter.
const manyRanks = 8

// optimise applies the objectives, and then the extra stages. It starts from an
// allocation that the plan allows, if it is given one.
func (s *solver) optimise(ctx context.Context, pl *plan, start []Placement, extra ...stage) outcome {
	if start == nil {
		head := s.headStart(ctx, pl)
		isAll := len(extra) == 0 && s.before == nil && slices.Equal(s.objectives, []Objective{Size, Weight})
		if head.status == dmatch.Infeasible || head.status == dmatch.Optimal && isAll {
			return head
		}
		start = head.placements
	}
	var stages []stage
	best := outcome{status: dmatch.Optimal, placements: start} // the best for the stages solved so far
	proved := true
	for i, objective := range s.objectives {
		switch objective {
		case Size:
			stages = append(stages, bySize)
		case Weight:
			stages = append(stages, byWeight)
		case Greedy:
			pl, best = s.trimForGreedy(ctx, pl, stages, best, slices.Contains(s.objectives[:i], Size))
			stages = append(stages, mostAt(pl.ranks())...)
		case Minimax:
			pl, best = s.minimax(ctx, pl, stages, best.placements)
		case Generous:
			if len(pl.ranks()) > manyRanks {
				pl, best = s.minimax(ctx, pl, stages, best.placements)
			}
			stages = append(stages, fewestAt(pl.ranks())...)
		}
		if proved = proved && best.status == dmatch.Optimal; !proved && (!best.found() || s.stopped(ctx)) {
			return best.unproved()
		}
	}
	stages = append(stages, extra...)
	if s.before != nil {
		stages = append(stages, staying(s.before))
	}
	last := s.run(ctx, pl, terms{}, stages, best.placements, s.opts.Progress)
	if !proved {
		last.bound = max(last.bound, best.bound)
		return last.unproved()
	}
	return last
}

// minimax returns the plan without the ranks that the stages can do without, and an
// allocation of it that is best for them.
func (s *solver) minimax(ctx context.Context, pl *plan, stages []stage, start []Placement) (*plan, outcome) {
	best := s.run(ctx, pl, terms{}, stages, start, s.opts.Progress)
	if worstRank(best.placements) == 0 {
		return pl.upTo(0), best
	}
	target, bound := stages[0].total(best.placements), best.bound
	ranks := append([]int{0}, pl.ranks()...)
	index := func(placements []Placement) int { i, _ := slices.BinarySearch(ranks, worstRank(placements)); return i }
	// ranks[hi] is enough, and nothing before ranks[lo] is.
	lo, hi := 0, index(best.placements)
	for lo < hi && !s.stopped(ctx) {
		mid := min((lo+hi)/2, 2*lo+2) // the answer is usually among the first few
		attempt, giveUp := context.WithCancel(ctx)
		tried := s.run(attempt, pl.upTo(ranks[mid]), terms{}, stages, nil, func(p dmatch.Progress) {
			if p.Bound < target {
				giveUp()
			}
		})
		giveUp()
		settled := tried.status == dmatch.Optimal || tried.status == dmatch.Infeasible || tried.bound < target
		if tried.found() && index(tried.placements) <= mid && compare(stages, tried.placements, best.placements) >= 0 {
			best.placements, hi = tried.placements, index(tried.placements)
			continue
		}
		if lo = mid + 1; !settled {
			best = best.unproved()
		}
	}
	if best.bound = bound; lo < hi {
		best = best.unproved()
	}
	return pl.upTo(ranks[hi]), best
}

// trimForGreedy keeps long lists from costing a stage for each rank. It solves for
// the first ranks alone, and drops the others if that leaves no place for them.
func (s *solver) trimForGreedy(ctx context.Context, pl *plan, stages []stage, best outcome, sizeIsFixed bool) (*plan, outcome) {
	places, ranks := pl.mostPlaces(), pl.ranks()
	for count := 3 * manyRanks; count < len(ranks); count *= 2 {
		best = s.run(ctx, pl, terms{}, slices.Concat(stages, mostAt(ranks[:count])), best.placements, s.opts.Progress)
		if !best.found() || s.stopped(ctx) {
			break
		}
		if sizeIsFixed {
			places = int(stage(bySize).total(best.placements))
		}
		early := stage(func(p Placement) graph.Weight { return countIf(p.Rank > 0 && p.Rank <= ranks[count-1]) })
		if int(early.total(best.placements)) == places {
			return pl.upTo(ranks[count-1]), best
		}
	}
	return pl, best
}

// stopped reports whether there is no point in another solve.
func (s *solver) stopped(ctx context.Context) bool {
	return s.err != nil || ctx.Err() != nil || !s.deadline.IsZero() && time.Now().After(s.deadline)
}

// run solves the plan for the stages, again and again with more posts split, until
// the teams in every post pack into its sections.
func (s *solver) run(ctx context.Context, pl *plan, t terms, stages []stage, start []Placement, progress func(dmatch.Progress)) outcome {
	for s.err == nil {
		m := newModel(pl, t, s.split)
		opts := dmatch.Options{
			Gap: s.opts.Gap, MemoryLimit: s.opts.MemoryLimit, Threads: s.opts.Threads, Seed: s.opts.Seed,
			Start: m.edges(start), Progress: progress,
		}
		if !s.deadline.IsZero() {
			opts.SearchLimit = max(time.Until(s.deadline), 1)
		}
		var sol dmatch.Solution
		if sol, s.err = dmatch.Solve(ctx, m.instance(stages), opts); s.err != nil {
			break
		}
		s.algorithm = max(s.algorithm, sol.Algorithm)
		o := outcome{status: sol.Status, bound: sol.Bound}
		if sol.Status == dmatch.Infeasible {
			o.conflict = m.demandsIn(sol.Conflict)
			return o
		}
		o.placements = m.placements(sol.Edges, s.before)
		if t.bend == bendQuotas {
			return o
		}
		failed := pl.numberSections(o.placements)
		if sol.Found() && len(failed) == 0 {
			return o
		}
		if !sol.Found() || sol.Status != dmatch.Optimal && s.stopped(ctx) {
			return pl.salvage(o, failed, stages, start)
		}
		s.splitPosts(failed)
	}
	return outcome{}
}

func (s *solver) splitPosts(posts []PostID) {
	for _, post := range posts {
		if s.split[post] {
			s.err = errors.New("internal error: the sections that the solver chose do not fit")
		}
		s.split[post] = true
	}
}

// salvage makes an allocation of an interrupted solve, if it can: by closing the
// posts whose teams did not pack, or by going back to the start.
func (pl *plan) salvage(o outcome, failed []PostID, stages []stage, start []Placement) outcome {
	o.placements = slices.DeleteFunc(o.placements, func(p Placement) bool {
		_, closed := slices.BinarySearch(failed, p.Post)
		return closed
	})
	valid := len(pl.unmet(o.placements)) == 0
	switch o.status = dmatch.Feasible; {
	case start != nil && (!valid || compare(stages, start, o.placements) > 0):
		o.placements = start
	case !valid:
		o.status, o.placements = dmatch.Unknown, nil
	}
	return o
}
