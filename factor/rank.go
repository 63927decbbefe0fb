package factor

// This file lists solutions from the best down, by Lawler's partition.
//
// The edges are put in order of their regret (rankedges.go). Every other solution has a last
// edge in that order where it differs from the optimum, and so falls into the region of that
// edge: later ones are fixed, and earlier ones free. The best of a region divides the rest of
// it in the same way. A region needs no look until the list reaches the regret of its edge,
// and has only the few edges of less regret. So however large the graph, the work for a
// solution is a few repairs in a solver for those edges.
//
// Source: Lawler, "A procedure for computing the K best solutions to discrete optimization
// problems"; Chegireddy and Hamacher, "Algorithms for finding K-best perfect matchings".

import (
	"cmp"
	"container/heap"
	"context"
	"iter"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// Rank yields every solution of g once, from the best down in the objective of opts. So to
// list all optima, stop at the first that is worse. Each costs a small part of a solve, and
// none is looked for before it is wanted. Only the first has a certificate.
//
// An error is the last thing yielded, and is one of those of [Solve]. The graph must not
// change until the loop is over.
func Rank(ctx context.Context, g *graph.Graph, opts Options) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		r := &ranking{g: g, opts: opts}
		for {
			next, ok, err := r.next(ctx)
			if err != nil {
				yield(Solution{}, err)
			}
			if !ok || err != nil || !yield(next, nil) {
				return
			}
		}
	}
}

// ranking is the state of one loop over [Rank].
type ranking struct {
	g    *graph.Graph
	opts Options

	first   Solution
	plan    *plan
	best    *problem.Solution // the duals of the first, if they rank the others
	face    *face.Face        // nil until the second solution is wanted
	regrets *regrets
	queue   regions
	// whole is the region of all solutions. It is in no queue, since its edges are still coming.
	whole   region
	divider divider
}

func (r *ranking) next(ctx context.Context) (_ Solution, ok bool, err error) {
	defer parallel.Recover(&err)
	if r.plan == nil {
		if err := r.begin(ctx); err != nil {
			return Solution{}, false, err
		}
		first := r.first
		first.Edges, first.Times = slices.Clone(first.Edges), slices.Clone(first.Times)
		first.Certificate, r.first.Certificate = r.first.Certificate, nil
		return first, true, nil
	}
	if r.face == nil {
		if err := r.prepare(ctx); err != nil {
			return Solution{}, false, err
		}
	}
	for ctx.Err() == nil {
		bound, more := r.regrets.bound(r.whole.divided)
		switch {
		case len(r.queue) > 0 && (!more || r.queue[0].loss <= bound):
			top := r.queue[0]
			if !top.listed {
				top.listed = true
				heap.Fix(&r.queue, 0)
				return r.solution(top), true, nil
			}
			if top.divided == top.free {
				heap.Pop(&r.queue)
			} else {
				err = r.divider.divide(ctx, top, &r.queue)
			}
		case int(r.whole.divided) < len(r.regrets.order):
			err = r.divider.divide(ctx, &r.whole, &r.queue)
		case more:
			err = r.regrets.step(ctx)
		default:
			return Solution{}, false, nil
		}
		if err != nil {
			return Solution{}, false, err
		}
	}
	return Solution{}, false, ctx.Err()
}

// begin finds the optimum.
func (r *ranking) begin(ctx context.Context) error {
	p, err := prepare(ctx, r.g, r.opts, nil)
	if err != nil {
		return err
	}
	r.first, err = p.answer(ctx, r.opts, nil)
	r.plan = p
	if err == nil && r.opts.Objective != BySizeThenWeight {
		r.best = cmp.Or(r.first.Certificate.Weight, r.first.Certificate.Size).solution()
	}
	return err
}

// prepare gets the duals of one gain that ranks solutions as the objective does.
func (r *ranking) prepare(ctx context.Context) error {
	gain, err := r.plan.rankingGain(r.opts)
	if err == nil && r.best == nil {
		r.best, err = r.plan.solve(ctx, gain)
	}
	if err != nil {
		return err
	}
	r.best.Edges, r.best.Times = r.first.Edges, r.first.Times // the duals hold for every optimum
	r.face = face.New(r.plan.problem(gain), r.best)
	r.regrets = newRegrets(r.face, r.plan.threads)
	r.divider.regrets = r.regrets
	return nil
}

// rankingGain returns the gain for an objective. With size first, its bonus outweighs any
// difference in weight, which is at most the degrees times the heaviest edge at each vertex.
func (p *plan) rankingGain(opts Options) (problem.Gain, error) {
	switch opts.Objective {
	case ByWeight:
		return problem.Gain{Scale: opts.sign()}, nil
	case BySize:
		return problem.Gain{Bonus: 1}, nil
	}
	heaviest, bonus := make([]int64, p.g.Order()), int64(1)
	for _, e := range p.g.Edges {
		w := int64(max(e.Weight, -e.Weight))
		heaviest[e.U], heaviest[e.V] = max(heaviest[e.U], w), max(heaviest[e.V], w)
	}
	for v, w := range heaviest {
		degree := int64(p.ranges[v].Hi)
		if w > 0 && degree > (problem.MaxBonus-bonus)/w {
			return problem.Gain{}, ErrOverflow
		}
		bonus += degree * w
	}
	return problem.Gain{Scale: opts.sign(), Bonus: bonus}, nil
}

// solution returns the best of a region, at the cost of copying it.
func (r *ranking) solution(of *region) Solution {
	edgeOf := func(c change) graph.EdgeID { return r.regrets.order[c.place].edge }
	slices.SortFunc(of.changes, func(a, b change) int { return cmp.Compare(edgeOf(a), edgeOf(b)) })
	s := Solution{Edges: make([]graph.EdgeID, 0, len(r.first.Edges)+len(of.changes)), Weight: r.first.Weight}
	rest := r.first.Edges
	for _, c := range of.changes {
		id := edgeOf(c)
		before, chosen := slices.BinarySearch(rest, id)
		s.Edges, rest = append(s.Edges, rest[:before]...), rest[before:]
		if chosen {
			rest = rest[1:]
		}
		if c.amount > 0 {
			s.Edges = append(s.Edges, id)
		}
		s.Weight += r.g.Edges[id].Weight * graph.Weight(c.amount-r.face.Amounts[id])
	}
	s.Edges = append(s.Edges, rest...)
	if r.face.Capacities == nil {
		return s
	}
	times := make([]int, len(s.Edges))
	for i, id := range s.Edges {
		times[i] = int(r.face.Amounts[id])
	}
	for _, c := range of.changes {
		if i, chosen := slices.BinarySearch(s.Edges, edgeOf(c)); chosen {
			times[i] = int(c.amount)
		}
	}
	if slices.ContainsFunc(times, func(k int) bool { return k > 1 }) {
		s.Times = times
	}
	return s
}
