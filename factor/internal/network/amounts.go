package network

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/internal/algo/flow"
)

// fullPerVertex is how many edges for each vertex must be likely to fill, if estimating
// the prices is to cost less than the pivots that it saves.
const fullPerVertex = 12

// SolveAmounts is [Solve] for a problem with capacities, at a cost that does not follow
// them. The start may be empty.
func SolveAmounts(
	ctx context.Context, p *problem.Problem, sides []Side, start problem.Duals,
) (*problem.Solution, error) {
	n := newNetwork(p, sides)
	var from flow.Start
	if len(start.Vertices) > 0 {
		from.Prices = n.prices(start)
	} else {
		from.Estimate = n.fillsManyEdges()
	}
	r := flow.Circulate(ctx, n.nodes(), n.arcs, from)
	switch r.Outcome {
	case flow.Cancelled:
		return nil, ctx.Err()
	case flow.Overflow:
		return nil, problem.ErrOverflow
	case flow.Infeasible:
		return n.barrier(r.Stuck, r.Surplus), nil
	}
	s, err := n.priced(r.Prices)
	if err == nil {
		s.SetAmounts(r.Flows[:len(p.Edges)])
	}
	return s, err
}

// fillsManyEdges reports whether it takes many edges of the mean capacity to give one side
// its highest degrees.
func (n *network) fillsManyEdges() bool {
	if len(n.Edges) <= fullPerVertex*len(n.Ranges) {
		return false
	}
	var left, right, capacity int64
	for v, r := range n.Ranges {
		if n.sides[v] == Left {
			left += int64(r.Hi)
		} else {
			right += int64(r.Hi)
		}
	}
	for _, c := range n.Capacities {
		capacity += int64(c)
	}
	return min(left, right)/max(1, capacity/int64(len(n.Edges))) > fullPerVertex*int64(len(n.Ranges))
}
