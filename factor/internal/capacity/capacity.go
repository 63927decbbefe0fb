// Package capacity solves problems whose edges may be taken many times, at a cost that
// does not follow the capacities.
//
// A bipartite problem is a flow. In any other, a flow on the double cover solves the
// fractional problem (cover.go), and some optimum lies close to that solution. An engine
// for plain edges then decides only a few copies of each edge, and its duals or its
// barrier are priced against all the others (window.go).
//
// Source: Anstee, "A polynomial algorithm for b-matchings: an alternative approach".
package capacity

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Engine solves a problem without capacities exactly. If the duals are empty it must find its
// own start, and the vertices and their ranges are those given to [Solve]. Otherwise the
// ranges may be out of reach, and a general problem may have one vertex more.
type Engine func(*problem.Problem, problem.Duals) (*problem.Solution, error)

// Solve returns an optimum of p, which has capacities, or a barrier. The ranges must be
// within reach. If sides is nil, p may have no groups. Otherwise it must suit
// [network.Solve], its edges of capacity 0 aside. start may be empty, or else hold the
// duals of a similar problem.
//
// It fails only with [problem.ErrOverflow], the context's error or the engine's.
func Solve(
	ctx context.Context, p *problem.Problem, sides []network.Side, start problem.Duals, unit Engine,
) (*problem.Solution, error) {
	if !slices.Contains(p.Capacities, 0) {
		return solvePositive(ctx, p, sides, start, unit)
	}
	ids := make([]graph.EdgeID, 0, len(p.Edges))
	for id, capacity := range p.Capacities {
		if capacity > 0 {
			ids = append(ids, graph.EdgeID(id))
		}
	}
	s, err := solvePositive(ctx, p.Restrict(ids), sides, start, unit)
	if err == nil {
		s.Rename(ids)
	}
	return s, err
}

// solvePositive is [Solve] where no capacity is 0.
func solvePositive(
	ctx context.Context, p *problem.Problem, sides []network.Side, start problem.Duals, unit Engine,
) (*problem.Solution, error) {
	if !slices.ContainsFunc(p.Capacities, func(capacity int32) bool { return capacity > 1 }) {
		plain := *p
		plain.Capacities = nil
		return unit(&plain, start)
	}
	if sides != nil {
		return network.SolveAmounts(ctx, p, sides, start)
	}
	relaxed, halves, err := relax(ctx, p, start)
	if err != nil || relaxed.Infeasible {
		return relaxed, err
	}
	return newWindows(p, halves, relaxed.Duals).solve(ctx, unit)
}
