package network

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/internal/algo/flow"
)

// SolveAmounts is [Solve] for a problem with capacities. The start may be empty.
func SolveAmounts(ctx context.Context, p *problem.Problem, sides []Side, start problem.Duals) (*problem.Solution, error) {
	n := newNetwork(p, sides)
	solver := flow.New(n.nodes(), n.arcs, n.prices(start))
	switch solver.Solve(ctx) {
	case flow.Cancelled:
		return nil, ctx.Err()
	case flow.Infeasible:
		return n.barrier(solver.Stuck()), nil
	}
	prices := make([]int64, n.nodes())
	for v := range prices {
		price := solver.Price(flow.Node(v))
		if price >= maxPrice/2 || price <= -maxPrice/2 {
			return nil, problem.ErrOverflow
		}
		prices[v] = 2 * price
	}
	amounts := make([]int32, len(p.Edges))
	for id := range amounts {
		amounts[id] = solver.Flow(flow.ArcID(id))
	}
	s := &problem.Solution{Duals: n.duals(prices)}
	s.Relaxed = s.Duals
	s.SetAmounts(amounts)
	return s, nil
}
