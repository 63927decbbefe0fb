package factor

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	gonum "gonum.org/v1/gonum/graph"

	"github.com/gfactor/gfactor/graph"
)

// Matching returns a maximum-weight matching of a gonum graph or multigraph, or
// the best one for another objective, as edges between the caller's own nodes,
// and its weight. With [BySizeThenWeight], that is the best perfect matching if
// there is one.
//
// Weights are read as by [graph.FromGonum], which rounds them all to about the
// twelfth digit of the largest. The edges and the total have the caller's weights.
// If a weight keeps fewer than seven digits and that may have changed the choice,
// the matching comes with an error that matches [ErrRounded].
//
// For other domains, or for the certificate, call FromGonum and then [Solve].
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
	lost := 0.0
	for i, id := range sol.Edges {
		edges[i] = adapter.Edge(id)
		lost += edges[i].Weight() - adapter.Graph.Float(adapter.Graph.Edges[id].Weight)
	}
	return edges, adapter.Graph.Float(sol.Weight) + lost, checkRounding(ctx, adapter, sol, opts)
}

// ErrRounded reports that the weights span more digits than the engine holds, so
// that [Matching], [Assign] or [RankAssignments] cannot tell whether its result is the
// best. It comes beside that result.
var ErrRounded = errors.New("the weights differ too much in size")

// coarseRounding is the relative change above which a weight's rounding is checked.
// A finer one is taken as the noise that floats have anyway.
const coarseRounding = 1e-7

// checkRounding rounds each coarsely rounded weight of the adapter against sol: a
// chosen one to the worse side, any other to the better. If sol is still the best,
// it is the best for the true weights too.
func checkRounding(ctx context.Context, adapter *graph.Adapter, sol Solution, opts Options) error {
	if adapter.MaxError == 0 || opts.Objective == BySize {
		return nil
	}
	g, example := adapter.Graph, 0.0
	for id := range graph.EdgeID(len(g.Edges)) {
		e := &g.Edges[id]
		if float64(max(e.Weight, -e.Weight))*coarseRounding > 1 {
			continue
		}
		given, against := adapter.Edge(id).Weight(), graph.Weight(opts.sign())
		_, chosen := slices.BinarySearch(sol.Edges, id)
		if chosen {
			against = -against
		}
		if (given-g.Float(e.Weight))*float64(against) > coarseRounding*math.Abs(given) {
			e.Weight, example = e.Weight+against, given
			if chosen {
				sol.Weight += against
			}
		}
	}
	if example == 0 || sol.Certificate.Check(g, sol.Edges, opts) == nil {
		return nil
	}
	best, err := Solve(ctx, g, opts)
	if err != nil || best.Weight == sol.Weight {
		return err
	}
	return fmt.Errorf("%w: beside the largest, ones such as %g are rounded to %d decimal places, and another matching may be better",
		ErrRounded, example, g.Decimals)
}
