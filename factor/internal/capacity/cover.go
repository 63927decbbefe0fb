package capacity

// This file solves the fractional problem, as a flow on the bipartite double cover.
//
// Each vertex has a left and a right image with its range, taken as an interval. Each edge
// has two images, from either end's left image to the other's right one. The mean of their
// flows is an optimal fractional amount, and the mean of a vertex's two duals is optimal
// too. By convexity, a Hall violator of the cover likewise gives a barrier.

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// maxDual is the largest doubled dual from which an engine can start without overflow.
const maxDual = 1 << 61

// relax returns the duals of the fractional problem and twice the amount of each edge, or
// a barrier.
func relax(ctx context.Context, p *problem.Problem, start problem.Duals) (*problem.Solution, []uint32, error) {
	n, m := len(p.Ranges), len(p.Edges)
	cover := &problem.Problem{
		Ranges:     slices.Concat(p.Ranges, p.Ranges),
		Edges:      make([]graph.Edge, 2*m),
		Capacities: slices.Concat(p.Capacities, p.Capacities),
		Gain:       p.Gain,
	}
	for id, e := range p.Edges {
		cover.Edges[id] = graph.Edge{U: e.U, V: e.V + graph.Vertex(n), Weight: e.Weight}
		cover.Edges[m+id] = graph.Edge{U: e.V, V: e.U + graph.Vertex(n), Weight: e.Weight}
	}
	sides := make([]network.Side, 2*n)
	for v := range n {
		sides[v], sides[n+v] = network.Left, network.Right
	}
	start.Vertices = slices.Concat(start.Vertices, start.Vertices)
	s, err := network.SolveAmounts(ctx, cover, sides, start)
	if err != nil {
		return nil, nil, err
	}
	relaxed := &problem.Solution{Infeasible: s.Infeasible, Duals: problem.Duals{Vertices: make([]int64, n)}}
	for v := range n {
		sum := s.Duals.Vertices[v] + s.Duals.Vertices[n+v]
		if !s.Infeasible {
			sum /= 2 // a flow's doubled duals are even
		}
		if sum > maxDual || sum < -maxDual {
			return nil, nil, problem.ErrOverflow
		}
		relaxed.Duals.Vertices[v] = sum
	}
	flows, halves := make([]int32, 2*m), make([]uint32, m)
	s.AddAmounts(flows)
	for id := range halves {
		halves[id] = uint32(flows[id]) + uint32(flows[m+id])
	}
	return relaxed, halves, nil
}
