package factor

import (
	"context"

	gonum "gonum.org/v1/gonum/graph"

	"github.com/gfactor/gfactor/graph"
)

// Matching returns a maximum-weight matching of a gonum graph or multigraph, or
// the best one for another objective, as edges between the caller's own nodes,
// and its weight. With [BySizeThenWeight], that is the best perfect matching if
// there is one.
//
// Weights are read as by [graph.FromGonum], which keeps about twelve significant
// digits. For other domains, or for the certificate, call that and then [Solve].
func Matching(ctx context.Context, g gonum.Graph, opts Options) (edges []gonum.WeightedEdge, weight float64, err error) {
	adapter, err := graph.FromGonum(g)
	if err != nil {
		return nil, 0, err
	}
	sol, err := Solve(ctx, adapter.Graph, opts)
	if err != nil {
		return nil, 0, err
	}
	edges = make([]gonum.WeightedEdge, len(sol.Edges))
	for i, id := range sol.Edges {
		edges[i] = adapter.Edge(id)
	}
	return edges, adapter.Graph.Float(sol.Weight), nil
}
