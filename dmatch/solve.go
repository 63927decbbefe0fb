package dmatch

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/search"
)

// Solve finds the best solution of an instance and proves it, or proves that
// there is none.
//
// When ctx ends, Solve returns the best solution so far and a true bound, with
// a nil error: the status tells how far it got.
func Solve(ctx context.Context, inst Instance, opts Options) (Solution, error) {
	g := inst.Graph
	if err := g.Validate(); err != nil {
		return Solution{}, err
	}
	if opts.SearchLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opts.SearchLimit)
		defer cancel()
	}
	sign, work, tiebreaks := graph.Weight(1), *g, inst.Tiebreaks
	if inst.Minimize {
		sign, work.Edges, tiebreaks = -1, slices.Clone(g.Edges), nil
		for i := range work.Edges {
			work.Edges[i].Weight *= -1
		}
		for _, weights := range inst.Tiebreaks {
			weights = slices.Clone(weights)
			for i := range weights {
				weights[i] *= -1
			}
			tiebreaks = append(tiebreaks, weights)
		}
	}
	so := search.Options{Tiebreaks: tiebreaks, Threads: opts.Threads, Seed: opts.Seed, MemoryLimit: opts.MemoryLimit}
	if _, err := verify(g, opts.Start); err == nil {
		so.Start = opts.Start
	}
	if opts.Gap > 0 {
		so.Enough = func(weight, bound graph.Weight) bool { return relativeGap(true, weight, bound) <= opts.Gap }
	}
	if opts.Progress != nil {
		so.Progress = func(found bool, weight, bound graph.Weight) {
			opts.Progress(Progress{found, sign * weight, sign * bound})
		}
	}
	r := search.Solve(ctx, &work, so)
	sol := Solution{Bound: sign * r.Bound, Algorithm: Search, Counters: Counters{Nodes: r.Nodes}}
	if !r.Found {
		if r.Proved {
			sol.Status, sol.Conflict = Infeasible, &Conflict{}
		}
		return sol, nil
	}
	sol.Status, sol.Edges, sol.Weight = Feasible, slices.Sorted(slices.Values(r.Edges)), sign*r.Weight
	if r.Proved {
		sol.Status = Optimal
	}
	if weight, err := verify(g, sol.Edges); err != nil || weight != sol.Weight {
		return Solution{}, fmt.Errorf("internal error: the answer of weight %d weighs %d: %v", sol.Weight, weight, err)
	}
	return sol, nil
}
