package cli

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// solveFor is [dmatch.Solve] for any objective. Where size comes first, the bound of
// the solution counts edges; its weight is always that of its edges.
func solveFor(ctx context.Context, objective factor.Objective, inst dmatch.Instance, opts dmatch.Options) (dmatch.Solution, error) {
	if objective == factor.ByWeight {
		return dmatch.Solve(ctx, inst, opts)
	}
	g := inst.Graph
	// The factor engine ranks by size and weight however large the weights are, while
	// dmatch gives it only tiebreaks that fold into one weight. Whatever keeps it from
	// an answer, dmatch has the words or the fallback for.
	if opts.Decomposition == nil && (opts.Algorithm == dmatch.Auto || opts.Algorithm == dmatch.Factor) {
		if best, err := factor.Solve(ctx, g, factor.Options{Objective: objective, Minimize: inst.Minimize, Threads: opts.Threads}); err == nil {
			weight, err := dmatch.Verify(g, best.Edges)
			return dmatch.Solution{
				Status: dmatch.Optimal, Algorithm: dmatch.Factor, Edges: best.Edges, Weight: weight, Bound: graph.Weight(len(best.Edges)),
			}, err
		}
	}
	counted, weights := *g, make([]graph.Weight, len(g.Edges))
	counted.Edges, counted.Decimals = slices.Clone(g.Edges), 0
	for id, e := range g.Edges {
		counted.Edges[id].Weight, weights[id] = 1, e.Weight
		if inst.Minimize {
			weights[id] = -e.Weight
		}
	}
	bySize := dmatch.Instance{Graph: &counted}
	if objective == factor.BySizeThenWeight {
		bySize.Tiebreaks = [][]graph.Weight{weights}
	}
	solution, err := dmatch.Solve(ctx, bySize, opts)
	if err == nil && solution.Found() {
		solution.Guarantee = 0 // it is of the size
		solution.Weight, err = dmatch.Verify(g, solution.Edges)
	}
	return solution, err
}
